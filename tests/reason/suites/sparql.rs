//! The W3C's SPARQL query evaluation tests, through the program.
//!
//! Results are compared as bags of rows, up to the labels of blank nodes. Where a query has ORDER BY,
//! the rows must also be in the expected order. The expected files spell one computed number in
//! several ways, such as `2` and `2.0` for a decimal. So a number in a column that AS makes is
//! compared by its datatype and its value. All other terms must be spelled as expected.

use super::manifest::{Manifest, Node};
use super::{assert_none, shared};
use crate::support::program::{Folder, Run, run_in};
use crate::support::text::{canonical, canonical_lines};
use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, Graph, Literal, NamedNode, NamedOrBlankNodeRef, Term, TermRef, Triple};
use sparesults::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput};
use std::collections::{BTreeMap, BTreeSet};

/// The folders of each version, and how many evaluation tests they have.
const VERSIONS: [(&str, usize); 2] = [("sparql10", 283), ("sparql11", 225)];

/// Of the entailment tests for OWL's RDF-based semantics, those that fail, and why.
const OWL_FAILURES: [(&str, &str); 2] = [
    (
        "sparqldl-11",
        "no rule gives a property the domain of its inverse as a range",
    ),
    (
        "sparqldl-12",
        "rdfs:Resource and a blank restriction are domains too, and it expects neither",
    ),
];

/// The tests whose expected results respell a number of their own data, which we never do.
const RESPELLED: [&str; 1] = ["cast-decimal"];

/// Every file of a test has its name below this.
const BASE: &str = "http://suite.invalid/";
const RESULT_SET: &str = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#";

type Outcome = Result<(), String>;
type Row = BTreeMap<String, Term>;

#[test]
#[ignore = "needs REASON_SHARED"]
fn every_evaluation_test_passes() {
    let mut failures = Vec::new();
    for (version, expected_count) in VERSIONS {
        let mut count = 0;
        for folder in shared("w3c/sparql").join(version).read_dir().unwrap() {
            let folder = folder.unwrap().path();
            if folder.ends_with("entailment") {
                continue;
            }
            for test in evaluation_tests(&Manifest::read(&folder)) {
                count += 1;
                if let Err(why) = run("simple", test) {
                    failures.push(format!("{} {}: {why}", folder.display(), test.name()));
                }
            }
        }
        println!("{version}: {count} tests");
        if count != expected_count {
            failures.push(format!("{version} has {count} tests, not {expected_count}"));
        }
    }
    assert_none(&failures);
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn the_entailment_tests_of_rdf_and_rdfs_pass() {
    let manifest = Manifest::read(&shared("w3c/sparql/sparql11/entailment"));
    let mut failures = Vec::new();
    let mut names = BTreeSet::new();
    for (listed, regime) in [("RDF", "rdf"), ("RDFS", "rdfs"), ("D", "rdfs")] {
        for test in evaluation_tests(&manifest).filter(|&test| lists(test, listed)) {
            names.insert(test.name());
            if let Err(why) = run(regime, test) {
                failures.push(format!("{} under {regime}: {why}", test.name()));
            }
        }
    }
    assert_none(&failures);
    assert_eq!(names.len(), 40);
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn the_entailment_tests_of_owl_pass_but_for_those_listed() {
    let manifest = Manifest::read(&shared("w3c/sparql/sparql11/entailment"));
    let mut surprises = Vec::new();
    let mut count = 0;
    for test in evaluation_tests(&manifest).filter(|&test| lists(test, "OWL-RDF-Based")) {
        count += 1;
        let known = OWL_FAILURES.iter().find(|(name, _)| *name == test.name());
        match (run("rdfs,owl-rl+", test), known) {
            (Ok(()), None) => {}
            (Err(_), Some((name, reason))) => println!("{name} fails: {reason}"),
            (Ok(()), Some((name, _))) => surprises.push(format!("{name} passes")),
            (Err(why), None) => surprises.push(format!("{}: {why}", test.name())),
        }
    }
    assert_none(&surprises);
    assert_eq!(count, 39);
}

fn evaluation_tests(manifest: &Manifest) -> impl Iterator<Item = Node<'_>> {
    let tests = manifest.root().get("entries").unwrap().items().into_iter();
    tests.filter(|test| test.get("type").unwrap().name() == "QueryEvaluationTest")
}

fn lists(test: Node<'_>, regime: &str) -> bool {
    let listed = test.get("action").unwrap().get("entailmentRegime").unwrap();
    listed.items().iter().any(|node| node.name() == regime)
}

fn run(regime: &str, test: Node<'_>) -> Outcome {
    let action = test.get("action").unwrap();
    let query_file = action.get("query").unwrap();
    let query = String::from_utf8(query_file.content()).unwrap();
    let data = dataset(action, &query);
    let folder = Folder::empty();
    folder.write("data.nq", &data);
    folder.write("query.rq", &query);
    let base = format!("{BASE}{}", query_file.text());
    let Run {
        status,
        stdout,
        stderr,
    } = folder.run(&format!(
        "query data.nq query.rq -r {regime} --graphs apart --base {base} --results xml"
    ));
    if status > 1 {
        return Err(stderr);
    }

    let result = test.get("result").unwrap();
    let is_table = stdout.starts_with("<?xml");
    let expected = match result.text().rsplit('.').next().unwrap() {
        "srx" => parse_rows(&result.content(), QueryResultsFormat::Xml),
        "srj" => parse_rows(&result.content(), QueryResultsFormat::Json),
        _ if is_table => rows_in_rdf(&read(test, result.text())),
        _ => {
            return expect(
                canonical_lines(stdout),
                canonical(read(test, result.text())),
            );
        }
    };
    let actual = parse_rows(stdout.as_bytes(), QueryResultsFormat::Xml);
    let words: Vec<_> = query
        .split(|c: char| c.is_whitespace() || c == ')')
        .collect();
    let is_computed = |name: &str| {
        let assigns =
            |pair: &[&str]| pair[0].eq_ignore_ascii_case("as") && pair[1].get(1..) == Some(name);
        RESPELLED.contains(&test.name()) || words.windows(2).any(assigns)
    };
    let compared = |mut rows: Vec<Row>| {
        // REDUCED may keep any number of copies.
        if test.get("resultCardinality").is_some() {
            rows.sort_by_key(|row| format!("{row:?}"));
            rows.dedup();
        }
        as_graph(rows, is_ordered(&query), is_computed)
    };
    expect(compared(actual), compared(expected))
}

fn expect(actual: BTreeSet<String>, expected: BTreeSet<String>) -> Outcome {
    if actual == expected {
        return Ok(());
    }
    let missing = Vec::from_iter(expected.difference(&actual));
    let extra = Vec::from_iter(actual.difference(&expected));
    Err(format!("missing {missing:#?}, extra {extra:#?}"))
}

/// Whether the outermost query has ORDER BY.
fn is_ordered(query: &str) -> bool {
    let after_patterns = query.rsplit('}').next().unwrap();
    after_patterns.to_uppercase().contains("ORDER BY")
}

/// The test's data in N-Quads. A file that the query's FROM names is a named graph too.
fn dataset(action: Node<'_>, query: &str) -> String {
    let mut quads = String::new();
    for file in action.all("data") {
        for triple in read(action, file.text()) {
            quads += &format!("{triple} .\n");
        }
    }
    let from_lines = query
        .lines()
        .filter(|line| line.trim_start().starts_with("FROM"));
    let mut named: BTreeSet<_> = from_lines
        .filter_map(|l| l.split(['<', '>']).nth(1))
        .collect();
    named.extend(action.all("graphData").map(Node::text));
    for file in named {
        for triple in read(action, file) {
            quads += &format!("{triple} <{BASE}{file}> .\n");
        }
    }
    quads
}

/// The triples of a `file` beside the manifest. No other file has its blank nodes.
fn read(near: Node<'_>, file: &str) -> Vec<Triple> {
    let base = format!("{BASE}{file}");
    let lines = run_in(
        near.folder(),
        &["closure", "-r", "simple", "--base", &base, file],
    )
    .ok();
    let mut nodes = BTreeMap::<String, BlankNode>::new();
    let mut apart =
        |node: &mut BlankNode| *node = nodes.entry(node.to_string()).or_default().clone();
    let mut triples = Vec::new();
    for triple in oxttl::NTriplesParser::new().for_slice(&lines) {
        let mut triple = triple.unwrap();
        if let oxrdf::NamedOrBlankNode::BlankNode(node) = &mut triple.subject {
            apart(node);
        }
        if let Term::BlankNode(node) = &mut triple.object {
            apart(node);
        }
        triples.push(triple);
    }
    triples
}

/// The answer to an ASK is a row of its own.
fn parse_rows(text: &[u8], format: QueryResultsFormat) -> Vec<Row> {
    match QueryResultsParser::from_format(format)
        .for_slice(text)
        .unwrap()
    {
        SliceQueryResultsParserOutput::Boolean(answer) => boolean_row(Literal::from(answer).into()),
        SliceQueryResultsParserOutput::Solutions(solutions) => {
            let cell =
                |(name, term): (&oxrdf::Variable, &Term)| (name.as_str().into(), term.clone());
            solutions
                .map(|row| row.unwrap().iter().map(cell).collect())
                .collect()
        }
    }
}

fn boolean_row(answer: Term) -> Vec<Row> {
    vec![[("-boolean".into(), answer)].into()]
}

/// The rows of a result set in the vocabulary of the SPARQL 1.0 tests, in their order.
fn rows_in_rdf(triples: &[Triple]) -> Vec<Row> {
    let graph: Graph = triples.iter().collect();
    let property = |name: &str| NamedNode::new_unchecked(format!("{RESULT_SET}{name}"));
    if let Some(answer) = graph.triples_for_predicate(&property("boolean")).next() {
        return boolean_row(answer.object.into());
    }
    let objects = |subject: &Term, name: &str| -> Vec<Term> {
        let subject = match subject {
            Term::BlankNode(node) => NamedOrBlankNodeRef::from(node),
            Term::NamedNode(iri) => iri.into(),
            _ => panic!("{subject} is no subject"),
        };
        let property = property(name);
        let found = graph.objects_for_subject_predicate(subject, &property);
        found.map(TermRef::into_owned).collect()
    };
    let text = |term: &Term| term.to_string().split('"').nth(1).unwrap().to_owned();

    let solution = property("solution");
    let solutions = graph.triples_for_predicate(&solution);
    let mut solutions: Vec<Term> = solutions.map(|triple| triple.object.into()).collect();
    solutions.sort_by_key(|row| {
        objects(row, "index")
            .first()
            .map(|n| text(n).parse::<u32>().unwrap())
    });
    let cell = |binding: &Term| {
        let name = text(&objects(binding, "variable")[0]);
        (name, objects(binding, "value").remove(0))
    };
    let row = |solution| objects(solution, "binding").iter().map(cell).collect();
    solutions.iter().map(row).collect()
}

/// The rows as a graph, so that the labels of blank nodes do not count.
fn as_graph(
    rows: Vec<Row>,
    is_ordered: bool,
    is_computed: impl Fn(&str) -> bool,
) -> BTreeSet<String> {
    let property = |name: &str| NamedNode::new_unchecked(format!("urn:{name}"));
    let mut triples = Vec::new();
    for (position, row) in (1..).zip(rows) {
        let node = BlankNode::default();
        // This also makes a row count that binds nothing.
        let position = Literal::from(if is_ordered { position } else { 0 });
        triples.push(Triple::new(node.clone(), property(""), position));
        for (name, term) in row {
            let term = if is_computed(&name) {
                by_value(term)
            } else {
                term
            };
            triples.push(Triple::new(node.clone(), property(&name), term));
        }
    }
    canonical(triples)
}

fn by_value(term: Term) -> Term {
    let Term::Literal(literal) = &term else {
        return term;
    };
    let is_number = [xsd::DECIMAL, xsd::FLOAT, xsd::DOUBLE].contains(&literal.datatype());
    match literal.value().parse::<f64>() {
        Ok(value) if is_number => {
            Literal::new_typed_literal(value.to_string(), literal.datatype()).into()
        }
        _ => term,
    }
}
