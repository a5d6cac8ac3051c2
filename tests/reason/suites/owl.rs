//! The OWL regimes on listed cases, published ontologies, LUBM and W3C's conformance tests.

use super::cases::assert_hold_and_are_proved;
use super::{Row, assert_none, rows, shared};
use crate::oracle::closure::{Closure, View};
use crate::support::library::{graph, written};
use crate::support::program::{Run, run_in, words};
use crate::support::text::{Triples, triples};

const REGIMES: [&str; 2] = ["owl-rl", "owl-rl+"];

fn listed_cases() -> Vec<Row> {
    let cases = rows("cases/owl-rules.tsv");
    assert!(cases.len() >= 21);
    cases
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn the_naive_evaluator_gives_every_listed_verdict() {
    for case in listed_cases() {
        let [data, query] = ["data", "query"].map(|column| written(&graph(&case[column])));
        let closure = Closure::new(&case["regime"], &[], &data, &query, usize::MAX).unwrap();
        assert_eq!(closure.verdict(), case["verdict"], "{}", case["name"]);
    }
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn every_listed_case_holds_and_is_proved() {
    assert_hold_and_are_proved(&listed_cases());
}

/// This judges the judge, by sizes that another implementation found.
#[test]
#[ignore = "needs REASON_SHARED"]
fn the_naive_evaluator_gives_the_expected_sizes_of_the_small_ontologies() {
    let mut table = rows("owl/EXPECTED.tsv");
    table.retain(|row| row["stated"].parse::<usize>().unwrap() < 3000);
    assert!(!table.is_empty());
    for row in table {
        let files = &row["files"];
        let data = triples(&run_on_ontologies(&format!("closure -r simple {files}")).ok());
        let closure = Closure::new("owl-rl+", &[], &data, &Triples::new(), usize::MAX).unwrap();
        let size = closure.shown(View::NO_TRIVIAL).len();
        assert_eq!(size.to_string(), row["owl-rl+"], "{files}");
    }
}

fn run_on_ontologies(line: &str) -> Run {
    run_in(&shared("owl"), &words(line))
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn published_ontologies_have_the_expected_closure_sizes_and_no_clash() {
    let table = rows("owl/EXPECTED.tsv");
    assert!(table.len() >= 7);
    let mut failures = Vec::new();
    for row in table {
        for regime in REGIMES {
            let arguments = format!("{} --regime {regime}", row["files"]);
            let closure = run_on_ontologies(&format!("closure --no-trivial {arguments}")).ok();
            let size = closure.lines().count().to_string();
            if size != row[regime] {
                failures.push(format!("{arguments}: expected {}, got {size}", row[regime]));
            }
            let check = run_on_ontologies(&format!("check {arguments}"));
            if check.status != 0 {
                failures.push(format!("{arguments}: {}", check.screen()));
            }
        }
    }
    assert_none(&failures);
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn the_lubm_queries_have_their_answers() {
    let table = rows("owl/lubm-queries/EXPECTED.tsv");
    assert_eq!(table.len(), 14);
    let mut failures = Vec::new();
    for row in table {
        let (query, expected) = (&row["query"], &row["answers"]);
        let line = format!("query lubm-1.nt.xz -r owl-rl --sparql-file lubm-queries/{query}.rq");
        let count = run_on_ontologies(&line).ok().lines().skip(1).count();
        if count.to_string() != *expected {
            failures.push(format!("{query}: expected {expected} answers, got {count}"));
        }
    }
    assert_none(&failures);
}

/// Runs `command` on each W3C test of a `kind`, in both regimes, and expects the `verdict`.
struct Conformance {
    kind: &'static str,
    test_count: usize,
    command: &'static str,
    query_file: Option<&'static str>,
    verdict: &'static str,
}

impl Conformance {
    fn assert_passes(&self) {
        let mut tests = rows("w3c/owl2/INDEX.tsv");
        tests.retain(|test| test["kind"] == self.kind);
        assert_eq!(tests.len(), self.test_count);
        let mut failures = Vec::new();
        for test in &tests {
            let folder = shared("w3c/owl2").join(&test["name"]);
            for regime in REGIMES {
                let mut arguments = vec![self.command, "--regime", regime, "premise.rdf"];
                arguments.extend(imported_files(test));
                arguments.extend(self.query_file);
                let run = run_in(&folder, &arguments);
                if run.stdout.lines().next() != Some(self.verdict) {
                    failures.push(format!("{}, {regime}: {}", test["name"], run.screen()));
                }
            }
        }
        assert_none(&failures);
    }
}

/// The column `imports` has words of the form `URL=FILE`.
pub fn imported_files(test: &Row) -> Vec<&str> {
    let imports = test["imports"].split_whitespace();
    imports
        .filter_map(|import| Some(import.rsplit_once('=')?.1))
        .collect()
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn no_consistent_w3c_test_has_a_clash() {
    let conformance = Conformance {
        kind: "consistent",
        test_count: 226,
        command: "check",
        query_file: None,
        verdict: "consistent",
    };
    conformance.assert_passes();
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn no_negative_w3c_test_is_entailed() {
    let conformance = Conformance {
        kind: "negative",
        test_count: 9,
        command: "entails",
        query_file: Some("nonconclusion.rdf"),
        verdict: "not entailed",
    };
    conformance.assert_passes();
}
