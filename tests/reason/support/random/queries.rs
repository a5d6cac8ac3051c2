//! Queries that are near a closure.

use super::graphs::{LITERALS, PROPERTIES, THINGS};
use super::{one_in, pick};
use crate::support::case::Case;
use crate::support::text::{Term, Triples, is_blank, is_legal, parts, replaced, term};
use fastrand::Rng;

pub fn with_query(random: &mut Rng, mut case: Case) -> Case {
    if let Ok(closure) = case.naive_closure() {
        case.query = query(random, &closure.triples);
    }
    case
}

/// Some triples near those of `closure`, with blank nodes for some terms. About half such queries
/// follow.
pub fn query(random: &mut Rng, closure: &Triples) -> Triples {
    // Most triples of a closure are axioms, which would otherwise crowd out the rest.
    let is_built_in = |term: Term| {
        ["rdf", "xsd", "owl", "_:some"]
            .iter()
            .any(|start| term.starts_with(start))
    };
    let mut candidates = Vec::from_iter(closure.iter().copied());
    candidates.retain(|triple| !is_built_in(triple[0]) || one_in(random, 40));

    let opened: Vec<_> = (0..random.u8(..4))
        .map(|_| pick(random, &[THINGS, LITERALS, ":a :b :c"]))
        .collect();
    let open = |old: Term| match opened.iter().position(|&other| other == old) {
        Some(number) => term(&format!("_:q{number}")),
        None if is_blank(old) => term(&old.replace("_:", "_:q")),
        None => old,
    };
    let mut query = Triples::new();
    for _ in 0..random.u8(1..5) {
        let mut chosen = *random.choice(&candidates).unwrap_or(&[":a", ":p", ":b"]);
        if one_in(random, 3) {
            let position = random.choice([0, 2]).unwrap();
            chosen[position] = pick(random, &[THINGS, "_:q0 _:q1 :new"]);
        }
        let [s, p, o] = chosen;
        let subject = if is_legal(&[s, ":p", o]) {
            open(s)
        } else {
            "_:q0"
        };
        // A predicate cannot be blank, inside a triple term either.
        let object = replaced(o, &|part| {
            let may_be_predicate = parts(o).is_some() && PROPERTIES.contains(part);
            if may_be_predicate { part } else { open(part) }
        });
        if is_legal(&[subject, p, object]) {
            query.insert([subject, p, object]);
        }
    }
    query
}
