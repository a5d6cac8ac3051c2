//! The library, called with text.

use super::text::{Triples, triples, with_prefixes};
use rdfs_reason::unstable::{
    self, Decision, EntailOptions, Input, ReadOptions, Report, Strategy, TripleFilter,
};
use rdfs_reason::{Closure, Graph, Regime, Result};
use serde_json::Value;

pub const EVERYTHING: TripleFilter = TripleFilter {
    tautologies: true,
    generalized: true,
    only_inferred: false,
    no_trivial: false,
};

pub fn input(name: &str, turtle: &str) -> Input {
    Input::from_text(name, &with_prefixes(turtle))
}

pub fn graph(turtle: &str) -> Graph {
    Graph::load(
        &[input("data.ttl", turtle)],
        &ReadOptions {
            keep_origins: true,
            ..ReadOptions::default()
        },
    )
    .unwrap()
}

/// With no datatypes but those that it always has.
pub fn plain_regime(name: &str) -> Regime {
    let mut regime: Regime = name.parse().unwrap();
    regime.recognize("none".parse().unwrap());
    regime
}

pub fn with_rules(mut regime: Regime, n3: &str) -> Regime {
    regime
        .add_rules(&input("rules.n3", n3), &ReadOptions::default())
        .unwrap();
    regime
}

pub fn ntriples(closure: &Closure) -> String {
    let mut bytes = Vec::new();
    closure.write_ntriples(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn written(closure: &Closure) -> Triples {
    let text = ntriples(closure);
    let set = triples(&text);
    assert_eq!(
        set.len(),
        text.lines().count(),
        "a triple is written twice:\n{text}"
    );
    set
}

pub fn close(data: &str, regime: &Regime, wanted: TripleFilter) -> Triples {
    written(&unstable::close(graph(data), regime, wanted, Default::default()).unwrap())
}

pub fn decide(
    data: &str,
    query: &str,
    regime: &Regime,
    strategy: Strategy,
    with_proof: bool,
) -> Result<Decision> {
    Decision::new(
        graph(data),
        &graph(query),
        regime,
        EntailOptions {
            strategy,
            with_proof,
            ..Default::default()
        },
    )
}

pub fn entails(data: &str, query: &str, regime: &Regime) -> bool {
    rdfs_reason::entails(graph(data), &graph(query), regime).unwrap()
        == rdfs_reason::Verdict::Entailed
}

pub fn report(decision: Decision) -> Value {
    serde_json::from_str(&Report::new(decision).json()).unwrap()
}
