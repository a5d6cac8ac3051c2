//! A guess at the right value, for a query that is a copy of its data.
//!
//! That case is common: `diff` and `reduce` match a graph into another version of itself. A blank
//! node's *twins* are the blank nodes of the stated data whose own triples look the same, if all
//! blank nodes look alike. So `_:x :on :p ; :of _:y` is a twin of `_:a :on :p ; :of _:b`.
//!
//! Twins only change the order of the search and never rule a value out, so a collision of
//! fingerprints does no harm.

use super::view::Direction;
use crate::model::store::Store;
use crate::model::terms::{Dictionary, TermId, Triple};
use foldhash::HashMap;
use std::cell::OnceCell;

/// A hash of the triples around a node. It is a sum, so their order does not matter.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    /// Takes in a `triple` that leaves the node in `direction`.
    pub fn add(&mut self, triple: Triple, direction: Direction, terms: &Dictionary) {
        const ANY_BLANK_NODE: TermId = TermId::MAX;
        // The hash is spelled out, with constants from SplitMix64, because the mapping that is
        // found depends on it and must be the same on every platform and in every run.
        const FIRST_FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;
        const SECOND_FACTOR: u64 = 0xBF58_476D_1CE4_E5B9;

        let mut far_end = direction.far_end(triple);
        if terms.kind(far_end).is_blank() {
            far_end = ANY_BLANK_NODE;
        }
        let packed = (triple.p.index() as u64) << 32 | far_end.index() as u64;
        // Each direction has its own odd factor.
        let mixed = packed.wrapping_mul(FIRST_FACTOR + 2 * direction as u64);
        let hash = (mixed ^ mixed >> 29).wrapping_mul(SECOND_FACTOR);
        self.0 = self.0.wrapping_add(hash);
    }
}

/// The blank nodes of the stated data by fingerprint. The data is read on first use, as most
/// queries are decided without a search.
pub struct Twins<'a> {
    stated: &'a Store,
    terms: &'a Dictionary,
    by_fingerprint: OnceCell<HashMap<Fingerprint, Vec<TermId>>>,
}

impl<'a> Twins<'a> {
    pub fn new(stated: &'a Store, terms: &'a Dictionary) -> Self {
        Self {
            stated,
            terms,
            by_fingerprint: OnceCell::new(),
        }
    }

    /// The blank nodes with `fingerprint`, sorted.
    pub fn of(&self, fingerprint: Fingerprint) -> &[TermId] {
        let index = self.by_fingerprint.get_or_init(|| self.build_index());
        index.get(&fingerprint).map_or(&[], Vec::as_slice)
    }

    fn build_index(&self) -> HashMap<Fingerprint, Vec<TermId>> {
        let mut fingerprints = HashMap::<TermId, Fingerprint>::default();
        for triple in self.stated.iter() {
            for direction in Direction::BOTH {
                let node = direction.near_end(triple);
                if self.terms.kind(node).is_blank() {
                    let fingerprint = fingerprints.entry(node).or_default();
                    fingerprint.add(triple, direction, self.terms);
                }
            }
        }
        let mut index = HashMap::<Fingerprint, Vec<TermId>>::default();
        for (node, fingerprint) in fingerprints {
            index.entry(fingerprint).or_default().push(node);
        }
        for nodes in index.values_mut() {
            nodes.sort_unstable();
        }
        index
    }
}
