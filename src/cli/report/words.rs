//! Numbers, terms and reasons in words, for every report to use.

use rdfs_reason::oxrdf::vocab::rdf;
use rdfs_reason::{Consistency, GeneralizedTriple, Incompleteness, Prefixes};

/// A count with its thousands set off: `1,024`.
pub fn number(count: usize) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    groups.join(",")
}

/// A count, and its noun in the right number: `1,024 clashes`.
pub fn counted(count: usize, noun: &str) -> String {
    let plural = match count {
        1 => "",
        _ if noun.ends_with("sh") => "es",
        _ => "s",
    };
    format!("{} {noun}{plural}", number(count))
}

/// A triple as in Turtle, without the full stop.
pub fn triple(triple: &GeneralizedTriple, prefixes: &Prefixes) -> String {
    let subject = prefixes.abbreviate(triple.subject.as_ref());
    let object = prefixes.abbreviate(triple.object.as_ref());
    if triple.predicate.as_ref() == rdf::TYPE.into() {
        return format!("{subject} a {object}");
    }
    format!(
        "{subject} {} {object}",
        prefixes.abbreviate(triple.predicate.as_ref())
    )
}

pub fn consistency_verdict(consistency: &Consistency) -> &'static str {
    if consistency.is_consistent() {
        "consistent"
    } else {
        "inconsistent"
    }
}

/// What follows "complete: false, because".
pub fn incompleteness(reason: &Incompleteness) -> String {
    let words = match reason {
        Incompleteness::DescribedVocabulary => {
            "rhodf+ is not complete when the RDFS vocabulary is itself a subject or object"
        }
        Incompleteness::ExtensionalWithAxioms => {
            "rhodf+ is not complete together with the axioms of rdf and above, \
             which describe the vocabulary"
        }
        Incompleteness::BlankClass => {
            "rhodf+ does not reason by cases about a blank class or property in the query"
        }
        Incompleteness::UndecidedList => {
            "a blank list with no first and no rest may or may not be rdf:nil, \
             and the rules do not try both cases"
        }
        Incompleteness::MissingWitness => {
            "a witness would have needed a witness of its own, and none is made"
        }
        Incompleteness::FiniteDatatype => {
            "a term is in a datatype with finitely many values, and the rules do not try each"
        }
        Incompleteness::OwlRules => "the rules of OWL 2 RL find only a part of what follows in OWL",
        _ => "the rules may derive less than the semantics allows",
    };
    words.into()
}
