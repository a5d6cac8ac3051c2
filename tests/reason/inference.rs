//! The closures of the regimes that are not OWL's, against the naive evaluator and each other.

use crate::oracle::closure::{Closure, View};
use crate::oracle::witnesses::{is_witness, relabelled};
use crate::support::case::{Case, check_cases};
use crate::support::library::{close, plain_reasoner, rules, viewing};
use crate::support::random::{self, Flavour, pick};
use crate::support::text::{Triples, assert_same, term, turtle};
use crate::support::{properties, seeds};
use fastrand::Rng;
use rdfs_reason::{Regime, RuleSyntax};

#[test]
fn every_regime_gives_the_naive_closure_and_clashes() {
    check_cases(500, random::case, properties::closure_is_naive);
}

/// One in five has numbers, and all datatypes.
fn case_with_any_datatypes(random: &mut Rng) -> Case {
    let mut case = random::case(random);
    if random.u8(..5) == 0 {
        case.data = random::graph(random, Flavour::Values);
        case.has_default_datatypes = true;
    }
    case
}

#[test]
fn every_derived_triple_and_clash_is_proved() {
    check_cases(200, case_with_any_datatypes, properties::closure_is_proved);
}

#[test]
fn adding_triples_is_closing_the_union() {
    let generate = |random: &mut Rng| {
        let case = case_with_any_datatypes(random);
        let case = random::with_query(random, case);
        random::with_additions(random, case)
    };
    check_cases(250, generate, properties::adding_is_closing_the_union);
}

#[test]
fn a_hierarchy_still_leads_up_after_its_classes_merge() {
    let data = ":a rdfs:subClassOf :b . :b rdfs:subClassOf :top . :s rdf:subject :a, :b .
        :appliesTo rdfs:subPropertyOf rdfs:domain . :p :appliesTo :a .";
    let closure = close(data, &plain_reasoner("rdfr,rhodf+"));
    assert!(closure.contains(&[":p", "rdfs:domain", ":top"]));
}

#[test]
fn exported_rules_give_the_closure_of_their_regime() {
    let regime: Regime = "rhodf+".parse().unwrap();
    let n3 = regime.export(RuleSyntax::N3).unwrap();
    let built_in = viewing(&plain_reasoner("rhodf+"), View::EVERYTHING);
    let exported = viewing(&plain_reasoner("simple"), View::EVERYTHING).with_rules(rules(&n3));
    for seed in seeds(100) {
        let data = turtle(&random::graph(
            &mut Rng::with_seed(seed),
            Flavour::Reflective,
        ));
        assert_same(&close(&data, &exported), &close(&data, &built_in), &data);
    }
}

#[test]
fn closing_a_closure_adds_nothing_unless_a_witness_needs_one() {
    for seed in seeds(300) {
        let case = random::case(&mut Rng::with_seed(seed));
        let once = close(&turtle(&case.data), &case.reasoner());
        let twice = close(&turtle(&once), &case.reasoner());
        let mut added = twice.difference(&once);
        if !added.any(|[s, _, o]| is_witness(s) && is_witness(o)) {
            assert_same(&twice, &once, &format!("seed {seed}:\n{case}"));
        }
    }
}

/// Large enough for the parallel passes, the counting sort, and several blocks of input.
#[test]
fn a_large_graph_gives_the_naive_closure() {
    let mut random = Rng::with_seed(7);
    let mut name = |stem: &str, count: usize| term(&format!(":{stem}{}", random.usize(..count)));
    let mut data = Triples::new();
    for _ in 0..40_000 {
        data.insert([name("x", 9000), name("p", 12), name("x", 9000)]);
    }
    for (subject, predicate, object, count) in [
        ("C", "rdfs:subClassOf", "C", 7),
        ("p", "rdfs:subPropertyOf", "p", 3),
        ("p", "rdfs:domain", "C", 3),
        ("p", "rdfs:range", "C", 3),
    ] {
        for _ in 0..count {
            data.insert([name(subject, 12), predicate, name(object, 12)]);
        }
    }
    let naive = Closure::new("mrdf", &[], &data, &Triples::new(), usize::MAX).unwrap();
    let expected = naive.shown(View::DEFAULT);
    assert!(expected.len() > 70_000);
    // `assert_eq` would print megabytes.
    assert!(close(&turtle(&data), &plain_reasoner("mrdf")) == expected);
}

/// It needs no naive evaluator, so it can try many more graphs in which terms merge midway.
#[test]
fn a_closure_does_not_depend_on_when_terms_merge() {
    for seed in seeds(1000) {
        let mut random = Rng::with_seed(seed);
        let regime = pick(&mut random, &["rdfr rdfr,rhodf+ rdfcc,rdfr-brave,rhodf+"]);
        let reasoner = plain_reasoner(regime);
        let mut data = random::graph(&mut random, Flavour::LateEquality);
        let above = pick(
            &mut random,
            &["rdfs:domain rdfs:subClassOf rdf:subject rdf:type"],
        );
        data.insert([":q", "rdfs:subPropertyOf", above]);
        let data = turtle(&data);

        let late = close(&data, &reasoner);
        let mut equations = late.clone();
        equations.retain(|&[s, p, o]| p == "owl:sameAs" && !is_witness(s) && !is_witness(o));
        let early = close(&(turtle(&equations) + &data), &reasoner);
        let case = format!("seed {seed}, {regime}:\n{data}");
        assert_same(&relabelled(&late), &relabelled(&early), &case);
    }
}
