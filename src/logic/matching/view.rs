use crate::model::store::{Pattern, Run, Store};
use crate::model::terms::{TermId, Triple};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    ToObjects,
    ToSubjects,
}

impl Direction {
    pub fn reversed(self) -> Self {
        if self == Self::ToObjects {
            Self::ToSubjects
        } else {
            Self::ToObjects
        }
    }

    pub fn pattern(self, node: TermId, predicate: Option<TermId>) -> Pattern {
        if self == Self::ToObjects {
            [Some(node), predicate, None]
        } else {
            [None, predicate, Some(node)]
        }
    }

    pub fn far_end(self, triple: Triple) -> TermId {
        if self == Self::ToObjects {
            triple.o
        } else {
            triple.s
        }
    }
}

/// All that the matcher asks of a graph. Lists may be in any order and have repeats.
pub trait View {
    fn contains(&self, triple: Triple) -> bool;

    /// The terms at the other end of `node`'s triples with `predicate`.
    fn neighbours(&self, node: TermId, predicate: TermId, direction: Direction) -> Vec<TermId>;

    /// Every subject of `predicate`, and perhaps more.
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

    fn subjects(&self, predicate: TermId) -> Vec<TermId> {
        self.matching([None, Some(predicate), None])
            .map(|triple| triple.s)
            .collect()
    }
}

/// No term has these ids. They lead from a triple term to its subject, predicate and object.
pub const PART_PREDICATES: [TermId; 3] = [
    TermId::from_index(TermId::MAX.index() - 3),
    TermId::from_index(TermId::MAX.index() - 2),
    TermId::from_index(TermId::MAX.index() - 1),
];

/// A graph, and the insides of its triple terms as triples.
pub struct WithTripleTerms<'a> {
    graph: &'a dyn View,
    parts: Store,
}

impl<'a> WithTripleTerms<'a> {
    pub fn new(graph: &'a dyn View, parts: Run) -> Self {
        Self {
            graph,
            parts: Store::of(parts.into()),
        }
    }

    pub fn of(&self, predicate: TermId) -> &dyn View {
        if predicate >= PART_PREDICATES[0] {
            &self.parts
        } else {
            self.graph
        }
    }

    pub fn contains(&self, triple: Triple) -> bool {
        self.of(triple.p).contains(triple)
    }
}
