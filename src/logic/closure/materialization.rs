//! A finished closure.

use super::theory::Theory;
use crate::logic::engine::{Engine, Equality};
use crate::logic::matching::{Matcher, Representatives, Target, View};
use crate::model::store::{Run, Store};
use crate::model::terms::{Dictionary, TermId, Triple};
use std::sync::Arc;

/// Everything that follows from some triples, with one name for each value and class of equals.
pub struct Materialization {
    pub theory: Arc<Theory>,
    pub stated: Arc<Run>,
    pub stated_store: Store,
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

    pub fn on_engine(&self, engine: &Engine) -> Self {
        Self {
            theory: self.theory.clone(),
            stated: Arc::default(),
            stated_store: Store::default(),
            store: engine.triples(),
            engine: engine.clone(),
            has_literal_types: false,
        }
    }

    pub fn matcher<'a>(&'a self, terms: &'a Dictionary) -> Matcher<'a> {
        self.matcher_on(&self.store, terms)
    }

    pub fn matcher_on<'a>(&'a self, graph: &'a dyn View, terms: &'a Dictionary) -> Matcher<'a> {
        let target = Target {
            graph,
            terms,
            representatives: self,
            triple_terms: &self.theory.program.triple_terms,
            stated: &self.stated_store,
        };
        Matcher::new(target, self.theory.controls.budget)
    }
}

impl Representatives for Materialization {
    fn representative(&self, term: TermId) -> TermId {
        self.name_of(term)
    }
}
