//! JSON-LD that is generated: random, long, deep, or with contexts that multiply.

use crate::support::program::Folder;
use crate::support::seeds;
use crate::support::text::canonical_quads;
use fastrand::Rng;
use oxjsonld::JsonLdParser;
use rdfs_reason::{Graph, Input, Reader};
use serde_json::{Map, Value, json};

const BASE: &str = "http://example.org/base/file";

/// It has none of the scoped contexts that oxjsonld misreads. The W3C tests cover those.
fn context() -> Value {
    json!({
        "@vocab": "http://example.org/",
        "ex": "http://example.org/ex#",
        "link": {"@type": "@id"},
        "word": {"@type": "@vocab"},
        "typed": {"@type": "ex:datatype"},
        "german": {"@language": "de"},
        "list": {"@container": "@list"},
    })
}

fn value(random: &mut Rng, depth: u8) -> Value {
    match random.u8(..if depth == 0 { 5 } else { 9 }) {
        0 => json!(random.choice(["a", "ex:b", "_:c", "../é", "urn:d"])),
        1 => json!(f64::from(random.i16(..)) / 4.0),
        2 => json!(random.choice([Some(true), Some(false)])),
        3 => json!({"@value": "\"line\"\n", "@language": "en-GB"}),
        4 => json!({"@type": "ex:datatype", "@value": "x"}),
        5 => json!({"@list": values(random, depth - 1)}),
        _ => node(random, depth - 1),
    }
}

fn values(random: &mut Rng, depth: u8) -> Value {
    (0..random.u8(..3)).map(|_| value(random, depth)).collect()
}

fn node(random: &mut Rng, depth: u8) -> Value {
    let mut members = vec![("@id", json!(format!("ex:n{}", random.u32(..))))];
    members.push(("@type", json!(["A", "ex:B"][..random.usize(1..=2)])));
    for key in ["link", "word", "typed", "german", "list", "ex:p"] {
        if random.u8(..3) == 0 {
            members.push((key, values(random, depth)));
        }
    }
    if depth > 0 && random.u8(..5) == 0 {
        members.push(("@reverse", json!({"ex:p": node(random, depth - 1)})));
    }
    in_any_order(random, members)
}

fn in_any_order(random: &mut Rng, mut members: Vec<(&str, Value)>) -> Value {
    random.shuffle(&mut members);
    let members = members.into_iter().map(|(key, value)| (key.into(), value));
    Map::from_iter(members).into()
}

#[test]
fn random_documents_are_read_as_by_oxjsonld() {
    for seed in seeds(300) {
        let random = &mut Rng::with_seed(seed);
        let nodes = (0..3).map(|_| node(random, 2)).collect();
        let text =
            in_any_order(random, vec![("@context", context()), ("@graph", nodes)]).to_string();
        let parser = JsonLdParser::new().with_base_iri(BASE).unwrap();
        let expected = canonical_quads(parser.for_slice(&text).map(Result::unwrap));
        let input = Input::bytes("data", text.clone()).with_base(BASE);
        let graph = Reader::new().with_strict(true).read([input]).unwrap();
        assert_eq!(canonical_quads(graph.quads().iter()), expected, "{text}");
    }
}

/// The text is read in steps and then forgotten, and twice if its context comes last.
#[test]
fn a_long_graph_keeps_its_nodes_and_its_lines() {
    const COUNT: usize = 20_000;
    let context = r#""@context": {"@vocab": "urn:"}"#;
    let nodes: String = (0..COUNT)
        .map(|n| {
            format!(
                "{{\"@id\": \"_:s{}\", \"p\": {{\"q\": \"é{n}\"}}}},\r\n",
                n % 7
            )
        })
        .collect();
    let folder = Folder::empty();
    for (before, after) in [
        (format!("{context},"), String::new()),
        (String::new(), format!(",{context}")),
    ] {
        let document = |last: &str| format!("{{{before}\"@graph\": [{nodes}{last}]{after}}}");
        folder.write("data.jsonld", document("{}"));
        let from_file = folder.run("closure -r simple data.jsonld").ok();
        assert_eq!(from_file.lines().count(), 2 * COUNT);
        // `assert_eq` would print megabytes.
        assert!(folder.pipe(document("{}"), "closure -r simple").ok() == from_file);

        folder.write("data.jsonld", document(r#"{"@id": 1}"#));
        folder
            .run("closure data.jsonld")
            .fails(2, "data.jsonld:20001:9:");

        folder.write(
            "data.jsonld",
            document(r#"{"@id": "urn:x", "@type": "urn:A"}"#),
        );
        folder.write(
            "query.nt",
            "<urn:x> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <urn:A> .",
        );
        let proof = folder.run("entails --proof data.jsonld query.nt").ok();
        assert!(proof.contains("data.jsonld:20001"), "{proof}");
    }
}

#[test]
fn deep_nesting_needs_no_large_stack() {
    const DEPTH: usize = 9_000;
    let context =
        r#"{"@vocab": "urn:", "list": {"@container": "@list"}, "json": {"@type": "@json"}}"#;
    for (key, open, close, expected) in [
        (
            "p",
            r#"{"p": "#,
            r#", "@context": {"q": "urn:q"}}"#,
            DEPTH + 1,
        ),
        ("p", r#"{"@set": "#, "}", 1),
        ("list", "[", "]", 2 * DEPTH + 1),
        ("json", "[", "]", 1),
    ] {
        let (opened, closed) = (open.repeat(DEPTH), close.repeat(DEPTH));
        let text = format!(r#"{{"{key}": {opened}1{closed}, "@context": {context}}}"#);
        let thread = std::thread::Builder::new().stack_size(1 << 18);
        let reading = thread.spawn(move || Graph::parse(&text).unwrap().len());
        assert_eq!(reading.unwrap().join().unwrap(), expected, "{open}");
    }
}

/// Each file names the next twice, and changes a term so that no result can be used again.
#[test]
fn contexts_cannot_explode() {
    let folder = Folder::empty();
    for level in 0..40 {
        let next = format!("{}.jsonld", level + 1);
        let mut terms = Map::new();
        for n in 0..200 {
            terms.insert(format!("t{n}"), json!(format!("urn:{level}")));
        }
        let context = json!({"@context": [terms, next, terms, next]});
        folder.write(&format!("{level}.jsonld"), context.to_string());
    }
    folder.write("40.jsonld", r#"{"@context": {}}"#);
    folder
        .run("closure 0.jsonld")
        .fails(4, "the limit of 2,000,000");
}
