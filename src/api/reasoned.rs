//! What every result of reasoning holds on to, so that it can be explained later.

use super::notation::Described;
use super::proof::{InputTriple, Proof};
use super::quads::Graphs;
use super::triples::GeneralizedTriple;
use crate::logic::closure::{Clash, Purpose, Shown, TripleFilter};
use crate::logic::deduction::{Deduction, Strategy};
use crate::logic::owl;
use crate::logic::regimes::Semantics;
use crate::logic::supposition::{self, Coherence, Groundwork, Proved, Prover, Recipes};
use crate::model::controls::Controls;
use crate::model::dataset::Dataset;
use crate::model::error::{Cause, Result};
use crate::model::graph::InternedGraph;
use crate::model::store::{Run, Store};
use crate::model::terms::{Dictionary, TermId, Triple};
use oxrdf::{NamedNode, NamedOrBlankNode};
use std::sync::{Arc, OnceLock};

/// What a [`Reasoner`](crate::Reasoner) is set to.
#[derive(Clone, Default)]
pub struct Settings {
    pub semantics: Semantics,
    pub filter: TripleFilter,
    pub strategy: Strategy,
    pub controls: Controls,
    /// Whether what follows includes the subclasses that supposition proves.
    pub classifies: bool,
    pub graphs: Graphs,
    /// Where a closure puts its derived triples, if not into the graph that they are derived in.
    pub inferred_graph: Option<NamedNode>,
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
        self.deduce_from(&graph.triples, &mut graph.terms, purpose, strategy)
    }

    pub fn deduce_from(
        &self,
        triples: &Arc<Run>,
        terms: &mut Dictionary,
        purpose: Purpose<'_>,
        strategy: Strategy,
    ) -> Result<Deduction> {
        let deduction = Deduction::new(terms, triples, &self.semantics, purpose, strategy)?;
        if self.classifies {
            return supposition::classify(deduction, terms);
        }
        Ok(deduction)
    }

    /// The closure of `graph`, and what it shows: nothing that its schema files give alone.
    pub fn deduce_to_show(
        &self,
        graph: &mut InternedGraph,
        purpose: Purpose<'_>,
        filter: TripleFilter,
    ) -> Result<(Deduction, Shown)> {
        let deduction = self.deduce(graph, purpose, Strategy::Closure)?;
        let InternedGraph { terms, schema, .. } = graph;
        let deduce = |schema| self.deduce_from(schema, terms, purpose, Strategy::Closure);
        let of_schema = schema.as_ref().map(deduce).transpose()?;
        let of_schema = of_schema.as_ref().map(|of_schema| &of_schema.closed);
        let shown = Shown::new(&deduction.closed, of_schema, filter, terms)?;
        Ok((deduction, shown))
    }

    /// The dataset of `graph`, if it has one whose graphs are to be kept apart.
    pub fn dataset_apart(&self, graph: &InternedGraph) -> Option<Dataset> {
        match self.graphs {
            Graphs::Union => None,
            Graphs::Apart => graph.dataset.clone(),
        }
    }

    /// A name is written by its id.
    pub fn intern_inferred_graph(&self, terms: &mut Dictionary) {
        if let Some(name) = &self.inferred_graph {
            terms.intern(&name.to_string());
        }
    }

    pub fn require_owl(&self) -> Result<()> {
        let regime = &self.semantics.regime;
        if regime.has_owl() {
            return Ok(());
        }
        Err(Cause::NeedsOwl {
            regime: regime.to_string(),
        }
        .into())
    }
}

/// A graph, and what follows from it.
pub struct Reasoned {
    /// Its dictionary also has the terms that reasoning brought in. Its triples lack those that
    /// branches have added: the deduction has all.
    pub graph: Arc<InternedGraph>,
    pub deduction: Deduction,
    /// Many proofs by supposition may be asked for, one at a time.
    groundwork: OnceLock<Groundwork>,
    /// Set if this is the default graph of a dataset whose graphs are kept apart.
    pub named: Option<NamedFindings>,
}

/// What has been found in the named graphs of a dataset, and not in its default graph alone.
pub struct NamedFindings {
    pub whole: Arc<InternedGraph>,
    /// Only the graphs that have a fault.
    pub graphs: Vec<GraphFindings>,
}

pub struct GraphFindings {
    pub name: NamedOrBlankNode,
    pub reasoned: Arc<Reasoned>,
    pub coherence: Coherence,
}

impl NamedFindings {
    pub fn all_triples(&self) -> Store {
        Store::of(self.whole.triples.clone())
    }
}

impl Reasoned {
    pub fn new(graph: impl Into<Arc<InternedGraph>>, deduction: Deduction) -> Arc<Self> {
        Arc::new(Self {
            graph: graph.into(),
            deduction,
            groundwork: OnceLock::new(),
            named: None,
        })
    }

    pub fn with_named(
        graph: InternedGraph,
        deduction: Deduction,
        named: NamedFindings,
    ) -> Arc<Self> {
        Arc::new(Self {
            graph: graph.into(),
            deduction,
            groundwork: OnceLock::new(),
            named: Some(named),
        })
    }

    /// The named graphs that have a fault of their own.
    pub fn faulty_graphs(&self) -> &[GraphFindings] {
        self.named.as_ref().map_or(&[], |named| &named.graphs)
    }

    /// A proof of the `goals`, which all follow.
    pub fn prove(&self, goals: &[Triple]) -> Result<Proof> {
        self.prove_with(goals, &Recipes::default())
    }

    /// The same where some goals stand for others.
    pub fn prove_with(&self, goals: &[Triple], recipes: &Recipes) -> Result<Proof> {
        Ok(self.proof_of(self.prover().prove(goals, recipes)?))
    }

    pub fn prove_clashes(&self, clashes: &[Clash]) -> Result<Proof> {
        Ok(self.proof_of(self.prover().prove_clashes(clashes)?))
    }

    fn prover(&self) -> Prover<'_> {
        Prover::new(&self.deduction, &self.graph.terms, &self.groundwork)
    }

    fn proof_of(&self, (derivation, with_fresh_terms): Proved) -> Proof {
        let graph = match with_fresh_terms {
            Some(terms) => Arc::new(InternedGraph {
                terms,
                ..InternedGraph::clone(&self.graph)
            }),
            None => self.graph.clone(),
        };
        let is_new = |triple: &Triple| triple.s.index() >= self.graph.terms.len();
        let mut invented = derivation.triples_where(|step| step.premises.is_empty());
        invented.retain(is_new);
        Proof::new(&derivation, self.described(graph, invented))
    }

    /// `graph` has the terms of this one, and the `invented` triples say what its others are.
    pub fn described(&self, graph: Arc<InternedGraph>, mut invented: Vec<Triple>) -> Described {
        let mut triples = Store::default();
        if self.deduction.closed.theory.semantics.regime.has_owl() {
            invented.extend(self.deduction.granted.keys());
            triples = self.deduction.closed.stated.clone();
            triples.start_branch();
            triples.push(Arc::new(Run::new(invented)));
        }
        Described { graph, triples }
    }

    pub fn iri(&self, term: TermId) -> NamedNode {
        NamedNode::new_unchecked(self.graph.terms.iri(term).unwrap_or_default())
    }

    /// In the order of their files and lines.
    pub fn outside_the_profile(&self) -> impl ExactSizeIterator<Item = InputTriple> {
        let graph = self
            .named
            .as_ref()
            .map_or(&self.graph, |named| &named.whole);
        let outside = match &self.named {
            Some(named) => owl::outside_the_profile(&named.all_triples(), &graph.terms),
            None => self.deduction.outside_the_profile(&graph.terms).to_vec(),
        };
        let mut located: Vec<_> = outside
            .into_iter()
            .map(|triple| (graph.origin(triple), triple))
            .collect();
        located.sort_unstable();
        located.into_iter().map(|(origin, triple)| InputTriple {
            triple: GeneralizedTriple::of(triple, &graph.terms),
            location: origin.map(|origin| graph.location(origin)),
        })
    }

    /// The stated triples, in a dictionary that has only their terms.
    pub fn stated(&self) -> InternedGraph {
        let mut graph = InternedGraph::clone(&self.graph);
        graph.triples = self.deduction.closed.stated.to_run();
        graph.compacted()
    }
}
