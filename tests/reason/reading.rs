//! Files as people have them.

use crate::support::library::ntriples;
use crate::support::program::Folder;
use crate::support::text::{canonical_lines, triples, with_prefixes};
use crate::support::{readers, seeds};
use fastrand::Rng;
use rdfs_reason::Graph;
use rdfs_reason::unstable::{Compression, compressed, put};

const DOCUMENTS: [&str; 4] = [
    "<http://e.org/a> <http://e.org/p> <http://e.org/b#c> .\n_:x.y\t<urn:p> \"a\\n\\u00E9\\\"é\"@EN-gb . # note\r\n\
     <http://e.org/a> <http://e.org/p> \"1\"^^<http://www.w3.org/2001/XMLSchema#string>.\n\
     _:x <urn:p> <<( _:x <urn:q> \"t\"@ar--rtl )>> .\n",
    "<urn:a> <urn:p> _:b <urn:g> .\n<urn:a> <urn:p> \"v\"^^<urn:t> _:g.\n<urn:\\u0061> <urn:p> <urn:o> .",
    "@prefix : <http://e.org/> .\nPREFIX e.x: <urn:x>\n@base <sub/> .\n:a a :B.c ; e.x:p <r>, 1, -2.5, 3e1, true ;; :q [ :r \
     ( :a 'x' \"\"\"y\n\"z\"\"\"^^:t ) ], () .\n[] :p _:l . [ :p :b\\-c%20 ] .\n:a :p :b ~ :r {| :q false |} . << :a :p 1 >> :q \"s\"@en .",
    "PREFIX : <urn:>\n:g { :a :p :b . :c :p 1 }\n{ :a :p [] . }\nGRAPH _:g { [ :p 2.0 ] } [] { :a :p :b }\n:a :p :c .",
];

/// A well-formed document after a few slips of the hand.
fn damaged(seed: u64) -> Vec<u8> {
    const SLIPS: &[u8] = b" \t\n\r<>\"'\\.,;:_#@^-+[](){}|~%0aeu/\xC3\xFF\x7F\x01";
    let mut random = Rng::with_seed(seed);
    let mut bytes = random.choice(DOCUMENTS).unwrap().as_bytes().to_vec();
    for _ in 0..random.u8(..4) {
        let at = random.usize(..=bytes.len());
        let end = bytes
            .len()
            .min(at + random.choice([0, 0, 1, 1, 3, 12, 999]).unwrap());
        bytes.splice(
            at..end,
            random.choice(SLIPS).copied().filter(|_| random.bool()),
        );
    }
    bytes
}

/// What fuzzing found.
const FOUND: [&[u8]; 1] = [b"VERSION \"\0\"\n<urn:s> <urn:p> <urn:o> ."];

#[test]
fn the_readers_agree_with_oxttl_on_damaged_files() {
    for bytes in seeds(3000).map(damaged).chain(FOUND.map(Vec::from)) {
        readers::parsers_agree(&bytes);
        readers::detection_agrees(&bytes);
        readers::repairs_are_safe(&bytes);
    }
}

fn lines(count: usize) -> String {
    (0..count)
        .map(|n| format!("_:s{} <urn:p> \"é{n}\" .\n", n / 3))
        .collect()
}

#[test]
fn blocks_do_not_show_in_the_result_or_in_line_numbers() {
    let (text, folder) = (lines(70_000), Folder::with(&[]));
    let long = format!(
        "_:s0 <urn:p> \"\"\"{}\"\"\" ; <urn:q> 1 .\n",
        "_:a <urn:p> _:b .\n".repeat(60_000)
    );
    let mixed = [&text, "@prefix : <urn:> .\n", &long, &text].concat();
    assert_eq!(Graph::parse(&mixed).unwrap().len(), 70_002);
    for ending in ["\n", "\r\n", "\r"] {
        folder.write("data.nt", text.replace('\n', ending));
        assert!(folder.run("closure -r simple data.nt").ok() == text);
        folder.write(
            "data.nt",
            format!("{text}_:a <urn:p> .\n").replace('\n', ending),
        );
        folder.run("closure data.nt").fails(2, "data.nt:70001:");
        folder.write(
            "data.ttl",
            format!("{mixed}_:a :p .\n").replace('\n', ending),
        );
        folder.run("closure data.ttl").fails(2, "data.ttl:200003:");
    }
}

fn packed(compression: Compression, bytes: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    compressed(Some(compression), &mut out, |out| put(bytes, out)).unwrap();
    out
}

const COMPRESSIONS: [Compression; 4] = [
    Compression::Gzip,
    Compression::Zstd,
    Compression::Bzip2,
    Compression::Xz,
];

#[test]
fn encoding_line_ends_compression_and_name_change_nothing() {
    let folder = Folder::with(&[(
        "clean.ttl",
        ":A rdfs:subClassOf :B .\n:é a :A ; :p \"ü 中 😀\" .",
    )]);
    let expected = folder.run("closure --sorted clean.ttl").ok();
    for syntax in ["ntriples", "turtle", "rdfxml", "jsonld"] {
        let text = folder
            .run(&format!("closure -r simple --to {syntax} clean.ttl"))
            .ok();
        let marked = format!("\u{FEFF}{text}");
        let mut variants: Vec<Vec<u8>> = vec![
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.trim_end().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into(),
        ];
        let (first, second) = text.as_bytes().split_at(40);
        variants.extend(
            COMPRESSIONS.map(|compression| {
                [packed(compression, first), packed(compression, second)].concat()
            }),
        );
        for (number, bytes) in variants.iter().enumerate() {
            for name in ["data", "data.nt", "data.owl", "data.jsonld.gz"] {
                folder.write(name, bytes);
                assert_eq!(
                    folder.run(&format!("closure --sorted {name}")).ok(),
                    expected,
                    "{syntax} {number} {name}"
                );
            }
        }
    }
}

#[test]
fn a_cut_off_archive_is_an_error() {
    for archive in COMPRESSIONS.map(|compression| packed(compression, lines(2000).as_bytes())) {
        for len in [8, archive.len() / 2, archive.len() - 1] {
            Folder::with(&[])
                .pipe(&archive[..len], "closure --skip-errors")
                .fails(2, "cut off");
        }
    }
}

fn rdf_xml(prologue: &str, content: &str) -> String {
    let namespaces =
        r#"xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://example.org/""#;
    format!("{prologue}<rdf:RDF {namespaces}>\n{content}\n</rdf:RDF>")
}

fn read(text: impl AsRef<[u8]>, options: &str) -> (crate::support::text::Triples, String) {
    let run = Folder::with(&[]).pipe(text, &format!("closure -r simple {options}"));
    let warnings = run.stderr.clone();
    (triples(&run.ok()), warnings)
}

#[test]
fn other_encodings_are_declared_or_named() {
    let latin = |text: String| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    let (expected, node) = (
        (triples(":a :p \"é\""), String::new()),
        r#"<rdf:Description rdf:about="&e;a" e:p="é"/>"#,
    );
    let prologue = "<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE rdf:RDF [<!ENTITY e 'http://example.org/'>]>";
    assert_eq!(read(latin(rdf_xml(prologue, node)), ""), expected);
    assert_eq!(
        read(latin(with_prefixes(":a :p 'é' .")), "--encoding latin1"),
        expected
    );
    Folder::with(&[])
        .pipe(latin(with_prefixes(":a :p 'é' .")), "closure")
        .fails(2, "--encoding");
}

#[test]
fn repairs_warn_and_strict_refuses_them() {
    let cases = [
        (with_prefixes("<http://example.org/a b> :p :o ."), ":a%20b :p :o"),
        (with_prefixes(":a :p 'x'@en_US ."), ":a :p \"x\"@en-us"),
        (with_prefixes(":a :p 'x'^^rdf:langString ."), ":a :p \"x\""),
        ("<http://example.org/a|b> <http://example.org/p> \"x\" .".into(), ":a%7Cb :p \"x\""),
        (rdf_xml("", r#"<e:C about="http://example.org/a"/>"#), ":a rdf:type :C"),
        (rdf_xml("", r#"<e:C rdf:about="http://example.org/a b"/>"#), ":a%20b rdf:type :C"),
        (r#"{"@id": "http://example.org/a b", "http://example.org/p": "x"}"#.into(), ":a%20b :p \"x\""),
        (
            r#"{"@id": "http://example.org/a", "http://example.org/p": {"@value": "x", "@language": "en_US"}}"#.into(),
            ":a :p \"x\"@en-us",
        ),
    ];
    for (text, expected) in cases {
        let (actual, warnings) = read(&text, "");
        assert_eq!(actual, triples(expected));
        assert!(
            warnings.starts_with("warning: <stdin>:"),
            "{text}: {warnings}"
        );
        Folder::with(&[])
            .pipe(&text, "closure --strict")
            .fails(2, "without --strict");
    }
}

#[test]
fn skipping_keeps_the_other_statements_and_counts() {
    let lines = "<urn:a> <urn:p> \"1\" .\n<urn:a> <urn:p> .\n<urn:a> <urn:p> \"open .\n<urn:a> <urn:p> \"2\" .\n";
    let nodes = r#"<rdf:Description rdf:about="urn:a" e:p="1"/><e:C rdf:ID="1"/><e:C rdf:nodeID="2"/><e:C/>"#;
    for text in [lines.into(), with_prefixes(lines), rdf_xml("", nodes)] {
        let (kept, warnings) = read(&text, "--skip-errors");
        assert!(
            kept.len() == 2 && warnings.contains("skipped 2 malformed statements"),
            "{kept:?} {warnings}"
        );
    }
    let folder = Folder::with(&[
        ("data.ttl", ":a :p :b ."),
        ("query.ttl", ":a :p :b . :a :p ."),
    ]);
    folder
        .run("entails --skip-errors data.ttl query.ttl")
        .fails(2, "query.ttl:2:");
}

#[test]
fn json_ld_and_embedded_rdf_are_read() {
    let json = r#"{"@context": {"@vocab": "http://example.org/", "list": {"@container": "@list"}}, "@id": "urn:g", "@graph":
        [{"@id": "urn:a", "list": [1], "p": {"@value": "x", "@language": "ar", "@direction": "rtl"}}]}"#;
    let turtle = with_prefixes("<urn:a> :list (1) ; :p 'x'@ar--rtl .");
    let closure = |text: &str| {
        ntriples(
            &rdfs_reason::closure(Graph::parse(text).unwrap(), &"simple".parse().unwrap()).unwrap(),
        )
    };
    assert_eq!(
        canonical_lines(closure(json)),
        canonical_lines(closure(&turtle))
    );
    let svg = format!(
        "<svg xmlns='urn:svg'><metadata>{}</metadata></svg>",
        rdf_xml("", "<e:C rdf:about='urn:a'/>")
    );
    assert_eq!(read(svg, "").0, triples("<urn:a> rdf:type :C"));
}

#[test]
fn a_bad_turtle_statement_takes_no_good_one_with_it() {
    for bad in [":a :p \"\"\"x\"\" .", ":a :p :b", "@prefix e: <urn:e>"] {
        let (kept, warnings) = read(
            with_prefixes(&format!("{bad}\n:b :p :c .\n:d :p :e .")),
            "--skip-errors",
        );
        assert!(
            kept == triples(":b :p :c\n:d :p :e") && warnings.contains("skipped 1 "),
            "{bad}: {kept:?} {warnings}"
        );
    }
}

#[test]
fn rdf_xml_loses_no_attribute_in_silence() {
    let document = |content: &str| {
        rdf_xml(
            "",
            &format!("<e:C rdf:about='urn:a'/><e:C rdf:about='urn:b'>{content}</e:C>"),
        )
    };
    assert!(
        read(document("<e:p rdf:type='urn:T'/>"), "")
            .0
            .is_superset(&triples("<urn:b> :p _:b1\n_:b1 rdf:type <urn:T>"))
    );
    for (content, message) in [
        ("<e:p rdf:about='urn:c'/>", "has no rdf:about"),
        (
            "<e:p><e:C rdf:resource='urn:c'/></e:p>",
            "has no rdf:resource",
        ),
        (
            "<e:p rdf:parseType='Resource' e:q='1'/>",
            "may not have `e:q`",
        ),
        (
            "<e:p rdf:parseType='Triple'><e:C/></e:p>",
            "needs rdf:version",
        ),
        ("<e:p rdf:type='urn:T'>text</e:p>", "text"),
        ("<e:p><e:C/><e:C/></e:p>", "holds one node"),
        ("<e:p colour='red'/>", "`colour` has no namespace"),
    ] {
        Folder::with(&[])
            .pipe(document(content), "closure")
            .fails(2, message);
        assert_eq!(
            read(document(content), "--skip-errors").0,
            triples("<urn:a> rdf:type :C")
        );
    }
}

#[test]
fn json_ld_names_what_gives_no_triple() {
    let context = r#""@context": {"p": "http://example.org/p"}, "@id": "urn:a", "p": "kept""#;
    for (more, options, warning) in [
        (
            r#""draft": {"@id": "urn:a", "p": "dropped"}"#,
            "",
            "`draft` gives no triple",
        ),
        (
            r#""@Graph": {"@id": "urn:a", "p": "dropped"}"#,
            "",
            "`@Graph` gives no triple",
        ),
        (r#""@graph": {"@id": 5}"#, "--skip-errors", "skipped 1 "),
    ] {
        let (kept, warnings) = read(format!("{{{context}, {more}}}"), options);
        assert!(
            kept == triples("<urn:a> :p \"kept\"") && warnings.contains(warning),
            "{more}: {kept:?} {warnings}"
        );
    }
}

#[test]
fn deep_nesting_works_up_to_its_limit() {
    let nested = |depth: usize| {
        let wrap = |open: &str, inside: &str, close: &str| {
            [&open.repeat(depth), inside, &close.repeat(depth)].concat()
        };
        [
            with_prefixes(&format!(":a :p {} .", wrap("[ :p ", "1", " ]"))),
            with_prefixes(&format!(":a :p {} .", wrap("( ", "1", " )"))),
            format!(
                "<urn:a> <urn:p> {} .",
                wrap("<<( <urn:a> <urn:p> ", "<urn:b>", " )>>")
            ),
            rdf_xml(
                "",
                &format!(
                    "<e:C>{}</e:C>",
                    wrap("<e:p rdf:parseType='Resource'>", "", "</e:p>")
                ),
            ),
            wrap("{\"urn:p\": ", "1", "}"),
        ]
    };
    for (within, beyond) in nested(9_990).iter().zip(nested(10_010)) {
        assert!(!Folder::with(&[]).pipe(within, "closure").ok().is_empty());
        Folder::with(&[]).pipe(beyond, "closure").fails(4, "10,000");
    }
}

#[test]
fn entities_cannot_explode_or_fetch() {
    let levels: String = (1..30)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
        .collect();
    let run = |entities: &str| {
        Folder::with(&[]).pipe(
            rdf_xml(
                &format!("<!DOCTYPE rdf:RDF [{entities}]>"),
                "<e:C e:p='&e29;'/>",
            ),
            "closure",
        )
    };
    run(&format!("<!ENTITY e0 'ha'>{levels}")).fails(4, "entities expand past the limit");
    run("<!ENTITY e29 SYSTEM 'other.xml'>").fails(2, "never fetched");
}

#[test]
fn blank_nodes_of_two_files_stay_apart_unless_shared() {
    let folder = Folder::with(&[
        ("a.ttl", "_:x :p 1 . _:b1 :p [] ."),
        ("b.ttl", "_:x :p 1 . _:y :p 2 ."),
    ]);
    let subjects = |options| {
        let closure = triples(
            &folder
                .run(&format!("closure -r simple a.ttl b.ttl {options}"))
                .ok(),
        );
        assert!(closure.iter().all(|[s, _, o]| s != o));
        closure.iter().map(|[s, ..]| *s).collect::<Vec<_>>()
    };
    assert_eq!(subjects(""), ["_:b1", "_:x", "_:x_3", "_:y"]);
    assert_eq!(subjects("--shared-blank-nodes"), ["_:b1", "_:x", "_:y"]);
}

#[test]
fn a_query_shares_the_base_of_the_data() {
    let folder = Folder::with(&[
        ("data.ttl", "<#a> :p <b> ."),
        ("query.ttl", "<#a> :p <b> ."),
    ]);
    assert_eq!(folder.run("entails data.ttl query.ttl").ok(), "entailed\n");
    assert_eq!(folder.run("diff data.ttl query.ttl").ok(), "");
    assert!(
        folder
            .run("closure data.ttl --to turtle")
            .ok()
            .contains("<#a> :p <b> .")
    );
}

/// Our readers work around these. When one changes, the workaround may be able to go.
#[test]
fn what_we_rely_on_in_oxttl() {
    let parse = |text: &str| {
        oxttl::TurtleParser::new()
            .for_slice(text)
            .collect::<Result<Vec<_>, _>>()
    };
    assert!(parse("\u{FEFF}<urn:a> <urn:p> 1 .").is_err());
    assert_ne!(
        parse("[] <urn:p> 1 .").unwrap(),
        parse("[] <urn:p> 1 .").unwrap()
    );
    assert_eq!(
        parse("<urn:a> <urn:p> 'x'@EN .").unwrap()[0]
            .object
            .to_string(),
        "\"x\"@en"
    );
    let long = format!("<urn:a> <urn:p> '{}' .", "x".repeat(17 << 20));
    assert!(
        oxttl::TurtleParser::new()
            .for_reader(long.as_bytes())
            .any(|triple| triple.is_err())
    );
    assert_eq!(Graph::parse(&long).unwrap().len(), 1);
}
