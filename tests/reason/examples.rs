//! The fixtures and examples do what the docs say.

use crate::support::library::{entails, is_consistent, plain_reasoner, rules};
use crate::support::program::run_in_project;
use crate::support::text::{Triples, short, triples};

fn derived(arguments: &str) -> Triples {
    triples(&run_in_project(&format!("closure --inferred {arguments}")).ok())
}

#[test]
fn an_alt_has_no_order_and_a_seq_has_one() {
    let status = |regime, query| {
        let line = format!("entails -r {regime} fixtures/alt.ttl fixtures/{query}");
        run_in_project(&line).status
    };
    assert_eq!(status("rdfcc", "alt-swapped.ttl"), 0);
    assert_eq!(status("rdfs", "alt-swapped.ttl"), 1);
    assert_eq!(status("rdfcc", "seq-swapped.ttl"), 1);
}

#[test]
fn a_container_is_open_and_a_list_is_closed() {
    assert!(derived("-r rdfcc fixtures/open.ttl").contains(&[":cargo", "rdf:_2", "_:w1"]));
    let status = |arguments| run_in_project(&format!("check {arguments}")).status;
    assert_eq!(status("-r rdfcc fixtures/open.ttl"), 0);
    assert_eq!(status("-r rdfcc fixtures/closed.ttl"), 3);
    assert_eq!(status("fixtures/closed.ttl"), 0);
    assert_eq!(status("-r rdfcc-bags fixtures/counts.ttl"), 3);
}

#[test]
fn one_place_of_a_seq_and_one_statement_have_one_value() {
    assert!(derived("-r rdfcc fixtures/seq.ttl").contains(&[":oslo", ":code", "\"OSL\""]));
    let [cautious, brave] =
        ["rdfr", "rdfr-brave"].map(|regime| derived(&format!("-r {regime} fixtures/claims.ttl")));
    assert!(cautious.contains(&[":rumour", "rdf:object", "_:w1"]));
    assert!((&brave - &cautious).contains(&[":report", ":source", ":logbook"]));
}

#[test]
fn the_container_queries_have_their_answers() {
    for (name, expected) in [
        ("only", ":backward :choice :pair"),
        ("before", ":forward"),
        ("without", ":empty :single"),
        ("elements", ":a :b :c"),
        ("size", ":backward :choice :pair"),
    ] {
        let folder = "examples/containers";
        let line = format!("query -r rdfcc {folder}/data.ttl --sparql-file {folder}/{name}.rq");
        let table = run_in_project(&line).ok();
        let answers: Vec<_> = table.lines().skip(1).map(short).collect();
        assert_eq!(answers.join(" "), expected, "{name}");
    }
}

#[test]
fn the_owl_rules_do_what_they_name() {
    let mrdf = plain_reasoner("mrdf");
    let basics = rules(include_str!("../../examples/owl-basics.n3"));
    let with_basics = mrdf.clone().with_rules(basics);
    for (data, query) in [
        (":A owl:equivalentClass :B . :x a :B .", ":x a :A ."),
        (":p owl:equivalentProperty :q . :x :q :y .", ":x :p :y ."),
        (":p owl:inverseOf :q . :x :q :y .", ":y :p :x ."),
        (":p a owl:SymmetricProperty . :x :p :y .", ":y :p :x ."),
        (
            ":p a owl:TransitiveProperty . :w :p :x . :x :p :y . :y :p :z .",
            ":w :p :z .",
        ),
    ] {
        assert!(entails(data, query, &with_basics), "{data}");
        assert!(!entails(data, query, &mrdf), "{data}");
    }
    let disjoint = ":A owl:disjointWith :B . :C rdfs:subClassOf :B . :x a :A, :C .";
    assert!(!is_consistent(disjoint, &with_basics));
}
