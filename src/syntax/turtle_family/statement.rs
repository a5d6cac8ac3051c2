//! The slow path: parses any one statement, repairs it if need be, or says what is wrong with it.

use super::edits;
use super::grammar::{Grammar, ParsedStatement};
use super::hints::explain;
use super::limits::check_limits;
use crate::syntax::common::fault::Fault;
use crate::syntax::common::repair::Strictness;

/// Parses the statement `text`. All offsets in the result are offsets in `text`.
///
/// Only a statement that oxttl refuses is repaired, and oxttl then judges the result. So a repair
/// can neither change a valid statement nor let an invalid one through.
pub fn parse(
    text: &str,
    grammar: Grammar<'_>,
    strictness: Strictness,
) -> Result<ParsedStatement, Fault> {
    check_limits(text)?;
    let fault = match grammar.parse(text) {
        Ok(parsed) => return Ok(parsed),
        Err(fault) => fault,
    };
    let edits = edits::find(text, grammar);
    if edits.is_empty() {
        return Err(explain(fault, text, grammar));
    }
    let mut parsed = match grammar.parse(&edits::apply(&edits, text)) {
        Ok(parsed) => parsed,
        Err(mut fault) => {
            fault.offset = edits::original_offset(&edits, fault.offset);
            return Err(explain(fault, text, grammar));
        }
    };
    if strictness == Strictness::Strict {
        let first = &edits[0].span;
        return Err(first
            .repair
            .refused(first.range.start, &text[first.range.clone()]));
    }
    parsed.repairs = edits.into_iter().map(|edit| edit.span).collect();
    Ok(parsed)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPACE_IN_IRI: &str = "<x:s> <x:p> <x:a b> .";

    #[test]
    fn a_space_in_an_iri_is_repaired() {
        let parsed = parse(SPACE_IN_IRI, Grammar::NTriples, Strictness::Lenient).unwrap();
        assert_eq!(parsed.triples[0].triple.object.to_string(), "<x:a%20b>");
        assert_eq!(&SPACE_IN_IRI[parsed.repairs[0].range.clone()], "<x:a b>");
    }

    #[test]
    fn strict_reading_says_what_the_repair_would_be() {
        let fault = parse(SPACE_IN_IRI, Grammar::NTriples, Strictness::Strict)
            .err()
            .unwrap();
        assert_eq!(fault.help.unwrap(), "without --strict: percent-encoded");
    }
}
