//! What is told from the text of a query, because spargebra does not tell it.

use crate::model::error::{Cause, Result};
use crate::model::terms::{Prefixes, well_known_prefix};
use crate::syntax::tokens::{TokenKind, tokens};
use spargebra::Query;
use spargebra::algebra::GraphPattern;

/// The parser, the optimizer and the evaluator all recurse on a query's nesting and on its length.
const DEEPEST: usize = 200;
const MOST_OPERATORS: usize = 5_000;

/// spargebra lists every character class that could come next.
pub fn plain_words(message: &str, text: &str, prefixes: &Prefixes) -> String {
    let Some((place, expected)) = message.split_once(": expected ") else {
        return message.into();
    };
    let words: Vec<_> = tokens(text).map(|token| token.text).collect();
    let declared = words
        .windows(2)
        .filter(|pair| pair[0].eq_ignore_ascii_case("prefix"))
        .map(|pair| pair[1].trim_end_matches(':'));
    let known: Vec<_> = declared
        .chain(prefixes.iter().map(|(name, _)| name))
        .collect();
    let mut used = words
        .iter()
        .filter(|word| !word.starts_with(['<', '"', '\'', '_']))
        .filter_map(|word| Some(word.split_once(':')?.0));
    match used.find(|name| expected.contains("Prefix not found") && !known.contains(name)) {
        Some(name) => format!(
            "{place}: the prefix `{name}:` is not declared; add PREFIX {name}: <{}>",
            well_known_prefix(name).unwrap_or("…")
        ),
        None if expected.contains('[') => {
            format!("{place}: the query is malformed at or before this place")
        }
        None => message.into(),
    }
}

/// spargebra gives `SELECT *` its variables in alphabetical order.
pub fn order_columns_as_written(query: &mut Query, text: &str) {
    let Query::Select { pattern, .. } = query else {
        return;
    };
    let words: Vec<_> = tokens(text).map(|token| token.text).collect();
    let is_word = |word: &str, keywords: &[&str]| {
        keywords
            .iter()
            .any(|keyword| word.eq_ignore_ascii_case(keyword))
    };
    let mut projection = words
        .iter()
        .skip_while(|word| !is_word(word, &["select"]))
        .skip(1);
    if projection.find(|word| !is_word(word, &["distinct", "reduced"])) != Some(&"*") {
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
            words
                .windows(2)
                .position(|pair| matches!(pair[0], "?" | "$") && pair[1] == variable.as_str())
        });
    }
}

/// `text` without what stands between double quotes.
pub fn outside_strings(text: &str) -> String {
    let (mut outside, mut is_inside, mut chars) = (String::new(), false, text.chars());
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

/// Counts generously: what looks like an IRI may be a comparison with brackets in it.
pub fn check_size(text: &str) -> Result<()> {
    let (mut depth, mut operators) = (0_usize, 0);
    for token in tokens(text).filter(|token| token.kind != TokenKind::String) {
        let count = |set: &[u8]| token.text.bytes().filter(|b| set.contains(b)).count();
        let is_iri = token.kind == TokenKind::Iri
            && oxiri::IriRef::parse(&token.text[1..token.text.len() - 1]).is_ok();
        depth = depth + count(b"([{") + usize::from(token.text.starts_with("<<"));
        operators += if is_iri {
            count(b"&+*")
        } else {
            count(b".;,{+*/|&!^") + usize::from(token.text.starts_with('-'))
        };
        if depth > DEEPEST || operators > MOST_OPERATORS {
            let message = format!(
                "the query nests deeper than {DEEPEST}, or has more than {MOST_OPERATORS} patterns and operators"
            );
            return Err(Cause::InputLimit(crate::model::error::Diagnostic {
                file: "SPARQL".into(),
                place: None,
                message,
                help: None,
            })
            .into());
        }
        depth = depth.saturating_sub(count(b")]}") + usize::from(token.text.ends_with(">>")));
    }
    Ok(())
}
