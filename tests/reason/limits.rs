//! A closure that explodes is refused, and the error names the axiom at fault.

use crate::support::program::Folder;

/// Axioms of the same kinds as the guilty ones, which give next to nothing.
const HARMLESS: &str = "
    :passport a owl:InverseFunctionalProperty . :ann :passport 7 . :anna :passport 7 .
    :above a owl:TransitiveProperty . :roof :above :wall . :wall :above :floor .";

/// Each closure has some hundreds of millions of triples, so the limit has to stop it early.
#[track_caller]
fn assert_blames(property: &str, kind: &str, fact: impl Fn(usize) -> String) {
    let facts: String = (0..20_000).map(fact).collect();
    let data = format!("{HARMLESS} :{property} a owl:{kind} .\n{facts}");
    let folder = Folder::with(&[("data.ttl", &data)]);
    let run = folder.run("closure -r owl-rl --max-triples 1000000 data.ttl -o closure.nt");
    for part in [property, kind, "--max-triples"] {
        run.fails(4, part);
    }
    let blames_another = run.stderr.contains("passport") || run.stderr.contains("above");
    assert!(!blames_another, "{}", run.stderr);
}

#[test]
fn one_bad_value_of_an_inverse_functional_property() {
    assert_blames("email", "InverseFunctionalProperty", |n| {
        format!(":person{n} :email '' .\n")
    });
}

#[test]
fn one_bad_subject_of_a_functional_property() {
    assert_blames("mother", "FunctionalProperty", |n| {
        format!(":unknown :mother :person{n} .\n")
    });
}

#[test]
fn a_long_chain_of_a_transitive_property() {
    assert_blames("precedes", "TransitiveProperty", |n| {
        format!(":day{n} :precedes :day{} .\n", n + 1)
    });
}

#[test]
fn a_diff_does_not_spell_out_names_that_are_equal_on_both_sides() {
    let names: String = (0..2000)
        .map(|n| format!(":alias{n} owl:sameAs :harbour .\n"))
        .collect();
    let more = format!("{names}:ann :knows :cy .");
    let folder = Folder::with(&[("old.ttl", &names), ("new.ttl", &more)]);
    let run = folder.run("diff -r rdfcc --max-triples 100000 old.ttl new.ttl");
    assert_eq!(run.status, 1, "{}", run.stderr);
    assert!(run.stdout.lines().all(|line| line.starts_with('+')));
}
