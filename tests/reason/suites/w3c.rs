//! One runner for the W3C's suites of RDF.

use super::manifest::{Manifest, Node};
use super::{assert_none, shared};
use crate::support::program::run_in;
use crate::support::reports::Question;
use crate::support::text::{canonical_lines, canonical_quads};
use std::collections::BTreeSet;

/// Each suite's folder, and how many of its tests apply.
const SUITES: [(&str, usize); 17] = [
    ("rdf/rdf11/rdf-n-triples", 70),
    ("rdf/rdf11/rdf-n-quads", 87),
    ("rdf/rdf11/rdf-turtle", 313),
    ("rdf/rdf11/rdf-trig", 356),
    ("rdf/rdf11/rdf-xml", 166),
    ("rdf/rdf12/rdf-n-triples/syntax", 29),
    ("rdf/rdf12/rdf-n-triples/c14n", 41),
    ("rdf/rdf12/rdf-n-quads/syntax", 27),
    ("rdf/rdf12/rdf-n-quads/c14n", 41),
    ("rdf/rdf12/rdf-trig/syntax", 35),
    ("rdf/rdf12/rdf-trig/eval", 25),
    ("rdf/rdf12/rdf-turtle/syntax", 74),
    ("rdf/rdf12/rdf-turtle/eval", 29),
    ("rdf/rdf12/rdf-xml/eval", 31),
    ("rdf/rdf11/rdf-mt", 48),
    ("rdf/rdf11/rdf-mt/az-tests", 14),
    ("rdf/rdf12/rdf-semantics", 29),
];

type Outcome = Result<(), String>;

fn expect<T: PartialEq + std::fmt::Debug>(actual: T, expected: T) -> Outcome {
    if actual == expected {
        Ok(())
    } else {
        Err(format!("expected {expected:?}, got {actual:?}"))
    }
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn every_suite_passes() {
    let mut failures = Vec::new();
    for (suite, expected_count) in SUITES {
        let manifest = Manifest::read(&shared("w3c").join(suite));
        let base = manifest.root().get("assumedTestBase");
        let base = base.map_or("http://example.org/", Node::text);
        let mut count = 0;
        let mut passed = 0;
        for test in manifest.root().get("entries").unwrap().items() {
            count += 1;
            match run(test, base) {
                Ok(()) => passed += 1,
                Err(why) => failures.push(format!("{suite} {}: {why}", test.name())),
            }
        }
        println!("{suite}: {passed} of {count}");
        if count != expected_count {
            failures.push(format!("{suite} has {count} tests, not {expected_count}"));
        }
    }
    assert_none(&failures);
}

fn run(test: Node<'_>, base: &str) -> Outcome {
    match test.get("type").unwrap().name() {
        "PositiveEntailmentTest" => semantics(test).and_then(|follows| expect(follows, true)),
        "NegativeEntailmentTest" => semantics(test).and_then(|follows| expect(follows, false)),
        kind => syntax(test, kind, base),
    }
}

fn syntax(test: Node<'_>, kind: &str, base: &str) -> Outcome {
    let formats = ["NTriples", "NQuads", "Turtle", "Trig", "XML"];
    let format = formats
        .into_iter()
        .find(|name| kind.starts_with(&format!("Test{name}")))
        .expect(kind);
    let file = test.get("action").unwrap().text();
    let base = format!("{base}{file}");
    let closure = |more: &[&str]| {
        let start = [
            "closure", "-r", "simple", "--to", "nquads", "--base", &base, file,
        ];
        run_in(test.folder(), &[&start, more].concat())
    };
    let run = closure(&["--strict", "--from", format]);
    if kind.contains("Negative") {
        return expect(run.status, 2);
    }
    expect(run.status, 0).map_err(|_| run.stderr.clone())?;
    // Neither a repair nor the detection of the format may change a well-formed file.
    let detected = closure(&[]);
    if !detected.stderr.contains("If it is one bare node") {
        expect(&detected.stdout, &run.stdout)?;
    }
    if matches!(format, "NQuads" | "Trig") {
        let trig = run_in(
            test.folder(),
            &[
                "closure", "-r", "simple", "--to", "trig", "--base", &base, file,
            ],
        );
        let parser = oxttl::TriGParser::new().with_base_iri(&base).unwrap();
        let again = canonical_quads(parser.for_slice(&trig.stdout).map(Result::unwrap));
        expect(again, canonical_lines(&run.stdout))?;
    }
    let lines = |text: &str| text.lines().map(String::from).collect::<BTreeSet<_>>();
    match test.get("result").map(Node::content) {
        Some(result) if kind.ends_with("C14N") => {
            expect(lines(&run.stdout), lines(str::from_utf8(&result).unwrap()))
        }
        Some(result) => expect(canonical_lines(run.stdout), canonical_lines(result)),
        None => Ok(()),
    }
}

/// Whether the result follows. Inconsistent data entails every graph.
fn semantics(test: Node<'_>) -> Result<bool, String> {
    // The manifest of az-tests gives two files an extension that they do not have.
    let file = |name| {
        let file = test.get(name).unwrap().text();
        if test.folder().join(file).exists() {
            file.into()
        } else {
            file.replace(".nt", ".ttl")
        }
    };
    let datatypes = test
        .get("recognizedDatatypes")
        .map_or(Vec::new(), Node::items);
    let datatypes: Vec<_> = datatypes
        .into_iter()
        .map(Node::text)
        .chain(["none"])
        .collect();
    let options = [
        "-r",
        test.get("entailmentRegime").unwrap().text(),
        "--datatypes",
        &datatypes.join(","),
    ];
    if test.get("result").unwrap().text() == "false" {
        let run = run_in(
            test.folder(),
            &[&["check", &file("action")], &options[..]].concat(),
        );
        return if matches!(run.status, 0 | 3) {
            Ok(run.status == 3)
        } else {
            Err(run.stderr)
        };
    }
    let question = Question {
        folder: test.folder(),
        data_file: &file("action"),
        query_file: &file("result"),
        options: &options,
    };
    Ok(question.proved_verdict()? != "not entailed")
}
