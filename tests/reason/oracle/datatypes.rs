//! What recognized datatypes add to a closure, and the clashes that they cause.

use super::rules::Rule;
use super::values::{have_common_value, is_ill_typed, is_of_type};
use crate::support::text::{Term, Triple, Triples, is_literal, term};

pub const STRINGS: [Term; 3] = ["xsd:string", "rdf:langString", "rdf:dirLangString"];
pub const NUMBERS_AND_BOOLEANS: [Term; 5] = [
    "xsd:decimal",
    "xsd:integer",
    "xsd:nonNegativeInteger",
    "xsd:byte",
    "xsd:boolean",
];

/// A value for each way in which those datatypes overlap. Each has an unnamed member like it.
const SAMPLES: [Term; 9] = [
    "\"l\"",
    "\"l\"@en",
    "\"l\"@en--ltr",
    "\"true\"^^xsd:boolean",
    "\"0.5\"^^xsd:decimal",
    "\"-300\"^^xsd:decimal",
    "\"-1\"^^xsd:decimal",
    "\"1\"^^xsd:decimal",
    "\"300\"^^xsd:decimal",
];

/// Among those datatypes, two together imply no third that one of them does not imply alone.
pub fn common_type_rules() -> Vec<Rule> {
    Rule::parse_table(
        "?x a xsd:byte => ?x a xsd:integer ;
         ?x a xsd:nonNegativeInteger => ?x a xsd:integer ;
         ?x a xsd:integer => ?x a xsd:decimal ;",
    )
}

pub fn is_unnamed(term: &str) -> bool {
    term.starts_with("_:some")
}

/// The triples that put `subject` in each of the `datatypes` that holds the value of `literal`.
pub fn typings(subject: Term, literal: Term, datatypes: &[Term]) -> Vec<Triple> {
    let own = datatypes
        .iter()
        .filter(|datatype| is_of_type(literal, datatype));
    own.map(|&datatype| [subject, "rdf:type", datatype])
        .collect()
}

pub fn unnamed_members(datatypes: &[Term]) -> Triples {
    let mut triples = Triples::new();
    for (number, sample) in SAMPLES.into_iter().enumerate() {
        triples.extend(typings(term(&format!("_:some{number}")), sample, datatypes));
    }
    triples
}

/// Whether the naive evaluator's unnamed member `subject` is said to be in a datatype that it is
/// not in, as it is after `xsd:decimal rdfs:subClassOf xsd:integer`.
pub fn is_misplaced_member([subject, predicate, class]: Triple, datatypes: &[Term]) -> bool {
    let number = subject
        .strip_prefix("_:some")
        .and_then(|number| number.parse().ok());
    number.is_some_and(|number: usize| {
        predicate == "rdf:type" && datatypes.contains(&class) && !is_of_type(SAMPLES[number], class)
    })
}

/// Whether the `triples`, in which each value has one spelling, contradict the recognized
/// `datatypes`. This leaves aside what an unnamed member stands for, and `owl:sameAs`.
pub fn has_wrong_type(triples: &Triples, datatypes: &[Term]) -> bool {
    let is_typing = |[_, p, o]: &&Triple| *p == "rdf:type" && datatypes.contains(o);
    let typings: Vec<_> = triples.iter().filter(is_typing).collect();
    for group in typings.chunk_by(|a, b| a[0] == b[0]) {
        let subject = group[0][0];
        let types: Vec<_> = group.iter().map(|typing| typing[2]).collect();
        let is_outside =
            has_value(subject, datatypes) && types.iter().any(|own| !is_of_type(subject, own));
        if is_outside || datatypes.contains(&subject) || !have_common_value(&types) {
            return true;
        }
    }
    let mut terms = triples.iter().flatten();
    terms.any(|term| is_ill_typed(term, datatypes))
}

pub fn equates_two_values(&[s, p, o]: &Triple, datatypes: &[Term]) -> bool {
    p == "owl:sameAs" && s != o && has_value(s, datatypes) && has_value(o, datatypes)
}

fn has_value(term: Term, datatypes: &[Term]) -> bool {
    is_literal(term) && datatypes.iter().any(|datatype| is_of_type(term, datatype))
}
