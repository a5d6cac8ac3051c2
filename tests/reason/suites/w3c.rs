//! One runner for all the W3C suites.

use super::manifest::{Manifest, Node};
use super::{proved_verdict, shared};
use crate::support::program::run_in;
use crate::support::text::{canonical, canonical_lines};
use oxrdf::{BlankNode, Literal, NamedNode, Triple};
use sparesults::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput};
use std::collections::BTreeSet;

/// Each suite's folder, and how many of its tests apply.
const SUITES: [(&str, usize); 13] = [
    ("rdf/rdf11/rdf-n-triples", 70),
    ("rdf/rdf11/rdf-n-quads", 87),
    ("rdf/rdf11/rdf-turtle", 313),
    ("rdf/rdf11/rdf-trig", 356),
    ("rdf/rdf11/rdf-xml", 166),
    ("rdf/rdf12/rdf-n-triples/syntax", 29),
    ("rdf/rdf12/rdf-n-triples/c14n", 41),
    ("rdf/rdf12/rdf-turtle/syntax", 74),
    ("rdf/rdf12/rdf-turtle/eval", 29),
    ("rdf/rdf11/rdf-mt", 48),
    ("rdf/rdf11/rdf-mt/az-tests", 14),
    ("rdf/rdf12/rdf-semantics", 29),
    ("sparql/sparql11/entailment", 40),
];

/// The tests that fail in a dependency, with the reason. One that passes must leave this list.
const KNOWN_FAILURES: [(&str, &str); 0] = [];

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
    let mut problems = Vec::new();
    for (suite, size) in SUITES {
        let manifest = Manifest::read(&shared("w3c").join(suite));
        let base = manifest
            .root()
            .get("assumedTestBase")
            .map_or("http://example.org/", Node::text);
        let tests = manifest.root().get("entries").unwrap().items();
        let outcomes: Vec<_> = tests
            .into_iter()
            .filter_map(|test| Some((test.name(), run(test, base)?)))
            .collect();
        println!(
            "{suite}: {} of {}",
            outcomes
                .iter()
                .filter(|(_, outcome)| outcome.is_ok())
                .count(),
            outcomes.len()
        );
        problems.extend(
            expect(outcomes.len(), size)
                .err()
                .map(|count| format!("{suite}: tests: {count}")),
        );
        for (name, outcome) in outcomes {
            match (
                outcome,
                KNOWN_FAILURES.iter().find(|(known, _)| *known == name),
            ) {
                (Err(why), None) => problems.push(format!("{suite} {name}: {why}")),
                (Ok(()), Some((_, why))) => {
                    problems.push(format!("{suite} {name} passes, but is listed: {why}"))
                }
                _ => {}
            }
        }
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

/// `None` for a test of a regime that we do not have.
fn run(test: Node<'_>, base: &str) -> Option<Outcome> {
    match test.get("type").unwrap().name() {
        "QueryEvaluationTest" => sparql(test),
        "PositiveEntailmentTest" => Some(semantics(test).and_then(|follows| expect(follows, true))),
        "NegativeEntailmentTest" => {
            Some(semantics(test).and_then(|follows| expect(follows, false)))
        }
        kind => Some(syntax(test, kind, base)),
    }
}

fn syntax(test: Node<'_>, kind: &str, base: &str) -> Outcome {
    let formats = ["NTriples", "NQuads", "Turtle", "Trig", "XML"];
    let format = formats
        .into_iter()
        .find(|name| kind.starts_with(&format!("Test{name}")))
        .expect(kind);
    let file = test.get("action").unwrap().text();
    let closure = |more: &[&str]| {
        run_in(
            test.folder(),
            &[
                &[
                    "closure",
                    "-r",
                    "simple",
                    "--base",
                    &format!("{base}{file}"),
                    file,
                ],
                more,
            ]
            .concat(),
        )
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
    proved_verdict(test.folder(), [&file("action"), &file("result")], &options)
        .map(|verdict| verdict != "not entailed")
}

fn sparql(test: Node<'_>) -> Option<Outcome> {
    let action = test.get("action").unwrap();
    let listed: Vec<_> = action
        .get("entailmentRegime")
        .unwrap()
        .items()
        .into_iter()
        .map(Node::name)
        .collect();
    let regimes = [("RDF", "rdf"), ("RDFS", "rdfs"), ("D", "rdfs")]
        .into_iter()
        .filter(|(name, _)| listed.contains(name));
    let [data, query] = ["data", "query"].map(|name| action.get(name).unwrap().text());
    let outcomes = regimes.map(|(_, regime)| {
        let run = run_in(
            test.folder(),
            &[
                "query",
                data,
                "--sparql-file",
                query,
                "-r",
                regime,
                "--results",
                "xml",
            ],
        );
        expect(run.status < 2, true).map_err(|_| run.stderr)?;
        expect(
            answers(run.stdout.as_bytes()),
            answers(&test.get("result").unwrap().content()),
        )
    });
    outcomes.reduce(Result::and)
}

/// The solutions as a graph, so that their order and their blank node labels do not count.
fn answers(xml: &[u8]) -> BTreeSet<String> {
    let property = |name: &str| NamedNode::new_unchecked(format!("urn:{name}"));
    match QueryResultsParser::from_format(QueryResultsFormat::Xml)
        .for_slice(xml)
        .unwrap()
    {
        SliceQueryResultsParserOutput::Boolean(answer) => [answer.to_string()].into(),
        SliceQueryResultsParserOutput::Solutions(solutions) => {
            canonical(solutions.flat_map(|solution| {
                let (row, solution) = (BlankNode::default(), solution.unwrap());
                let cells = solution.iter().map(|(name, term)| {
                    Triple::new(row.clone(), property(name.as_str()), term.clone())
                });
                cells
                    .chain([Triple::new(row.clone(), property(""), Literal::from(true))])
                    .collect::<Vec<_>>()
            }))
        }
    }
}
