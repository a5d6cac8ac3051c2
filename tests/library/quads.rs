//! Quads go in and come out.

use rdfs_reason::oxrdf::{GraphNameRef, NamedNode, Quad};
use rdfs_reason::{Format, Graph, Graphs, Input, Quads, Reader, Reasoner, Writer};

const DATA: &str = "<urn:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:B> .
    <urn:g> { <urn:x> a <urn:A> } <urn:empty> { }";

fn iri(name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("urn:{name}"))
}

/// Each quad about an individual, as its subject, class and graph.
fn typings(quads: &Quads<'_>) -> Vec<String> {
    let typings = quads
        .iter()
        .filter(|quad| quad.predicate.as_str().ends_with("type"));
    let shown = |quad: Quad| format!("{} {} {}", quad.subject, quad.object, quad.graph_name);
    let mut all: Vec<_> = typings
        .map(|quad| shown(quad).replace("urn:", ""))
        .collect();
    all.sort();
    all
}

fn mrdf() -> Reasoner {
    Reasoner::new("mrdf".parse().unwrap())
}

#[test]
fn a_graph_is_rebuilt_from_its_quads_and_grows() {
    let data = Graph::parse(DATA).unwrap();
    assert_eq!(
        Vec::from_iter(data.quads().graph_names()),
        [iri("g").into(), iri("empty").into()]
    );

    let mut copy = Graph::new();
    copy.extend_quads(data.quads().iter());
    copy.extend(&Graph::parse("<urn:y> a <urn:A> .").unwrap());
    copy.extend_quads(
        Graph::parse("<urn:g> { <urn:y> a <urn:A> }")
            .unwrap()
            .quads()
            .iter(),
    );
    assert_eq!(
        typings(&copy.quads()),
        ["<x> <A> <g>", "<y> <A> <g>", "<y> <A> DEFAULT"]
    );
    assert_eq!((copy.len(), copy.quads().len()), (3, 4));
    assert_eq!(copy.quads().union().len(), 3);
    assert!(copy.quads().graph(&iri("unknown")).is_empty());
}

#[test]
fn a_reader_can_drop_the_names() {
    let reader = Reader::new().with_graph_names(false);
    let data = reader.read([Input::bytes("data", DATA)]).unwrap();
    assert!(data.has_named_graphs());
    assert_eq!(data.quads().graph(GraphNameRef::DefaultGraph).len(), 2);
    assert!(
        !Graph::parse("{ <urn:x> a <urn:A> }")
            .unwrap()
            .has_named_graphs()
    );
}

#[test]
fn what_is_added_to_a_closure_joins_the_default_graph() {
    let more = Graph::parse(
        "<urn:B> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:C> .
        <urn:y> a <urn:C> .",
    )
    .unwrap();
    let grown = |reasoner: Reasoner| {
        let closure = reasoner.close(Graph::parse(DATA).unwrap()).unwrap();
        typings(&closure.with(&more).unwrap().quads())
    };
    assert_eq!(
        grown(mrdf().with_inferred_graph(iri("new"))),
        [
            "<x> <A> <g>",
            "<x> <B> <new>",
            "<x> <C> <new>",
            "<y> <C> DEFAULT"
        ]
    );
    assert_eq!(
        grown(mrdf().with_graphs(Graphs::Apart)),
        [
            "<x> <A> <g>",
            "<x> <B> <g>",
            "<x> <C> <g>",
            "<y> <C> DEFAULT"
        ]
    );
}

#[test]
fn only_quads_are_written_with_their_graphs() {
    let data = Graph::parse(DATA).unwrap();
    let (mut of_triples, mut of_quads) = (Vec::new(), Vec::new());
    let writer = Writer::new(Format::NQuads);
    writer.write(&data, &mut of_triples).unwrap();
    writer.write_quads(&data.quads(), &mut of_quads).unwrap();
    assert!(of_triples.ends_with(b"<urn:A> .\n"));
    assert!(of_quads.ends_with(b"<urn:A> <urn:g> .\n"));
}
