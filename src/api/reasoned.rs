//! What every result of reasoning holds on to, so that it can be explained later.

use super::proof::Proof;
use crate::logic::closure::{Purpose, TripleFilter};
use crate::logic::deduction::{Deduction, Strategy};

use crate::logic::explain::Derivation;
use crate::logic::regimes::Semantics;
use crate::model::controls::Controls;
use crate::model::error::Result;
use crate::model::graph::InternedGraph;

use crate::model::terms::Triple;
use std::sync::Arc;

/// What a [`Reasoner`](crate::Reasoner) is set to.
#[derive(Clone, Default)]
pub struct Settings {
    pub semantics: Semantics,
    pub filter: TripleFilter,
    pub strategy: Strategy,
    pub controls: Controls,
}

impl Settings {
    /// A closure whose triples will be shown.
    pub fn purpose_to_write(&self) -> Purpose<'_> {
        Purpose {
            shows_literals: self.filter.generalized,
            shows_tautologies: self.filter.tautologies,
            ..Purpose::to_write(&self.controls)
        }
    }

    pub fn deduce(
        &self,
        graph: &mut InternedGraph,
        purpose: Purpose<'_>,
        strategy: Strategy,
    ) -> Result<Deduction> {
        Deduction::new(
            &mut graph.terms,
            &graph.triples,
            &self.semantics,
            purpose,
            strategy,
        )
    }
}

/// A graph, and what follows from it.
pub struct Reasoned {
    /// Its dictionary also has the terms that reasoning brought in. Its triples lack those that
    /// branches have added: the deduction has all.
    pub graph: Arc<InternedGraph>,
    pub deduction: Deduction,
}

impl Reasoned {
    pub fn new(graph: impl Into<Arc<InternedGraph>>, deduction: Deduction) -> Arc<Self> {
        Arc::new(Self {
            graph: graph.into(),
            deduction,
        })
    }

    /// A proof of the `goals`, which all follow.
    pub fn prove(&self, goals: &[Triple]) -> Result<Proof> {
        let derivation = Derivation::new(&self.deduction, goals, &self.graph.terms)?;
        Ok(Proof::new(&derivation, &self.graph))
    }

    /// The stated triples, in a dictionary that has only their terms.
    pub fn stated(&self) -> InternedGraph {
        let mut graph = InternedGraph::clone(&self.graph);
        graph.triples = self.deduction.closed.stated.to_run();
        graph.compacted()
    }
}
