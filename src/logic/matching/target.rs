//! The graph that a query is matched into.
//!
//! A blank node can stand inside a triple term, as in `:r rdf:reifies <<( _:x :flies :zephyr )>>`.
//! To need no second algorithm for that, the query and the graph both *unfold* each triple term
//! into three triples, which lead from it to its subject, its predicate and its object. The triple
//! term of the query is then one more variable, and those triples are ordinary constraints.

use super::view::{Direction, View};
use crate::model::store::{Run, Store};
use crate::model::terms::{Dictionary, TermId, Triple};

/// All that the matcher needs to know of the data.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    /// The triples to match, in which every term is its own representative.
    pub graph: &'a dyn View,
    /// The terms of both the graph and the queries.
    pub terms: &'a Dictionary,
    pub representatives: &'a dyn Representatives,
    /// The triple terms that a query's may match, each with the triple inside it.
    pub triple_terms: &'a [(TermId, Triple)],
    /// The triples before reasoning. They only suggest which values to try first.
    pub stated: &'a Store,
}

/// Of terms that denote the same thing, such as `1` and `01`, a graph holds only one.
pub trait Representatives {
    /// The term that stands for `term` in the graph.
    fn representative(&self, term: TermId) -> TermId;
}

/// The predicates of an unfolded triple term. No dictionary grows as far as these ids.
const HAS_SUBJECT: TermId = TermId::from_index(TermId::MAX.index() - 3);
const HAS_PREDICATE: TermId = TermId::from_index(TermId::MAX.index() - 2);
const HAS_OBJECT: TermId = TermId::from_index(TermId::MAX.index() - 1);

/// The three triples that say what is `inside` the triple term `term`.
pub fn unfold(term: TermId, inside: Triple) -> [Triple; 3] {
    [
        Triple::new(term, HAS_SUBJECT, inside.s),
        Triple::new(term, HAS_PREDICATE, inside.p),
        Triple::new(term, HAS_OBJECT, inside.o),
    ]
}

/// Whether `predicate` comes from [`unfold`], and so is in no dictionary.
pub fn is_from_unfolding(predicate: TermId) -> bool {
    predicate >= HAS_SUBJECT
}

/// A target's graph together with its unfolded triple terms.
pub struct UnfoldedGraph<'a> {
    graph: &'a dyn View,
    unfolded: Store,
}

impl<'a> UnfoldedGraph<'a> {
    pub fn new(target: Target<'a>) -> Self {
        let representative = |term| target.representatives.representative(term);
        let unfolded = target
            .triple_terms
            .iter()
            .flat_map(|&(term, inside)| unfold(representative(term), inside.map(representative)))
            .collect();
        Self {
            graph: target.graph,
            unfolded: Store::of(Run::new(unfolded).into()),
        }
    }

    fn holder_of(&self, predicate: TermId) -> &dyn View {
        if is_from_unfolding(predicate) {
            &self.unfolded
        } else {
            self.graph
        }
    }
}

impl View for UnfoldedGraph<'_> {
    fn contains(&self, triple: Triple) -> bool {
        self.holder_of(triple.p).contains(triple)
    }

    fn neighbours(&self, node: TermId, predicate: TermId, direction: Direction) -> Vec<TermId> {
        self.holder_of(predicate)
            .neighbours(node, predicate, direction)
    }

    fn count(&self, node: TermId, predicate: TermId, direction: Direction) -> Option<usize> {
        self.holder_of(predicate).count(node, predicate, direction)
    }

    fn subjects(&self, predicate: TermId) -> Vec<TermId> {
        self.holder_of(predicate).subjects(predicate)
    }
}
