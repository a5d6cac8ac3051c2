//! Where witnesses are made, and how those of two closures are compared.

use super::matching::Index;
use super::regimes::{Layer, Regime};
use crate::support::text::{Term, Triple, Triples, is_iri, term};
use std::collections::{BTreeMap, BTreeSet};

pub const LIST_PARTS: [Term; 2] = ["rdf:first", "rdf:rest"];
pub const STATEMENT_PARTS: [Term; 3] = ["rdf:subject", "rdf:predicate", "rdf:object"];

pub fn is_witness(term: &str) -> bool {
    term.starts_with("_:w")
}

/// A triple with a new witness for each value that must exist and is not there. Equal subjects
/// share one. The `places` are all `rdf:_n` up to the largest.
pub fn missing(triples: &Triples, regime: &Regime, places: &[Term]) -> Vec<Triple> {
    let index = Index::new(triples);
    let has = |subject, predicate| !index.objects(subject, predicate).is_empty();
    let are_equal = |a, b| triples.contains(&[a, "owl:sameAs", b]);
    let mut made: Vec<Triple> = Vec::new();
    for &[s, p, o] in triples.iter().filter(|[s, ..]| !is_witness(s)) {
        let mut needed = Vec::new();
        if regime.has(Layer::Containers) {
            if let Some(position) = places.iter().position(|&place| place == p) {
                needed.extend(&places[..position]);
            }
            if [p, o] == ["rdf:type", "rdf:List"]
                && !are_equal(s, "rdf:nil")
                && (is_iri(s) || has(s, "rdf:first") || has(s, "rdf:rest"))
            {
                needed.extend(LIST_PARTS);
            }
        }
        if regime.has(Layer::Statements) && [p, o] == ["rdf:type", "rdf:Statement"] {
            needed.extend(STATEMENT_PARTS);
        }
        for predicate in needed {
            let is_made = made
                .iter()
                .any(|other| other[1] == predicate && are_equal(other[0], s));
            if !has(s, predicate) && !is_made {
                let label = format!("_:w{}n{}", triples.len(), made.len());
                made.push([s, predicate, term(&label)]);
            }
        }
    }
    made
}

/// The `triples` with labels for their witnesses that do not depend on the order of making them.
///
/// A witness is named by all subjects and predicates of which it is the value, and by how many
/// unequal witnesses are in just those places: `_:w[:a rdf:_1, :b rdf:_1]x1`. Equal witnesses are
/// one thing, so that they get one label, and their equations are left out.
pub fn relabelled(triples: &Triples) -> Triples {
    let mut places = BTreeMap::<Term, BTreeSet<String>>::new();
    for &[s, p, o] in triples {
        // A witness may be shown without its owner, such as a literal, and so be in no place.
        for witness in [s, p, o].into_iter().filter(|term| is_witness(term)) {
            places.entry(witness).or_default();
        }
        if is_witness(o) && !is_witness(s) {
            places.entry(o).or_default().insert(format!("{s} {p}"));
        }
    }
    let is_first_name = |witness: Term| {
        let mut earlier = places.keys().take_while(|&&other| other != witness);
        !earlier.any(|other| triples.contains(&[other, "owl:sameAs", witness]))
    };
    let mut labels = BTreeMap::new();
    for (&witness, own) in &places {
        let twins = places
            .iter()
            .filter(|(other, theirs)| *theirs == own && is_first_name(other));
        let own = Vec::from_iter(own.iter().map(String::as_str)).join(", ");
        labels.insert(witness, term(&format!("_:w[{own}]x{}", twins.count())));
    }
    let relabel = |triple: &Triple| triple.map(|term| labels.get(term).copied().unwrap_or(term));
    let are_equal = |a, b| triples.contains(&[a, "owl:sameAs", b]);
    let mut result = Triples::new();
    for triple @ &[s, p, o] in triples {
        let is_equation = p == "owl:sameAs" || are_equal(p, "owl:sameAs");
        if !(is_equation && is_witness(s) && is_witness(o)) {
            result.insert(relabel(triple));
        }
    }
    result
}

#[test]
fn labels_do_not_count_but_who_has_which_witness_does() {
    let same = |a: &str, b: &str| {
        let [a, b] = [a, b].map(|text| Triples::from_iter(super::rules::atoms(text)));
        relabelled(&a) == relabelled(&b)
    };
    let two = ":a :p _:w1 . :b :p _:w2 . _:w1 a :C";
    assert!(same(two, ":a :p _:w2 . :b :p _:w1 . _:w2 a :C"));
    assert!(!same(two, ":a :p _:w1 . :b :p _:w2 . _:w2 a :C"));
    assert!(!same(two, ":a :p _:w1 . :b :p _:w1 . _:w1 a :C"));
    assert!(!same(":a :p _:w1", ":a :p _:w1 . :a :p _:w2"));
    assert!(same(":a :p _:w1", ":a :p _:w1 . :a :p _:w2 . _:w1 = _:w2"));
}
