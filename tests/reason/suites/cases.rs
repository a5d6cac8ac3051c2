//! Tables of small entailment cases, each with its verdict.

use super::{Row, assert_none, rows};
use crate::support::program::Folder;
use crate::support::reports::Question;

/// The program gives each case's verdict, with a proof that the checker accepts.
pub fn assert_hold_and_are_proved(cases: &[Row]) {
    let mut failures = Vec::new();
    for case in cases {
        let folder = Folder::with(&[("data.ttl", &case["data"]), ("query.ttl", &case["query"])]);
        let question = Question {
            folder: &folder.path(""),
            data_file: "data.ttl",
            query_file: "query.ttl",
            options: &["-r", &case["regime"]],
        };
        let actual = question.proved_verdict();
        let expected = &case["verdict"];
        if actual.as_ref() != Ok(expected) {
            failures.push(format!(
                "{}: expected {expected}, got {actual:?}",
                case["name"]
            ));
        }
    }
    assert_none(&failures);
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn every_listed_case_holds_and_is_proved() {
    let cases = rows("cases/entailment.tsv");
    assert!(cases.len() >= 90);
    assert_hold_and_are_proved(&cases);
}
