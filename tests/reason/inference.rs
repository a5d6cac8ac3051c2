//! The engine against the naive evaluator.

use crate::oracle::closure::{Closure, is_witness};
use crate::oracle::rules::Rule;
use crate::support::library::{self, close, is_consistent, plain_reasoner, showing_everything};
use crate::support::random::{self, Flavour, pick};
use crate::support::seeds;
use crate::support::text::{Triples, assert_same, turtle};
use fastrand::Rng;
use rdfs_reason::{Regime, RuleSyntax};

/// The naive evaluator makes a witness for each name of a subject, and the engine one for all.
fn with_one_witness(triples: Triples) -> Triples {
    let merged = triples
        .into_iter()
        .map(|triple| triple.map(|term| if is_witness(term) { "_:w" } else { term }));
    merged
        .filter(|&[s, p, o]| [s, o] != ["_:w"; 2] || p == "rdf:type")
        .collect()
}

#[test]
fn every_regime_gives_the_naive_closure_and_clashes() {
    for seed in seeds(500) {
        let (_, name, data) = random::case(seed);
        let (naive, regime, text) = (
            Closure::new(&data, &Triples::new(), name, &[]),
            plain_reasoner(name),
            turtle(&data),
        );
        let case = format!("seed {seed}, {name}:\n{text}");
        for (reasoner, expected) in [
            (showing_everything(&regime), naive.everything()),
            (regime.clone(), naive.usual()),
        ] {
            assert_same(
                &with_one_witness(close(&text, &reasoner)),
                &with_one_witness(expected),
                &case,
            );
        }
        assert_eq!(is_consistent(&text, &regime), !naive.has_clash(), "{case}");
    }
}

#[test]
fn a_hierarchy_still_leads_up_after_its_classes_merge() {
    let data = ":a rdfs:subClassOf :b . :b rdfs:subClassOf :top . :s rdf:subject :a, :b .
        :appliesTo rdfs:subPropertyOf rdfs:domain . :p :appliesTo :a .";
    assert!(close(data, &plain_reasoner("rdfr,rhodf+")).contains(&[":p", "rdfs:domain", ":top"]));
}

/// Safe rules, as N3 and for the naive evaluator. Some have the shapes that the planner looks for.
pub fn random_rules(random: &mut Rng, regime: &str) -> (String, Vec<Rule>) {
    const SHAPES: [&str; 7] = [
        "?x :p ?y . ?y :p ?z => ?x :p ?z",
        "?r a :c . ?x ?r ?y . ?y ?r ?z => ?x ?r ?z",
        "?r :q ?s . ?x ?r ?y => ?y ?s ?x",
        "?x :p ?y . ?y :q ?z => ?x :q ?z",
        "?a sc ?b . ?x :p ?b => ?x :p ?a",
        "?x :q ?y . ?x :q ?z => ?y = ?z",
        "?x a ?c . ?c :p ?d => ?x :q ?d . ?d a :b",
    ];
    let mut rule = |number: usize| {
        let name = format!("rules.n3:{}", number + 2);
        // The naive evaluator is too slow for arbitrary joins over the axioms.
        if regime.starts_with("rdf") || random.bool() {
            return Rule::new(&name, random.choice(SHAPES).unwrap());
        }
        let node: &[&str] = &["?x ?y ?z", "?x ?y ?z", "?x ?y", ":a :b :c"];
        let slots = [
            node,
            &[":p :q", "rdf:type rdfs:subClassOf", "?x ?y :p"],
            node,
        ];
        let body: Vec<_> = (0..random.u8(1..4))
            .map(|_| slots.map(|pools| pick(random, pools)))
            .collect();
        let is_bound =
            |slot: &&str| !slot.starts_with('?') || body.iter().any(|atom| atom.contains(slot));
        let head =
            vec![slots.map(|pools| Some(pick(random, pools)).filter(is_bound).unwrap_or(":q"))];
        Rule {
            names: vec![crate::support::text::term(&name)],
            body,
            head,
        }
    };
    let rules: Vec<_> = (0..3).map(&mut rule).collect();
    let formula = |atoms| format!("{{ {} }}", turtle(atoms).replace('\n', " "));
    (
        rules
            .iter()
            .map(|rule| format!("{} => {} .\n", formula(&rule.body), formula(&rule.head)))
            .collect(),
        rules,
    )
}

#[test]
fn a_users_rules_give_the_naive_closure() {
    for seed in seeds(400) {
        let mut random = Rng::with_seed(seed);
        let name = pick(&mut random, &["simple mrdf rhodf+", "mrdf", "rdfs rdfr"]);
        let (n3, rules) = random_rules(&mut random, name);
        let data = random::graph(&mut random, Flavour::Ordinary);
        let actual = close(
            &turtle(&data),
            &showing_everything(&plain_reasoner(name).with_rules(library::rules(&n3))),
        );
        let expected = Closure::new(&data, &Triples::new(), name, &rules).everything();
        assert_same(
            &with_one_witness(actual),
            &with_one_witness(expected),
            &format!("seed {seed}, {name}:\n{n3}{}", turtle(&data)),
        );
    }
}

#[test]
fn exported_rules_give_the_closure_of_their_regime() {
    let regime: Regime = "rhodf+".parse().unwrap();
    let rules = library::rules(&regime.export(RuleSyntax::N3).unwrap());
    let built_in = showing_everything(&plain_reasoner("rhodf+"));
    let exported = showing_everything(&plain_reasoner("simple").with_rules(rules));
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
        let (_, name, data) = random::case(seed);
        let once = close(&turtle(&data), &plain_reasoner(name));
        let twice = close(&turtle(&once), &plain_reasoner(name));
        let has_new_witness_for_one = twice
            .difference(&once)
            .any(|[s, _, o]| is_witness(s) && is_witness(o));
        if !has_new_witness_for_one {
            assert_same(
                &twice,
                &once,
                &format!("seed {seed}, {name}:\n{}", turtle(&data)),
            );
        }
    }
}

/// Large enough for the parallel passes, the counting sort, and several blocks of input.
#[test]
fn a_large_graph_gives_the_naive_closure() {
    let mut random = Rng::with_seed(7);
    let mut name = |stem: &str, count: usize| {
        crate::support::text::term(&format!(":{stem}{}", random.usize(..count)))
    };
    let mut data = Triples::new();
    data.extend((0..40_000).map(|_| [name("x", 9000), name("p", 12), name("x", 9000)]));
    for (p, subject, object, count) in [
        ("subClassOf", "C", "C", 7),
        ("subPropertyOf", "p", "p", 3),
        ("domain", "p", "C", 3),
        ("range", "p", "C", 3),
    ] {
        data.extend((0..count).map(|_| {
            [
                name(subject, 12),
                crate::support::text::term(&format!("rdfs:{p}")),
                name(object, 12),
            ]
        }));
    }
    let expected = Closure::new(&data, &Triples::new(), "mrdf", &[]).usual();
    assert!(expected.len() > 70_000);
    assert!(close(&turtle(&data), &plain_reasoner("mrdf")) == expected);
}

/// It needs no naive evaluator, so it can try many more graphs in which terms merge midway.
#[test]
fn a_closure_does_not_depend_on_when_terms_merge() {
    for seed in seeds(1000) {
        let mut random = Rng::with_seed(seed);
        let name = pick(&mut random, &["rdfr rdfr,rhodf+ rdfcc,rdfr-brave,rhodf+"]);
        let regime = plain_reasoner(name);
        let mut data = turtle(&random::graph(&mut random, Flavour::LateEquality));
        data += &format!(
            ":q rdfs:subPropertyOf {} .\n",
            pick(
                &mut random,
                &["rdfs:domain rdfs:subClassOf rdf:subject rdf:type"]
            )
        );
        let late = close(&data, &regime);
        let equations = late
            .iter()
            .filter(|[s, p, o]| *p == "owl:sameAs" && !is_witness(s) && !is_witness(o));
        let early = close(&(turtle(equations) + &data), &regime);
        assert_same(
            &with_one_witness(late),
            &with_one_witness(early),
            &format!("seed {seed}, {name}:\n{data}"),
        );
    }
}
