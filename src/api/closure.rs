//! A closure as callers see it.

use super::answer::Answer;
use super::clash::Clashes;
use super::graph::Graph;
use super::proof::Proof;
use super::reasoned::{Reasoned, Settings};
#[cfg(feature = "sparql")]
use super::sparql::{Query, QueryAnswer, QueryResults};
use super::triples::{Triples, TriplesIter, intern};
use super::writer::Writer;
use crate::logic::closure::Shown;
use crate::logic::deduction::{Deduction, Lemmas, Strategy};
use crate::model::error::Result;
use crate::model::graph::InternedGraph;
use crate::model::terms::{Prefixes, TermId};
use oxrdf::{NamedNode, NamedNodeRef, NamedOrBlankNodeRef, TermRef, Triple, TripleRef};
use std::fmt;
use std::sync::Arc;

/// A graph with all that follows from it, without the triples that hold in every graph.
///
/// It never changes, a clone is cheap, and many threads can ask it at once. The limits and the
/// deadline of its [`Reasoner`](crate::Reasoner) hold for all that it is asked later, too.
///
/// ```
/// use rdfs_reason::{Graph, Reasoner};
///
/// let ontology = Graph::parse(
///     "<urn:Pilot> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:Person> .",
/// )?;
/// let closure = Reasoner::new("mrdf".parse()?).close(ontology)?;
///
/// let with_ann = closure.with(&Graph::parse("<urn:ann> a <urn:Pilot> .")?)?;
/// let inferred: Vec<_> = with_ann.inferred().iter().collect();
/// assert_eq!(inferred[0].object.to_string(), "<urn:Person>");
/// assert!(closure.inferred().is_empty());
/// # Ok::<(), rdfs_reason::Error>(())
/// ```
#[derive(Clone)]
pub struct Closure {
    reasoned: Arc<Reasoned>,
    settings: Settings,
    shown: Arc<Shown>,
}

impl Closure {
    pub(super) fn new(mut graph: InternedGraph, settings: &Settings) -> Result<Self> {
        let purpose = settings.purpose_to_write();
        let deduction = settings.deduce(&mut graph, purpose, Strategy::Closure)?;
        let InternedGraph { terms, schema, .. } = &mut graph;
        let deduce = |schema| settings.deduce_from(schema, terms, purpose, Strategy::Closure);
        let of_schema = schema
            .as_ref()
            .map(deduce)
            .transpose()?
            .map(|of_schema| of_schema.closed);
        let shown = Shown::new(
            &deduction.closed,
            of_schema.as_ref(),
            settings.filter,
            terms,
        )?;
        Ok(Self::of(graph, deduction, shown, settings))
    }

    fn of(
        mut graph: InternedGraph,
        deduction: Deduction,
        shown: Shown,
        settings: &Settings,
    ) -> Self {
        graph.terms.share();
        Self {
            reasoned: Reasoned::new(graph, deduction),
            settings: settings.clone(),
            shown: Arc::new(shown),
        }
    }

    /// The number of triples.
    pub fn len(&self) -> usize {
        self.shown.len()
    }

    /// Whether there is no triple.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// False if the graph has a clash, such as a literal outside its datatype.
    pub fn is_consistent(&self) -> bool {
        self.clashes().is_empty()
    }

    /// The graph's clashes. They do not stop a closure.
    pub fn clashes(&self) -> Clashes<'_> {
        Clashes(&self.reasoned)
    }

    /// If it comes from [`Reasoner::classify`](crate::Reasoner::classify), the classes that can have
    /// no member.
    pub fn unsatisfiable_classes(&self) -> Vec<NamedNode> {
        self.classes(|lemmas| &lemmas.unsatisfiable)
    }

    /// If it comes from [`Reasoner::classify`](crate::Reasoner::classify), the classes that may lack
    /// a superclass because the limit on cases was reached.
    pub fn undecided_classes(&self) -> Vec<NamedNode> {
        self.classes(|lemmas| &lemmas.undecided)
    }

    fn classes(&self, chosen: fn(&Lemmas) -> &[TermId]) -> Vec<NamedNode> {
        let classes = self
            .reasoned
            .deduction
            .lemmas
            .as_deref()
            .map_or(&[][..], chosen);
        let mut names: Vec<_> = classes
            .iter()
            .map(|&class| self.reasoned.iri(class))
            .collect();
        names.sort_unstable();
        names
    }

    /// All its triples, the stated ones first.
    pub fn triples(&self) -> Triples<'_> {
        Triples::new(&self.reasoned.graph, self.shown.stated_first())
    }

    /// The triples that the graph does not state.
    pub fn inferred(&self) -> Triples<'_> {
        Triples::new(&self.reasoned.graph, self.shown.inferred().clone())
    }

    /// Each triple once.
    pub fn iter(&self) -> TriplesIter<'_> {
        self.triples().into_iter()
    }

    /// Whether it has `triple`, spelled just so. [`Self::entails`] also knows values and tautologies.
    pub fn contains<'t>(&self, triple: impl Into<TripleRef<'t>>) -> bool {
        self.unordered().contains(triple)
    }

    /// The triples that have the given terms. `None` stands for any term.
    pub fn matching(
        &self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
    ) -> TriplesIter<'_> {
        self.unordered().matching(subject, predicate, object)
    }

    /// The prefixes that the graph's files declare, and the standard ones.
    pub fn prefixes(&self) -> Prefixes {
        self.reasoned.graph.prefixes.with_standard()
    }

    /// Whether `query` follows from the graph. The query's blank nodes stand for any term.
    pub fn entails(&self, query: &Graph) -> Result<Answer> {
        Answer::on_closure(&self.reasoned, &query.interned, &self.settings)
    }

    /// How `triple` follows, or `None` if it does not. A blank node is the closure's own node with
    /// that label.
    pub fn proof<'t>(&self, triple: impl Into<TripleRef<'t>>) -> Result<Option<Proof>> {
        let triple = triple.into();
        if let Some(ids) = self.unordered().ids_of(triple)
            && self.reasoned.deduction.closed.holds(ids)
        {
            return self.reasoned.prove(&[ids]).map(Some);
        }
        // It may still be a tautology about a new term, or spell a value in a new way.
        let query = Graph::from_iter([triple]);
        let terms = &query.interned.terms;
        if terms.ids().any(|term| terms.kind(term).is_blank()) {
            return Ok(None);
        }
        self.entails(&query)?.proof()
    }

    /// The closure of the graph together with `more` triples. This one stays as it is.
    ///
    /// A blank node is the graph's own node with that label, if there is one.
    ///
    /// The two closures share what they have in common, so this costs about what is added. The
    /// main exceptions, where all is closed again, are a closure with witnesses and a new `rdf:_n`.
    pub fn with(&self, more: impl IntoIterator<Item = impl Into<Triple>>) -> Result<Self> {
        let settings = &self.settings;
        let more: Vec<Triple> = more.into_iter().map(Into::into).collect();
        let mut graph = InternedGraph::clone(&self.reasoned.graph);
        let ids = intern(&more, &mut graph.terms);
        let closed = &self.reasoned.deduction.closed;
        let branch = match settings.classifies {
            true => None,
            false => closed.extended(&ids, &settings.purpose_to_write(), &mut graph.terms)?,
        };
        let Some(branch) = branch else {
            let mut union = Graph::of(self.reasoned.stated());
            union.extend(more);
            return Self::new(union.interned, settings);
        };
        let shown = self
            .shown
            .extended(&branch, &ids, settings.filter, &mut graph.terms)?;
        let deduction = Deduction::of(branch, &graph.terms);
        Ok(Self::of(graph, deduction, shown, settings))
    }

    /// Answers a SPARQL query over all that follows, tautologies included.
    #[cfg(feature = "sparql")]
    pub fn query(&self, query: &Query) -> Result<QueryResults> {
        QueryAnswer::on_closure(self.reasoned.clone(), query, &self.settings)?.into_results()
    }

    /// Writes canonical N-Triples, each triple once. A [`Writer`] has the other formats.
    pub fn write_ntriples(&self, out: impl std::io::Write + Send) -> Result<()> {
        Writer::default().write(self, out)
    }

    fn unordered(&self) -> Triples<'_> {
        Triples::new(&self.reasoned.graph, self.shown.unordered())
    }
}

impl<'a> IntoIterator for &'a Closure {
    type Item = Triple;
    type IntoIter = TriplesIter<'a>;

    fn into_iter(self) -> TriplesIter<'a> {
        self.iter()
    }
}

impl<'a> From<&'a Closure> for Triples<'a> {
    fn from(closure: &'a Closure) -> Self {
        closure.triples()
    }
}

impl fmt::Debug for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Closure")
            .field("regime", &self.settings.semantics.regime)
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
