//! Snapshots of what people read. Their inputs are in `fixtures/` and `fixtures/messages/`.
//!
//! After a change of wording, `cargo insta review` shows each difference and updates the snapshot.

use crate::support::program::{Folder, Run, file_name, fixture_files, run_in_project};
use crate::support::text::chain;
use insta::assert_snapshot;

/// Commands with what they print, as a terminal shows them.
#[derive(Default)]
struct Transcript {
    text: String,
}

impl Transcript {
    fn record(&mut self, line: &str, run: &Run) {
        self.text += &format!("$ reason {line}\n{}\n\n", run.screen());
    }

    fn run(&mut self, folder: &Folder, line: &str) {
        self.record(line, &folder.run(line));
    }

    fn run_in_project(&mut self, line: &str) {
        self.record(line, &run_in_project(line));
    }
}

#[test]
fn proofs() {
    let folder = Folder::with_fixtures("messages/proofs");
    folder.write_fixture("chain.ttl", &(chain(30) + ":x a :C0 ."));
    let mut transcript = Transcript::default();
    transcript.run_in_project("entails --proof fixtures/crew.ttl fixtures/crew-yes.ttl");
    transcript.run(&folder, "entails --proof chain.ttl far.ttl");
    transcript.run(&folder, "entails --proof -r rdfcc seq.ttl equal.ttl");
    assert_snapshot!(transcript.text);
}

#[test]
fn each_kind_of_no() {
    let folder = Folder::with_fixtures("messages/not-entailed");
    let mut transcript = Transcript::default();
    transcript.run_in_project("entails fixtures/crew.ttl fixtures/crew-no.ttl");
    transcript.run_in_project("entails fixtures/crew.ttl fixtures/crew-typo.ttl");
    transcript.run(&folder, "entails data.ttl scheme.ttl");
    transcript.run(&folder, "entails -r rhodf+ data.ttl cases.ttl");
    assert_snapshot!(transcript.text);
}

#[test]
fn clashes() {
    let folder = Folder::with_fixtures("messages/clashes");
    let bad_dates: String = (0..10_000)
        .map(|n| format!(":x{n} :born '{n}'^^xsd:date .\n"))
        .collect();
    folder.write_fixture("dates.ttl", &bad_dates);
    let mut transcript = Transcript::default();
    transcript.run_in_project("check fixtures/clashes.ttl");
    transcript.run_in_project("check -r rdfcc --proof fixtures/closed.ttl");
    transcript.run_in_project("check -r rdfcc-bags fixtures/counts.ttl");
    transcript.run(&folder, "check dates.ttl");
    transcript.run(&folder, "check -r rdfcc list.ttl");
    transcript.run(&folder, "check types.ttl");
    transcript.run(&folder, "check list.ttl --rules rules.n3");
    assert_snapshot!(transcript.text);
}

#[test]
fn owl_answers() {
    let folder = Folder::with_fixtures("messages/owl");
    let mut transcript = Transcript::default();
    for line in [
        "entails -r owl-rl --proof family.ttl grandmother.ttl",
        "entails -r owl-rl family.ttl aunt.ttl",
        "check -r owl-rl family.ttl",
        "entails family.ttl grandmother.ttl",
    ] {
        transcript.run(&folder, line);
    }
    assert_snapshot!(transcript.text);
}

#[test]
fn owl_clashes() {
    let folder = Folder::with_fixtures("messages/owl-clashes");
    let mut transcript = Transcript::default();
    for path in fixture_files("messages/owl-clashes") {
        transcript.run(&folder, &format!("check -r owl-rl+ {}", file_name(&path)));
    }
    transcript.run(&folder, "check -r owl-rl --proof all-different.ttl");
    transcript.run(&folder, "check -r owl-rl --proof disjoint-classes.ttl");
    assert_snapshot!(transcript.text);
}

#[test]
fn axioms_as_queries() {
    let folder = Folder::with_fixtures("messages/axioms");
    let mut transcript = Transcript::default();
    for line in [
        "entails -r owl-rl --proof menu.ttl disjoint.ttl",
        "entails -r owl-rl --proof menu.ttl vegetarian.ttl",
        "entails -r owl-rl --max-cases 1 menu.ttl vegetarian.ttl",
        "entails -r owl-rl menu.ttl cheesy.ttl",
        "entails -r owl-rl menu.ttl declared.ttl",
    ] {
        transcript.run(&folder, line);
    }
    assert_snapshot!(transcript.text);
}

#[test]
fn unsatisfiable_classes() {
    let folder = Folder::with_fixtures("messages/axioms");
    let mut transcript = Transcript::default();
    for line in [
        "check --classes menu.ttl",
        "check --classes menu.ttl mistakes.ttl",
        "check --classes menu.ttl mistakes.ttl lunch.ttl",
        "closure --classify menu.ttl mistakes.ttl -o classified.nt",
        "check --classes -r rdfs menu.ttl",
    ] {
        transcript.run(&folder, line);
    }
    assert_snapshot!(transcript.text);
}

/// The files are piped in, so that their names give no hint of their format.
#[test]
fn bad_input() {
    let mut transcript = Transcript::default();
    for path in fixture_files("messages/bad-input") {
        let run = Folder::empty().pipe(std::fs::read(&path).unwrap(), "closure");
        transcript.record(&format!("closure < {}", file_name(&path)), &run);
    }
    assert_snapshot!(transcript.text);
}

#[test]
fn bad_rules() {
    let folder = Folder::with_fixtures("messages/bad-rules");
    let mut transcript = Transcript::default();
    for path in fixture_files("messages/bad-rules") {
        transcript.run(&folder, &format!("closure --rules {}", file_name(&path)));
    }
    assert_snapshot!(transcript.text);
}

#[test]
fn turtle_tables_and_differences() {
    let folder = Folder::with_fixtures("messages/output");
    let mut transcript = Transcript::default();
    for line in [
        "closure -r simple old.ttl --to turtle",
        "diff -r mrdf old.ttl new.ttl",
        "query -r mrdf old.ttl --results table --sparql SELECT*{:x?p?o}",
    ] {
        transcript.run(&folder, line);
    }
    assert_snapshot!(transcript.text);
}

#[test]
fn a_diff_with_its_causes() {
    let folder = Folder::with_fixtures("messages/diff");
    let mut transcript = Transcript::default();
    for options in [
        "--why",
        "--lost --why --json",
        "--lost --report github",
        "--lost --report junit",
        "--report markdown",
    ] {
        transcript.run(
            &folder,
            &format!("diff -r owl-rl {options} old.ttl new.ttl"),
        );
    }
    transcript.run(&folder, "diff --report junit old.ttl old.ttl");
    assert_snapshot!(transcript.text);
}

#[test]
fn help_and_rules() {
    let mut transcript = Transcript::default();
    transcript.run_in_project("--help");
    transcript.run_in_project("entails --help");
    transcript.run_in_project("fetch --help");
    transcript.run_in_project("rules");
    transcript.run_in_project("rules rhodf+");
    transcript.run_in_project("rules mrdf --to jena");
    assert_snapshot!(transcript.text);
}
