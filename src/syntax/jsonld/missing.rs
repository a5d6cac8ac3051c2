//! What stands in for the reader and the writer in a build without the Cargo feature `json-ld`.

use crate::model::error::{Cause, Result};
use crate::model::graph::InternedGraph;
use crate::model::terms::{TermId, Triple};
use crate::syntax::bytes::blocks::Blocks;
use crate::syntax::bytes::output::Out;
use crate::syntax::common::batch::BatchSink;
use crate::syntax::common::document::Document;
use crate::syntax::html::Script;

const MISSING: Cause = Cause::MissingFeature {
    what: "JSON-LD",
    feature: "json-ld",
};

#[derive(Default)]
pub struct ContextCache {}

pub fn read(
    _blocks: Blocks,
    contexts: &mut ContextCache,
    document: &mut Document<'_>,
    sink: &mut BatchSink<'_>,
) -> Result<()> {
    read_scripts(&[], contexts, document, sink)
}

pub fn read_scripts(
    _scripts: &[Script],
    _contexts: &mut ContextCache,
    _document: &mut Document<'_>,
    _sink: &mut BatchSink<'_>,
) -> Result<()> {
    Err(MISSING.into())
}

pub fn write(
    _graphs: &[(Option<TermId>, Vec<Triple>)],
    _graph: &InternedGraph,
    _out: &mut Out<'_>,
) -> Result<()> {
    Err(MISSING.into())
}
