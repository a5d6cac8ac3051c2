//! IRIs of a query that the data never uses, and what may have been meant.

use crate::model::graph::Graph;
use crate::model::terms::{TermId, Triple, vocab};

const MOST_REPORTED: usize = 10;
/// How many IRIs are compared in all, so that this never delays the answer for long.
const MOST_COMPARISONS: usize = 4_000_000;
/// Two IRIs that differ over a longer stretch are no typo of each other.
const LONGEST_DIFFERENCE: usize = 40;

/// Each such IRI of `triples`, with the nearest that the data or the vocabulary has.
pub fn unknown_iris(
    triples: impl Iterator<Item = Triple>,
    graph: &Graph,
) -> Vec<(TermId, Option<TermId>)> {
    let terms = &graph.terms;
    let mut is_used = terms.occurring(graph.triples.iter());
    is_used[..vocab::TEXTS.len()].fill(true);
    let is_standard = |iri| {
        crate::model::datatypes::Datatype::from_iri(iri).is_some()
            || iri
                .strip_prefix(vocab::RDF)
                .is_some_and(|name| name.starts_with('_'))
    };
    let mut unknown = Vec::new();
    for term in triples.flat_map(Triple::terms) {
        terms.leaves(term, |leaf| {
            let is_unknown =
                !is_used[leaf.index()] && terms.iri(leaf).is_some_and(|iri| !is_standard(iri));
            if is_unknown && unknown.len() < MOST_REPORTED && !unknown.contains(&leaf) {
                unknown.push(leaf);
            }
        });
    }
    let known = || {
        terms
            .ids()
            .filter(|id| is_used[id.index()])
            .filter_map(|id| Some((id, terms.iri(id)?)))
    };
    let nearest = |&wanted: &TermId| {
        let iri = terms.iri(wanted).unwrap_or_default();
        let near = known()
            .take(MOST_COMPARISONS / unknown.len())
            .filter_map(|(id, other)| Some((distance(iri, other)?, id)));
        (wanted, near.min().map(|(_, id)| id))
    };
    unknown.iter().map(nearest).collect()
}

/// `None` if they are too far apart. The scheme's `s`, and the case of letters, count for nothing.
fn distance(a: &str, b: &str) -> Option<usize> {
    let [a, b] = [a, b].map(|iri| {
        iri.strip_prefix("https")
            .or(iri.strip_prefix("http"))
            .unwrap_or(iri)
            .as_bytes()
    });
    let name_len = a.iter().rev().take_while(|b| !b"/#:".contains(b)).count();
    let allowed = (name_len / 3).min(2);
    if a.len().abs_diff(b.len()) > allowed.max(1) {
        return None;
    }
    let same = |(x, y): &(&u8, &u8)| x.eq_ignore_ascii_case(y);
    let start = a.iter().zip(b).take_while(same).count();
    let end = a[start..]
        .iter()
        .rev()
        .zip(b[start..].iter().rev())
        .take_while(same)
        .count();
    let is_in_namespace = end >= name_len;
    if a.len() - start - end > LONGEST_DIFFERENCE {
        return None;
    }
    let [a, b] =
        [a, b].map(|iri| String::from_utf8_lossy(&iri[start..iri.len() - end]).to_lowercase());
    Some(strsim::osa_distance(&a, &b))
        .filter(|&distance| distance <= allowed.max(usize::from(is_in_namespace)))
}
