//! Every format reads back as the graph or dataset that was written.

use crate::support::library::{graph, ntriples, reasoner};
use crate::support::program::Folder;
use crate::support::random::pick;
use crate::support::seeds;
use crate::support::text::{canonical, canonical_lines, canonical_quads, short, with_prefixes};
use fastrand::Rng;
use rdfs_reason::{ErrorKind, Format, Graph, Writer};
use std::collections::BTreeMap;

const IRIS: &str = r":a :b.c :1 : :a\. :a\/b :%20 :é <urn:x:a&b'c> <http://example.org/?q=1#f>
    <xsd:a> rdf:nil rdf:type";
const PREDICATES: &str =
    ":p :p :b.c :é rdf:type rdf:first rdf:rest rdf:_1 <urn:x&y:1a> owl:p <xsd:a>";
const BLANKS: &str = "_:x _:1 _:_1 _:b1 _:a.b []";
const CHARACTERS: [&str; 18] = [
    "a", " ", "\\n", "\\r", "\\t", "\\\"", "'", "\\\\", "<", "&", "]]>", "é", "😀", "\\u2028",
    "\\u0085", "1", ".", "#",
];
const LITERALS: &str = r#"1 +01 -1.0 1e3 true "1"^^xsd:boolean "1."^^xsd:decimal "x"^^xsd:integer
    "<a>"^^rdf:XMLLiteral "{"^^rdf:JSON ""@en "x"@ar--rtl "\u0001" "\uFFFE""#;

const FORMATS: [Format; 4] = [
    Format::NTriples,
    Format::Turtle,
    Format::RdfXml,
    Format::JsonLd,
];
const MAX_DEPTH: u8 = 3;

fn string(random: &mut Rng) -> String {
    let text: String = (0..random.u8(..5))
        .map(|_| random.choice(CHARACTERS).unwrap())
        .collect();
    let suffix = random.choice(["", "", "@en-gb", "^^:t"]).unwrap();
    format!("\"{text}\"{suffix}")
}

/// Any object in Turtle, which stands inside `depth` lists or brackets.
fn object(random: &mut Rng, depth: u8) -> String {
    let kinds = if depth < MAX_DEPTH { 14 } else { 10 };
    match random.u8(..kinds) {
        0..4 => pick(random, &[IRIS, BLANKS]).into(),
        4..6 => pick(random, &[LITERALS]).into(),
        6..10 => string(random),
        10 => {
            let first = object(random, depth + 1);
            format!("( {first} {} )", object(random, depth + 1))
        }
        11 if random.bool() => {
            let subject = pick(random, &[IRIS, BLANKS]);
            format!("<<( {subject} :p {} )>>", object(random, MAX_DEPTH))
        }
        _ => {
            let predicate = pick(random, &[PREDICATES]);
            format!("[ {predicate} {} ]", object(random, depth + 1))
        }
    }
}

fn document(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text = String::new();
    for _ in 0..seed % 6 {
        let subject = pick(&mut random, &[IRIS, BLANKS]);
        let predicate = pick(&mut random, &[PREDICATES]);
        text += &format!("{subject} {predicate} {} .\n", object(&mut random, 0));
    }
    text
}

/// Some formats have no triple terms, and XML lacks some characters.
fn may_be_unwritable(turtle: &str) -> bool {
    ["<<(", "\\u0001", "\\uFFFE"]
        .iter()
        .any(|part| turtle.contains(part))
}

#[test]
fn every_format_reads_back_as_the_same_graph() {
    let mut refusals = 0;
    for seed in seeds(800) {
        let data = document(seed);
        let original = graph(&data);
        let expected = canonical_lines(ntriples(&original));
        let is_sorted = seed % 2 == 0;
        for format in FORMATS {
            let writer = Writer::new(format)
                .with_sorted(is_sorted)
                .with_relative_iris(true);
            let mut bytes = Vec::new();
            if let Err(error) = writer.write(&original, &mut bytes) {
                assert_eq!(error.kind(), ErrorKind::Unwritable, "{error}");
                assert!(bytes.is_empty() && may_be_unwritable(&data), "{error}");
                refusals += 1;
                continue;
            }
            let text = String::from_utf8(bytes).unwrap();
            let again = Graph::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert_eq!(
                canonical_lines(ntriples(&again)),
                expected,
                "{data}\n{text}"
            );
            if format == Format::Turtle {
                let by_oxttl = oxttl::TurtleParser::new().for_slice(&text);
                assert_eq!(canonical(by_oxttl.map(Result::unwrap)), expected, "{text}");
            }
            if format == Format::NTriples && is_sorted {
                assert!(text.lines().is_sorted(), "{text}");
            }
        }
    }
    assert!(refusals > 0);
}

/// TriG whose graphs share blank nodes, and may have one as their name.
fn dataset(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text = String::new();
    for _ in 0..random.u8(1..5) {
        let name = match random.u8(..4) {
            0 => "",
            _ => pick(&mut random, &[IRIS, BLANKS]),
        };
        text += &format!("{name} {{\n{}}}\n", document(random.u64(..)));
    }
    text
}

#[test]
fn every_format_with_graphs_reads_back_as_the_same_dataset() {
    let mrdf = reasoner("mrdf");
    for seed in seeds(400) {
        // A derived triple shares with its graph a node that has no label.
        let data = format!(
            ":p rdfs:domain :C ; rdfs:subPropertyOf :q .\n{}",
            dataset(seed)
        );
        let original = graph(&data);
        let by_oxttl = |text: &str| {
            canonical_quads(oxttl::TriGParser::new().for_slice(text).map(Result::unwrap))
        };
        assert_eq!(
            canonical_quads(original.quads().iter()),
            by_oxttl(&with_prefixes(&data)),
            "{data}"
        );

        let closure = mrdf.close(original).unwrap();
        let expected = canonical_quads(closure.quads().iter());
        let is_sorted = seed % 2 == 0;
        for format in [Format::NQuads, Format::TriG, Format::JsonLd] {
            let mut bytes = Vec::new();
            let writer = Writer::new(format).with_sorted(is_sorted);
            if writer.write_quads(&closure.quads(), &mut bytes).is_err() {
                assert!(format == Format::JsonLd && data.contains("<<("), "{data}");
                continue;
            }
            let text = String::from_utf8(bytes).unwrap();
            let again = Graph::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert_eq!(
                canonical_quads(again.quads().iter()),
                expected,
                "{data}\n{text}"
            );
            match format {
                Format::TriG => assert_eq!(by_oxttl(&text), expected, "{text}"),
                Format::NQuads if is_sorted => assert!(text.lines().is_sorted(), "{text}"),
                _ => {}
            }
        }
    }
}

/// A graph goes on through many batches of a reader, and many buffers of the writer.
#[test]
fn long_graphs_keep_their_triples() {
    let triples = |name| String::from_iter((0..20_000).map(|n| format!(":{name} :p {n} .\n")));
    let original = graph(&format!(
        "[] {{ {} }} {} :g {{ {} }}",
        triples("a"),
        triples("b"),
        triples("c")
    ));
    for format in [Format::NQuads, Format::TriG, Format::JsonLd] {
        let mut bytes = Vec::new();
        Writer::new(format)
            .write_quads(&original.quads(), &mut bytes)
            .unwrap();
        let again = Graph::parse(str::from_utf8(&bytes).unwrap()).unwrap();
        let mut counts = BTreeMap::<_, usize>::new();
        for quad in again.quads().iter() {
            *counts
                .entry(
                    [quad.subject.to_string(), quad.graph_name.to_string()]
                        .map(|text| short(&text)),
                )
                .or_default() += 1;
        }
        let graphs = [[":a", "_:b2"], [":b", "DEFAULT"], [":c", ":g"]];
        assert_eq!(counts, graphs.map(|key| (key, 20_000)).into(), "{format:?}");
    }
}

#[test]
fn what_a_format_cannot_say_names_the_triple_and_keeps_the_file() {
    let folder = Folder::with(&[("data.ttl", ":a <http://example.org/1> :b .")]);
    folder.write("out.rdf", "before");
    folder.run("closure data.ttl -o out.rdf").fails(
        2,
        "<http://example.org/a> <http://example.org/1> <http://example.org/b>",
    );
    assert_eq!(folder.read("out.rdf"), b"before");
}

#[test]
fn the_extension_picks_format_and_compression() {
    let folder = Folder::with(&[("data.ttl", ":A rdfs:subClassOf :B . :x a :A .")]);
    let expected = folder.run("closure --sorted data.ttl").ok();
    let starts: [(&str, &[u8]); 6] = [
        ("o.ttl", b"@prefix"),
        ("o.owl", b"<?xml"),
        ("o.nt.gz", b"\x1F"),
        ("o.ttl.zst", b"\x28"),
        ("o.rdf.bz2", b"BZ"),
        ("o.jsonld.xz", b"\xFD"),
    ];
    for (name, start) in starts {
        folder.run(&format!("closure data.ttl -o {name}")).ok();
        assert!(folder.read(name).starts_with(start), "{name}");
        let again = folder.run(&format!("closure -r simple --sorted {name}"));
        assert_eq!(again.ok(), expected, "{name}");
    }
}
