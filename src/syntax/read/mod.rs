//! From files to triples: decompress, decode, detect the syntax, parse, intern.

mod batch;
mod detect;
mod document;
mod input;
mod jsonld;
mod loader;
mod rdfxml;
mod repair;
mod text;

pub use batch::Batch;
pub use document::{Document, Fault};
pub use input::{Encoding, Input};
pub use loader::{Loader, Role};
pub use text::{check_limits, tokens};

use crate::model::error::{Cause, Result};
use crate::model::limits::Budget;
use crate::syntax::format::Format;
use detect::Family;
use input::Blocks;
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct ReadOptions {
    pub format: Option<Format>,
    pub base: Option<String>,
    pub encoding: Option<Encoding>,
    /// Refuse what would be repaired.
    pub strict: bool,
    pub skip_errors: bool,
    pub shared_blank_nodes: bool,
    /// Remember each triple's file and line.
    pub keep_origins: bool,
    pub limit: Budget,
    /// Is told each time how many more bytes were taken from an input.
    pub on_bytes_read: Option<Arc<dyn Fn(u64) + Send + Sync>>,
}

/// Takes the triples of a document, a batch at a time and in order.
pub type Sink<'a> = dyn FnMut(&Batch) -> Result<()> + Send + 'a;

/// Parses `input` into `sink`. The document that comes back has its prefixes and warnings.
pub fn parse<'a>(
    input: &Input,
    options: &'a ReadOptions,
    sink: &mut Sink<'_>,
) -> Result<Document<'a>> {
    let mut document = Document::new(input, options)?;
    let mut blocks = Blocks::open(input, options)?;
    let suggested = input.suggested_format();
    let family = match options.format {
        Some(format) => Family::of(format),
        None => detect::family(blocks.head()?, suggested).map_err(|reason| Cause::Unreadable {
            file: input.name(),
            reason: reason.into(),
        })?,
    };
    match family {
        Family::Text => text::parse(blocks, suggested, &mut document, sink)?,
        Family::Xml => rdfxml::parse(&document.decode(blocks.into_bytes()?)?, &mut document, sink)?,
        Family::Json => {
            jsonld::parse(&document.decode(blocks.into_bytes()?)?, &mut document, sink)?
        }
    }
    Ok(document)
}

/// The whole of a file that holds no graph, such as rules or a query, decompressed and decoded.
pub fn read_text(input: &Input, options: &ReadOptions) -> Result<String> {
    Document::new(input, options)?.decode(Blocks::open(input, options)?.into_bytes()?)
}
