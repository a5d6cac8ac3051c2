//! Judges the judges, on cases that were worked out by hand.

use super::closure::Closure;
use super::proof::{Checker, Step};
use super::rules::atoms;
use crate::support::text::Triples;

fn graph(text: &str) -> Triples {
    atoms(text).into_iter().collect()
}

fn verdict(data: &str, query: &str) -> &'static str {
    let closure = Closure::new("owl-rl", &[], &graph(data), &graph(query), usize::MAX);
    closure.unwrap().verdict()
}

const A_THEN_B: &str = ":l rdf:first :A . :l rdf:rest :m . :m rdf:first :B . :m rdf:rest rdf:nil";

#[test]
fn a_list_without_a_reading_gives_nothing() {
    let union = |list: &str| verdict(&format!(":C unionOf :l . {list}"), ":A sc :C");
    assert_eq!(union(A_THEN_B), "entailed");
    for broken in [
        ":l rdf:first :A",
        ":l rdf:first :A . :l rdf:rest :l",
        ":l rdf:first :A . :l rdf:rest :m . :m rdf:rest rdf:nil",
    ] {
        assert_eq!(union(broken), "not entailed", "{broken}");
    }
    let empty = ":C intersectionOf rdf:nil . :x a :A";
    assert_eq!(verdict(empty, ":x a :C"), "not entailed");
}

#[test]
fn a_fork_stands_for_every_reading() {
    let forked = format!("{A_THEN_B} . :m rdf:first :D");
    let intersection = |facts| {
        verdict(
            &format!(":C intersectionOf :l . {forked} . {facts}"),
            ":x a :C",
        )
    };
    assert_eq!(intersection(":x a :A . :x a :D"), "entailed");
    assert_eq!(intersection(":x a :B . :x a :D"), "not entailed");

    // Two firsts of one cell are never at two places of one reading.
    let disjoint = format!(":n a AllDisjointClasses . :n members :l . {forked}");
    let is_clash =
        |facts| verdict(&format!("{disjoint} . {facts}"), ":no :such :triple") == "inconsistent";
    assert!(is_clash(":x a :A . :x a :D"));
    assert!(!is_clash(":x a :B . :x a :D"));
}

#[test]
fn a_cycle_with_a_way_out_is_read_any_number_of_times() {
    let data = ":q propertyChainAxiom :l . :l rdf:first :p . :l rdf:rest :l . :l rdf:rest rdf:nil .
        :a :p :b . :b :p :c . :c :p :d";
    assert_eq!(verdict(data, ":a :q :b . :a :q :c . :a :q :d"), "entailed");
    assert_eq!(verdict(data, ":a :q :a"), "not entailed");
}

/// Whether the checker accepts one step from the `premises`, which are all the data.
fn accepts(regime: &str, rule: &str, premises: &str, conclusion: &str) -> bool {
    let input = |triple| Step {
        triple,
        is_negated: false,
        rule: "input".into(),
        premises: Vec::new(),
        discharges: Vec::new(),
    };
    let mut steps: Vec<_> = atoms(premises).into_iter().map(input).collect();
    steps.push(Step {
        triple: atoms(conclusion)[0],
        is_negated: false,
        rule: rule.into(),
        premises: (0..steps.len()).collect(),
        discharges: Vec::new(),
    });
    let (data, goals) = (graph(premises), graph(conclusion));
    Checker::new(regime, &[], &data, &goals)
        .check(&steps, &goals)
        .is_ok()
}

#[test]
fn a_wrong_step_or_a_missing_goal_is_refused() {
    let premises = ":A sc :B . :x a :A";
    assert!(accepts("mrdf", "sc-inherit", premises, ":x a :B"));
    assert!(!accepts("mrdf", "sc-inherit", premises, ":x a :C"));
    assert!(!accepts("mrdf", "domain", premises, ":x a :B"));
    assert!(!accepts("mrdf", "cax-sco", premises, ":x a :B"));
    let data = graph(premises);
    assert!(
        Checker::new("mrdf", &[], &data, &data)
            .check(&[], &data)
            .is_err()
    );
}

#[test]
fn an_owl_step_needs_its_body_in_any_order_and_a_whole_list() {
    let step = |rule, premises: &str, conclusion| accepts("owl-rl", rule, premises, conclusion);
    assert!(step("cax-sco", ":x a :A . :A sc :B", ":x a :B"));
    assert!(!step("cax-sco", ":x a :A . :A sc :B . :y a :A", ":x a :B"));
    assert!(!step("named-thing", ":x a NamedIndividual", ":x a Thing"));

    let at_most =
        |bound| format!(":R maxCardinality {bound} . :R on :p . :x a :R . :x :p :y . :x :p :z");
    assert!(step("cls-maxc2", &at_most("\"01\"^^xsd:int"), ":y = :z"));
    assert!(!step("cls-maxc2", &at_most("2"), ":y = :z"));

    let union = format!(":C unionOf :l . {A_THEN_B}");
    assert!(step("scm-uni", &union, ":A sc :C"));
    assert!(!step(
        "scm-uni",
        ":C unionOf :l . :l rdf:first :A",
        ":A sc :C"
    ));
}

#[test]
fn a_clash_needs_triples_that_cannot_all_be_true() {
    let nothing = Triples::new();
    let checker = Checker::new("owl-rl", &[], &nothing, &nothing);
    let is_clash = |rule, facts| checker.check_clash(rule, &graph(facts)).is_ok();
    let disjoint = ":A disjointWith :B . :x a :A . :x a :B";
    assert!(is_clash(Some("cax-dw"), disjoint));
    assert!(!is_clash(Some("cls-com"), disjoint));
    assert!(!is_clash(Some("cax-dw"), ":A disjointWith :B . :x a :A"));
    assert!(is_clash(None, "1 = 2"));
    assert!(is_clash(None, "300 a xsd:byte"));
    assert!(!is_clash(None, "3 a xsd:byte"));
}
