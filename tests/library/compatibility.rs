//! What the first release exported keeps its signatures, its traits and its behaviour.
//!
//! This file uses nothing newer, so it also compiles and passes against that release.

use rdfs_reason::{Closure, Error, Graph, Regime, Result, Verdict, closure, entails};
use std::fmt::{Debug, Display};
use std::io::Write;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::str::FromStr;

const SUBCLASS_OF: &str = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>";
const TYPE: &str = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";
const ILL_TYPED: &str = r#"<urn:a> <urn:p> "x"^^<http://www.w3.org/2001/XMLSchema#integer> ."#;

// The compiler checks the signatures and the traits.
const _: fn(Graph, &Regime) -> Result<Closure> = closure;
const _: fn(Graph, &Graph, &Regime) -> Result<Verdict> = entails;
const _: fn(&str) -> Result<Graph> = Graph::parse;
const _: fn(&Graph) -> usize = Graph::len;
const _: fn(&Graph) -> bool = Graph::is_empty;
const _: fn(&Graph) -> &[String] = Graph::warnings;
const _: fn(&Closure) -> usize = Closure::len;
const _: fn(&Closure) -> bool = Closure::is_empty;
const _: fn(&Closure) -> bool = Closure::is_consistent;
const _: fn(&Error) -> bool = Error::is_limit;
const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |result| result;
const _: fn(Result<u8, ()>) -> std::result::Result<u8, ()> = |result| result;

const _: () = {
    const fn crosses_threads<T: Send + Sync + Unpin + 'static>() {}
    const fn crosses_panics<T: UnwindSafe + RefUnwindSafe>() {}
    const fn is_graph<T: Clone + Default>() {}
    const fn is_regime<T: Clone + Default + Debug + Display + FromStr<Err = Error>>() {}
    const fn is_verdict<T: Copy + Debug + Display + Eq>() {}
    const fn is_error<T: std::error::Error>() {}

    crosses_threads::<(Graph, Closure, Regime, Verdict, Error)>();
    crosses_panics::<(Graph, Closure, Regime, Verdict)>();
    is_graph::<Graph>();
    is_regime::<Regime>();
    is_verdict::<Verdict>();
    is_error::<Error>();
};

/// It compiles only while `Graph::read` asks no more of its argument than this.
fn read(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Graph> {
    Graph::read(paths)
}

/// It compiles only while `write_ntriples` asks no more of its argument than this.
fn write(closure: &Closure, out: impl Write + Send) -> Result<()> {
    closure.write_ntriples(out)
}

fn parse(text: &str) -> Graph {
    Graph::parse(text).unwrap()
}

fn regime(name: &str) -> Regime {
    name.parse().unwrap()
}

#[test]
fn a_closure_is_written_with_the_stated_triples_first() {
    let schema = format!("<urn:Pilot> {SUBCLASS_OF} <urn:Person> .");
    let data = parse(&format!("{schema} <urn:ann> a <urn:Pilot>, <urn:Pilot> ."));
    assert_eq!(data.len(), 2);

    let closed = closure(data, &regime("mrdf")).unwrap();
    let mut out = Vec::new();
    write(&closed, &mut out).unwrap();
    let text = String::from_utf8(out).unwrap();
    let mut lines: Vec<_> = text.lines().collect();

    assert_eq!(closed.len(), 3);
    assert_eq!(
        lines.pop().unwrap(),
        format!("<urn:ann> {TYPE} <urn:Person> .")
    );
    lines.sort_unstable();
    assert_eq!(lines, [schema, format!("<urn:ann> {TYPE} <urn:Pilot> .")]);
}

#[test]
fn each_regime_keeps_its_name_and_the_size_of_its_closure() {
    let data = read(["fixtures/crew.ttl"]).unwrap();
    for (name, size) in [
        ("simple", 7),
        ("mrdf", 14),
        ("rhodf", 25),
        ("rhodf+", 29),
        ("rdf", 12),
        ("rdfs", 30),
        ("rdfs+", 32),
        ("rdfcc", 30),
        ("rdfcc-bags", 30),
        ("rdfr", 30),
        ("rdfr-brave", 30),
    ] {
        assert_eq!(regime(name).to_string(), name);
        assert_eq!(
            closure(data.clone(), &regime(name)).unwrap().len(),
            size,
            "{name}"
        );
    }
    assert_eq!(Regime::default().to_string(), "rdfs");
    assert_eq!(regime("rhodf+,rdfcc").to_string(), "rhodf+,rdfcc");
}

#[test]
fn the_default_graph_and_its_closure_are_empty() {
    assert!(Graph::default().is_empty());
    let closed = closure(Graph::default(), &Regime::default()).unwrap();
    assert!(closed.is_empty());
    assert!(closed.is_consistent());
}

#[test]
fn files_are_merged_with_their_blank_nodes_apart() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["a.ttl", "b.nt"].map(|name| folder.path().join(name));
    for path in &paths {
        std::fs::write(path, "_:x <urn:p> <urn:o> .\n<urn:s> <urn:p> <urn:o> .\n").unwrap();
    }
    assert_eq!(read(&paths).unwrap().len(), 3);
}

#[test]
fn each_verdict_is_reached_and_worded_as_before() {
    let rdfs = Regime::default();
    let query = parse("[] <urn:p> [] .");
    let other = parse("[] <urn:q> [] .");
    for (data, query, verdict, text) in [
        ("<urn:a> <urn:p> 1 .", &query, Verdict::Entailed, "entailed"),
        (
            "<urn:a> <urn:p> 1 .",
            &other,
            Verdict::NotEntailed,
            "not entailed",
        ),
        (ILL_TYPED, &query, Verdict::Entailed, "entailed"),
        (ILL_TYPED, &other, Verdict::Inconsistent, "inconsistent"),
    ] {
        assert_eq!(entails(parse(data), query, &rdfs).unwrap(), verdict);
        assert_eq!(verdict.to_string(), text);
    }
}

#[test]
fn a_clash_does_not_stop_a_closure() {
    let closed = closure(parse(ILL_TYPED), &Regime::default()).unwrap();
    assert!(!closed.is_consistent());
    assert!(!closed.is_empty());
}

#[test]
fn a_repair_is_a_line_of_text() {
    let graph = parse("<urn:a b> <urn:p> <urn:o> .");
    assert_eq!(graph.len(), 1);
    let [warning] = graph.warnings() else {
        panic!("{:?}", graph.warnings());
    };
    assert!(warning.starts_with("<text>:1:"), "{warning}");
    assert!(!warning.contains('\n'), "{warning}");
}

#[test]
fn only_a_limit_is_a_limit() {
    let missing = read(["fixtures/no-such-file.ttl"]).err().unwrap();
    assert!(
        missing
            .to_string()
            .starts_with("cannot read fixtures/no-such-file.ttl")
    );
    assert!(!missing.is_limit());
    assert!(!Graph::parse("<urn:a> <urn:p> .").err().unwrap().is_limit());
    assert!(!"no-such-regime".parse::<Regime>().unwrap_err().is_limit());

    let too_deep = format!("<urn:a> <urn:p> {}", "(".repeat(20_000));
    assert!(Graph::parse(&too_deep).err().unwrap().is_limit());
}
