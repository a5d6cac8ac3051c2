//! Every format reads back as the graph that was written.

use crate::support::library::{graph, ntriples, plain_regime};
use crate::support::program::Folder;
use crate::support::random::pick;
use crate::support::seeds;
use crate::support::text::{canonical, canonical_lines};
use fastrand::Rng;
use rdfs_reason::Graph;
use rdfs_reason::unstable::{Cause, Syntax, WriteOptions};

const IRIS: &str = r":a :b.c :1 : :a\. :a\/b :%20 :é <urn:x:a&b'c> <http://example.org/?q=1#f> <xsd:a> rdf:nil rdf:type";
const PREDICATES: &str =
    ":p :p :b.c :é rdf:type rdf:first rdf:rest rdf:_1 <urn:x&y:1a> owl:p <xsd:a>";
const BLANKS: &str = "_:x _:1 _:_1 _:b1 _:a.b []";
const CHARACTERS: [&str; 18] = [
    "a", " ", "\\n", "\\r", "\\t", "\\\"", "'", "\\\\", "<", "&", "]]>", "é", "😀", "\\u2028",
    "\\u0085", "1", ".", "#",
];
const LITERALS: &str = r#"1 +01 -1.0 1e3 true "1"^^xsd:boolean "1."^^xsd:decimal "x"^^xsd:integer "<a>"^^rdf:XMLLiteral
    "{"^^rdf:JSON ""@en "x"@ar--rtl "\u0001" "\uFFFE""#;

fn object(random: &mut Rng, depth: u8) -> String {
    match random.u8(..if depth < 3 { 14 } else { 10 }) {
        0..4 => pick(random, &[IRIS, BLANKS]).into(),
        4..6 => pick(random, &[LITERALS]).into(),
        6..10 => {
            let text: String = (0..random.u8(..5))
                .map(|_| random.choice(CHARACTERS).unwrap())
                .collect();
            format!(
                "\"{text}\"{}",
                random.choice(["", "", "@en-gb", "^^:t"]).unwrap()
            )
        }
        10 => format!(
            "( {} {} )",
            object(random, depth + 1),
            object(random, depth + 1)
        ),
        11 if random.bool() => format!(
            "<<( {} :p {} )>>",
            pick(random, &[IRIS, BLANKS]),
            object(random, 3)
        ),
        _ => format!(
            "[ {} {} ]",
            pick(random, &[PREDICATES]),
            object(random, depth + 1)
        ),
    }
}

#[test]
fn every_format_reads_back_as_the_same_graph() {
    let (simple, mut refused) = (plain_regime("simple"), 0);
    for seed in seeds(800) {
        let mut random = Rng::with_seed(seed);
        let statement = |_| {
            format!(
                "{} {} {} .\n",
                pick(&mut random, &[IRIS, BLANKS]),
                pick(&mut random, &[PREDICATES]),
                object(&mut random, 0)
            )
        };
        let data: String = (0..seed % 6).map(statement).collect();
        let closure = rdfs_reason::closure(graph(&data), &simple).unwrap();
        let expected = canonical_lines(ntriples(&closure));
        for syntax in [
            Syntax::NTriples,
            Syntax::Turtle,
            Syntax::RdfXml,
            Syntax::JsonLd,
        ] {
            let mut bytes = Vec::new();
            if let Err(error) = closure.write(
                WriteOptions {
                    syntax,
                    sorted: seed % 2 == 0,
                    is_beside_input: true,
                },
                &mut bytes,
            ) {
                assert!(
                    matches!(error.cause_of(), Cause::Unwritable { .. }) && bytes.is_empty(),
                    "{error}"
                );
                assert!(
                    data.contains("<<(") || data.contains("\\u0001") || data.contains("\\uFFFE"),
                    "{error}"
                );
                refused += 1;
                continue;
            }
            let text = String::from_utf8(bytes).unwrap();
            let again = Graph::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert_eq!(
                canonical_lines(ntriples(&rdfs_reason::closure(again, &simple).unwrap())),
                expected,
                "{data}\n{text}"
            );
            match syntax {
                Syntax::Turtle => {
                    assert_eq!(
                        canonical(
                            oxttl::TurtleParser::new()
                                .for_slice(&text)
                                .map(Result::unwrap)
                        ),
                        expected
                    )
                }
                Syntax::NTriples if seed % 2 == 0 => assert!(text.lines().is_sorted(), "{text}"),
                _ => {}
            }
        }
    }
    assert!(refused > 0);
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
    folder
        .run("closure data.ttl -o out.trig")
        .fails(2, "cannot be written");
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
        assert_eq!(
            folder
                .run(&format!("closure -r simple --sorted {name}"))
                .ok(),
            expected
        );
    }
}
