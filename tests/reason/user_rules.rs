//! Random rules of a user's own, on top of a regime, against the naive evaluator.

use crate::support::case::{Case, check_cases};
use crate::support::properties;
use crate::support::random::{self, Flavour, pick};
use fastrand::Rng;

fn case_with_rules(random: &mut Rng) -> Case {
    let regime = pick(random, &["simple", "mrdf", "rdfs", "rdfcc", "rhodf+ rdfr"]);
    let flavour = match regime {
        "rdfcc" if random.bool() => Flavour::Containers,
        _ => Flavour::Ordinary,
    };
    let case = Case::new(regime, random::graph(random, flavour));
    random::with_rules(random, case)
}

fn case_with_query(random: &mut Rng) -> Case {
    let case = case_with_rules(random);
    random::with_query(random, case)
}

#[test]
fn they_give_the_naive_closure_and_clashes() {
    check_cases(500, case_with_rules, properties::closure_is_naive);
}

#[test]
fn they_give_the_naive_verdicts() {
    check_cases(
        200,
        case_with_query,
        properties::verdict_is_naive_and_explained,
    );
}

#[test]
fn all_that_they_give_is_proved() {
    check_cases(150, case_with_rules, properties::closure_is_proved);
}

#[test]
fn adding_triples_is_closing_the_union() {
    let generate = |random: &mut Rng| {
        let case = case_with_query(random);
        random::with_additions(random, case)
    };
    check_cases(150, generate, properties::adding_is_closing_the_union);
}

#[test]
fn triples_can_be_added_one_by_one() {
    let generate = |random: &mut Rng| {
        let case = case_with_rules(random);
        random::one_by_one(random, case)
    };
    check_cases(100, generate, properties::adding_ends_in_the_naive_closure);
}
