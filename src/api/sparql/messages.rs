//! Turns spargebra's syntax errors into sentences that say what to mend.

use super::rewrite::{Rewritten, is_keyword, tokens};
use crate::model::terms::{Prefixes, well_known_prefix};
use foldhash::HashSet;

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
