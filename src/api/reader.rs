//! How inputs become a graph.

use super::graph::Graph;
use super::input::Input;
use crate::model::controls::{Controls, Progress};
use crate::model::error::Result;
use crate::syntax::{self, Loader, Lookup, ReadOptions};
use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

/// Reads and merges [`Input`]s. [`Graph::read`] and [`Graph::parse`] use its defaults.
///
/// By default it repairs common slips with a warning, stops at any other fault, keeps the blank
/// nodes of different inputs apart, and remembers where each triple stands.
///
/// ```
/// use rdfs_reason::{Input, Reader, WarningKind};
///
/// let input = Input::bytes("dump.nt", "<urn:a> <urn:p> <urn:b> .\n<urn:a> <urn:p> .\n");
/// let graph = Reader::new().with_skip_errors(true).read([input])?;
/// assert_eq!(graph.len(), 1);
/// assert_eq!(graph.diagnostics()[0].kind(), WarningKind::Skipped);
/// # Ok::<(), rdfs_reason::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Reader {
    strict: bool,
    skip_errors: bool,
    shared_blank_nodes: bool,
    locations: bool,
    lookup: Arc<Lookup>,
    controls: Controls,
}

impl Reader {
    /// A reader with the defaults.
    pub fn new() -> Self {
        Self {
            strict: false,
            skip_errors: false,
            shared_blank_nodes: false,
            locations: true,
            lookup: Arc::default(),
            controls: Controls::default(),
        }
    }

    /// Whether to refuse what is otherwise repaired with a warning.
    pub fn with_strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Whether to skip a malformed statement with a warning.
    pub fn with_skip_errors(self, skip_errors: bool) -> Self {
        Self {
            skip_errors,
            ..self
        }
    }

    /// Whether a blank node label means one node in all inputs, as in the parts of one dump.
    pub fn with_shared_blank_nodes(self, shared_blank_nodes: bool) -> Self {
        Self {
            shared_blank_nodes,
            ..self
        }
    }

    /// Whether to remember each triple's file and line, for proofs. That takes 32 bytes a triple.
    pub fn with_locations(self, locations: bool) -> Self {
        Self { locations, ..self }
    }

    /// Reads `file` wherever an import or a JSON-LD context names `url`, which is then its base.
    pub fn with_map(mut self, url: impl Into<String>, file: impl AsRef<Path>) -> Self {
        Arc::make_mut(&mut self.lookup).map(url.into(), file.as_ref().into());
        self
    }

    /// Fails rather than hold more triples. The default is what fits the memory.
    pub fn with_max_triples(mut self, max_triples: usize) -> Self {
        self.controls.budget.max_triples = max_triples;
        self
    }

    /// Fails soon after `deadline`. A read that blocks is not interrupted.
    pub fn with_deadline(mut self, deadline: Instant) -> Self {
        self.controls.budget.deadline = Some(deadline);
        self
    }

    /// Tells `observer` of the bytes that are read.
    pub fn with_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.controls.observe(observer);
        self
    }

    /// The merge of the `inputs`. Named graphs are read as their union.
    pub fn read(&self, inputs: impl IntoIterator<Item = Input>) -> Result<Graph> {
        let mut loader = Loader::default();
        for input in inputs {
            loader.read(&input.source, input.role, &self.options_for(&input))?;
        }
        Ok(Graph::of(loader.finish()))
    }

    /// The whole of an input that holds no graph, such as a query, decompressed and decoded.
    pub fn read_text(&self, input: &Input) -> Result<String> {
        syntax::read_text(&input.source, &self.options_for(input))
    }

    pub(super) fn options_for(&self, input: &Input) -> ReadOptions {
        let controls = self.controls.clone();
        input.options(&ReadOptions {
            format: None,
            base: None,
            encoding: None,
            strict: self.strict,
            skip_errors: self.skip_errors,
            shared_blank_nodes: self.shared_blank_nodes,
            keep_origins: self.locations,
            lookup: self.lookup.clone(),
            limit: controls.budget,
            on_bytes_read: Some(Arc::new(move |count| {
                controls.report(Progress::BytesRead(count))
            })),
        })
    }
}

impl Default for Reader {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("strict", &self.strict)
            .field("skip_errors", &self.skip_errors)
            .finish_non_exhaustive()
    }
}

impl Graph {
    /// Reads and merges files of any supported syntax, compression and encoding.
    pub fn read(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self> {
        Reader::new().read(paths.into_iter().map(Input::file))
    }

    /// Parses a document of any supported syntax. Its base is the current directory.
    pub fn parse(text: &str) -> Result<Self> {
        Reader::new().read([Input::bytes("<text>", text)])
    }
}
