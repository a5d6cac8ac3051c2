use super::error::Warning;
use super::store::Run;
use crate::model::terms::{Dictionary, Names, Prefixes, Triple};
use std::num::NonZeroU64;
use std::sync::Arc;

/// An RDF graph: the merge of the files that were read into it.
#[derive(Clone)]
pub struct Graph {
    pub(crate) terms: Dictionary,
    pub(crate) triples: Arc<Run>,
    /// The triples of the schema files. They are among `triples` too.
    pub(crate) schema: Option<Arc<Run>>,
    pub(crate) prefixes: Prefixes,
    pub(crate) files: Vec<String>,
    /// Where each triple first stands, sorted by triple. Empty unless asked for.
    pub(crate) origins: Vec<(Triple, Origin)>,
    /// The first data file's own URL.
    pub(crate) url: Option<String>,
    pub(crate) warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    /// A position in the graph's list of files.
    pub file: usize,
    pub line: Option<NonZeroU64>,
}

impl Default for Graph {
    fn default() -> Self {
        Self {
            terms: Dictionary::with_vocabulary(),
            triples: Arc::default(),
            schema: None,
            prefixes: Prefixes::default(),
            files: Vec::new(),
            origins: Vec::new(),
            url: None,
            warnings: Vec::new(),
        }
    }
}

impl Graph {
    /// The number of distinct triples.
    pub fn len(&self) -> usize {
        self.triples.len()
    }

    /// Whether there is no triple.
    pub fn is_empty(&self) -> bool {
        self.triples.is_empty()
    }

    /// What was repaired or skipped in reading, a line each.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.iter().map(Warning::to_string).collect()
    }

    pub(crate) fn names(&self) -> Names<'_> {
        Names::new(&self.terms, &self.prefixes)
    }

    pub(crate) fn origin(&self, triple: Triple) -> Option<Origin> {
        let position = self
            .origins
            .binary_search_by_key(&triple, |&(triple, _)| triple)
            .ok()?;
        Some(self.origins[position].1)
    }

    /// The triples of `other` in this graph's terms. Its blank nodes keep their labels and stay apart.
    pub(crate) fn adopt(&mut self, other: &Self) -> Vec<Triple> {
        let mut map = Vec::new();
        let apart = |terms: &mut Dictionary, id| {
            terms.push_blank(other.terms.text(id), other.terms.kind(id))
        };
        self.terms.import(&other.terms, &mut map, apart);
        self.prefixes.extend(&other.prefixes);
        other
            .triples
            .iter()
            .map(|triple| triple.map(|id| map[id.index()]))
            .collect()
    }
}
