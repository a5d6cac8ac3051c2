//! Holds the program's JSON reports to the proof checker.

use super::program::run_in;
use super::text::{Triple, Triples, replaced, short, triples};
use crate::oracle::proof::{Checker, Step};
use serde_json::Value;
use std::path::Path;

/// A call of `reason entails` in a folder.
pub struct Question<'a> {
    pub folder: &'a Path,
    pub data_file: &'a str,
    pub query_file: &'a str,
    pub options: &'a [&'a str],
}

impl Question<'_> {
    /// The verdict, which both strategies must give and prove.
    pub fn proved_verdict(&self) -> Result<String, String> {
        let entails = |more: &[&str]| {
            let start = ["entails", "--allow-empty", self.data_file, self.query_file];
            run_in(self.folder, &[&start, self.options, more].concat())
        };
        let plain = entails(&[]);
        let verdict = plain.stdout.lines().next().ok_or(plain.stderr)?;
        let data = self.stated(self.data_file);
        let query = self.stated(self.query_file);
        for strategy in ["auto", "closure"] {
            let report = entails(&["--json", "--proof", "--strategy", strategy]).json();
            if report["verdict"] != verdict {
                let other = &report["verdict"];
                return Err(format!(
                    "{verdict}, but with a proof and {strategy}: {other}"
                ));
            }
            check_proof(&report, &data, &query)?;
        }
        Ok(verdict.into())
    }

    fn stated(&self, file: &str) -> Triples {
        triples(&run_in(self.folder, &["closure", "-r", "simple", file]).ok())
    }
}

/// Checks each step, and that an entailed query is among the steps under the reported mapping.
fn check_proof(report: &Value, data: &Triples, query: &Triples) -> Result<(), String> {
    let steps = report["proof"].as_array().ok_or("no proof")?;
    let steps: Vec<_> = steps.iter().map(step).collect();
    if report["verdict"] == "inconsistent" && steps.is_empty() {
        return Err("the clash is not proved".into());
    }
    let mut goals = Triples::new();
    if report["verdict"] == "entailed" {
        let image = |term| report["mapping"][term].as_str().map_or(term, short);
        for triple in query {
            goals.insert(triple.map(|term| replaced(term, &image)));
        }
    }
    let regime = report["regime"].as_str().unwrap();
    Checker::new(regime, &[], data, query).check(&steps, &goals)
}

fn step(json: &Value) -> Step {
    Step {
        triple: triple(&json["triple"]),
        is_negated: json["negated"] == true,
        rule: json["rule"].as_str().unwrap().into(),
        premises: serde_json::from_value(json["premises"].clone()).unwrap(),
        discharges: json.get("discharges").map_or(Vec::new(), |positions| {
            serde_json::from_value(positions.clone()).unwrap()
        }),
    }
}

fn triple(json: &Value) -> Triple {
    [0, 1, 2].map(|position| short(json[position].as_str().unwrap()))
}
