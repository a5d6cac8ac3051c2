//! Merges documents into one graph.

use super::{Batch, Input, ReadOptions};
use crate::model::error::{Cause, Result};
use crate::model::graph::{Graph, Origin};
use crate::model::store::Run;
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use foldhash::HashMap;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Data,
    /// Reasoned with, and left out of a closure.
    Schema,
}

#[derive(Default)]
pub struct Loader {
    graph: Graph,
    triples: Vec<Triple>,
    schema: Option<Vec<Triple>>,
    /// The blank nodes that need a label, each with its stem. They get it last, when every label
    /// that a file has is known.
    unlabelled: Vec<(TermId, String)>,
}

impl Loader {
    pub fn read(&mut self, input: &Input, role: Role, options: &ReadOptions) -> Result<()> {
        let Self {
            graph,
            triples,
            unlabelled,
            ..
        } = self;
        let (file, first_triple) = (graph.files.len(), triples.len());
        let first_term = if options.shared_blank_nodes {
            TermId::MIN
        } else {
            TermId::from_index(graph.terms.len())
        };
        // This file's anonymous nodes, and those whose label an earlier file has.
        let mut own = HashMap::<Box<str>, TermId>::default();
        let mut map = Vec::new();
        let document = super::parse(input, options, &mut |batch: &Batch| {
            graph
                .terms
                .import(&batch.terms, &mut map, |terms: &mut Dictionary, id| {
                    let (kind, label) = (batch.terms.kind(id), batch.terms.text(id));
                    if kind == TermKind::Blank
                        && let Some(kept) = Some(terms.intern_from(&batch.terms, id))
                            .filter(|&kept| kept >= first_term)
                    {
                        return kept;
                    }
                    *own.entry(label.into()).or_insert_with(|| {
                        let node = terms.push_blank("", kind);
                        unlabelled.push((
                            node,
                            if kind == TermKind::Blank {
                                format!("{label}_")
                            } else {
                                "_:b".into()
                            },
                        ));
                        node
                    })
                });
            let start = triples.len();
            triples.extend(
                batch
                    .triples
                    .iter()
                    .map(|triple| triple.map(|id| map[id.index()])),
            );
            if options.keep_origins {
                graph.origins.extend(
                    triples[start..]
                        .iter()
                        .zip(batch.lines())
                        .map(|(&t, line)| (t, Origin { file, line })),
                );
            }
            if graph.terms.len() > TermId::CAPACITY {
                return Err(Cause::TooManyTerms.into());
            }
            options.limit.check(triples.len())
        })?;
        graph.warnings.extend(document.warnings());
        graph.prefixes.extend(&document.prefixes);
        graph.files.push(document.name);
        match role {
            Role::Data => _ = graph.url.get_or_insert_with(|| input.url()),
            Role::Schema => self
                .schema
                .get_or_insert_default()
                .extend_from_slice(&triples[first_triple..]),
        }
        Ok(())
    }

    pub fn finish(mut self) -> Graph {
        for (node, stem) in &self.unlabelled {
            self.graph.terms.label_apart(*node, stem);
        }
        self.graph.origins.sort_unstable();
        self.graph.origins.dedup_by_key(|(triple, _)| *triple);
        self.graph.triples = Arc::new(Run::new(self.triples));
        self.graph.schema = self.schema.map(|triples| Arc::new(Run::new(triples)));
        self.graph
    }
}

impl Graph {
    /// Reads and merges files of any supported syntax, compression and encoding.
    pub fn read(paths: impl IntoIterator<Item = impl AsRef<std::path::Path>>) -> Result<Self> {
        let inputs: Vec<_> = paths
            .into_iter()
            .map(|path| Input::File(path.as_ref().into()))
            .collect();
        Self::load(&inputs, &ReadOptions::default())
    }

    /// Parses a document of any supported syntax. Its base is the current directory.
    pub fn parse(text: &str) -> Result<Self> {
        Self::load(&[Input::from_text("<text>", text)], &ReadOptions::default())
    }

    #[doc(hidden)]
    pub fn load(inputs: &[Input], options: &ReadOptions) -> Result<Self> {
        let mut loader = Loader::default();
        inputs
            .iter()
            .try_for_each(|input| loader.read(input, Role::Data, options))?;
        Ok(loader.finish())
    }
}
