//! `Closure::with` gives exactly the closure of the union, and leaves the first closure alone.

use crate::support::{
    CREW, PREFIXES, chain, close, crew, error_kind, graph, reasoner, set, triple,
};
use rdfs_reason::oxrdf::Triple;
use rdfs_reason::{Closure, ErrorKind, Graph, Input, Reader, Reasoner, Regime, Rules, Verdict};

/// Statements that feed each other in some regime. `X`, `Y` and `P` stand for random names.
const STATEMENTS: &[&str] = &[
    "X P Y .",
    "X P Y .",
    "X a Y .",
    "X P 1 .",
    "X P 01 .",
    "X rdfs:subClassOf Y .",
    "X rdfs:subClassOf Y .",
    "P rdfs:subPropertyOf :p0 .",
    "P rdfs:subPropertyOf rdfs:subClassOf .",
    "P rdfs:domain X .",
    "P rdfs:range X .",
    "P rdfs:range xsd:string .",
    "X owl:sameAs Y .",
    "P a owl:FunctionalProperty .",
    "P a owl:TransitiveProperty .",
    "P owl:inverseOf :p1 .",
    "X owl:disjointWith Y .",
    "X a rdf:Seq ; rdf:_2 Y .",
    "X rdf:first Y ; rdf:rest rdf:nil .",
    "X rdf:subject Y ; rdf:predicate P ; rdf:object Y .",
];

fn random_triples(random: &mut fastrand::Rng) -> Vec<Triple> {
    let mut turtle = String::new();
    for _ in 0..random.usize(0..5) {
        for word in random.choice(STATEMENTS).unwrap().split(' ') {
            turtle += &match word {
                "X" | "Y" => format!(":n{} ", random.u8(0..5)),
                "P" => format!(":p{} ", random.u8(0..3)),
                _ => format!("{word} "),
            };
        }
    }
    graph(&turtle).iter().collect()
}

/// The data has no blank node, so those in a closure are witnesses, whose labels are arbitrary.
fn without_labels(triples: impl IntoIterator<Item = Triple>) -> Vec<String> {
    let mut lines = Vec::new();
    for triple in triples {
        let text = triple.to_string();
        let words = text
            .split(' ')
            .map(|word| if word.starts_with("_:") { "[]" } else { word });
        lines.push(words.collect::<Vec<_>>().join(" "));
    }
    lines.sort_unstable();
    lines
}

#[track_caller]
fn assert_same(found: &Closure, expected: &Closure, context: &str) {
    assert_eq!(without_labels(found), without_labels(expected), "{context}");
    assert_eq!(
        without_labels(found.inferred()),
        without_labels(expected.inferred()),
        "{context}"
    );
    assert_eq!(found.len(), expected.len(), "{context}");
    assert_eq!(found.is_consistent(), expected.is_consistent(), "{context}");
}

/// Adds random triples a few times over, and compares each result with a fresh closure.
fn check_against_fresh_closures(reasoner: &Reasoner) {
    for seed in 0..25 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut union = Graph::from_iter(random_triples(&mut random));
        let mut closure = reasoner.close(union.clone()).unwrap();
        for _ in 0..3 {
            let more = random_triples(&mut random);
            let context = format!(
                "{reasoner:?}, seed {seed}: {:?} with {:?}",
                set(&union),
                set(&more)
            );
            let before = set(&closure);
            let next = closure.with(more.clone()).unwrap();
            assert_eq!(set(&closure), before, "{context}");

            union.extend(more);
            assert_same(&next, &reasoner.close(union.clone()).unwrap(), &context);
            closure = next;
        }
    }
}

#[test]
fn it_gives_the_closure_of_the_union_in_every_regime() {
    for regime in Regime::built_in() {
        check_against_fresh_closures(&Reasoner::new(regime));
    }
}

#[test]
fn it_keeps_the_rules_and_options_of_the_reasoner() {
    let rules = Rules::parse(include_str!("../../examples/owl-basics.n3")).unwrap();
    check_against_fresh_closures(&reasoner("mrdf").with_rules(rules));
    check_against_fresh_closures(&reasoner("rdfs").with_trivial(false));
    check_against_fresh_closures(&reasoner("rdfs").with_tautologies(true));
}

#[test]
fn branches_of_one_closure_do_not_see_each_other() {
    let trunk = close("mrdf", crew());
    let left = trunk.with(&graph(":cy a :Captain .")).unwrap();
    let right = trunk.with(&graph(":di a :Captain .")).unwrap();
    let [cy, di] = [":cy a :Person .", ":di a :Person ."].map(triple);

    assert!(left.contains(&cy) && !left.contains(&di));
    assert!(right.contains(&di) && !right.contains(&cy));
    let answer = trunk.entails(&Graph::from_iter([cy])).unwrap();
    assert_eq!(answer.verdict(), Verdict::NotEntailed);
}

#[test]
fn an_inferred_triple_that_is_added_becomes_a_stated_one() {
    let closure = close("mrdf", crew());
    let inferred = triple(":bo a :Person .");
    let more = closure.with([inferred.clone()]).unwrap();
    assert_eq!(set(&more), set(&closure));
    assert!(closure.inferred().contains(&inferred));
    assert!(!more.inferred().contains(&inferred));
}

#[test]
fn a_blank_node_is_the_graphs_own_node_with_that_label() {
    let closure = close("mrdf", graph(":ann a _:kind ."));
    let more = closure
        .with(&graph("_:kind rdfs:subClassOf :Person ."))
        .unwrap();
    assert_eq!(set(more.inferred()), set([triple(":ann a :Person .")]));
}

#[test]
fn a_proof_uses_the_old_lines_and_the_new_triples() {
    let added = triple(":cy a :Pilot .");
    let more = close("mrdf", crew()).with([added.clone()]).unwrap();
    let proof = more.proof(&triple(":cy a :Person .")).unwrap().unwrap();
    let locations = proof.inputs().filter_map(|step| step.location());
    assert_eq!(set(locations), set([format!("{CREW}:5")]));
    assert!(set(proof.inputs().map(|step| step.triple())).contains(&added.to_string()));
}

#[test]
fn the_schema_stays_out_of_the_result() {
    let data = Input::bytes("data", format!("{PREFIXES} :cy a :Person ."));
    let inputs = [Input::file(CREW).into_schema(), data];
    let closure = close("mrdf", Reader::new().read(inputs).unwrap());
    let more = closure.with(&graph(":di a :Pilot .")).unwrap();
    assert_eq!(
        set(&more),
        set(&graph(":cy a :Person . :di a :Pilot, :Person ."))
    );
}

#[test]
fn a_call_that_passes_the_limit_leaves_the_closure_usable() {
    let closure = reasoner("mrdf")
        .with_max_triples(1000)
        .close(crew())
        .unwrap();
    let too_much = Graph::parse(&chain(100)).unwrap();
    assert_eq!(error_kind(closure.with(&too_much)), ErrorKind::MemoryLimit);
    assert_eq!(
        closure.with(&graph(":cy a :Pilot .")).unwrap().len(),
        closure.len() + 2
    );
}
