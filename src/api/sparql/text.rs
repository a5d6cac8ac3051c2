//! What is told from the text of a query, because spargebra does not tell it.

use crate::model::error::{Cause, Diagnostic, Result};
use crate::model::terms::{Prefixes, well_known_prefix};
use crate::syntax::tokens::{TokenKind, tokens};
use spargebra::Query;
use spargebra::algebra::GraphPattern;

/// The parser, the optimizer and the evaluator all recurse on a query's nesting and on its length.
const DEEPEST: usize = 200;
const MOST_OPERATORS: usize = 5_000;

fn words(text: &str) -> Vec<&str> {
    tokens(text).map(|token| token.text).collect()
}

/// Rewords an error of spargebra, which lists every character class that could come next.
pub fn plain_words(message: &str, text: &str, prefixes: &Prefixes) -> String {
    let Some((place, expected)) = message.split_once(": expected ") else {
        return message.into();
    };
    if expected.contains("Prefix not found")
        && let Some(name) = undeclared_prefix(text, prefixes)
    {
        let namespace = well_known_prefix(name).unwrap_or("…");
        return format!(
            "{place}: the prefix `{name}:` is not declared; add PREFIX {name}: <{namespace}>"
        );
    }
    if expected.contains('[') {
        return format!("{place}: the query is malformed at or before this place");
    }
    message.into()
}

fn undeclared_prefix<'a>(text: &'a str, prefixes: &Prefixes) -> Option<&'a str> {
    let words = words(text);
    let mut declared: Vec<_> = prefixes.iter().map(|(name, _)| name).collect();
    for pair in words.windows(2) {
        if pair[0].eq_ignore_ascii_case("prefix") {
            declared.push(pair[1].trim_end_matches(':'));
        }
    }
    let names = words
        .iter()
        .filter(|word| !word.starts_with(['<', '"', '\'', '_']));
    names
        .filter_map(|name| Some(name.split_once(':')?.0))
        .find(|prefix| !declared.contains(prefix))
}

/// spargebra gives `SELECT *` its variables in alphabetical order.
pub fn order_columns_as_written(query: &mut Query, text: &str) {
    let Query::Select { pattern, .. } = query else {
        return;
    };
    let words = words(text);
    let is = |word: &str, keyword| word.eq_ignore_ascii_case(keyword);
    let mut after_select = words.iter().skip_while(|word| !is(word, "select")).skip(1);
    if after_select.find(|word| !is(word, "distinct") && !is(word, "reduced")) != Some(&"*") {
        return;
    }
    let mut pattern = pattern;
    while let GraphPattern::Slice { inner, .. }
    | GraphPattern::Distinct { inner }
    | GraphPattern::Reduced { inner } = pattern
    {
        pattern = inner;
    }
    if let GraphPattern::Project { variables, .. } = pattern {
        variables.sort_by_cached_key(|variable| {
            let names_it =
                |pair: &[&str]| matches!(pair[0], "?" | "$") && pair[1] == variable.as_str();
            words.windows(2).position(names_it)
        });
    }
}

/// `text` without what stands between double quotes.
pub fn outside_strings(text: &str) -> String {
    let mut outside = String::new();
    let mut is_inside = false;
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        match c {
            '"' => is_inside = !is_inside,
            '\\' => _ = chars.next(),
            _ if !is_inside => outside.push(c),
            _ => {}
        }
    }
    outside
}

/// Refuses a query that could overflow the stack. It counts generously, since what looks like an
/// IRI may be a comparison with brackets in it.
pub fn check_size(text: &str) -> Result<()> {
    let mut depth = 0_usize;
    let mut operators = 0;
    for token in tokens(text).filter(|token| token.kind != TokenKind::String) {
        let word = token.text;
        let count = |set: &[u8]| word.bytes().filter(|byte| set.contains(byte)).count();
        depth += count(b"([{") + usize::from(word.starts_with("<<"));
        if token.kind == TokenKind::Iri && oxiri::IriRef::parse(&word[1..word.len() - 1]).is_ok() {
            operators += count(b"&+*");
        } else {
            operators += count(b".;,{+*/|&!^") + usize::from(word.starts_with('-'));
        }
        if depth > DEEPEST || operators > MOST_OPERATORS {
            let message = format!(
                "the query nests deeper than {DEEPEST}, \
                 or has more than {MOST_OPERATORS} patterns and operators"
            );
            let diagnostic = Diagnostic {
                file: "SPARQL".into(),
                place: None,
                message,
                help: None,
            };
            return Err(Cause::InputLimit(diagnostic).into());
        }
        depth = depth.saturating_sub(count(b")]}") + usize::from(word.ends_with(">>")));
    }
    Ok(())
}
