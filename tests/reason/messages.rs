//! What people read.

use crate::support::program::{Folder, run_in_project};
use crate::support::text::chain;
use insta::assert_snapshot;

/// Each command with what it prints.
fn session(files: &[(&str, &str)], lines: &[&str]) -> String {
    let folder = Folder::with(files);
    let run = |line| {
        if files.is_empty() {
            run_in_project(line)
        } else {
            folder.run(line)
        }
    };
    lines
        .iter()
        .map(|line| format!("$ reason {line}\n{}\n\n", run(line).screen()))
        .collect()
}

#[test]
fn proofs() {
    let chain = chain(30);
    let files = [
        ("chain.ttl", &*format!("{chain}:x a :C0 .")),
        ("far.ttl", ":x a :C30, :C29 ."),
        (
            "seq.ttl",
            ":s a rdf:Seq ;\n rdf:_2 :a, :b .\n:b :size '01'^^xsd:int .",
        ),
        ("equal.ttl", ":a :size 1 . :s rdf:_1 [] ."),
    ];
    assert_snapshot!(
        session(
            &[],
            &["entails --proof fixtures/crew.ttl fixtures/crew-yes.ttl"]
        ) + &session(
            &files,
            &[
                "entails --proof chain.ttl far.ttl",
                "entails --proof -r rdfcc seq.ttl equal.ttl"
            ]
        )
    );
}

#[test]
fn each_kind_of_no() {
    let files = [
        ("data.ttl", ":x a :B ; :knows :y . :A rdfs:subClassOf :A ."),
        ("scheme.ttl", "<https://example.org/x> :Knows :y ."),
        ("cases.ttl", ":A rdfs:subClassOf _:c . _:y a _:c ."),
    ];
    assert_snapshot!(
        session(
            &[],
            &[
                "entails fixtures/crew.ttl fixtures/crew-no.ttl",
                "entails fixtures/crew.ttl fixtures/crew-typo.ttl"
            ]
        ) + &session(
            &files,
            &[
                "entails data.ttl scheme.ttl",
                "entails -r rhodf+ data.ttl cases.ttl"
            ]
        )
    );
}

#[test]
fn clashes() {
    let dates: String = (0..10_000)
        .map(|n| format!(":x{n} :born '{n}'^^xsd:date .\n"))
        .collect();
    let files = [
        ("dates.ttl", &*dates),
        (
            "list.ttl",
            ":l rdf:first 1 .\n:l rdf:first 2 .\n:c a rdf:Bag, rdf:Seq .",
        ),
        (
            "types.ttl",
            "xsd:decimal rdfs:subClassOf xsd:integer .\n:v a xsd:date, xsd:string .\nxsd:int a xsd:boolean .",
        ),
        ("rules.n3", "{ ?x a rdf:Bag } => false ."),
    ];
    let of_fixtures = [
        "check fixtures/clashes.ttl",
        "check -r rdfcc --proof fixtures/closed.ttl",
        "check -r rdfcc-bags fixtures/counts.ttl",
    ];
    let lines = [
        "check dates.ttl",
        "check -r rdfcc list.ttl",
        "check types.ttl",
        "check list.ttl --rules rules.n3",
    ];
    assert_snapshot!(session(&[], &of_fixtures) + &session(&files, &lines));
}

#[test]
fn bad_input() {
    let inputs = [
        "<urn:a> <urn:p> <urn:b> .\n<urn:a> <urn:p> \"open .\n",
        "@prefix : <urn:> .\n:a foaf:name 'Ann' .",
        "@prefix : <urn:> .\n:a :p :b\n:c :p :d .",
        "@prefix : <urn:> .\n:a :p '\u{1B}[31m' :oops .",
        "<!DOCTYPE html><html><body>Not found</body></html>",
        "<Ontology xmlns='http://www.w3.org/2002/07/owl#'></Ontology>",
        "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>\n<rdf:Description>\n</rdf:RDF>",
        "{\"@context\": \"https://example.org/context\", \"name\": \"Ann\"}",
        "{\"name\": \"Ann\"}",
        "name,age\nAnn,40\n",
    ];
    assert_snapshot!(
        inputs
            .map(|input| Folder::with(&[]).pipe(input, "closure").screen())
            .join("\n\n")
    );
}

#[test]
fn bad_rules() {
    let rules = [
        "{ ?x :p ?y } => { ?x :q ?z } .",
        "{ ?x :p ?y } => { ?x :q _:new } .",
        "{ ?x <http://www.w3.org/2000/10/swap/math#lessThan> 3 } => { ?x a :Small } .",
        "{ ?x :p { ?x :q ?y } } => { ?x :q ?y } .",
        "# nothing",
    ];
    let screen = |rule| {
        Folder::with(&[("rules.n3", rule)])
            .run("closure --rules rules.n3")
            .screen()
    };
    assert_snapshot!(rules.map(screen).join("\n\n"));
}

#[test]
fn turtle_tables_and_differences() {
    let files = [
        (
            "old.ttl",
            ":A rdfs:subClassOf :B, [ :on :p ; :of ( 1 'two'@en ) ] ; rdfs:comment 'one\\ntwo' . :x a :A .",
        ),
        (
            "new.ttl",
            ":A rdfs:subClassOf [ :on :p ; :of ( 1 'two'@en ) ] ; rdfs:comment 'one\\ntwo' . :x a :A, :C .",
        ),
    ];
    let lines = [
        "closure -r simple old.ttl --to turtle",
        "diff -r mrdf old.ttl new.ttl",
        "query -r mrdf old.ttl --results table --sparql SELECT*{:x?p?o}",
    ];
    assert_snapshot!(session(&files, &lines));
}

#[test]
fn help_and_rules() {
    assert_snapshot!(session(
        &[],
        &[
            "--help",
            "entails --help",
            "rules",
            "rules rhodf+",
            "rules mrdf --to jena"
        ]
    ));
}
