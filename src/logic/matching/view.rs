//! The questions that the matcher asks of a graph.
//!
//! They are a trait so that the graph need not be stored: an implementation may work out each
//! answer when it is asked.

use crate::model::store::{Pattern, Store};
use crate::model::terms::{TermId, Triple};

/// Which way a triple is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// From its subject to its object.
    ToObjects,
    /// From its object to its subject.
    ToSubjects,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::ToObjects, Self::ToSubjects];

    pub fn reversed(self) -> Self {
        match self {
            Self::ToObjects => Self::ToSubjects,
            Self::ToSubjects => Self::ToObjects,
        }
    }

    /// The pattern of the triples that leave `node` in this direction.
    pub fn pattern(self, node: TermId, predicate: Option<TermId>) -> Pattern {
        match self {
            Self::ToObjects => [Some(node), predicate, None],
            Self::ToSubjects => [None, predicate, Some(node)],
        }
    }

    /// The term at which `triple` is entered.
    pub fn near_end(self, triple: Triple) -> TermId {
        self.reversed().far_end(triple)
    }

    /// The term to which `triple` leads.
    pub fn far_end(self, triple: Triple) -> TermId {
        match self {
            Self::ToObjects => triple.o,
            Self::ToSubjects => triple.s,
        }
    }
}

/// A graph as the matcher sees it. The terms in an answer may be in any order and have repeats.
pub trait View {
    fn contains(&self, triple: Triple) -> bool;

    /// The terms at the other end of `node`'s triples with `predicate`.
    fn neighbours(&self, node: TermId, predicate: TermId, direction: Direction) -> Vec<TermId>;

    /// At most how many neighbours there are, if the graph can tell without listing them.
    fn count(&self, _node: TermId, _predicate: TermId, _direction: Direction) -> Option<usize> {
        None
    }

    /// Every subject of `predicate`, and perhaps other terms too.
    fn subjects(&self, predicate: TermId) -> Vec<TermId>;
}

impl View for Store {
    fn contains(&self, triple: Triple) -> bool {
        Store::contains(self, triple)
    }

    fn neighbours(&self, node: TermId, predicate: TermId, direction: Direction) -> Vec<TermId> {
        self.matching(direction.pattern(node, Some(predicate)))
            .map(|triple| direction.far_end(triple))
            .collect()
    }

    fn count(&self, node: TermId, predicate: TermId, direction: Direction) -> Option<usize> {
        Some(Store::count(self, direction.pattern(node, Some(predicate))))
    }

    fn subjects(&self, predicate: TermId) -> Vec<TermId> {
        self.matching([None, Some(predicate), None])
            .map(|triple| triple.s)
            .collect()
    }
}
