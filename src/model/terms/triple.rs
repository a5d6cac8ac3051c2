//! A triple of ids, and the order in which triples are stored.

use super::id::TermId;
use std::cmp::Ordering;

/// A generalized triple: any term may stand anywhere. Ordered by subject, predicate, object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Triple {
    /// The subject.
    pub s: TermId,
    /// The predicate.
    pub p: TermId,
    /// The object.
    pub o: TermId,
}

impl Triple {
    /// The triple with this subject, predicate and object.
    pub const fn new(s: TermId, p: TermId, o: TermId) -> Self {
        Self { s, p, o }
    }

    /// The subject, the predicate and the object.
    pub fn terms(self) -> [TermId; 3] {
        [self.s, self.p, self.o]
    }

    /// The triple with `replace` applied to each of its terms, from left to right.
    pub fn map(self, mut replace: impl FnMut(TermId) -> TermId) -> Self {
        Self::new(replace(self.s), replace(self.p), replace(self.o))
    }

    /// The three ids side by side in one number. Comparing two such numbers takes no branch,
    /// whereas comparing field by field takes branches that a sort mispredicts.
    #[inline]
    fn sort_key(self) -> u128 {
        let widen = |id: TermId| id.index() as u128;
        widen(self.s) << 64 | widen(self.p) << 32 | widen(self.o)
    }
}

impl From<[TermId; 3]> for Triple {
    fn from([s, p, o]: [TermId; 3]) -> Self {
        Self { s, p, o }
    }
}

impl Ord for Triple {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.sort_key().cmp(&other.sort_key())
    }
}

impl PartialOrd for Triple {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    // Sorts call only this method, and it is faster when it does not go through an `Ordering`.
    #[inline]
    fn lt(&self, other: &Self) -> bool {
        self.sort_key() < other.sort_key()
    }
}
