//! Exit statuses, options, and manners in a pipeline.

use crate::support::program::{Folder, Run, run_in, run_in_project};
use crate::support::text::{chain, json_triples, triples};
use std::process::Stdio;

#[test]
fn each_verdict_has_its_status() {
    let folder = Folder::with(&[
        ("data", ":A rdfs:subClassOf :B . :x a :A ."),
        ("bad", ":x a :B ; :p 'x'^^xsd:int ."),
        ("yes", "[] a :B ."),
        ("no", ":x a :C ."),
        ("empty", ""),
    ]);
    for (arguments, verdict, statuses) in [
        ("data yes", "entailed", [0, 1]),
        ("bad yes", "entailed", [0, 1]),
        ("data no", "not entailed", [1, 0]),
        ("bad no", "inconsistent", [3, 3]),
        ("data yes --max-triples 10", "unknown", [4, 4]),
        ("data empty --allow-empty", "entailed", [0, 1]),
    ] {
        for (not, status) in ["", "--not"].into_iter().zip(statuses) {
            let [text, json] =
                ["", "--json"].map(|json| folder.run(&format!("entails {arguments} {not} {json}")));
            assert_eq!(
                (text.stdout.lines().next(), text.status, json.status),
                (Some(verdict), status, status),
                "{arguments}"
            );
            assert_eq!(json.json()["verdict"], verdict);
        }
    }
    folder.run("entails data empty").fails(2, "--allow-empty");
    folder
        .run("entails data missing")
        .fails(2, "cannot read missing");
    folder
        .run("entails data yes -r rdfcc --strategy direct")
        .fails(2, "needs equality");
    assert_eq!(
        ["check data", "check bad", "diff data data", "diff data no"]
            .map(|line| folder.run(line).status),
        [0, 3, 0, 1]
    );
    folder
        .run("closure bad")
        .fails(0, "warning: the data is inconsistent");
    assert_eq!(folder.run("closure bad -q").stderr, "");
}

#[test]
fn options_choose_what_is_written() {
    let folder = Folder::with(&[("data", ":p rdfs:range :C . :x :p 'l' .")]);
    let closure = |options: &str| triples(&folder.run(&format!("closure data {options}")).ok());
    assert_eq!(closure("-r mrdf --inferred"), triples(""));
    assert_eq!(
        closure("-r mrdf --inferred --generalized"),
        triples("\"l\" rdf:type :C")
    );
    assert_eq!(
        closure("--inferred --no-trivial"),
        triples(":p rdf:type rdf:Property\n:C rdf:type rdfs:Class")
    );
    let tautology = [":x", "rdf:type", "rdfs:Resource"];
    assert!(closure("--axioms").contains(&tautology) && !closure("").contains(&tautology));
}

#[test]
fn output_keeps_each_spelling_and_adds_none() {
    let folder = Folder::with(&[(
        "data",
        ":p rdfs:subPropertyOf :q . :x :p '01'^^xsd:int . :y :p 1.0 .",
    )]);
    let derived = triples(
        &folder
            .run("closure data -r mrdf --datatypes all --inferred")
            .ok(),
    );
    assert_eq!(
        derived,
        triples(":x :q \"01\"^^xsd:int\n:y :q \"1.0\"^^xsd:decimal")
    );
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let data: String = (0..40_000)
        .map(|n| {
            format!(
                "_:x{} <urn:p{}> <urn:y{}> .\n",
                n * 7 % 9973,
                n % 5,
                n % 7919
            )
        })
        .collect();
    let schema = format!(
        "{} <urn:p0> rdfs:domain :C0 ; rdfs:subPropertyOf <urn:p1> . <urn:p1> rdfs:range [ rdfs:subClassOf :C1 ] .",
        chain(4)
    );
    let folder = Folder::with(&[("schema.ttl", &schema)]);
    folder.write("data.nt", data);
    for options in [
        "closure",
        "closure --stream",
        "closure -r rdfr --to turtle",
        "reduce",
    ] {
        let [one, two, seven] = [1, 2, 7].map(|threads| {
            folder
                .run(&format!("{options} data.nt schema.ttl -j {threads}"))
                .ok()
        });
        assert!(one == two && one == seven, "{options}");
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_a_no() {
    let folder = Folder::with(&[("data", &chain(300)), ("no", ":x a :C0 .")]);
    for (line, status) in [
        ("closure data", 0),
        ("closure data --stream", 0),
        ("entails data no", 1),
        ("diff data no", 1),
        ("query data --sparql ASK{?s<urn:p>?o}", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder
            .command(line)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(status), &b""[..]),
            "{line}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_status_2() {
    let folder = Folder::with(&[("data", &chain(3))]);
    for line in [
        "closure data",
        "closure data -o /dev/full",
        "entails data data",
        "check data",
        "rules",
    ] {
        let full = std::fs::File::create("/dev/full").unwrap();
        assert_eq!(
            folder
                .command(line)
                .stdout(full)
                .output()
                .unwrap()
                .status
                .code(),
            Some(2),
            "{line}"
        );
    }
}

#[test]
fn an_output_file_is_replaced_whole_or_not_at_all() {
    let folder = Folder::with(&[("data.ttl", &chain(50)), ("bad.ttl", ":a :p .")]);
    let before = folder.read("data.ttl");
    folder
        .run("closure bad.ttl -o data.ttl")
        .fails(2, "bad.ttl:2:7");
    folder
        .run("closure data.ttl --max-triples 500 -o data.ttl")
        .fails(4, "--stream");
    assert_eq!(folder.read("data.ttl"), before);
    folder.run("closure -r mrdf data.ttl -o data.ttl").ok();
    assert_eq!(
        folder
            .run("closure -r simple data.ttl")
            .ok()
            .lines()
            .count(),
        50 * 51 / 2
    );
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn the_time_limit_gives_unknown() {
    let folder = Folder::with(&[("query", ":a :p :b .")]);
    // Standard input stays open, so that only the limit can end the run.
    let (reader, _writer) = std::io::pipe().unwrap();
    let output = folder
        .command("entails - query --timeout 0.1")
        .stdin(reader)
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), &output.stdout[..]),
        (Some(4), &b"unknown\n"[..])
    );
}

#[test]
fn a_far_place_is_cheap_to_ask_about_and_refused_in_a_closure() {
    let folder = Folder::with(&[
        ("data", ":c rdf:_1000000000 :x ."),
        ("query", ":c rdf:_7 [] ."),
    ]);
    assert_eq!(folder.run("entails -r rdfcc data query").ok(), "entailed\n");
    folder
        .run("closure -r rdfcc data --max-triples 100000000")
        .fails(4, "rdf:_1000000000");
}

#[test]
fn json_has_the_documented_fields() {
    let fields = |line| {
        run_in_project(line)
            .json()
            .as_object()
            .unwrap()
            .keys()
            .cloned()
            .collect::<Vec<_>>()
            .join(" ")
    };
    let of_entails = "verdict regime complete incomplete_because mapping missing unmatched entailed_under clashes";
    assert_eq!(
        fields("entails --json fixtures/crew.ttl fixtures/crew-no.ttl"),
        of_entails
    );
    assert_eq!(
        fields("entails --json --proof fixtures/crew.ttl fixtures/crew-yes.ttl"),
        format!("{of_entails} proof")
    );
    assert_eq!(
        fields("check --json fixtures/clashes.ttl"),
        "verdict regime clashes"
    );
    let diff =
        run_in_project("diff --json -r mrdf fixtures/crew-yes.ttl fixtures/crew-no.ttl").json();
    assert_eq!(
        json_triples(&diff["removed"]),
        triples(":ann rdf:type :Person")
    );
    assert_eq!(
        json_triples(&diff["added"]),
        triples(":commands rdfs:domain :Person")
    );
}

fn sparql(data: &str, query: &str, results: &str) -> Run {
    let folder = Folder::with(&[("data", data)]);
    run_in(
        &folder.path(""),
        &[
            "query",
            "data",
            "-r",
            "rdfr",
            "--sparql",
            query,
            "--results",
            results,
        ],
    )
}

#[test]
fn sparql_answers_follow_the_entailment_regimes() {
    let data = ":p rdfs:range :C . :x :p 'l', :y, '01'^^xsd:int . :s a rdf:Statement .";
    assert_eq!(
        sparql(data, "SELECT ?m { ?m a :C }", "tsv").ok(),
        "?m\n<http://example.org/y>\n"
    );
    assert_eq!(
        sparql(data, "SELECT ?o { :s rdf:subject ?o }", "tsv").ok(),
        "?o\n"
    );
    assert_eq!(
        sparql(data, "ASK { :x :p 1 ; a rdfs:Resource }", "tsv").ok(),
        "true\n"
    );
    assert_eq!(sparql(data, "ASK { :x a :C }", "tsv").status, 1);
    assert_eq!(
        triples(&sparql(data, "CONSTRUCT { ?m :in :C } { ?m a :C }", "tsv").ok()),
        triples(":y :in :C")
    );
    assert!(triples(&sparql(data, "DESCRIBE :y", "tsv").ok()).contains(&[":y", "rdf:type", ":C"]));
}

#[test]
fn sparql_joins_by_value_and_binds_no_term_of_its_own() {
    let data = ":a :p 1, 5.50 . :b :q 01 . :s :r 1.50 {| :source :x |} . :s owl:sameAs :t . :a :on '2020-01-01'^^xsd:date .";
    for pattern in [
        ":a :p ?v . :b :q ?v",
        ":b :q ?v VALUES ?v { 1.0 }",
        "{ SELECT (MAX(?v) AS ?most) { :a :p ?v } } :a :p ?most",
        "?s :r ?o {| :source :x |}",
        "?r rdf:reifies <<( :t :r 1.5 )>>",
        ":a :on ?day FILTER (?day > '2019-01-01'^^xsd:date)",
        ":new a rdfs:Resource FILTER NOT EXISTS { ?x a rdfs:Resource FILTER (STRENDS(STR(?x), '/new')) }",
    ] {
        assert_eq!(
            sparql(data, &format!("ASK {{ {pattern} }}"), "tsv").stdout,
            "true\n",
            "{pattern}"
        );
    }
    assert!(
        sparql(data, "SELECT ?t { ?r rdf:reifies ?t }", "tsv")
            .ok()
            .contains("1.50")
    );
    sparql(data, "ASK { ?s foaf:name ?o }", "tsv")
        .fails(2, "add PREFIX foaf: <http://xmlns.com/foaf/0.1/>");
}

#[test]
fn a_rule_writes_its_own_spelling() {
    let folder = Folder::with(&[
        ("data", ":a :p :b . :c :z 1.0 ."),
        ("rules.n3", "{ ?x :p ?y } => { ?x :q '1'^^xsd:int } ."),
    ]);
    let derived = triples(
        &folder
            .run("closure data -r simple --datatypes all --rules rules.n3 --inferred")
            .ok(),
    );
    assert_eq!(derived, triples(":a :q \"1\"^^xsd:int"));
}

#[test]
fn a_diff_leaves_the_schema_out() {
    let folder = Folder::with(&[
        ("schema", ":A rdfs:subClassOf [ :on :p ] ."),
        ("old", ":x a :A . :y a :A ."),
        ("new", ":x a :A ."),
    ]);
    let diff = folder.run("diff old new --schema schema --json").json();
    assert!(
        json_triples(&diff["removed"])
            .iter()
            .all(|[_, p, _]| *p == "rdf:type"),
        "{diff}"
    );
}

#[test]
fn sparql_fetches_nothing_and_guards_spreadsheets() {
    let data = ":x :p '=1+1', -1 .";
    sparql(data, "SELECT * FROM <urn:other> { ?s ?p ?o }", "tsv").fails(2, "FROM is not supported");
    sparql(
        data,
        "SELECT * { SERVICE SILENT <urn:other> { ?s ?p ?o } }",
        "tsv",
    )
    .fails(2, "SERVICE is not supported");
    let [guarded, exact] =
        ["csv", "csv-exact"].map(|results| sparql(data, "SELECT ?o { :x :p ?o }", results));
    guarded.fails(0, "--results csv-exact");
    assert_eq!(
        [guarded.ok(), exact.ok()],
        ["o\r\n'=1+1\r\n-1\r\n", "o\r\n=1+1\r\n-1\r\n"]
    );
}

#[test]
fn the_program_describes_itself() {
    assert!(run_in_project("man").ok().contains("REASON ENTAILS"));
    assert!(
        run_in_project("completions bash")
            .ok()
            .contains("--shared-blank-nodes")
    );
    assert!(
        run_in_project("closure fixtures/crew.ttl --stats")
            .stderr
            .contains("7 triples")
    );
}
