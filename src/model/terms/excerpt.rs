//! A dictionary that has only some terms of a larger one, and the way between their ids.

use super::dictionary::Dictionary;
use super::id::{TermId, TermKind};
use super::triple::Triple;
use crate::model::shared::SharedMap;

/// Which term of a small dictionary is which of the *whole*. A clone is cheap, and can go on with
/// a clone of the small dictionary.
#[derive(Clone, Default)]
pub struct Excerpt {
    from_whole: SharedMap<TermId, TermId>,
    to_whole: SharedMap<TermId, TermId>,
}

impl Excerpt {
    /// Brings the terms of `triples` from the `whole` into `small`, and returns the triples in the
    /// ids that they have there, in the same order.
    pub fn take(
        &mut self,
        triples: &[Triple],
        whole: &Dictionary,
        small: &mut Dictionary,
    ) -> Vec<Triple> {
        // In the order of their ids, parts come before their triple term, and the first spelling of
        // a value stays the first.
        for id in unmapped(triples, whole, &self.from_whole) {
            let own = copy(id, whole, small, &self.from_whole);
            self.from_whole.insert(id, own);
            self.to_whole.insert(own, id);
        }
        let own_id = |id| mapped(id, &self.from_whole);
        triples.iter().map(|triple| triple.map(own_id)).collect()
    }

    /// The other way: brings into the `whole` the terms that only `small` has.
    pub fn give(
        &mut self,
        triples: &[Triple],
        small: &Dictionary,
        whole: &mut Dictionary,
    ) -> Vec<Triple> {
        for own in unmapped(triples, small, &self.to_whole) {
            let id = copy(own, small, whole, &self.to_whole);
            self.to_whole.insert(own, id);
        }
        let id_of = |own| mapped(own, &self.to_whole);
        triples.iter().map(|triple| triple.map(id_of)).collect()
    }

    /// `triple` in the ids of the `whole`, if that has all its terms already.
    pub fn in_whole(
        &self,
        triple: Triple,
        small: &Dictionary,
        whole: &Dictionary,
    ) -> Option<Triple> {
        let id_of = |own| match self.to_whole.get(&own) {
            Some(&id) => Some(id),
            None if small.kind(own) == TermKind::Iri => whole.get(small.text(own)),
            None => None,
        };
        Some([id_of(triple.s)?, id_of(triple.p)?, id_of(triple.o)?].into())
    }
}

fn mapped(id: TermId, map: &SharedMap<TermId, TermId>) -> TermId {
    map.get(&id).copied().unwrap_or(TermId::MAX)
}

/// The terms of `triples` and of their triple terms that `map` lacks, sorted.
fn unmapped(
    triples: &[Triple],
    terms: &Dictionary,
    map: &SharedMap<TermId, TermId>,
) -> Vec<TermId> {
    let mut ids: Vec<_> = triples.iter().flat_map(|triple| triple.terms()).collect();
    ids.sort_unstable();
    ids.dedup();
    ids.retain(|id| !map.contains(id));
    let mut inner = Vec::new();
    for &id in &ids {
        let mut object = id;
        while let Some(parts) = terms.parts(object) {
            inner.extend(parts.terms().into_iter().filter(|part| !map.contains(part)));
            object = parts.o;
        }
    }
    if !inner.is_empty() {
        ids.extend(inner);
        ids.sort_unstable();
        ids.dedup();
    }
    ids
}

/// Adds a term to `to`. If it is a triple term, `map` has its parts.
fn copy(
    id: TermId,
    from: &Dictionary,
    to: &mut Dictionary,
    map: &SharedMap<TermId, TermId>,
) -> TermId {
    if let Some(parts) = from.parts(id) {
        return to.intern_triple(parts.map(|part| mapped(part, map)));
    }
    // A witness gets its label in one dictionary, and so a node of the other may have it too.
    let kind = from.kind(id);
    if kind == TermKind::Witness {
        let node = to.push_blank("", kind);
        to.label_apart(node, "_:w");
        node
    } else if kind.is_blank() && to.get(from.text(id)).is_some() {
        to.push_blank(from.text(id), kind)
    } else {
        to.copy_from(from, id)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_witness_stays_apart_from_a_node_with_its_label() {
        let mut whole = Dictionary::default();
        let [unused, p, node] = ["<x:unused>", "<x:p>", "_:w1"].map(|text| whole.intern(text));
        let (mut excerpt, mut small) = (Excerpt::default(), Dictionary::default());
        let own_p = excerpt.take(&[Triple::new(p, p, p)], &whole, &mut small)[0].p;
        let witness = small.witness(own_p, own_p);
        assert_eq!(small.text(witness), "_:w1");

        let own_node = excerpt.take(&[Triple::new(node, p, p)], &whole, &mut small)[0].s;
        let derived = Triple::new(own_node, own_p, witness);
        assert_eq!(excerpt.in_whole(derived, &small, &whole), None);
        let given = excerpt.give(&[derived], &small, &mut whole)[0];
        assert_eq!(
            given.terms().map(|id| whole.text(id)),
            ["_:w1", "<x:p>", "_:w2"]
        );
        assert_eq!(small.get(whole.text(unused)), None);
    }
}
