//! Reads one input: opens it, tells its format, and runs that format's reader.

use super::bytes::blocks::Blocks;
use super::bytes::input::Source;
use super::common::batch::BatchSink;
use super::common::document::Document;
use super::common::fault::Fault;
use super::common::format::Format;
use super::common::options::ReadOptions;
use super::detect::{ReaderKind, detect};
use super::jsonld::{self, ContextCache};
use super::{lines_or_turtle, rdfxml};
use crate::model::error::{Place, Result};
use std::path::Path;

/// Parses `input` into `sink`. The document that comes back has its prefixes and warnings.
pub fn parse<'a>(
    input: &Source,
    options: &'a ReadOptions,
    contexts: &mut ContextCache,
    sink: &mut BatchSink<'_>,
) -> Result<Document<'a>> {
    let mut document = Document::new(input, options)?;
    let mut blocks = open(input, options)?;
    // Files are often misnamed, so the name only settles what the content leaves open.
    let suggested = Format::of_path(Path::new(&document.name));
    let reader = match options.format {
        Some(format) => ReaderKind::of(format),
        None => detect(blocks.head()?, suggested).map_err(|reason| document.unreadable(reason))?,
    };
    match reader {
        ReaderKind::LinesOrTurtle => lines_or_turtle::read(blocks, suggested, &mut document, sink)?,
        ReaderKind::RdfXml => rdfxml::read(blocks.into_stream(), &mut document, sink)?,
        ReaderKind::JsonLd => jsonld::read(blocks, contexts, &mut document, sink)?,
    }
    Ok(document)
}

/// The whole of a file that holds no graph, such as rules or a query, decompressed and decoded.
pub fn read_text(input: &Source, options: &ReadOptions) -> Result<String> {
    let document = Document::new(input, options)?;
    whole_text(open(input, options)?, &document)
}

/// Whether `input` has more than `limit` bytes once it is decompressed. It holds few at a time.
#[cfg(feature = "fetch")]
pub fn is_larger_than(input: &Source, limit: u64) -> Result<bool> {
    let mut blocks = Blocks::open(input, None, None)?;
    let mut block = super::bytes::blocks::Block::default();
    let mut size = 0;
    while !block.is_last && size <= limit {
        blocks.next(&mut block)?;
        size += block.bytes().len() as u64;
    }
    Ok(size > limit)
}

fn open(input: &Source, options: &ReadOptions) -> Result<Blocks> {
    Blocks::open(input, options.encoding, options.on_bytes_read.clone())
}

fn whole_text(blocks: Blocks, document: &Document<'_>) -> Result<String> {
    String::from_utf8(blocks.into_bytes()?).map_err(|error| {
        let fault = Fault::not_utf8(error.utf8_error().valid_up_to());
        let text = String::from_utf8_lossy(error.as_bytes());
        document.error(fault, &|offset| Some(Place::at(&text, offset, 1)))
    })
}
