//! A dictionary that has only some terms of a larger one, and the way between their ids.

use super::dictionary::Dictionary;
use super::id::{TermId, TermKind};
use super::triple::Triple;
use foldhash::{HashMap, HashMapExt};
use std::sync::Arc;

/// Which term of a small dictionary is which of the *whole*. A clone is cheap, and can go on with
/// a clone of the small dictionary.
#[derive(Clone, Default)]
pub struct Excerpt {
    from_whole: IdMap,
    to_whole: IdMap,
}

/// From the ids of one dictionary to those of another, with a layer for each time that it grew.
#[derive(Clone, Default)]
struct IdMap(Vec<Arc<HashMap<TermId, TermId>>>);

impl Excerpt {
    /// Brings the terms of `triples` from the `whole` into `small`, and returns the triples in the
    /// ids that they have there, in the same order.
    pub fn take(
        &mut self,
        triples: &[Triple],
        whole: &Dictionary,
        small: &mut Dictionary,
    ) -> Vec<Triple> {
        let (taken, layer) = self.from_whole.carry(triples, whole, small);
        let back = layer.iter().map(|(&id, &own)| (own, id));
        self.to_whole.0.push(Arc::new(back.collect()));
        taken
    }

    /// The other way: brings into the `whole` the terms that only `small` has.
    pub fn give(
        &mut self,
        triples: &[Triple],
        small: &Dictionary,
        whole: &mut Dictionary,
    ) -> Vec<Triple> {
        self.to_whole.carry(triples, small, whole).0
    }

    /// `triple` in the ids of the `whole`, if that has all its terms already.
    pub fn in_whole(
        &self,
        triple: Triple,
        small: &Dictionary,
        whole: &Dictionary,
    ) -> Option<Triple> {
        let id_of = |own| match self.to_whole.get(own) {
            Some(id) => Some(id),
            None if small.kind(own) == TermKind::Iri => whole.get(small.text(own)),
            None => None,
        };
        Some([id_of(triple.s)?, id_of(triple.p)?, id_of(triple.o)?].into())
    }
}

impl IdMap {
    fn get(&self, id: TermId) -> Option<TermId> {
        self.0
            .iter()
            .rev()
            .find_map(|layer| layer.get(&id).copied())
    }

    /// Copies the terms of `triples` that have no id in `to` yet. Returns the triples in the ids of
    /// `to`, and the new layer, which has all their terms.
    fn carry(
        &mut self,
        triples: &[Triple],
        from: &Dictionary,
        to: &mut Dictionary,
    ) -> (Vec<Triple>, Arc<HashMap<TermId, TermId>>) {
        let mut layer = HashMap::with_capacity(triples.len().min(from.len()));
        let mut new = Vec::new();
        let mut unseen: Vec<_> = triples.iter().flat_map(|triple| triple.terms()).collect();
        while let Some(id) = unseen.pop() {
            layer.entry(id).or_insert_with(|| {
                self.get(id).unwrap_or_else(|| {
                    new.push(id);
                    unseen.extend(from.parts(id).into_iter().flat_map(Triple::terms));
                    TermId::MAX
                })
            });
        }
        // In the order of their ids, parts come before their triple term, and the first spelling of
        // a value stays the first.
        new.sort_unstable();
        for id in new {
            let copied = match from.parts(id) {
                Some(parts) => to.intern_triple(parts.map(|part| layer[&part])),
                None => copy(id, from, to),
            };
            layer.insert(id, copied);
        }
        let carried = triples
            .iter()
            .map(|triple| triple.map(|id| layer[&id]))
            .collect();
        let layer = Arc::new(layer);
        self.0.push(layer.clone());
        (carried, layer)
    }
}

/// Adds a term that is no triple term to `to`.
fn copy(id: TermId, from: &Dictionary, to: &mut Dictionary) -> TermId {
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
