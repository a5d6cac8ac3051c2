//! Short ways to make graphs, and to compare triples.

use rdfs_reason::oxrdf::{NamedNode, Triple};
use rdfs_reason::{Closure, ErrorKind, Graph, Reasoner, Result, Writer};
use std::collections::BTreeSet;
use std::fmt::Display;

/// A small ontology with data, which the README uses too.
pub const CREW: &str = "fixtures/crew.ttl";

/// They stand on one line, so that the text after them keeps its line numbers.
pub const PREFIXES: &str = "@prefix : <http://example.org/> . \
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . \
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . \
    @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . ";

pub fn iri(local_name: &str) -> NamedNode {
    NamedNode::new(format!("http://example.org/{local_name}")).unwrap()
}

/// Parses Turtle that may use the [`PREFIXES`].
pub fn graph(turtle: &str) -> Graph {
    Graph::parse(&format!("{PREFIXES}{turtle}")).unwrap()
}

pub fn triple(turtle: &str) -> Triple {
    let graph = graph(turtle);
    assert_eq!(graph.len(), 1, "{turtle}");
    graph.iter().next().unwrap()
}

pub fn crew() -> Graph {
    Graph::read([CREW]).unwrap()
}

/// Turtle for a chain of classes, whose closure grows with the square of its length.
pub fn chain(links: usize) -> String {
    let mut turtle = PREFIXES.to_owned();
    for link in 0..links {
        turtle += &format!(":C{link} rdfs:subClassOf :C{} .\n", link + 1);
    }
    turtle
}

pub fn reasoner(regime: &str) -> Reasoner {
    Reasoner::new(regime.parse().unwrap())
}

pub fn close(regime: &str, data: Graph) -> Closure {
    reasoner(regime).close(data).unwrap()
}

/// The text of each item. It panics if one comes twice.
pub fn set(items: impl IntoIterator<Item = impl Display>) -> BTreeSet<String> {
    let mut texts = BTreeSet::new();
    for item in items {
        assert!(texts.insert(item.to_string()), "{item} comes twice");
    }
    texts
}

pub fn written(writer: &Writer, graph: &Graph) -> Vec<u8> {
    let mut bytes = Vec::new();
    writer.write(graph, &mut bytes).unwrap();
    bytes
}

#[track_caller]
pub fn error_kind<T>(result: Result<T>) -> ErrorKind {
    match result {
        Ok(_) => panic!("an error was expected"),
        Err(error) => error.kind(),
    }
}
