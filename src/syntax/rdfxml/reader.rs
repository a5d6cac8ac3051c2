//! Reads RDF/XML: runs oxrdfxml on the rewritten text, and finds the line of each triple.

use super::rewrite::{NO_LANGUAGE, RewrittenXml, TopLevelNode, rewrite};
use crate::model::error::{Place, Result, count_line_ends};
use crate::syntax::common::batch::{AnonymousNodes, Batch, BatchSink};
use crate::syntax::common::document::Document;
use crate::syntax::common::fault::Fault;
use oxrdf::{Literal, Term, Triple};
use oxrdfxml::{RdfXmlParser, RdfXmlSyntaxError};

/// Reads the document `text` into `sink`.
pub fn read(text: &str, document: &mut Document<'_>, sink: &mut BatchSink<'_>) -> Result<()> {
    // XML forbids blank lines before its declaration, but they are common.
    let xml = text.trim_start();
    let xml_start = text.len() - xml.len();
    let locate = |offset| Some(Place::at(text, xml_start + offset, 1));
    let rewritten = rewrite(xml, document, &locate)?;
    let parser = RdfXmlParser::new()
        .with_base_iri(document.base.as_str())
        .map_err(|error| document.unreadable(error.to_string()))?;
    let mut reader = RdfXmlReader {
        rewritten: &rewritten,
        lines: LineCounter {
            text,
            xml_start,
            counted: 0,
            line: 1,
        },
        batch: Batch::default(),
        anonymous: AnonymousNodes::default(),
    };
    if document.options.skip_errors {
        // The parser cannot go on after an error, so each top-level node is a document of its own.
        for node in &rewritten.nodes {
            let triples_before = reader.batch.triples.len();
            if let Err(fault) = reader.read_node(node, parser.clone()) {
                reader.batch.truncate(triples_before);
                document.skip_or_fail(fault, &locate)?;
            }
        }
    } else {
        let mut triples = parser.for_slice(&rewritten.xml);
        while let Some(triple) = triples.next() {
            reader
                .add(triple, triples.buffer_position() as usize)
                .map_err(|fault| document.error(fault, &locate))?;
            reader.batch.flush_if_full(sink)?;
        }
    }
    sink(&reader.batch)
}

struct RdfXmlReader<'a> {
    rewritten: &'a RewrittenXml,
    lines: LineCounter<'a>,
    batch: Batch,
    anonymous: AnonymousNodes,
}

impl RdfXmlReader<'_> {
    /// Adds the triples of `node`. After a fault, the batch may hold some of them.
    fn read_node(&mut self, node: &TopLevelNode, parser: RdfXmlParser) -> Result<(), Fault> {
        if let Some(fault) = &node.fault {
            return Err(fault.clone());
        }
        let start_tag = &self.rewritten.xml[node.root_start_tag.clone()];
        let element = &self.rewritten.xml[node.range.clone()];
        let xml = [start_tag, element, &node.root_end_tag].concat();
        let mut triples = parser.for_slice(&xml);
        while let Some(triple) = triples.next() {
            let in_node = (triples.buffer_position() as usize).saturating_sub(start_tag.len());
            self.add(triple, node.range.start + in_node)?;
        }
        Ok(())
    }

    /// Takes what the parser gave when it had read up to `position` of the rewritten XML.
    fn add(
        &mut self,
        parsed: Result<Triple, RdfXmlSyntaxError>,
        position: usize,
    ) -> Result<(), Fault> {
        let offset = self.rewritten.original_offset(position);
        let mut triple = parsed.map_err(|error| Fault::new(offset, error.to_string()))?;
        if let Term::Literal(literal) = &triple.object
            && literal.language() == Some(NO_LANGUAGE)
        {
            triple.object = Literal::new_simple_literal(literal.value()).into();
        }
        let line = self.lines.advance_to(offset);
        let is_in_document = |label: &str| self.rewritten.labels.contains(label);
        self.batch
            .push_oxrdf(&triple, line, &mut self.anonymous, is_in_document);
        Ok(())
    }
}

/// Counts lines in one pass over the original text.
struct LineCounter<'a> {
    text: &'a str,
    xml_start: usize,
    /// The offset in `text` that `line` is the line of.
    counted: usize,
    line: u64,
}

impl LineCounter<'_> {
    /// The line of `offset` in the XML. It never goes back: an earlier offset gets the last line.
    fn advance_to(&mut self, offset: usize) -> u64 {
        let end = self.counted.max(self.xml_start + offset);
        self.line += count_line_ends(&self.text.as_bytes()[self.counted..end]);
        self.counted = end;
        self.line
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::terms::vocab::RDF;
    use crate::syntax::common::options::ReadOptions;
    use crate::syntax::common::testing::{Reading, run_reader, skipping_errors};

    /// Reads `nodes` inside `rdf:RDF`. They start on line 2.
    fn read_nodes(nodes: &str, options: ReadOptions) -> Result<Reading> {
        let text = format!("<rdf:RDF xmlns:rdf='{RDF}' xmlns='x:'>\n{nodes}</rdf:RDF>");
        run_reader(options, |document, sink| read(&text, document, sink))
    }

    #[test]
    fn text_is_joined_around_comments_and_cdata() {
        let node = "<rdf:Description rdf:about='s'>
                      <p>a<!-- -->b<![CDATA[c]]></p>
                    </rdf:Description>";
        let reading = read_nodes(node, ReadOptions::default()).unwrap();
        assert_eq!(reading.triples, ["3: <x:/s> <x:p> \"abc\""]);
    }

    #[test]
    fn a_fault_costs_its_top_level_node_if_errors_are_skipped() {
        let nodes = "<rdf:Description rdf:resource='lost'><p>1</p></rdf:Description>
                     <rdf:Description rdf:about='kept'><p>2</p></rdf:Description>";
        assert!(read_nodes(nodes, ReadOptions::default()).is_err());
        let reading = read_nodes(nodes, skipping_errors()).unwrap();
        assert_eq!(reading.triples, ["3: <x:/kept> <x:p> \"2\""]);
    }
}
