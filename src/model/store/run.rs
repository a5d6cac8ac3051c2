use super::sorted;
use crate::model::terms::{TermId, Triple};
use std::ops::Deref;
use std::sync::OnceLock;

/// A subject, a predicate and an object, each given or open.
pub type Pattern = [Option<TermId>; 3];

/// Sorted, distinct triples. The other two orders are built when a pattern first needs them.
#[derive(Default)]
pub struct Run {
    triples: Vec<Triple>,
    by_predicate: OnceLock<Vec<Triple>>,
    by_object: OnceLock<Vec<Triple>>,
}

/// Which position leads in an index. The others follow in a ring.
#[derive(Clone, Copy)]
enum Order {
    Spo,
    Pos,
    Osp,
}

impl Order {
    fn rotate<T>(self, [s, p, o]: [T; 3]) -> [T; 3] {
        match self {
            Self::Spo => [s, p, o],
            Self::Pos => [p, o, s],
            Self::Osp => [o, s, p],
        }
    }

    fn inverse(self) -> Self {
        match self {
            Self::Spo => Self::Spo,
            Self::Pos => Self::Osp,
            Self::Osp => Self::Pos,
        }
    }
}

impl Run {
    pub fn new(mut triples: Vec<Triple>) -> Self {
        sorted::normalize(&mut triples);
        Self::from_sorted(triples)
    }

    pub fn from_sorted(triples: Vec<Triple>) -> Self {
        debug_assert!(triples.is_sorted_by(|a, b| a < b));
        Self {
            triples,
            ..Self::default()
        }
    }

    pub fn contains(&self, triple: Triple) -> bool {
        self.triples.binary_search(&triple).is_ok()
    }

    pub fn matching(&self, pattern: Pattern) -> impl ExactSizeIterator<Item = Triple> + use<'_> {
        let order = match pattern {
            [None, Some(_), _] => Order::Pos,
            [_, None, Some(_)] => Order::Osp,
            _ => Order::Spo,
        };
        let bound = |open| Triple::from(order.rotate(pattern).map(|term| term.unwrap_or(open)));
        let (low, high) = (bound(TermId::MIN), bound(TermId::MAX));
        let index = self.index(order);
        let rest = &index[index.partition_point(|t| *t < low)..];
        let found = &rest[..sorted::gallop(rest, |t| *t <= high)];
        found
            .iter()
            .map(move |t| order.inverse().rotate(t.terms()).into())
    }

    fn index(&self, order: Order) -> &[Triple] {
        let cell = match order {
            Order::Spo => return &self.triples,
            Order::Pos => &self.by_predicate,
            Order::Osp => &self.by_object,
        };
        cell.get_or_init(|| {
            let mut rotated = self
                .triples
                .iter()
                .map(|t| order.rotate(t.terms()).into())
                .collect();
            sorted::normalize(&mut rotated);
            rotated
        })
    }
}

impl Deref for Run {
    type Target = [Triple];

    fn deref(&self) -> &[Triple] {
        &self.triples
    }
}
