//! A regime applied to a graph: its axioms for the terms at hand, the closure, and its clashes.

mod clashes;
mod names;
mod places;
mod procedures;
mod select;
mod theory;
mod values;

pub use crate::model::store::Selection;
pub use clashes::{Clash, ClashKind};
pub use select::TripleFilter;
pub use theory::{Purpose, Theory};
pub use values::Values;

use crate::logic::engine::{Engine, Equality};
use crate::logic::matching::{Matcher, Representatives, Target, View};
use crate::model::store::{Run, Store};
use crate::model::terms::{Dictionary, TermId, Triple};
use std::sync::Arc;

/// Everything that follows from some triples, with one name for each value and each class of equals.
pub struct Materialization {
    pub theory: Arc<Theory>,
    pub stated: Arc<Run>,
    pub engine: Engine,
    pub store: Store,
    /// Whether the literals' own types had to be spelled out.
    pub has_literal_types: bool,
}

impl Materialization {
    pub fn equality(&self) -> &Equality {
        self.engine.equality()
    }

    /// The name under which the store has `term`.
    pub fn name_of(&self, term: TermId) -> TermId {
        self.equality()
            .representative(self.theory.values.spelling(term))
    }

    pub fn holds(&self, triple: Triple) -> bool {
        self.store.contains(triple.map(|term| self.name_of(term)))
    }

    /// `graph` is the store or stands in for it, and `stated` holds the stated triples.
    pub fn matcher<'a>(
        &'a self,
        graph: &'a dyn View,
        terms: &'a Dictionary,
        stated: &'a Store,
    ) -> Matcher<'a> {
        let target = Target {
            graph,
            terms,
            representatives: self,
            triple_terms: &self.theory.program.triple_terms,
            stated,
        };
        Matcher::new(target, self.theory.program.limit)
    }
}

impl Representatives for Materialization {
    fn representative(&self, term: TermId) -> TermId {
        self.name_of(term)
    }
}
