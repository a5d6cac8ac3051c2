use super::{proved_verdict, rows, shared};
use crate::support::program::Folder;

#[test]
#[ignore = "needs REASON_SHARED"]
fn every_listed_case_holds_and_is_proved() {
    let cases = rows(&shared("cases/entailment.tsv"));
    let failure = |row: &Vec<String>| {
        let [name, regime, data, query, expected] = &row[..] else {
            panic!("{row:?}")
        };
        let folder = Folder::with(&[("data.ttl", data), ("query.ttl", query)]);
        let verdict = proved_verdict(&folder.path(""), ["data.ttl", "query.ttl"], &["-r", regime]);
        (verdict.as_ref() != Ok(expected))
            .then(|| format!("{name}: expected {expected}, got {verdict:?}"))
    };
    assert_eq!(
        cases.iter().filter_map(failure).collect::<Vec<_>>(),
        [""; 0]
    );
    assert!(cases.len() >= 90);
}
