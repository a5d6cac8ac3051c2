//! The W3C tests of JSON-LD to RDF, and published files with remote contexts.

use super::{assert_none, rows, shared};
use crate::support::program::{Run, run_in};
use crate::support::text::canonical_lines;
use serde_json::Value;
use std::path::PathBuf;

/// The tests that need an option that we do not offer, by that option.
const NOT_RUN: [(&str, &str); 4] = [
    (
        "a processor of JSON-LD 1.0, where 1.1 allows more or reads it otherwise",
        "c029 e026 e071 e115 e116 ep02 er21 er24 er32 er42 pi01 so01 tn01",
    ),
    (
        "produceGeneralizedRdf: a blank node as a predicate",
        "0118 e075",
    ),
    (
        "rdfDirection: a direction as a datatype or as a node",
        "di09 di10 di11 di12",
    ),
    (
        "expandContext: a context that the document does not name",
        "e077",
    ),
];

/// These have a term that is not well-formed, and expect its triple to be left out. We repair such a
/// term or refuse it, unless both `--strict` and `--skip-errors` are given.
const ILL_FORMED: &str = "e111 e112 li12 wf01 wf02 wf03 wf04 wf05 wf07";

/// These expect RDF 1.1, which has no place for the direction of a text. We keep it, as RDF 1.2 does.
const WITH_DIRECTION: &str = "di02 di04 di05 di06";

fn lists(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

struct Suite {
    folder: PathBuf,
    base: String,
    /// A `--map` for each file that can be a context.
    maps: Vec<String>,
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn the_w3c_tests_of_json_ld_to_rdf_pass() {
    let folder = shared("w3c/json-ld");
    let manifest = std::fs::read(folder.join("toRdf-manifest.jsonld")).unwrap();
    let manifest: Value = serde_json::from_slice(&manifest).unwrap();
    let tests = manifest["sequence"].as_array().unwrap();
    let suite = Suite::new(folder, manifest["baseIri"].as_str().unwrap());
    let mut failures = Vec::new();
    let mut count = 0;
    for test in tests {
        let name = test["@id"].as_str().unwrap().trim_start_matches("#t");
        if NOT_RUN.iter().any(|(_, names)| lists(names, name)) {
            assert!(test["option"].is_object(), "{name} needs no option");
            continue;
        }
        count += 1;
        if let Err(why) = suite.run(name, test) {
            failures.push(format!("{name}: {why}"));
        }
    }
    println!("json-ld toRdf: {} of {count}", count - failures.len());
    assert_none(&failures);
    assert_eq!((count, tests.len()), (447, 467));
}

impl Suite {
    fn new(folder: PathBuf, base: &str) -> Self {
        let mut maps = Vec::new();
        for subfolder in ["toRdf", "expand"] {
            let mut unvisited = vec![PathBuf::from(subfolder)];
            while let Some(path) = unvisited.pop() {
                let file = path.to_str().unwrap();
                if let Ok(entries) = folder.join(&path).read_dir() {
                    unvisited.extend(entries.map(|entry| path.join(entry.unwrap().file_name())));
                } else if file.ends_with(".jsonld") && !file.ends_with("-in.jsonld") {
                    maps.push(format!("--map={base}{file}={file}"));
                }
            }
        }
        let base = base.into();
        Self { folder, base, maps }
    }

    fn read(&self, test: &Value, options: &[&str]) -> Run {
        let file = test["input"].as_str().unwrap();
        let url = format!("{}{file}", self.base);
        let base = test["option"]["base"].as_str().unwrap_or(&url);
        let own_map = format!("--map={url}={file}");
        let mut arguments = vec!["closure", "-r", "simple", "--base", base, &own_map, file];
        arguments.extend(self.maps.iter().map(String::as_str));
        arguments.extend(["--to", "nquads"]);
        arguments.extend(options);
        run_in(&self.folder, &arguments)
    }

    fn run(&self, name: &str, test: &Value) -> Result<(), String> {
        let mut options = vec!["--strict", "--from", "jsonld"];
        if lists(ILL_FORMED, name) {
            options.push("--skip-errors");
        }
        let run = self.read(test, &options);
        if let Some(code) = test["expectErrorCode"].as_str() {
            let is_about_loading = run.stderr.contains("no local file");
            let has_line = run.stderr.contains(" | ");
            let is_right_error = if code == "loading remote context failed" {
                is_about_loading
            } else {
                has_line
            };
            if run.status == 2 && is_right_error {
                return Ok(());
            }
            return Err(format!("expected the error `{code}`: {run:?}"));
        }
        if run.status != 0 {
            return Err(run.stderr);
        }
        // Neither a repair nor the detection of the format may change a well-formed file.
        if !lists(ILL_FORMED, name) && self.read(test, &[]).stdout != run.stdout {
            return Err("it is read otherwise without --strict and --from".into());
        }
        let Some(result) = test["expect"].as_str() else {
            return Ok(());
        };
        let mut actual = run.stdout;
        if lists(WITH_DIRECTION, name) {
            actual = actual.replace("--ltr .", " .").replace("--rtl .", " .");
        }
        let expected = canonical_lines(std::fs::read(self.folder.join(result)).unwrap());
        if canonical_lines(&actual) == expected {
            Ok(())
        } else {
            Err(format!("expected {expected:#?}, got\n{actual}"))
        }
    }
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn published_files_are_read_with_a_copy_of_their_context() {
    let table = rows("jsonld/EXPECTED.tsv");
    assert!(table.len() >= 3);
    let folder = shared("jsonld");
    for row in table {
        let arguments = ["closure", "-r", "simple", &row["file"]];
        run_in(&folder, &arguments).fails(2, &row["context"]);
        let map = format!("--map={}={}", row["context"], row["copy"]);
        let triples = run_in(&folder, &[&arguments[..], &[&map]].concat()).ok();
        assert_eq!(
            triples.lines().count().to_string(),
            row["triples"],
            "{}",
            row["file"]
        );
    }
}
