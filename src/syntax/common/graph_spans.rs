//! Which graph the triples of a batch stand in.

use crate::model::terms::{Dictionary, TermId, TermKind};

/// The graph of some triples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum GraphId {
    #[default]
    Default,
    /// The id is one of [`GraphSpans::names`].
    Named(TermId),
    /// The `@graph` of a JSON-LD document's outermost object, whose name may come after it.
    #[cfg(feature = "json-ld")]
    Outermost,
}

/// The places in a batch at which the graph changes. A batch starts in the default graph.
#[derive(Default)]
pub struct GraphSpans {
    /// They are kept apart from the triples' terms, so that a reader who wants no graphs gets the
    /// same ids as from a file that has none.
    pub names: Dictionary,
    /// The position of a triple, and the graph from there on.
    pub changes: Vec<(usize, GraphId)>,
    /// What [`GraphId::Outermost`] has turned out to be.
    #[cfg(feature = "json-ld")]
    pub outermost: Option<GraphId>,
}

impl GraphSpans {
    #[inline]
    pub fn current(&self) -> GraphId {
        self.changes
            .last()
            .map_or(GraphId::Default, |&(_, graph)| graph)
    }

    pub fn has_named(&self) -> bool {
        let mut graphs = self.changes.iter();
        graphs.any(|(_, graph)| matches!(graph, GraphId::Named(_)))
    }

    /// Puts the triples from `position` on into `graph`.
    #[inline]
    pub fn enter(&mut self, position: usize, graph: GraphId) {
        if graph != self.current() {
            self.changes.push((position, graph));
        }
    }

    pub fn clear(&mut self) {
        if self.names.len() > 0 {
            self.names.clear();
        }
        self.changes.clear();
        #[cfg(feature = "json-ld")]
        self.outermost.take();
    }

    /// Clears it for the next batch, which goes on in the current graph.
    pub fn carry_over(&mut self) {
        let current = self.current();
        let GraphId::Named(name) = current else {
            self.clear();
            return self.enter(0, current);
        };
        let (text, kind) = (self.names.text(name).to_owned(), self.names.kind(name));
        self.clear();
        let name = match kind {
            TermKind::Anonymous => self.names.push_blank(&text, kind),
            _ => self.names.intern(&text),
        };
        self.enter(0, GraphId::Named(name));
    }
}
