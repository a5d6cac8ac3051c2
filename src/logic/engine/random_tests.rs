//! The engine against trying every value for every variable, on graphs that are large enough for
//! its shortcuts: wide forks, many clauses with one atom, and a few edges added to a long skeleton.

use super::{Engine, Program};
use crate::logic::rules::{Atom, Head, Label, Rule, Slot, Variable, VariableNames};
use crate::model::store::Run;
use crate::model::terms::{Dictionary, TermId, Triple};
use fastrand::Rng;
use foldhash::HashSet;
use std::sync::Arc;

/// The sizes of one kind of case.
#[derive(Clone, Copy)]
struct Sizes {
    nodes: usize,
    predicates: usize,
    variables: usize,
    rules: usize,
    /// The triples that are asserted at first. A few more follow one by one.
    triples: usize,
}

/// Nodes and predicates have ids from here on, which the vocabulary does not reach.
const FIRST_ID: usize = 100;

fn term(number: usize) -> TermId {
    TermId::from_index(FIRST_ID + number)
}

fn rule(body: Vec<Atom>, head: Atom, sizes: Sizes) -> Rule {
    let mut variables = VariableNames::default();
    for number in 0..sizes.variables {
        variables.variable(&number.to_string());
    }
    Rule {
        built_ins: Vec::new(),
        label: Label::default(),
        source: None,
        body,
        list: None,
        head: Head::Atoms(vec![head]),
        variables,
        binds_named_only: false,
    }
}

fn random_rule(random: &mut Rng, sizes: Sizes) -> Rule {
    let predicate = |random: &mut Rng| Slot::Term(term(random.usize(..sizes.predicates)));
    let end = |random: &mut Rng| match random.usize(..6) {
        0 => Slot::Term(term(random.usize(..sizes.nodes))),
        _ => Slot::Variable(Variable(random.usize(..sizes.variables))),
    };
    let length = random.usize(2..6);
    let body: Vec<_> = (0..length)
        .map(|_| Atom([end(random), predicate(random), end(random)]))
        .collect();
    let used = |random: &mut Rng| body[random.usize(..length)].0[2 * random.usize(..2)];
    let head = Atom([used(random), predicate(random), used(random)]);
    rule(body, head, sizes)
}

/// Many triples have the first node as their subject or object, which makes forks wide.
fn random_triple(random: &mut Rng, sizes: Sizes) -> Triple {
    let mut node = || {
        term(if random.usize(..4) == 0 {
            0
        } else {
            random.usize(..sizes.nodes)
        })
    };
    let (subject, object) = (node(), node());
    Triple::new(subject, term(random.usize(..sizes.predicates)), object)
}

fn plain_closure(rules: &[Rule], triples: &mut HashSet<Triple>, sizes: Sizes) {
    let mut binding = vec![None; sizes.variables];
    let mut before = 0;
    while std::mem::replace(&mut before, triples.len()) < triples.len() {
        for mut choice in 0..sizes.nodes.pow(sizes.variables as u32) {
            for value in &mut binding {
                *value = Some(term(choice % sizes.nodes));
                choice /= sizes.nodes;
            }
            for rule in rules {
                if rule
                    .body
                    .iter()
                    .all(|atom| triples.contains(&atom.instance(&binding)))
                {
                    triples.insert(rule.conclusions()[0].instance(&binding));
                }
            }
        }
    }
}

fn check(rules: Vec<Rule>, random: &mut Rng, sizes: Sizes) {
    let mut engine = Engine::new(Program {
        rules: rules.clone().into(),
        ..Program::default()
    });
    let mut expected = HashSet::default();
    for count in [sizes.triples, 1, 2, sizes.triples / 4] {
        let triples: Vec<_> = (0..count).map(|_| random_triple(random, sizes)).collect();
        expected.extend(&triples);
        plain_closure(&rules, &mut expected, sizes);
        engine.assert(Arc::new(Run::new(triples))).unwrap();
        engine.run(&mut Dictionary::with_vocabulary()).unwrap();
        assert_eq!(
            engine.store().iter().collect::<HashSet<_>>(),
            expected,
            "{rules:?}"
        );
    }
}

fn check_random_rules(cases: u64, sizes: Sizes) {
    for seed in 0..cases {
        let mut random = Rng::with_seed(seed);
        let rules = (0..sizes.rules)
            .map(|_| random_rule(&mut random, sizes))
            .collect();
        check(rules, &mut random, sizes);
    }
}

#[test]
fn searches_that_remember_states_lose_nothing() {
    let wide = Sizes {
        nodes: 24,
        predicates: 3,
        variables: 3,
        rules: 2,
        triples: 400,
    };
    check_random_rules(60, wide);
    let deep = Sizes {
        nodes: 7,
        predicates: 3,
        variables: 5,
        rules: 2,
        triples: 36,
    };
    check_random_rules(120, deep);
}

#[test]
fn choosing_among_many_clauses_loses_nothing() {
    let sizes = Sizes {
        nodes: 12,
        predicates: 8,
        variables: 3,
        rules: 40,
        triples: 80,
    };
    check_random_rules(60, sizes);
}

#[test]
fn a_few_new_edges_are_closed_as_all_would_be() {
    let sizes = Sizes {
        nodes: 40,
        predicates: 1,
        variables: 3,
        rules: 1,
        triples: 28,
    };
    let edge = |from, to| {
        Atom([
            Slot::Variable(Variable(from)),
            Slot::Term(term(0)),
            Slot::Variable(Variable(to)),
        ])
    };
    let transitivity = rule(vec![edge(0, 1), edge(1, 2)], edge(0, 2), sizes);
    for seed in 0..40 {
        check(vec![transitivity.clone()], &mut Rng::with_seed(seed), sizes);
    }
}
