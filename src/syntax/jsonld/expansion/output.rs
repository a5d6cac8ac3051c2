//! Collects the triples of a document in batches.

use crate::model::error::Result;
use crate::model::terms::{TermId, TermKind};
use crate::syntax::common::batch::{Batch, BatchSink};
use std::rc::Rc;

/// A term of RDF. Unlike an id, it outlasts a batch.
#[derive(Clone)]
pub enum RdfTerm {
    /// In canonical N-Triples.
    Written(Rc<str>),
    /// A blank node without a label that could be written, by its number in the document.
    Anonymous(u64),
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
    sink: &'a mut BatchSink<'sink>,
}

impl<'a, 'sink> Output<'a, 'sink> {
    pub fn new(sink: &'a mut BatchSink<'sink>) -> Self {
        Self {
            batch: Batch::default(),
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
        let ids = terms.map(|term| self.id_of(term));
        self.batch.push(ids.into(), line);
        self.batch.flush_if_full(self.sink)
    }

    fn id_of(&mut self, term: &RdfTerm) -> TermId {
        let terms = &mut self.batch.terms;
        match term {
            RdfTerm::Written(text) => terms.intern(text),
            RdfTerm::Anonymous(number) => {
                terms.push_blank(&number.to_string(), TermKind::Anonymous)
            }
        }
    }

    pub fn finish(mut self) -> Result<()> {
        self.batch.flush(self.sink)
    }
}
