//! Data that is closed once, and then asked many questions.

use super::answer::Answer;
use super::clash::Clashes;
use super::consistency::Consistency;
use super::graph::Graph;
use super::quads::Graphs;
use super::reasoned::Reasoned;
use super::settings::Settings;
#[cfg(feature = "sparql")]
use super::sparql::{Query, QueryAnswer};
use crate::logic::closure::{Purpose, Value};
use crate::logic::deduction::{Deduction, Strategy};
use crate::logic::supposition::{self, Coherence};
use crate::model::error::Result;
use crate::model::graph::InternedGraph;
use crate::model::store::Run;
use crate::model::terms::{Prefixes, literal_text};
use oxrdf::LiteralRef;
use std::fmt;
use std::sync::Arc;

/// A graph that is ready for questions, as `reason test` asks them.
///
/// Unlike a [`Closure`](crate::Closure) it lists no triples, so it never has to spell out a fact
/// under each name of equal things. It never changes, and many threads can ask it at once. Named graphs
/// count as their union.
///
/// ```
/// use rdfs_reason::{Graph, Reasoner, Verdict};
///
/// let ontology = Graph::parse(
///     "<urn:Pilot> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:Person> .",
/// )?;
/// let base = Reasoner::default().prepare(ontology)?;
/// let with_a_pilot = base.with(&Graph::parse("[] a <urn:Pilot> .")?)?;
///
/// let somebody = Graph::parse("[] a <urn:Person> .")?;
/// assert_eq!(with_a_pilot.entails(&somebody)?.verdict(), Verdict::Entailed);
/// assert_eq!(base.entails(&somebody)?.verdict(), Verdict::NotEntailed);
/// # Ok::<(), rdfs_reason::Error>(())
/// ```
#[derive(Clone)]
pub struct KnowledgeBase {
    reasoned: Arc<Reasoned>,
    settings: Settings,
}

/// What a literal denotes. Those of `1` and `"01"^^xsd:int` are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LiteralValue(Value);

impl KnowledgeBase {
    pub(super) fn new(mut graph: InternedGraph, settings: &Settings) -> Result<Self> {
        graph.dataset = None;
        let settings = &Settings {
            graphs: Graphs::Union,
            ..settings.clone()
        };
        let purpose = Purpose::to_write(&settings.controls);
        let deduction = settings.deduce(&mut graph, purpose, Strategy::Closure)?;
        Ok(Self::of(graph, deduction, settings))
    }

    fn of(mut graph: InternedGraph, deduction: Deduction, settings: &Settings) -> Self {
        graph.terms.share();
        Self {
            reasoned: Reasoned::new(graph, deduction),
            settings: settings.clone(),
        }
    }

    /// The same with `more` data, as if its files had been read too: its blank nodes stay apart
    /// unless its reader [shares](crate::Reader::with_shared_blank_nodes) them, and proofs name its
    /// lines. That costs what [`Closure::with`](crate::Closure::with) does.
    pub fn with(&self, more: &Graph) -> Result<Self> {
        let mut graph = InternedGraph::clone(&self.reasoned.graph);
        let triples = Run::new(graph.merge(&more.interned, more.shares_blank_nodes));
        let base = &self.reasoned.deduction;
        let purpose = Purpose::to_write(&self.settings.controls);
        if let Some(branch) = base.closed.extended(&triples, &purpose, &mut graph.terms)? {
            let deduction = base.grown_to(branch, &graph.terms);
            return Ok(Self::of(graph, deduction, &self.settings));
        }
        let stated = base.closed.stated.to_run();
        graph.triples = Arc::new(Run::new([&stated[..], &triples].concat()));
        Self::new(graph.compacted(), &self.settings)
    }

    /// Whether `query` follows. The query's blank nodes stand for any term.
    pub fn entails(&self, query: &Graph) -> Result<Answer> {
        Answer::on_closure(&self.reasoned, &query.interned, &self.settings)
    }

    /// The clashes that the rules find.
    pub fn clashes(&self) -> Clashes<'_> {
        Clashes(&self.reasoned)
    }

    /// What [`Reasoner::check`](crate::Reasoner::check) says of the data.
    pub fn check(&self) -> Consistency {
        Consistency {
            reasoned: self.reasoned.clone(),
            coherence: Coherence::default(),
        }
    }

    /// What [`Reasoner::check_classes`](crate::Reasoner::check_classes) says of the data.
    pub fn check_classes(&self) -> Result<Consistency> {
        self.settings.require_owl()?;
        let Reasoned {
            graph, deduction, ..
        } = &*self.reasoned;
        let mut deduction = deduction.grown_to(deduction.closed.clone(), &graph.terms);
        let coherence = supposition::check_classes(&mut deduction, &graph.terms)?;
        Ok(Consistency {
            reasoned: Reasoned::new(graph.clone(), deduction),
            coherence,
        })
    }

    /// Answers a SPARQL query over all that follows, tautologies included.
    #[cfg(feature = "sparql")]
    pub fn query(&self, query: &Query) -> Result<QueryAnswer> {
        QueryAnswer::on_closure(self.reasoned.clone(), None, query, &self.settings)
    }

    /// `None` unless the datatype of `literal` is recognized, and allows it.
    pub fn value_of(&self, literal: LiteralRef<'_>) -> Option<LiteralValue> {
        let values = &self.reasoned.deduction.closed.theory.values;
        values.value_of(&literal_text(literal)).map(LiteralValue)
    }

    /// The prefixes that the data's files declare, and the standard ones.
    pub fn prefixes(&self) -> Prefixes {
        self.reasoned.graph.prefixes.with_standard()
    }
}

impl fmt::Debug for KnowledgeBase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KnowledgeBase")
            .field("regime", &self.settings.semantics.regime)
            .finish_non_exhaustive()
    }
}
