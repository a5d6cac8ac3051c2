//! A published tree of imports with its catalog, and the W3C tests of OWL that have imports.

use super::{rows, shared};
use crate::support::program::{Folder, run_in, words};

#[test]
#[ignore = "needs REASON_SHARED"]
fn nidm_is_read_through_its_catalog_and_its_one_unresolved_import_is_named() {
    const PROV: &str = "http://www.w3.org/ns/prov-o-20130430";
    let nidm = shared("owl/nidm");
    let line = "closure -r simple --sorted nidm-results/terms/nidm-results.owl";
    let follow = format!("{line} --imports");
    let unresolved = format!("this URL:\n  {PROV} (an import of nidm-results/terms/");
    run_in(&nidm, &words(&follow)).fails(2, &unresolved);

    let folder = Folder::with(&[("prov.ttl", "")]);
    let map = format!("--map={PROV}={}", folder.path("prov.ttl").display());
    let followed = run_in(&nidm, &[words(&follow), vec![&map]].concat()).ok();
    let imports = ["prv", "iao", "stato", "nfo", "crypto", "obi", "dc", "nlx"];
    let files = imports.map(|name| format!("imports/{name}_import.ttl"));
    let named = run_in(&nidm, &words(&format!("{line} {}", files.join(" "))));
    named.fails(0, &format!("is not followed ({PROV});"));
    assert_eq!(followed, named.stdout);
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn the_w3c_tests_with_imports_pass_through_a_map() {
    let mut tests = rows("w3c/owl2/INDEX.tsv");
    tests.retain(|test| test["imports"].contains('='));
    assert_eq!(tests.len(), 4);
    for test in tests {
        let (command, verdict) = match test["kind"].as_str() {
            "consistent" => ("check premise.rdf", "consistent"),
            "positive" => ("entails premise.rdf conclusion.rdf", "entailed"),
            kind => panic!("a test of the kind {kind} has imports"),
        };
        let folder = shared("w3c/owl2").join(&test["name"]);
        let line = format!("{command} -r owl-rl+ --imports");
        run_in(&folder, &words(&line)).fails(2, "an import of premise.rdf");
        let maps = words(&test["imports"]).join(" --map ");
        let output = run_in(&folder, &words(&format!("{line} --map {maps}"))).ok();
        assert_eq!(output.lines().next(), Some(verdict), "{}", test["name"]);
    }
}
