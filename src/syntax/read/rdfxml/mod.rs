//! RDF/XML: rewritten into the plain XML that oxrdfxml reads correctly, and parsed by it.

mod grammar;
mod rewrite;

use super::batch::Unlabelled;
use super::document::Fault;
use super::{Batch, Document, Sink};
use crate::model::error::{Place, Result, count_line_ends};
use oxrdf::{Literal, Term};
use oxrdfxml::RdfXmlParser;
use rewrite::{NO_LANGUAGE, Rewritten};

pub fn parse(text: &str, document: &mut Document<'_>, sink: &mut Sink<'_>) -> Result<()> {
    // Blank lines before the XML declaration are a common slip.
    let start = text.len() - text.trim_start().len();
    let locate = |offset| Some(Place::at(text, start + offset, 1));
    let rewritten = rewrite::rewrite(&text[start..], document, &locate)?;
    let mut reader = Reader {
        rewritten: &rewritten,
        batch: Batch::default(),
        unlabelled: Unlabelled::default(),
    };
    let (mut counted, mut line) = (0, 1);
    let mut line_of = |offset: usize| {
        let end = counted.max(start + offset);
        line += count_line_ends(&text.as_bytes()[std::mem::replace(&mut counted, end)..end]);
        line
    };
    let parser = RdfXmlParser::new()
        .with_base_iri(document.base.as_str())
        .map_err(|e| document.unreadable(e.to_string()))?;
    if !document.options.skip_errors {
        let outcome = reader.read(parser, &rewritten.xml, &|at| at, &mut line_of, Some(sink))?;
        outcome.map_err(|fault| document.error(fault, &locate))?;
    } else {
        // The parser cannot go on after an error, so each top-level node is a document of its own.
        for node in &rewritten.nodes {
            if let Some(fault) = node.fault.clone() {
                document.reject(fault, &locate)?;
                continue;
            }
            let header = &rewritten.xml[node.header.clone()];
            let xml = [header, &rewritten.xml[node.range.clone()], &node.footer].concat();
            let (known, in_whole) = (reader.batch.triples.len(), |at: usize| {
                node.range.start + at.saturating_sub(header.len())
            });
            if let Err(fault) = reader.read(parser.clone(), &xml, &in_whole, &mut line_of, None)? {
                reader.batch.truncate(known);
                document.reject(fault, &locate)?;
            }
        }
    }
    sink(&reader.batch)
}

struct Reader<'a> {
    rewritten: &'a Rewritten,
    batch: Batch,
    unlabelled: Unlabelled,
}

impl Reader<'_> {
    /// `in_whole` turns an offset in `xml` into one in all of the rewritten text.
    fn read(
        &mut self,
        parser: RdfXmlParser,
        xml: &str,
        in_whole: &dyn Fn(usize) -> usize,
        line_of: &mut dyn FnMut(usize) -> u64,
        mut sink: Option<&mut Sink<'_>>,
    ) -> Result<Result<(), Fault>> {
        let mut parser = parser.for_slice(xml);
        while let Some(triple) = parser.next() {
            let offset = self
                .rewritten
                .original_offset(in_whole(parser.buffer_position() as usize));
            let mut triple = match triple {
                Ok(triple) => triple,
                Err(error) => return Ok(Err(Fault::new(offset, error.to_string()))),
            };
            if let Term::Literal(literal) = &triple.object
                && literal.language() == Some(NO_LANGUAGE)
            {
                triple.object = Literal::new_simple_literal(literal.value()).into();
            }
            let is_written = |label: &str| self.rewritten.labels.contains(label);
            self.batch
                .push_parsed(&triple, line_of(offset), &mut self.unlabelled, is_written);
            if let Some(sink) = sink
                .as_mut()
                .filter(|_| self.batch.triples.len() >= Batch::FULL)
            {
                sink(&self.batch)?;
                self.batch.clear();
            }
        }
        Ok(Ok(()))
    }
}
