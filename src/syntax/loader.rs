//! Merges documents into one graph.
//!
//! A merge keeps the blank nodes of different files apart. A node keeps its label if its file is
//! the first to use that label. If two files have `_:x`, the second one's becomes `_:x_1`. A node
//! without a label gets one such as `_:b2`.

use super::bytes::input::Source;
use super::common::batch::Batch;
use super::common::options::ReadOptions;
use super::imports::{Header, Role, parse_with_header};
use super::jsonld::ContextCache;
use super::membership::Membership;
use crate::model::error::{Cause, Result};
use crate::model::graph::{InternedGraph, Origin};
use crate::model::store::Run;
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use foldhash::HashMap;
use std::sync::Arc;

/// A graph that is being read. Call [`Self::read`] for each input, and then [`Self::finish`].
#[derive(Default)]
pub struct Loader {
    graph: InternedGraph,
    /// The triples of all files, in the order of reading.
    triples: Vec<Triple>,
    /// The origin of each of those, if they are kept.
    origins: Vec<(Triple, Origin)>,
    membership: Membership,
    /// The triples of the schema files, if there is such a file.
    schema: Option<Vec<Triple>>,
    /// These get their labels last, when every label that a file has is known.
    pending_labels: Vec<PendingLabel>,
    contexts: ContextCache,
}

/// A blank node whose label will be `stem` and a number.
struct PendingLabel {
    node: TermId,
    stem: String,
}

impl Loader {
    /// Adds the triples, prefixes and warnings of `input`.
    pub fn read(&mut self, input: &Source, role: Role, options: &ReadOptions) -> Result<Header> {
        let first_triple = self.triples.len();
        let mut scope = BlankScope::new(&self.graph.terms, options);
        let mut ids = Vec::new();
        let mut contexts = std::mem::take(&mut self.contexts);
        let parsed = parse_with_header(input, options, &mut contexts, &mut |batch| {
            self.graph
                .terms
                .import(&batch.terms, &mut ids, |terms, id| {
                    scope.import(&batch.terms, id, terms, &mut self.pending_labels)
                });
            let position = self.triples.len();
            self.add_triples(batch, &ids, options)?;
            // A schema holds in every graph, so the names of its own graphs are dropped.
            if role == Role::Data {
                let names = &batch.graphs.names;
                self.graph.has_named_graphs |= batch.graphs.has_named();
                if options.keep_graphs {
                    self.graph.terms.import(names, &mut ids, |terms, id| {
                        scope.import(names, id, terms, &mut self.pending_labels)
                    });
                    self.membership.add(position, &batch.graphs, &ids);
                }
            }
            Ok(())
        });
        self.membership.end_file(self.triples.len());
        self.contexts = contexts;
        let (document, header) = parsed?;
        self.graph.warnings.extend(document.warnings());
        self.graph.prefixes.extend(&document.prefixes);
        self.graph.files.push(document.name);
        match role {
            Role::Data => {
                self.graph.url.get_or_insert_with(|| input.url());
            }
            Role::Schema => {
                let schema = self.schema.get_or_insert_default();
                schema.extend_from_slice(&self.triples[first_triple..]);
            }
        }
        Ok(header)
    }

    /// Adds the triples of `batch`. For each of its terms, `ids` has the id in the graph.
    fn add_triples(&mut self, batch: &Batch, ids: &[TermId], options: &ReadOptions) -> Result<()> {
        let start = self.triples.len();
        let in_graph = |triple: &Triple| triple.map(|id| ids[id.index()]);
        self.triples.extend(batch.triples.iter().map(in_graph));
        if options.keep_origins {
            let file = self.graph.files.len();
            for (&triple, line) in self.triples[start..].iter().zip(batch.lines()) {
                self.origins.push((triple, Origin { file, line }));
            }
        }
        if self.graph.terms.len() > TermId::CAPACITY {
            return Err(Cause::TooManyTerms.into());
        }
        options.limit.check(self.triples.len())
    }

    /// The merge of all that was read.
    pub fn finish(self) -> InternedGraph {
        let mut graph = self.graph;
        for pending in &self.pending_labels {
            graph.terms.label_apart(pending.node, &pending.stem);
        }
        graph.dataset = self.membership.dataset(&self.triples);
        graph.origins = self
            .membership
            .origins(self.origins, graph.dataset.is_some());
        graph.triples = Arc::new(Run::new(self.triples));
        graph.schema = self.schema.map(|triples| Arc::new(Run::new(triples)));
        graph
    }
}

/// The blank nodes of one file.
struct BlankScope {
    /// Ids count up, so a label with a smaller id than this belongs to an earlier file.
    first_own_id: TermId,
    /// The file's anonymous nodes, and those whose label is taken, by their text in a batch.
    relabelled: HashMap<Box<str>, TermId>,
}

impl BlankScope {
    /// The scope of the next file to be read into `terms`.
    fn new(terms: &Dictionary, options: &ReadOptions) -> Self {
        let first_own_id = if options.shared_blank_nodes {
            TermId::MIN
        } else {
            TermId::from_index(terms.len())
        };
        Self {
            first_own_id,
            relabelled: HashMap::default(),
        }
    }

    /// The id in `terms` of the blank node `id` of `batch_terms`.
    fn import(
        &mut self,
        batch_terms: &Dictionary,
        id: TermId,
        terms: &mut Dictionary,
        pending_labels: &mut Vec<PendingLabel>,
    ) -> TermId {
        let kind = batch_terms.kind(id);
        if kind == TermKind::Blank {
            let with_same_label = terms.intern_from(batch_terms, id);
            if with_same_label >= self.first_own_id {
                return with_same_label;
            }
        }
        let label = batch_terms.text(id);
        *self.relabelled.entry(label.into()).or_insert_with(|| {
            let node = terms.push_blank("", kind);
            let stem = match kind {
                TermKind::Blank => format!("{label}_"),
                _ => "_:b".into(),
            };
            pending_labels.push(PendingLabel { node, stem });
            node
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The subjects of the graph that two files give, if each has one triple about `_:x`.
    fn subjects_of_two_files(options: &ReadOptions) -> Vec<String> {
        let input = Source::from_text("test", "_:x <x:p> <x:o> .");
        let mut loader = Loader::default();
        loader.read(&input, Role::Data, options).unwrap();
        loader.read(&input, Role::Data, options).unwrap();
        let graph = loader.finish();
        let subject = |triple: &Triple| graph.terms.text(triple.s).to_string();
        graph.triples.iter().map(subject).collect()
    }

    #[test]
    fn blank_nodes_of_two_files_stay_apart_unless_they_are_shared() {
        let mut options = ReadOptions::default();
        assert_eq!(subjects_of_two_files(&options), ["_:x", "_:x_1"]);
        options.shared_blank_nodes = true;
        assert_eq!(subjects_of_two_files(&options), ["_:x"]);
    }
}
