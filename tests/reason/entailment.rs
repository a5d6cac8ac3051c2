//! Verdicts, proofs and reasons against the naive matcher and the proof checker.

use crate::oracle::closure::View;
use crate::oracle::matching::matches;
use crate::support::case::{Case, check_cases};
use crate::support::library::{close, entails, plain_reasoner, reasoner, viewing};
use crate::support::program::Folder;
use crate::support::random::{self, Flavour, pick};
use crate::support::reports::Question;
use crate::support::text::{Triples, chain, term, turtle};
use crate::support::{properties, seeds};
use fastrand::Rng;
use rdfs_reason::{ErrorKind, Strategy};
use std::cell::{Cell, RefCell};

fn case_with_query(random: &mut Rng) -> Case {
    let case = random::case(random);
    random::with_query(random, case)
}

#[test]
fn verdicts_reasons_and_proofs_hold_in_every_regime() {
    let verdicts = RefCell::new(Vec::new());
    check_cases(500, case_with_query, |case| {
        properties::verdict_is_naive_and_explained(case)?;
        let answer = case
            .reasoner()
            .entails(case.data_graph(), &case.query_graph())?;
        verdicts.borrow_mut().push(answer.verdict().to_string());
        Ok(())
    });
    let count = |verdict| {
        verdicts
            .borrow()
            .iter()
            .filter(|&other| other == verdict)
            .count()
    };
    assert!(count("entailed") > 100);
    assert!(count("not entailed") > 100);
    assert!(count("inconsistent") > 0);
}

#[test]
fn the_program_reports_the_same_verdicts_and_proofs_as_json() {
    check_cases(40, case_with_query, |case| {
        let expected = case.naive_closure()?.verdict();
        let (data, query) = (turtle(&case.data), turtle(&case.query));
        let folder = Folder::with(&[("data.ttl", &data), ("query.ttl", &query)]);
        let question = Question {
            folder: &folder.path(""),
            data_file: "data.ttl",
            query_file: "query.ttl",
            options: &["-r", case.regime, "--datatypes", "none"],
        };
        assert_eq!(question.proved_verdict()?, expected);
        Ok(())
    });
}

#[test]
fn direct_and_closure_agree_with_datatypes_too() {
    const FLAVOURS: [Flavour; 3] = [Flavour::Ordinary, Flavour::Values, Flavour::Reflective];
    let generate = |random: &mut Rng| {
        let regime = pick(random, &["mrdf rhodf rhodf+ rdfs rdfs rdfs+ rdfs,rhodf+"]);
        let flavour = random.choice(FLAVOURS).unwrap();
        let mut case = Case::new(regime, random::graph(random, flavour)).with_default_datatypes();
        let closure = close(
            &turtle(&case.data),
            &viewing(&case.reasoner(), View::EVERYTHING),
        );
        case.query = random::query(random, &closure);
        case
    };
    let direct_answers = Cell::new(0);
    check_cases(600, generate, |case| {
        let ask = |strategy| {
            let reasoner = case.reasoner().with_strategy(strategy);
            reasoner.entails(case.data_graph(), &case.query_graph())
        };
        let by_closure = ask(Strategy::Closure)?;
        properties::answer_is_proved(case, &by_closure)?;
        let direct = match ask(Strategy::Direct) {
            Err(error) if error.kind() == ErrorKind::Inexact => return Ok(()),
            result => result?,
        };
        direct_answers.set(direct_answers.get() + 1);
        assert_eq!(direct.verdict(), by_closure.verdict());
        properties::answer_is_proved(case, &direct)
    });
    assert!(direct_answers.get() > 300, "{direct_answers:?}");
}

/// Random edges between the nodes `{stem}0`, `{stem}1` and so on.
struct Network {
    stem: &'static str,
    nodes: usize,
    edges: usize,
}

impl Network {
    /// An edge leads at least `shortest_step` nodes onward, so 0 allows loops.
    fn draw(&self, random: &mut Rng, shortest_step: usize) -> Triples {
        let node = |number: usize| term(&format!("{}{}", self.stem, number % self.nodes));
        let mut triples = Triples::new();
        for _ in 0..self.edges {
            let from = random.usize(..self.nodes);
            let to = from + random.usize(shortest_step..self.nodes);
            triples.insert([node(from), pick(random, &[":p :p :p :p :q"]), node(to)]);
        }
        triples
    }
}

/// Dense patterns of blank nodes, which propagation does not decide.
#[test]
fn the_search_agrees_with_trying_everything() {
    let network = |stem, nodes, edges| Network { stem, nodes, edges };
    let simple = plain_reasoner("simple");
    let mut match_count = 0;
    for seed in seeds(600) {
        let mut random = Rng::with_seed(seed);
        let networks = match seed % 3 {
            0 => [network("_:d", 100, 260), network("_:q", 4, 5)],
            _ => [network(":n", 5, 16), network("_:q", 7, 10)],
        };
        let shortest_step = if seed % 8 == 0 { 0 } else { 1 };
        let [data, query] = networks.map(|network| network.draw(&mut random, shortest_step));
        let expected = matches(&query, &data);
        match_count += u32::from(expected);
        let actual = entails(&turtle(&data), &turtle(&query), &simple);
        assert_eq!(actual, expected, "seed {seed}");
    }
    assert!(match_count > 100, "{match_count}");
}

#[test]
fn depth_needs_no_stack_and_no_closure() {
    let chain = chain(30_000);
    for regime in ["mrdf", "rhodf+", "rdfs"] {
        let reasoner = reasoner(regime);
        let with_member = format!("{chain} :x a :C0 .");
        assert!(entails(&with_member, ":x a :C30000 .", &reasoner));
        assert!(!entails(&chain, ":C30000 rdfs:subClassOf :C0 .", &reasoner));
    }
    let list = format!(":a :p ( {}) .", ":x ".repeat(30_000));
    assert!(entails(&list, &list, &plain_reasoner("simple")));
}
