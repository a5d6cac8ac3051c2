//! The OWL regimes on random ontologies, against the naive evaluator and the proof checker.

use crate::oracle::closure::{Closure, View};
use crate::oracle::matching::Index;
use crate::oracle::regimes::Regime;
use crate::oracle::values::by_value;
use crate::support::case::{Case, check_cases};
use crate::support::library::{self, graph, written};
use crate::support::properties;
use crate::support::random::{self, Flavour, pick};
use crate::support::text::{Triple, Triples, assert_same, term, turtle};
use fastrand::Rng;

const ONTOLOGY_COUNT: u64 = 600;

fn ontology(random: &mut Rng) -> Case {
    let regime = pick(
        random,
        &["owl-rl owl-rl owl-rl+ owl-rl+ owl-rl+ rdfs,owl-rl"],
    );
    Case::new(regime, random::ontology(random))
}

fn ontology_with_rules(random: &mut Rng) -> Case {
    let data = &random::ontology(random) | &random::graph(random, Flavour::Ordinary);
    random::with_rules(random, Case::new("owl-rl", data))
}

/// One in three has rules of a user's own.
fn any_case(random: &mut Rng) -> Case {
    match random.u8(..3) {
        0 => ontology_with_rules(random),
        _ => ontology(random),
    }
}

fn case_with_query(random: &mut Rng) -> Case {
    let case = any_case(random);
    random::with_query(random, case)
}

/// Otherwise the tests below could pass by trying too little.
#[test]
fn the_random_ontologies_use_every_rule_and_are_mostly_consistent() {
    let mut unused = Regime::named("owl-rl+").rules();
    let mut consistent_count = 0;
    for seed in 0..ONTOLOGY_COUNT {
        let case = ontology(&mut Rng::with_seed(seed));
        let Ok(closure) = case.naive_closure() else {
            continue;
        };
        consistent_count += u64::from(!closure.has_clash());
        if case.regime == "owl-rl+" {
            let index = Index::new(&closure.triples);
            unused.retain(|rule| rule.matches(&index).is_empty());
        }
    }
    let unused: Vec<_> = unused.iter().map(|rule| rule.names[0]).collect();
    assert!(unused.is_empty(), "{unused:?}");
    let percent = consistent_count * 100 / ONTOLOGY_COUNT;
    assert!((50..85).contains(&percent), "{percent}% are consistent");
}

#[test]
fn an_ontology_has_the_naive_closure_and_clashes() {
    check_cases(ONTOLOGY_COUNT, ontology, properties::closure_is_naive);
}

#[test]
fn a_users_rules_on_top_give_the_naive_closure_and_clashes() {
    check_cases(150, ontology_with_rules, properties::closure_is_naive);
}

#[test]
fn verdicts_are_the_naive_ones() {
    check_cases(
        150,
        case_with_query,
        properties::verdict_is_naive_and_explained,
    );
}

#[test]
fn every_derived_triple_and_clash_is_proved() {
    let generate = |random: &mut Rng| any_case(random).with_default_datatypes();
    check_cases(400, generate, properties::closure_is_proved);
}

#[test]
fn adding_triples_is_closing_the_union() {
    let generate = |random: &mut Rng| {
        let case = case_with_query(random).with_default_datatypes();
        random::with_additions(random, case)
    };
    check_cases(150, generate, properties::adding_is_closing_the_union);
}

#[test]
fn triples_can_be_added_one_by_one() {
    let generate = |random: &mut Rng| {
        let case = any_case(random);
        random::one_by_one(random, case)
    };
    check_cases(150, generate, properties::adding_ends_in_the_naive_closure);
}

#[test]
fn just_the_closure_of_the_schema_is_left_out() {
    let generate = |random: &mut Rng| {
        let case = ontology(random);
        random::with_additions(random, case)
    };
    check_cases(100, generate, properties::schema_is_left_out);
}

/// Facts in the terms of `fixtures/town.ttl`. People are related only within their street, so that
/// the closure stays small enough for the naive evaluator.
fn town_facts(random: &mut Rng) -> Vec<Triple> {
    let mut facts = Vec::new();
    for street in 0..120 {
        for _ in 0..24 {
            let [one, other] = [(); 2].map(|()| term(&format!(":s{street}p{}", random.u8(..16))));
            let number = term(&format!(":s{street}n{}", random.u8(..6)));
            facts.push(match random.u8(..10) {
                0..5 => {
                    let relations = ":parentOf :parentOf :childOf :livesWith :mother :employs";
                    [one, pick(random, &[relations]), other]
                }
                5 | 6 => [one, pick(random, &[":phone :badge :badge"]), number],
                7 => [one, ":worksAt", pick(random, &[":mill :school"])],
                _ => [one, "rdf:type", pick(random, &[":Woman :Worker :Guild"])],
            });
        }
    }
    random.shuffle(&mut facts);
    facts
}

/// The random ontologies are too small for an engine to split its work, or to merge what it added.
#[test]
fn a_large_graph_has_the_naive_closure_at_once_and_in_pieces() {
    let schema = written(&graph(include_str!("../../fixtures/town.ttl")));
    let facts = town_facts(&mut Rng::with_seed(1));
    let case = Case::new("owl-rl+", schema.iter().chain(&facts).copied().collect());
    let naive = Closure::new(case.regime, &[], &case.data, &Triples::new(), usize::MAX).unwrap();
    let expected = by_value(&naive.shown(View::DEFAULT));
    assert!(expected.len() > 4 * facts.len(), "{}", expected.len());

    let reasoner = library::reasoner(case.regime);
    let at_once = reasoner.close(case.data_graph()).unwrap();
    assert_same(&by_value(&written(&at_once)), &expected, "at once");

    let mut in_pieces = reasoner.close(graph(&turtle(&schema))).unwrap();
    for piece in facts.chunks(50) {
        in_pieces = in_pieces.with(&graph(&turtle(piece))).unwrap();
    }
    assert_same(&by_value(&written(&in_pieces)), &expected, "in pieces");
}
