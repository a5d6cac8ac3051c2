//! The difference in meaning between two graphs, as callers see it.

use super::clash::Clashes;
use super::reasoned::{Reasoned, Settings};
use crate::logic::closure::Purpose;
use crate::logic::deduction::{Deduction, Strategy};
use crate::logic::diff::lost;
use crate::model::error::Result;
use crate::model::graph::InternedGraph;
use crate::model::store::Run;
use crate::model::terms;
use crate::syntax::sort_as_text;
use oxrdf::Triple;
use std::fmt;
use std::sync::Arc;

/// What follows from one of two graphs and not from the other.
///
/// Trivial triples that neither graph states are left out. Triples that share blank nodes count as
/// kept if the other graph entails them together, and are otherwise all listed.
///
/// ```
/// use rdfs_reason::{Graph, Reasoner};
///
/// let schema = "<urn:Pilot> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:Person> .";
/// let old = Graph::parse(&format!("{schema} <urn:ann> a <urn:Pilot> ."))?;
/// let new = Graph::parse(&format!("{schema} <urn:ann> a <urn:Person> ."))?;
/// let diff = Reasoner::new("mrdf".parse()?).diff(old, &new)?;
/// assert_eq!(diff.removed().len(), 1);
/// assert_eq!(diff.added().len(), 0);
/// # Ok::<(), rdfs_reason::Error>(())
/// ```
pub struct Diff {
    old: Arc<Reasoned>,
    new: Arc<Reasoned>,
    removed: Vec<terms::Triple>,
    added: Vec<terms::Triple>,
}

impl Diff {
    /// Both sides are closed in the dictionary of the old `graph`.
    pub(super) fn new(
        mut graph: InternedGraph,
        new: &InternedGraph,
        settings: &Settings,
    ) -> Result<Self> {
        let adopted = graph.adopt(new);
        let mut new_schema = Vec::new();
        for (&own, &triple) in new.triples.iter().zip(&adopted) {
            if new
                .schema
                .as_ref()
                .is_some_and(|schema| schema.contains(own))
            {
                new_schema.push(triple);
            }
        }
        let new_schema = Arc::new(Run::new(new_schema));
        let old_schema = graph.schema.clone().unwrap_or_default();
        let new_triples = Arc::new(Run::new(adopted));

        let terms = &mut graph.terms;
        let mut close = |data, other_side| {
            let purpose = Purpose {
                query: other_side,
                ..Purpose::to_write(&settings.controls)
            };
            Deduction::new(terms, data, &settings.semantics, purpose, Strategy::Closure)
        };
        let old = close(&graph.triples, &new_triples)?;
        let new = close(&new_triples, &graph.triples)?;

        let mut removed = lost(&old.closed, &old_schema, &new.closed, terms)?;
        let mut added = lost(&new.closed, &new_schema, &old.closed, terms)?;
        sort_as_text(&mut removed, terms);
        sort_as_text(&mut added, terms);

        let graph = Arc::new(graph);
        Ok(Self {
            old: Reasoned::new(graph.clone(), old),
            new: Reasoned::new(graph, new),
            removed,
            added,
        })
    }

    /// Whether each graph entails the other.
    pub fn is_empty(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty()
    }

    /// What only the old graph entails, in the order of its N-Triples.
    pub fn removed(&self) -> impl ExactSizeIterator<Item = Triple> {
        self.removed
            .iter()
            .map(|&triple| self.old.graph.terms.to_triple(triple))
    }

    /// What only the new graph entails, in the order of its N-Triples.
    pub fn added(&self) -> impl ExactSizeIterator<Item = Triple> {
        self.added
            .iter()
            .map(|&triple| self.new.graph.terms.to_triple(triple))
    }

    /// The clashes of the old graph.
    pub fn old_clashes(&self) -> Clashes<'_> {
        Clashes(&self.old)
    }

    /// The clashes of the new graph.
    pub fn new_clashes(&self) -> Clashes<'_> {
        Clashes(&self.new)
    }
}

impl fmt::Debug for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Diff")
            .field("removed", &self.removed.len())
            .field("added", &self.added.len())
            .finish()
    }
}
