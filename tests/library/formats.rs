//! Reading from any `Read` and writing to any `Write`, in every format.

use crate::support::{CREW, PREFIXES, crew, error_kind, graph, reasoner, set, written};
use rdfs_reason::{Compression, ErrorKind, Format, Graph, Input, Reader, Writer};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Cursor, Read, Write};
use std::path::Path;
use std::rc::Rc;

const FORMATS: &[Format] = &[
    Format::NTriples,
    Format::NQuads,
    Format::Turtle,
    Format::TriG,
    Format::RdfXml,
    #[cfg(feature = "json-ld")]
    Format::JsonLd,
];

/// A pipe that is not `Send`, and moves only a few bytes at a time.
#[derive(Clone, Default)]
struct LocalPipe(Rc<RefCell<VecDeque<u8>>>);

impl LocalPipe {
    const BYTES_AT_A_TIME: usize = 7;
}

impl Read for LocalPipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = buffer.len().min(Self::BYTES_AT_A_TIME);
        self.0.borrow_mut().read(&mut buffer[..count])
    }
}

impl Write for LocalPipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = bytes.len().min(Self::BYTES_AT_A_TIME);
        self.0.borrow_mut().write(&bytes[..count])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn sample() -> Graph {
    graph(r#":ann a :Pilot ; :name "Änn \"<&>\"\n"@de, "Ann" ; :age 041 ; :knows [ :age 1.50 ] ."#)
}

fn read(input: Input) -> Graph {
    Reader::new().with_strict(true).read([input]).unwrap()
}

#[track_caller]
fn assert_same_but_for_labels(left: &Graph, right: &Graph) {
    assert_eq!(left.len(), right.len());
    let diff = reasoner("simple").diff(left.clone(), right).unwrap();
    assert!(diff.is_empty(), "{:?} against {:?}", set(left), set(right));
}

#[test]
fn every_format_goes_through_a_writer_and_a_reader_that_are_not_send() {
    for &format in FORMATS {
        let pipe = LocalPipe::default();
        Writer::new(format).write(&sample(), pipe.clone()).unwrap();
        let input = Input::read_from("pipe", pipe).unwrap().with_format(format);
        assert_same_but_for_labels(&read(input), &sample());
    }
}

#[test]
fn the_format_of_a_stream_is_told_from_its_content() {
    for &format in FORMATS {
        let bytes = written(&Writer::new(format), &sample());
        let input = Input::stream("stream", Cursor::new(bytes));
        assert!(!input.can_be_read_again());
        assert_same_but_for_labels(&read(input), &sample());
    }
}

#[test]
fn each_writer_writes_its_own_format() {
    for (format, mark) in [
        (Format::NTriples, "<http://example.org/ann> <http://"),
        (Format::Turtle, "@prefix : <http://example.org/>"),
        (Format::RdfXml, "<rdf:RDF"),
        #[cfg(feature = "json-ld")]
        (Format::JsonLd, "\"@id\""),
    ] {
        let text = String::from_utf8(written(&Writer::new(format), &sample())).unwrap();
        assert!(text.contains(mark), "{text}");
    }
}

#[test]
fn named_graphs_are_read_as_their_union() {
    let quads = "<urn:a> <urn:p> <urn:b> <urn:g> .\n<urn:a> <urn:p> <urn:b> <urn:h> .\n";
    let trig = "<urn:g> { <urn:a> <urn:p> <urn:b> } <urn:h> { <urn:a> <urn:p> <urn:b> }";
    for text in [quads, trig] {
        assert_eq!(
            set(&read(Input::bytes("graphs", text))),
            set(["<urn:a> <urn:p> <urn:b>"])
        );
    }
}

#[test]
fn a_sorted_writer_sorts_by_bytes() {
    let bytes = written(&Writer::default().with_sorted(true), &crew());
    let text = String::from_utf8(bytes).unwrap();
    assert_eq!(text.lines().count(), crew().len());
    assert!(text.lines().is_sorted(), "{text}");
}

#[test]
fn an_input_takes_a_base_and_an_encoding() {
    let input = Input::bytes("latin.ttl", b"<ann> <name> \"\xC4nn\" .")
        .with_base("http://example.org/")
        .with_encoding("windows-1252".parse().unwrap());
    assert_eq!(set(&read(input)), set(&graph(r#":ann :name "Änn" ."#)));
}

#[test]
fn inputs_share_blank_nodes_only_on_request() {
    let parts = ["one", "two"].map(|name| Input::bytes(name, "_:x <urn:p> <urn:o> ."));
    assert_eq!(Reader::new().read(parts.clone()).unwrap().len(), 2);
    assert_eq!(
        Reader::new()
            .with_shared_blank_nodes(true)
            .read(parts)
            .unwrap()
            .len(),
        1
    );
}

#[test]
fn a_closure_is_streamed_to_a_writer_that_is_not_send() {
    let schema = Input::bytes("schema", format!("{PREFIXES} :flies rdfs:domain :Pilot ."));
    let data = Input::stream(
        "data",
        Cursor::new(format!("{PREFIXES} :ann :flies :zephyr .")),
    );
    let inputs = [data, schema.into_schema()];
    let pipe = LocalPipe::default();
    let streamed = reasoner("mrdf")
        .stream(inputs, &Reader::new(), &Writer::default(), pipe.clone())
        .unwrap();

    assert_eq!(streamed.triples_read(), 1);
    assert_eq!(streamed.passes(), 1);
    let output = read(Input::read_from("pipe", pipe).unwrap());
    assert_eq!(
        set(&output),
        set(&graph(":ann :flies :zephyr ; a :Pilot ."))
    );
}

#[test]
fn compression_works_exactly_with_its_feature() {
    for (compression, magic_number) in [
        (Compression::Gzip, &b"\x1F\x8B"[..]),
        (Compression::Zstd, b"\x28\xB5\x2F\xFD"),
        (Compression::Bzip2, b"BZh9"),
        (Compression::Xz, b"\xFD7zXZ\0"),
    ] {
        let writer = Writer::new(Format::Turtle).with_compression(compression);
        if cfg!(feature = "compression") {
            let pipe = LocalPipe::default();
            writer.write(&sample(), pipe.clone()).unwrap();
            assert!(pipe.0.borrow().iter().take(2).eq(&magic_number[..2]));
            let input = Input::read_from("pipe", pipe).unwrap();
            assert_same_but_for_labels(&read(input), &sample());
        } else {
            let writing = writer.write(&sample(), io::sink());
            let reading = Reader::new().read([Input::bytes("packed", magic_number)]);
            assert_eq!(error_kind(writing), ErrorKind::MissingFeature);
            assert_eq!(error_kind(reading), ErrorKind::MissingFeature);
        }
    }
}

#[test]
fn json_ld_works_exactly_with_its_feature() {
    let reading = Graph::parse(r#"{ "@id": "urn:a", "urn:p": { "@id": "urn:b" } }"#);
    let writing = Writer::new(Format::JsonLd).write(&sample(), io::sink());
    if cfg!(feature = "json-ld") {
        assert_eq!(set(&reading.unwrap()), set(["<urn:a> <urn:p> <urn:b>"]));
        writing.unwrap();
    } else {
        assert_eq!(error_kind(reading), ErrorKind::MissingFeature);
        assert_eq!(error_kind(writing), ErrorKind::MissingFeature);
    }
}

#[test]
fn html_is_compared_by_value_exactly_with_its_feature() {
    let data = graph(r#":a :p "<B>x</B>"^^rdf:HTML ."#);
    let query = graph(r#":a :p "<b>x</b>"^^rdf:HTML ."#);
    let answer = reasoner("rdfs").entails(data, &query).unwrap();
    assert_eq!(answer.missing().is_empty(), cfg!(feature = "html"));
}

#[test]
fn a_file_name_suggests_a_format_and_a_compression() {
    let suggested = |name: &str| {
        let path = Path::new(name);
        (Format::of_path(path), Compression::of_path(path))
    };
    assert_eq!(suggested("a.nt"), (Some(Format::NTriples), None));
    assert_eq!(
        suggested("a.ttl.gz"),
        (Some(Format::Turtle), Some(Compression::Gzip))
    );
    assert_eq!(suggested("a.png"), (None, None));
}

#[test]
fn an_input_has_a_name_and_a_base() {
    let file = Input::file(CREW);
    assert_eq!(file.name(), CREW);
    assert!(file.base().starts_with("file://") && file.base().ends_with(CREW));
    assert!(file.can_be_read_again());
    assert_eq!(file.with_base("urn:base").base(), "urn:base");
    assert!(!Input::stdin().can_be_read_again());
}

#[test]
fn a_text_that_is_no_graph_is_decoded_too() {
    let latin = Input::bytes("query.rq", b"# \xC4nn").with_encoding("latin1".parse().unwrap());
    assert_eq!(Reader::new().read_text(&latin).unwrap(), "# Änn");
}

#[test]
fn turtle_names_a_file_beside_the_input_by_a_relative_iri_on_request() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("album.ttl");
    std::fs::write(&path, "<photo.jpg> <urn:shows> <urn:ann> .").unwrap();
    let data = Graph::read([path]).unwrap();
    for relative in [false, true] {
        let writer = Writer::new(Format::Turtle).with_relative_iris(relative);
        let text = String::from_utf8(written(&writer, &data)).unwrap();
        assert_eq!(text.contains("<photo.jpg>"), relative, "{text}");
    }
}
