//! Collects the triples of a document in batches.

use crate::model::error::Result;
use crate::model::terms::{Dictionary, TermId, TermKind};
use crate::syntax::common::batch::{Batch, BatchSink};
use crate::syntax::common::graph_spans::GraphId;
use std::rc::Rc;

/// A term of RDF. Unlike an id, it outlasts a batch.
#[derive(Clone)]
pub enum RdfTerm {
    /// In canonical N-Triples.
    Written(Rc<str>),
    /// A blank node without a label that could be written, by its number in the document.
    Anonymous(u64),
}

impl RdfTerm {
    fn id_in(&self, terms: &mut Dictionary) -> TermId {
        match self {
            Self::Written(text) => terms.intern(text),
            Self::Anonymous(number) => terms.push_blank(&number.to_string(), TermKind::Anonymous),
        }
    }
}

/// The graph that triples go to.
#[derive(Clone, Default)]
pub enum OpenGraph {
    #[default]
    Default,
    Named(RdfTerm),
    /// The `@graph` of the outermost object, which is read before that object is.
    Outermost,
}

/// A triple that lacks only the value of its property.
#[derive(Clone)]
pub struct Link {
    pub node: RdfTerm,
    pub property: RdfTerm,
    /// Whether the value is the subject, and `node` the object.
    pub is_reverse: bool,
}

impl Link {
    pub fn forward(node: &RdfTerm, property: &RdfTerm) -> Self {
        Self {
            node: node.clone(),
            property: property.clone(),
            is_reverse: false,
        }
    }
}

pub struct Output<'a, 'sink> {
    batch: Batch,
    graph: OpenGraph,
    sink: &'a mut BatchSink<'sink>,
}

impl<'a, 'sink> Output<'a, 'sink> {
    pub fn new(sink: &'a mut BatchSink<'sink>) -> Self {
        Self {
            batch: Batch::default(),
            graph: OpenGraph::Default,
            sink,
        }
    }

    /// Adds the triple that `value` makes of `link`.
    pub fn add(&mut self, link: &Link, value: &RdfTerm, line: u64) -> Result<()> {
        let terms = if link.is_reverse {
            [value, &link.property, &link.node]
        } else {
            [&link.node, &link.property, value]
        };
        let ids = terms.map(|term| term.id_in(&mut self.batch.terms));
        self.batch.push(ids.into(), line);
        self.batch.flush_if_full(self.sink)
    }

    pub fn graph(&self) -> OpenGraph {
        self.graph.clone()
    }

    /// Puts the triples that follow into `graph`.
    pub fn enter(&mut self, graph: OpenGraph) {
        let id = match &graph {
            OpenGraph::Default => GraphId::Default,
            OpenGraph::Named(name) => GraphId::Named(name.id_in(&mut self.batch.graphs.names)),
            OpenGraph::Outermost => GraphId::Outermost,
        };
        self.batch.enter(id);
        self.graph = graph;
    }

    /// Says that [`OpenGraph::Outermost`] is the graph that is open now. That ends the batch, since
    /// the next script of a web page has an outermost object of its own.
    pub fn settle_outermost(&mut self) -> Result<()> {
        self.batch.graphs.outermost = Some(self.batch.graphs.current());
        self.batch.flush(self.sink)
    }

    pub fn finish(mut self) -> Result<()> {
        self.batch.flush(self.sink)
    }
}
