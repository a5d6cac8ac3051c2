//! Errors are told apart by kind, and warnings reach the caller as values.

use crate::support::{CREW, crew, error_kind, graph, reasoner, written};
use rdfs_reason::{
    Datatypes, Encoding, ErrorKind, Format, Graph, Input, Printable, Reader, Regime, STACK_SIZE,
    Strategy, WarningKind, Writer,
};
use std::io::{self, Read, Write};

const BAD_SECOND_LINE: &str = "<urn:a> <urn:p> <urn:b> .\n<urn:a> <urn:p> .\n";
const SPACE_IN_SECOND_LINE: &str = "<urn:a> <urn:p> <urn:b> .\n<urn:a> <urn:p> <urn:c d> .\n";

/// A stream on which every call fails in this way.
struct Broken(io::ErrorKind);

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(self.0.into())
    }
}

impl Write for Broken {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Err(self.0.into())
    }
}

#[test]
fn a_failed_read_names_its_input() {
    let broken = || Broken(io::ErrorKind::PermissionDenied);
    for error in [
        Graph::read(["absent.ttl"]).unwrap_err(),
        Input::read_from("absent.ttl", broken()).unwrap_err(),
        Reader::new()
            .read([Input::stream("absent.ttl", broken())])
            .unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::Read);
        assert_eq!(error.location().unwrap().file(), "absent.ttl");
    }
}

#[test]
fn a_stream_that_is_read_again_is_an_error_and_not_an_empty_graph() {
    let input = Input::stream("once", "<urn:a> <urn:p> <urn:b> .".as_bytes());
    assert_eq!(Reader::new().read([input.clone()]).unwrap().len(), 1);
    assert_eq!(error_kind(Reader::new().read([input])), ErrorKind::Read);
}

#[test]
fn a_failed_write_tells_a_closed_pipe_from_a_full_disk() {
    for format in [Format::NTriples, Format::Turtle, Format::RdfXml] {
        for cause in [io::ErrorKind::BrokenPipe, io::ErrorKind::StorageFull] {
            let error = Writer::new(format)
                .write(&crew(), Broken(cause))
                .unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Write);
            assert_eq!(error.is_closed_pipe(), cause == io::ErrorKind::BrokenPipe);
        }
    }
}

#[test]
fn a_syntax_error_has_a_file_a_line_and_a_column() {
    let error = Reader::new()
        .read([Input::bytes("dump.nt", BAD_SECOND_LINE)])
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax);
    let location = error.location().unwrap();
    assert_eq!(location.to_string(), "dump.nt:2");
    assert_eq!(location.column(), Some(17));
}

#[test]
fn an_unknown_name_or_a_relative_base_is_an_invalid_argument() {
    for kind in [
        error_kind("nonsense".parse::<Regime>()),
        error_kind("nonsense".parse::<Format>()),
        error_kind("nonsense".parse::<Encoding>()),
        error_kind("nonsense".parse::<Datatypes>()),
        error_kind(Reader::new().read([Input::file(CREW).with_base("nonsense")])),
    ] {
        assert_eq!(kind, ErrorKind::InvalidArgument);
    }
}

#[test]
fn nesting_that_is_too_deep_is_a_limit_of_the_input() {
    let too_deep = format!("<urn:a> <urn:p> {}", "[ <urn:p> ".repeat(20_000));
    assert_eq!(error_kind(Graph::parse(&too_deep)), ErrorKind::InputLimit);
}

#[test]
fn nothing_is_written_if_the_format_cannot_hold_a_triple() {
    // RDF/XML needs a predicate to end in an XML name.
    let data = graph(":a :p :b . :a <http://example.org/1> :b .");
    let mut out = Vec::new();
    let writing = Writer::new(Format::RdfXml).write(&data, &mut out);
    assert_eq!(error_kind(writing), ErrorKind::Unwritable);
    assert_eq!(out, b"");
}

#[test]
fn a_mode_that_could_miss_a_triple_is_refused() {
    let stream = |regime, format| {
        let writer = Writer::new(format);
        reasoner(regime).stream([Input::file(CREW)], &Reader::new(), &writer, io::sink())
    };
    stream("mrdf", Format::NTriples).unwrap();
    assert_eq!(
        error_kind(stream("mrdf", Format::Turtle)),
        ErrorKind::Inexact
    );
    assert_eq!(
        error_kind(stream("rdfcc", Format::NTriples)),
        ErrorKind::Inexact
    );

    let direct = reasoner("rdfcc").with_strategy(Strategy::Direct);
    let data = graph(":a owl:sameAs :b .");
    assert_eq!(
        error_kind(direct.entails(data, &crew())),
        ErrorKind::Inexact
    );
}

#[test]
fn a_repair_is_a_warning_unless_the_reader_is_strict() {
    let input = [Input::bytes("dump.nt", SPACE_IN_SECOND_LINE)];
    let data = Reader::new().read(input.clone()).unwrap();
    assert_eq!(data.len(), 2);

    let [warning] = data.diagnostics() else {
        panic!("{:?}", data.diagnostics());
    };
    assert_eq!(warning.kind(), WarningKind::Repaired);
    assert_eq!(warning.location().to_string(), "dump.nt:2");
    assert_eq!(data.warnings(), [warning.to_string()]);
    assert_eq!(
        error_kind(Reader::new().with_strict(true).read(input)),
        ErrorKind::Syntax
    );
}

#[test]
fn a_skipped_line_is_a_warning_in_memory_and_in_a_stream() {
    let input = [Input::bytes("dump.nt", BAD_SECOND_LINE)];
    let reader = Reader::new().with_skip_errors(true);
    let data = reader.read(input.clone()).unwrap();
    let streamed = reasoner("mrdf")
        .stream(input, &reader, &Writer::default(), io::sink())
        .unwrap();

    assert_eq!(data.len(), 1);
    assert_eq!(streamed.triples_written(), 1);
    for warnings in [data.diagnostics(), streamed.warnings()] {
        assert_eq!(warnings[0].kind(), WarningKind::Skipped);
        assert_eq!(warnings[0].location().line(), Some(2));
    }
}

#[test]
fn a_message_cannot_steer_a_terminal() {
    let name = "absent\u{1b}[2J.ttl";
    let message = Graph::read([name]).unwrap_err().to_string();
    assert!(!message.contains('\u{1b}'), "{message:?}");
    assert!(message.contains(&Printable(name).to_string()), "{message}");
}

#[test]
fn the_promised_stack_holds_input_that_nests_thousands_deep() {
    const DEPTH: usize = 9000;
    let text = format!(
        "<urn:a> <urn:p> {}1{} .",
        "[ <urn:p> ".repeat(DEPTH),
        " ]".repeat(DEPTH)
    );
    let round_trip = move || {
        let turtle = written(&Writer::new(Format::Turtle), &Graph::parse(&text).unwrap());
        Reader::new()
            .read([Input::bytes("deep.ttl", turtle)])
            .unwrap()
            .len()
    };
    let thread = std::thread::Builder::new()
        .stack_size(STACK_SIZE)
        .spawn(round_trip);
    assert_eq!(thread.unwrap().join().unwrap(), DEPTH + 1);
}
