//! A query is often a copy of its data. A blank node's twins are those of the data whose own
//! triples look the same, and the search tries them first. They never rule anything out.

use super::view::Direction;
use crate::model::terms::{Dictionary, TermId, Triple};
use foldhash::HashMap;
use std::cell::OnceCell;

/// What one triple adds to the fingerprint of the node that it leaves in `direction`.
pub fn fingerprint(triple: Triple, direction: Direction, terms: &Dictionary) -> u64 {
    let far = Some(direction.far_end(triple))
        .filter(|&far| !terms.kind(far).is_blank())
        .unwrap_or(TermId::MAX);
    // By hand, so that it is the same on every platform, as the mapping that is found must be.
    let mixed = ((triple.p.index() as u64) << 32 | far.index() as u64)
        .wrapping_mul(0x9E37_79B9_7F4A_7C15 + 2 * direction as u64);
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

pub struct Twins<'a> {
    data: &'a [Triple],
    terms: &'a Dictionary,
    by_fingerprint: OnceCell<HashMap<u64, Vec<TermId>>>,
}

impl<'a> Twins<'a> {
    pub fn new(data: &'a [Triple], terms: &'a Dictionary) -> Self {
        Self {
            data,
            terms,
            by_fingerprint: OnceCell::new(),
        }
    }

    pub fn of(&self, fingerprint: u64) -> &[TermId] {
        self.by_fingerprint
            .get_or_init(|| self.index())
            .get(&fingerprint)
            .map_or(&[], Vec::as_slice)
    }

    fn index(&self) -> HashMap<u64, Vec<TermId>> {
        let mut sums = HashMap::<TermId, u64>::default();
        for &triple in self.data {
            for (node, direction) in [
                (triple.s, Direction::ToObjects),
                (triple.o, Direction::ToSubjects),
            ] {
                if self.terms.kind(node).is_blank() {
                    let sum = sums.entry(node).or_default();
                    *sum = sum.wrapping_add(fingerprint(triple, direction, self.terms));
                }
            }
        }
        let mut index = HashMap::<_, Vec<_>>::default();
        sums.into_iter()
            .for_each(|(node, sum)| index.entry(sum).or_default().push(node));
        index.values_mut().for_each(|nodes| nodes.sort_unstable());
        index
    }
}
