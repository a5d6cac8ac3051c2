//! Verdicts, proofs and reasons against the naive matcher and the proof checker.

use crate::oracle::closure::Closure;
use crate::oracle::matching::matches;
use crate::oracle::proof::Checker;
use crate::oracle::rules::Rule;
use crate::support::library::{
    self, as_text, close, entails, graph, mapped, plain_reasoner, reasoner, showing_everything,
    steps,
};
use crate::support::program::Folder;
use crate::support::random::{self, Flavour, pick};
use crate::support::reports::Question;
use crate::support::seeds;
use crate::support::text::{Triples, chain, term, turtle};
use fastrand::Rng;
use rdfs_reason::{Answer, ErrorKind, Reasoner, Strategy, Verdict};

/// Whether a query follows from some data.
struct Problem {
    regime: &'static str,
    rules: Vec<Rule>,
    data: Triples,
    query: Triples,
}

impl Problem {
    fn random(seed: u64) -> Self {
        let (mut random, regime, data) = random::case(seed);
        let closure = Closure::new(&data, &Triples::new(), regime, &[]);
        let query = random::query(&mut random, &closure.triples);
        Self {
            regime,
            rules: Vec::new(),
            data,
            query,
        }
    }

    fn describe(&self, seed: u64) -> String {
        let (data, query) = (turtle(&self.data), turtle(&self.query));
        format!("seed {seed}, {}:\n{data}query:\n{query}", self.regime)
    }

    fn naive_closure(&self) -> Closure {
        Closure::new(&self.data, &self.query, self.regime, &self.rules)
    }

    fn naive_verdict(&self, closure: &Closure) -> Verdict {
        if matches(&self.query, &closure.triples) {
            Verdict::Entailed
        } else if closure.has_clash() {
            Verdict::Inconsistent
        } else {
            Verdict::NotEntailed
        }
    }

    fn ask(&self, reasoner: &Reasoner) -> rdfs_reason::Result<Answer> {
        reasoner.entails(graph(&turtle(&self.data)), &graph(&turtle(&self.query)))
    }

    fn check_proof(&self, answer: &Answer) -> Result<(), String> {
        let checker = Checker::new(self.regime, &self.rules, &self.data, &self.query);
        if answer.verdict() == Verdict::Entailed {
            let proof = answer.proof().unwrap().ok_or("no proof")?;
            return checker.check(&steps(&proof), &mapped(&self.query, answer));
        }
        let clashes = answer.clashes();
        let goals: Triples = clashes
            .iter()
            .flat_map(|clash| clash.triples())
            .map(as_text)
            .collect();
        if answer.verdict() == Verdict::Inconsistent && goals.is_empty() {
            return Err("the clash is not proved".into());
        }
        checker.check(&steps(&clashes.proof().unwrap()), &goals)
    }
}

#[test]
fn verdicts_reasons_and_proofs_hold_in_every_regime() {
    let mut verdicts = Vec::new();
    for seed in seeds(500) {
        let problem = Problem::random(seed);
        let naive = problem.naive_closure();
        let expected = problem.naive_verdict(&naive);
        verdicts.push(expected);
        for strategy in [Strategy::Auto, Strategy::Closure] {
            let case = format!("{strategy:?}, {}", problem.describe(seed));
            let reasoner = plain_reasoner(problem.regime).with_strategy(strategy);
            let answer = problem.ask(&reasoner).unwrap();
            assert_eq!(answer.verdict(), expected, "{case}");
            assert_eq!(problem.check_proof(&answer), Ok(()), "{case}");
            assert_reasons_are_minimal(&answer, &naive.triples, &case);
        }
    }
    let count = |verdict| verdicts.iter().filter(|&&other| other == verdict).count();
    assert!(count(Verdict::Entailed) > 100);
    assert!(count(Verdict::NotEntailed) > 100);
    assert!(count(Verdict::Inconsistent) > 0);
}

fn assert_reasons_are_minimal(answer: &Answer, closure: &Triples, case: &str) {
    let missing: Triples = answer.missing().into_iter().map(as_text).collect();
    let unmatched = answer.unmatched().parts;
    assert!(missing.is_disjoint(closure), "{case}");
    let has_reason = !missing.is_empty() || !unmatched.is_empty();
    assert_eq!(answer.verdict() != Verdict::Entailed, has_reason, "{case}");
    for part in unmatched {
        let part: Triples = part.triples.into_iter().map(as_text).collect();
        assert!(!matches(&part, closure), "{case}");
        for &dropped in &part {
            assert!(matches(&(&part - &[dropped].into()), closure), "{case}");
        }
    }
}

#[test]
fn the_program_reports_the_same_verdicts_and_proofs_as_json() {
    for seed in seeds(40) {
        let problem = Problem::random(seed);
        let (data, query) = (turtle(&problem.data), turtle(&problem.query));
        let folder = Folder::with(&[("data.ttl", &data), ("query.ttl", &query)]);
        let question = Question {
            folder: &folder.path(""),
            data_file: "data.ttl",
            query_file: "query.ttl",
            options: &["-r", problem.regime, "--datatypes", "none"],
        };
        let expected = problem.naive_verdict(&problem.naive_closure()).to_string();
        assert_eq!(
            question.proved_verdict(),
            Ok(expected),
            "{}",
            problem.describe(seed)
        );
    }
}

#[test]
fn direct_and_closure_agree_with_datatypes_too() {
    const FLAVOURS: [Flavour; 3] = [Flavour::Ordinary, Flavour::Values, Flavour::Reflective];
    let mut direct_answers = 0;
    for seed in seeds(600) {
        let mut random = Rng::with_seed(seed);
        let regime = pick(
            &mut random,
            &["mrdf rhodf rhodf+ rdfs rdfs rdfs+ rdfs,rhodf+"],
        );
        let flavour = random.choice(FLAVOURS).unwrap();
        let data = random::graph(&mut random, flavour);
        let closure = close(&turtle(&data), &showing_everything(&reasoner(regime)));
        let query = random::query(&mut random, &closure);
        let problem = Problem {
            regime,
            rules: Vec::new(),
            data,
            query,
        };
        let case = problem.describe(seed);
        let ask = |strategy| problem.ask(&reasoner(regime).with_strategy(strategy));

        let by_closure = ask(Strategy::Closure).unwrap();
        assert_eq!(problem.check_proof(&by_closure), Ok(()), "{case}");
        match ask(Strategy::Direct) {
            Ok(direct) => {
                direct_answers += 1;
                assert_eq!(direct.verdict(), by_closure.verdict(), "{case}");
                assert_eq!(problem.check_proof(&direct), Ok(()), "direct, {case}");
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::Inexact, "{error}"),
        }
    }
    assert!(direct_answers > 300, "{direct_answers}");
}

#[test]
fn proofs_name_a_users_rules() {
    for seed in seeds(200) {
        let mut random = Rng::with_seed(seed);
        let regime = pick(&mut random, &["simple mrdf rdfr"]);
        let (n3, rules) = crate::inference::random_rules(&mut random, regime);
        let data = random::graph(&mut random, Flavour::Ordinary);
        let closure = Closure::new(&data, &Triples::new(), regime, &rules);
        let query = random::query(&mut random, &closure.triples);
        let problem = Problem {
            regime,
            rules,
            data,
            query,
        };
        let case = format!("{}rules:\n{n3}", problem.describe(seed));

        let reasoner = plain_reasoner(regime).with_rules(library::rules(&n3));
        let answer = problem.ask(&reasoner).unwrap();
        assert_eq!(
            answer.verdict(),
            problem.naive_verdict(&problem.naive_closure()),
            "{case}"
        );
        assert_eq!(problem.check_proof(&answer), Ok(()), "{case}");
    }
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
