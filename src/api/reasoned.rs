//! What every result of reasoning holds on to, so that it can be explained later.

use super::proof::Proof;
use crate::logic::closure::{Purpose, TripleFilter};
use crate::logic::deduction::{Deduction, Strategy};
use crate::logic::engine::Trace;
use crate::logic::explain::Derivation;
use crate::logic::regimes::Semantics;
use crate::model::controls::Controls;
use crate::model::error::Result;
use crate::model::graph::InternedGraph;
use crate::model::pipeline::lock;
use crate::model::terms::Triple;
use std::sync::{Arc, Mutex};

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
            false,
        )
    }
}

/// A graph, and what follows from it.
pub struct Reasoned {
    /// Its dictionary also has the terms that reasoning brought in.
    pub graph: Arc<InternedGraph>,
    pub deduction: Deduction,
    traced: Mutex<Option<(Deduction, Trace)>>,
}

impl Reasoned {
    pub fn new(graph: impl Into<Arc<InternedGraph>>, deduction: Deduction) -> Arc<Self> {
        Arc::new(Self {
            graph: graph.into(),
            deduction,
            traced: Mutex::default(),
        })
    }

    /// A proof of the `goals`, which all follow.
    pub fn prove(&self, goals: &[Triple]) -> Result<Proof> {
        let closed = &self.deduction.closed;
        if goals.iter().all(|&goal| closed.stated.contains(goal)) {
            return Ok(Proof::new(
                &Derivation::new(&self.deduction, &mut Trace::default(), goals),
                &self.graph,
            ));
        }
        let mut traced = lock(&self.traced);
        let (deduction, trace) = match &mut *traced {
            Some(traced) => traced,
            None => {
                let mut deduction = self.deduction.traced(&mut self.graph.terms.clone())?;
                let trace = deduction.closed.engine.trace.take().unwrap_or_default();
                traced.insert((deduction, trace))
            }
        };
        Ok(Proof::new(
            &Derivation::new(deduction, trace, goals),
            &self.graph,
        ))
    }
}
