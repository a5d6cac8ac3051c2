//! Verdicts, proofs and reasons against the naive matcher and the proof checker.

use crate::oracle::closure::Closure;
use crate::oracle::matching::matches;
use crate::oracle::proof;
use crate::support::library::{
    EVERYTHING, close, decide, entails, plain_regime, report, with_rules,
};
use crate::support::random::{self, Flavour, pick};
use crate::support::seeds;
use crate::support::text::{Triples, chain, json_triples, term, turtle};
use fastrand::Rng;
use rdfs_reason::unstable::{Cause, Strategy};
use rdfs_reason::{Regime, Verdict};

#[test]
fn verdicts_reasons_and_proofs_hold_in_every_regime() {
    let mut counts = [0; 3];
    for seed in seeds(500) {
        let (mut random, name, data) = random::case(seed);
        let query = random::query(
            &mut random,
            &Closure::new(&data, &Triples::new(), name, &[]).triples,
        );
        let naive = Closure::new(&data, &query, name, &[]);
        let expected = match (matches(&query, &naive.triples), naive.has_clash()) {
            (true, _) => Verdict::Entailed,
            (false, false) => Verdict::NotEntailed,
            (false, true) => Verdict::Inconsistent,
        };
        counts[expected as usize] += 1;
        for (strategy, with_proof) in [Strategy::Auto, Strategy::Closure]
            .into_iter()
            .flat_map(|s| [(s, false), (s, true)])
        {
            let case = format!(
                "seed {seed}, {name}, {strategy:?}:\n{}query:\n{}",
                turtle(&data),
                turtle(&query)
            );
            let decision = decide(
                &turtle(&data),
                &turtle(&query),
                &plain_regime(name),
                strategy,
                with_proof,
            )
            .unwrap();
            assert_eq!(decision.verdict, expected, "{case}");
            if with_proof {
                let report = report(decision);
                assert_eq!(proof::check(&report, &data, &query, &[]), Ok(()), "{case}");
                assert_reasons_are_minimal(&report, &naive.triples, &case);
            }
        }
    }
    assert!(
        counts[0] > 100 && counts[1] > 100 && counts[2] > 0,
        "{counts:?}"
    );
}

fn assert_reasons_are_minimal(report: &serde_json::Value, closure: &Triples, case: &str) {
    let (missing, unmatched) = (
        json_triples(&report["missing"]),
        report["unmatched"].as_array().unwrap(),
    );
    assert!(missing.is_disjoint(closure), "{case}");
    assert_eq!(
        report["verdict"] == "entailed",
        missing.is_empty() && unmatched.is_empty(),
        "{case}"
    );
    for part in unmatched.iter().map(json_triples) {
        assert!(!matches(&part, closure), "{case}");
        assert!(
            part.iter()
                .all(|&dropped| matches(&(&part - &[dropped].into()), closure)),
            "{case}"
        );
    }
}

#[test]
fn direct_and_closure_agree_with_datatypes_too() {
    let mut direct = 0;
    for seed in seeds(600) {
        let mut random = Rng::with_seed(seed);
        let name = pick(
            &mut random,
            &["mrdf rhodf rhodf+ rdfs rdfs rdfs+ rdfs,rhodf+"],
        );
        let flavour = random
            .choice([Flavour::Ordinary, Flavour::Values, Flavour::Reflective])
            .unwrap();
        let (data, regime): (_, Regime) =
            (random::graph(&mut random, flavour), name.parse().unwrap());
        let query = random::query(&mut random, &close(&turtle(&data), &regime, EVERYTHING));
        let case = format!(
            "seed {seed}, {name}:\n{}query:\n{}",
            turtle(&data),
            turtle(&query)
        );
        let expected = decide(
            &turtle(&data),
            &turtle(&query),
            &regime,
            Strategy::Closure,
            false,
        )
        .unwrap()
        .verdict;
        for strategy in [Strategy::Closure, Strategy::Direct] {
            match decide(&turtle(&data), &turtle(&query), &regime, strategy, true) {
                Ok(decision) => {
                    direct += u32::from(strategy == Strategy::Direct);
                    assert_eq!(decision.verdict, expected, "{strategy:?}, {case}");
                    assert_eq!(
                        proof::check(&report(decision), &data, &query, &[]),
                        Ok(()),
                        "{strategy:?}, {case}"
                    );
                }
                Err(error) => assert!(
                    matches!(error.cause_of(), Cause::DirectInexact(_)),
                    "{error}"
                ),
            }
        }
    }
    assert!(direct > 300, "{direct}");
}

#[test]
fn proofs_name_a_users_rules() {
    for seed in seeds(200) {
        let mut random = Rng::with_seed(seed);
        let name = pick(&mut random, &["simple mrdf rdfr"]);
        let (n3, rules) = crate::inference::random_rules(&mut random, name);
        let data = random::graph(&mut random, Flavour::Ordinary);
        let query = random::query(
            &mut random,
            &Closure::new(&data, &Triples::new(), name, &rules).triples,
        );
        let regime = with_rules(plain_regime(name), &n3);
        let report = report(
            decide(
                &turtle(&data),
                &turtle(&query),
                &regime,
                Strategy::Auto,
                true,
            )
            .unwrap(),
        );
        let case = format!(
            "seed {seed}, {name}:\n{n3}{}query:\n{}",
            turtle(&data),
            turtle(&query)
        );
        let is_entailed = matches(&query, &Closure::new(&data, &query, name, &rules).triples);
        assert_eq!(report["verdict"] == "entailed", is_entailed, "{case}");
        assert_eq!(
            proof::check(&report, &data, &query, &rules),
            Ok(()),
            "{case}"
        );
    }
}

/// Dense patterns of blank nodes, which propagation does not decide.
#[test]
fn the_search_agrees_with_trying_everything() {
    let mut yes = 0;
    for seed in seeds(600) {
        let mut random = Rng::with_seed(seed);
        let mut graph = |stem: &str, nodes: usize, edges: usize| -> Triples {
            let mut edge = |_| {
                let (from, step) = (
                    random.usize(..nodes),
                    random.usize(usize::from(seed % 8 > 0)..nodes),
                );
                let [s, o] =
                    [from, (from + step) % nodes].map(|node| term(&format!("{stem}{node}")));
                [s, pick(&mut random, &[":p :p :p :p :q"]), o]
            };
            (0..edges).map(&mut edge).collect()
        };
        let data = if seed % 3 == 0 {
            graph("_:d", 100, 260)
        } else {
            graph(":n", 5, 16)
        };
        let query = graph(
            "_:q",
            if seed % 3 == 0 { 4 } else { 7 },
            if seed % 3 == 0 { 5 } else { 10 },
        );
        let expected = matches(&query, &data);
        yes += u32::from(expected);
        assert_eq!(
            entails(&turtle(&data), &turtle(&query), &plain_regime("simple")),
            expected,
            "seed {seed}"
        );
    }
    assert!(yes > 100, "{yes}");
}

#[test]
fn depth_needs_no_stack_and_no_closure() {
    let chain = chain(30_000);
    for name in ["mrdf", "rhodf+", "rdfs"] {
        assert!(entails(
            &format!("{chain} :x a :C0 ."),
            ":x a :C30000 .",
            &name.parse().unwrap()
        ));
        assert!(!entails(
            &chain,
            ":C30000 rdfs:subClassOf :C0 .",
            &name.parse().unwrap()
        ));
    }
    let list = format!(":a :p ( {}) .", ":x ".repeat(30_000));
    assert!(entails(&list, &list, &plain_regime("simple")));
}
