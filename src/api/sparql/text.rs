//! What is told from the text of a query, because spargebra does not tell it.

use super::rewrite::{Rewritten, ends_operand, is_keyword, is_variable, tokens};
use crate::model::error::{Cause, Diagnostic, Result};
use crate::model::terms::{Prefixes, well_known_prefix};
use crate::syntax::tokens::{Token, TokenKind};
use foldhash::HashSet;
use spargebra::Query;
use spargebra::algebra::{Expression, GraphPattern};

/// The parser, the planner and the evaluator all recurse on a query's nesting and on its length.
const DEEPEST: usize = 200;
const MOST_OPERATORS: usize = 5_000;

/// Rewords an error of spargebra, which lists every character class that could come next.
pub fn plain_words(message: &str, query: &Rewritten<'_>, prefixes: &Prefixes) -> String {
    let Some((line, column, expected)) = split_error(message) else {
        return message.into();
    };
    // spargebra tells of the alternative that got furthest, which need not be the prefix.
    let (offset, name) = match undeclared_prefix(query.original, prefixes) {
        Some(undeclared) => undeclared,
        None => {
            let place = format!("error at {line}:{}", query.column(line, column));
            if let Some(advice) = advice_on_grouping(expected) {
                return format!("{place}: {advice}");
            }
            if expected.contains(['[', '<']) {
                return format!("{place}: the query is malformed at or before this place");
            }
            return format!("{place}: expected {expected}");
        }
    };
    let before = &query.original[..offset];
    let line = before.split('\n').count();
    let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
    let namespace = well_known_prefix(name).unwrap_or("…");
    format!(
        "error at {line}:{column}: the prefix `{name}:` is not declared; \
         add PREFIX {name}: <{namespace}>"
    )
}

/// spargebra lists a SELECT that does not fit its groups among the things that it `expected`.
fn advice_on_grouping(expected: &str) -> Option<&'static str> {
    if expected.contains("a variable that is unbound") {
        return Some(
            "the SELECT uses a variable that is not grouped; \
             add it to GROUP BY, or put it in an aggregate such as SAMPLE",
        );
    }
    expected
        .contains("SELECT * is not authorized")
        .then_some("SELECT * cannot be grouped; name the variables of GROUP BY instead")
}

/// The line, the column and what was expected.
fn split_error(message: &str) -> Option<(usize, usize, &str)> {
    let (place, expected) = message.split_once(": expected ")?;
    let (line, column) = place.strip_prefix("error at ")?.split_once(':')?;
    Some((line.parse().ok()?, column.parse().ok()?, expected))
}

/// The offset and the name of the first prefix that is used without being declared.
fn undeclared_prefix<'a>(text: &'a str, prefixes: &Prefixes) -> Option<(usize, &'a str)> {
    let mut declared: HashSet<_> = prefixes.iter().map(|(name, _)| name).collect();
    let mut is_declaration = false;
    for token in tokens(text) {
        if let Some(name) = token.as_prefixed_name()
            && declared.insert(name.prefix)
            && !is_declaration
        {
            return Some((token.start, name.prefix));
        }
        is_declaration = is_keyword(&token, "prefix");
    }
    None
}

/// spargebra gives `SELECT *` its variables in alphabetical order.
pub fn order_columns_as_written(query: &mut Query, text: &str) {
    let Query::Select { pattern, .. } = query else {
        return;
    };
    let tokens = tokens(text);
    let mut after_select = tokens
        .iter()
        .skip_while(|t| !is_keyword(t, "select"))
        .skip(1);
    let first = after_select.find(|t| !is_keyword(t, "distinct") && !is_keyword(t, "reduced"));
    if first.is_none_or(|token| token.text != "*") {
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
            let names_it = |t: &Token<'_>| is_variable(t) && t.text[1..] == *variable.as_str();
            tokens.iter().position(names_it)
        });
    }
}

/// spargebra binds each IRI after DESCRIBE to a variable of its own making, in each solution. This
/// adds a solution for each, since they are described even if the pattern has none.
pub fn describe_named_iris(query: &mut Query, text: &str) {
    let Query::Describe { pattern, .. } = query else {
        return;
    };
    let (mut variables, mut iris) = (Vec::new(), Vec::new());
    let mut outermost = &*pattern;
    loop {
        outermost = match outermost {
            GraphPattern::Slice { inner, .. }
            | GraphPattern::Project { inner, .. }
            | GraphPattern::OrderBy { inner, .. } => inner,
            GraphPattern::Extend {
                inner,
                variable,
                expression: Expression::NamedNode(iri),
            } if !text.contains(variable.as_str()) => {
                variables.push(variable.clone());
                iris.push(Some(iri.clone().into()));
                inner
            }
            _ => break,
        };
    }
    *pattern = GraphPattern::Union {
        left: Box::new(GraphPattern::Values {
            variables,
            bindings: vec![iris],
        }),
        right: Box::new(std::mem::take(pattern)),
    };
}

/// The part of `token` that may hold brackets or operators.
fn outside_terms<'t>(token: &Token<'t>, may_be_comparison: bool) -> &'t str {
    match token.kind {
        TokenKind::String => "",
        TokenKind::Iri if !may_be_comparison => "",
        TokenKind::Number if token.text.starts_with(['+', '-']) => &token.text[..1],
        TokenKind::Number => "",
        _ if token.text == "^^" || token.as_prefixed_name().is_some() => "",
        _ => token.text,
    }
}

/// Refuses a query that could overflow the stack. It counts generously, since after an operand in
/// round brackets, what looks like an IRI may be a comparison with brackets in it.
pub fn check_size(text: &str) -> Result<()> {
    let mut depth = 0_usize;
    let mut round_depth = 0_usize;
    let mut operators = 0;
    let mut is_in_values = false;
    let mut follows_operand = false;
    for token in &tokens(text) {
        is_in_values = is_keyword(token, "values") || (is_in_values && token.text != "}");
        let word = outside_terms(token, follows_operand && round_depth > 0 && !is_in_values);
        follows_operand = ends_operand(token);
        let count = |set: &[u8]| word.bytes().filter(|byte| set.contains(byte)).count();
        depth += count(b"([{") + usize::from(word.starts_with("<<"));
        round_depth = (round_depth + count(b"(")).saturating_sub(count(b")"));
        if token.kind == TokenKind::Iri {
            operators += count(b"&+*");
        } else if !is_in_values || word == "{" {
            operators += count(b".;,{+*/|&!^") + usize::from(word.starts_with('-'));
        }
        // Each of these makes the algebra one deeper. So does each expression of a SELECT.
        operators += usize::from(is_keyword(token, "filter") || is_keyword(token, "as"));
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
