//! The reader of RDF/XML, held to oxrdfxml on generated documents.

use crate::support::library::{ntriples, reasoner};
use crate::support::text::{canonical, canonical_lines};
use crate::support::{random, seeds};
use fastrand::Rng;
use oxrdfxml::RdfXmlParser;
use rdfs_reason::{Input, Reader, Writer};
use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

const BASE: &str = "http://example.org/base/file";

fn assert_read_as_by_oxrdfxml(seed: u64, property_count: usize) {
    let document = random::rdfxml(&mut Rng::with_seed(seed), property_count);
    let parser = RdfXmlParser::new().with_base_iri(BASE).unwrap();
    let expected = canonical(parser.for_slice(&document.plain).map(Result::unwrap));
    let strict = Reader::new().with_strict(true);
    let skipping = Reader::new().with_skip_errors(true);
    for (text, reader) in [
        (&document.plain, &strict),
        (&document.varied, &strict),
        (&document.varied, &skipping),
    ] {
        let input = Input::bytes("data", text.clone()).with_base(BASE);
        let graph = reader.read([input]).unwrap();
        assert!(graph.warnings().is_empty(), "seed {seed}");
        let actual = canonical_lines(ntriples(&graph));
        let difference: Vec<_> = actual.symmetric_difference(&expected).take(9).collect();
        assert!(difference.is_empty(), "seed {seed}: {difference:#?}");
    }
}

#[test]
fn random_documents_are_read_as_by_oxrdfxml() {
    for seed in seeds(300) {
        assert_read_as_by_oxrdfxml(seed, 3);
    }
}

/// The open elements must keep their terms when the triples so far are handed over.
#[test]
fn a_node_may_span_many_batches() {
    for seed in seeds(1) {
        assert_read_as_by_oxrdfxml(seed, 4000);
    }
}

/// Counts the bytes that are read from it.
struct Counted(io::Cursor<String>, Arc<AtomicUsize>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.0.read(buffer)?;
        self.1.fetch_add(len, Ordering::Relaxed);
        Ok(len)
    }
}

/// Notes how much had been read when the first byte was written.
struct FirstWrite {
    bytes_read: Arc<AtomicUsize>,
    read_before: Option<usize>,
}

impl Write for FirstWrite {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let read = self.bytes_read.load(Ordering::Relaxed);
        self.read_before.get_or_insert(read);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn streaming_writes_long_before_the_document_has_been_read() {
    // Reading may be a batch ahead of writing, and this is five batches.
    let count = 500_000;
    let nodes: String = (0..count)
        .map(|n| format!("<Thing rdf:about='urn:thing{n}'/>"))
        .collect();
    let rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    let text = format!("<rdf:RDF xmlns:rdf='{rdf}' xmlns='urn:'>{nodes}</rdf:RDF>");
    let size = text.len();
    let bytes_read = Arc::new(AtomicUsize::new(0));
    let data = Input::stream("data", Counted(io::Cursor::new(text), bytes_read.clone()));
    let inputs = [Input::bytes("schema", "").into_schema(), data];
    let mut out = FirstWrite {
        bytes_read,
        read_before: None,
    };
    let streamed = reasoner("mrdf").stream(inputs, &Reader::new(), &Writer::default(), &mut out);
    assert_eq!(streamed.unwrap().triples_written(), count);
    assert!(out.read_before.unwrap() < size / 2);
}
