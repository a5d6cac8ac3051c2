//! Reads an input that may be a web page.
//!
//! A page is read for its JSON-LD if the caller says so, or if it is named as a page and is no other
//! RDF. Under any other name it is usually a failed download, and stays an error.

use super::bytes::blocks::Blocks;
use super::bytes::input::Source;
use super::common::batch::BatchSink;
use super::common::document::Document;
use super::common::foreign;
use super::common::format::Format;
use super::common::options::ReadOptions;
use super::detect::detect;
use super::html::{Embedded, declared_encoding, is_named_as_page};
use super::jsonld::{self, ContextCache};
use super::read;
use crate::model::error::Result;

const NO_SCRIPT: &str = "this HTML page has no JSON-LD script. RDFa and microdata are not read. \
    If you downloaded it, ask for the data: curl -L -H 'Accept: text/turtle, application/rdf+xml' URL";

/// Parses `input` into `sink`. The document that comes back has its prefixes and warnings.
pub fn parse<'a>(
    input: &Source,
    options: &'a ReadOptions,
    contexts: &mut ContextCache,
    sink: &mut BatchSink<'_>,
) -> Result<Document<'a>> {
    match options.format {
        Some(Format::Html) => {
            let page = read_page(&input.repeatable()?, options)?;
            let document = Document::new(input, options)?;
            parse_page(Embedded::in_page(&page)?, document, contexts, sink)
        }
        None if is_named_as_page(&input.name()) => {
            parse_page_or_rdf(&input.repeatable()?, options, contexts, sink)
        }
        _ => read::parse(input, options, contexts, sink),
    }
}

fn parse_page_or_rdf<'a>(
    input: &Source,
    options: &'a ReadOptions,
    contexts: &mut ContextCache,
    sink: &mut BatchSink<'_>,
) -> Result<Document<'a>> {
    // A trial neither moves the progress bar, nor takes a page for RDF that is all errors.
    let trial = ReadOptions {
        skip_errors: false,
        on_bytes_read: None,
        ..options.clone()
    };
    let text = match read_page(input, &trial) {
        Ok(text) => text,
        Err(_) if options.skip_errors => return read::parse(input, options, contexts, sink),
        Err(error) => return Err(error),
    };
    let embedded = Embedded::in_page(&text)?;
    // A script may be only the text of a literal, so what parses as RDF is RDF. Without a script, the
    // reader of RDF has the better message, unless the text is plainly a page.
    let is_rdf = match embedded {
        Some(_) => read::parse(input, &trial, contexts, &mut |_| Ok(())).is_ok(),
        None => detect(text.as_bytes(), None) != Err(foreign::HTML),
    };
    if is_rdf {
        read::parse(input, options, contexts, sink)
    } else {
        parse_page(embedded, Document::new(input, options)?, contexts, sink)
    }
}

/// The text of a page. What it declares counts only if it is not UTF-8, since programs that convert
/// a page leave the declaration as it was.
fn read_page(input: &Source, options: &ReadOptions) -> Result<String> {
    let error = match read::read_text(input, options) {
        Err(error) if options.encoding.is_none() => error,
        result => return result,
    };
    let Some(declared) = declared_encoding(Blocks::open(input, None, None)?.head()?) else {
        return Err(error);
    };
    let again = ReadOptions {
        encoding: Some(declared),
        on_bytes_read: None,
        ..options.clone()
    };
    read::read_text(input, &again)
}

fn parse_page<'a>(
    embedded: Option<Embedded>,
    mut document: Document<'a>,
    contexts: &mut ContextCache,
    sink: &mut BatchSink<'_>,
) -> Result<Document<'a>> {
    let Some(Embedded { scripts, base }) = embedded else {
        return Err(document.unreadable(NO_SCRIPT));
    };
    if let Some(base) = base.and_then(|href| document.base.resolve(&href).ok()) {
        document.base = base;
    }
    jsonld::read_scripts(&scripts, contexts, &mut document, sink)?;
    Ok(document)
}
