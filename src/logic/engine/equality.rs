use crate::model::terms::{TermId, TermKind, Triple};
use foldhash::HashMap;

/// Which terms are equal: a union-find whose roots stand for their classes in the store.
/// Paths are not compressed, because each link is a step of a proof. They stay logarithmic.
#[derive(Clone, Default)]
pub struct Equality {
    parent: HashMap<TermId, TermId>,
    /// For each root of more than one name, all of them.
    names: HashMap<TermId, Vec<TermId>>,
}

/// The higher rank represents a class, so a representative's kind tells the best name it has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Invented,
    Other,
    Iri,
    /// A rule or a procedure names it.
    Pinned,
}

impl Rank {
    pub fn of(kind: TermKind) -> Self {
        match kind {
            TermKind::Witness | TermKind::Unnamed => Self::Invented,
            TermKind::Iri => Self::Iri,
            _ => Self::Other,
        }
    }
}

impl Equality {
    pub fn has_merges(&self) -> bool {
        !self.parent.is_empty()
    }

    #[inline]
    pub fn representative(&self, mut term: TermId) -> TermId {
        while let Some(&parent) = self.parent.get(&term) {
            term = parent;
        }
        term
    }

    pub fn canonical(&self, triple: Triple) -> Triple {
        triple.map(|term| self.representative(term))
    }

    /// All names of a representative, itself included.
    pub fn names<'a>(&'a self, representative: &'a TermId) -> &'a [TermId] {
        self.names
            .get(representative)
            .map_or(std::slice::from_ref(representative), Vec::as_slice)
    }

    #[inline]
    pub fn has_other_names(&self, term: TermId) -> bool {
        self.has_merges() && (self.parent.contains_key(&term) || self.names.contains_key(&term))
    }

    /// The representatives that have several names, in order.
    pub fn classes(&self) -> Vec<TermId> {
        let mut roots: Vec<_> = self.names.keys().copied().collect();
        roots.sort_unstable();
        roots
    }

    /// `term`, its parent, and so on up to its representative.
    pub(super) fn ancestry(&self, term: TermId) -> Vec<TermId> {
        std::iter::successors(Some(term), |term| self.parent.get(term).copied()).collect()
    }

    /// Joins the classes of two different representatives, and returns the one that no longer is.
    pub(super) fn merge(&mut self, a: TermId, b: TermId, rank: impl Fn(TermId) -> Rank) -> TermId {
        let weight = |term| (rank(term), self.names(&term).len(), std::cmp::Reverse(term));
        let (winner, loser) = if weight(a) > weight(b) {
            (a, b)
        } else {
            (b, a)
        };
        self.parent.insert(loser, winner);
        let [mut more, mut fewer] =
            [winner, loser].map(|root| self.names.remove(&root).unwrap_or_else(|| vec![root]));
        if more.len() < fewer.len() {
            std::mem::swap(&mut more, &mut fewer);
        }
        more.append(&mut fewer);
        self.names.insert(winner, more);
        loser
    }
}
