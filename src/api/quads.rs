//! Triples with their graphs, as callers see them.

use super::triples::Triples;
use crate::model::dataset::QuadSelection;
use crate::model::graph::InternedGraph;
use oxrdf::{GraphNameRef, NamedOrBlankNode, Quad, TermRef};
use std::fmt;

/// How the graphs of a dataset bear on each other. See
/// [`Reasoner::with_graphs`](crate::Reasoner::with_graphs).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Graphs {
    /// All graphs are reasoned on as one.
    #[default]
    Union,
    /// The default graph is closed alone. A named graph holds what it states, and what follows from
    /// it together with the default graph but not from that alone.
    Apart,
}

/// The triples of a graph, a closure or a reduction, each in its named graph or in the default
/// graph. [`Writer::write_quads`](crate::Writer::write_quads) writes them.
///
/// ```
/// use rdfs_reason::oxrdf::NamedNodeRef;
/// use rdfs_reason::{Graph, Graphs, Reasoner};
///
/// let data = Graph::parse(
///     "<urn:flies> <http://www.w3.org/2000/01/rdf-schema#domain> <urn:Pilot> .
///      <urn:monday> { <urn:ann> <urn:flies> <urn:zephyr> }",
/// )?;
/// let reasoner = Reasoner::new("mrdf".parse()?).with_graphs(Graphs::Apart);
/// let closure = reasoner.close(data)?;
/// let monday = closure.quads().graph(NamedNodeRef::new("urn:monday")?);
/// assert_eq!(monday.len(), 2);
///
/// let inferred: Vec<_> = closure.inferred_quads().iter().collect();
/// assert_eq!(inferred[0].graph_name.to_string(), "<urn:monday>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Quads<'a> {
    pub(super) graph: &'a InternedGraph,
    pub(super) selection: QuadSelection,
}

impl<'a> Quads<'a> {
    pub(super) fn new(graph: &'a InternedGraph, selection: QuadSelection) -> Self {
        Self { graph, selection }
    }

    /// The number of quads, generalized ones included.
    pub fn len(&self) -> usize {
        self.selection.len()
    }

    /// Whether there is no quad.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Each quad that RDF allows, once. The default graph comes first.
    pub fn iter(&self) -> impl Iterator<Item = Quad> {
        let terms = &self.graph.terms;
        let legal = self
            .selection
            .iter()
            .filter(|&(triple, _)| terms.is_legal(triple));
        legal.map(|(triple, name)| terms.to_triple(triple).in_graph(terms.to_graph_name(name)))
    }

    /// The names of the named graphs. Such a graph may be empty.
    pub fn graph_names(&self) -> impl ExactSizeIterator<Item = NamedOrBlankNode> {
        let named = self.selection.named.iter();
        named.map(|&(name, _)| self.graph.terms.to_node(name))
    }

    /// The triples of one graph. There are none if no graph has this `name`.
    pub fn graph<'n>(&self, name: impl Into<GraphNameRef<'n>>) -> Triples<'a> {
        let named = |name: TermRef<'_>| self.selection.get(self.graph.terms.get_term(name)?);
        let triples = match name.into() {
            GraphNameRef::DefaultGraph => Some(&self.selection.default),
            GraphNameRef::NamedNode(iri) => named(iri.into()),
            GraphNameRef::BlankNode(node) => named(node.into()),
        };
        Triples::new(self.graph, triples.cloned().unwrap_or_default())
    }

    /// The triples of all graphs, each once.
    pub fn union(&self) -> Triples<'a> {
        Triples::new(self.graph, self.selection.union())
    }
}

impl fmt::Debug for Quads<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Quads")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
