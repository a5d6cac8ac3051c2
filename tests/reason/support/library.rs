//! The library, called with text.

use super::text::{Triple, Triples, replaced, short, triple, triples, with_prefixes};
use crate::oracle::closure::View;
use crate::oracle::proof::Step;
use rdfs_reason::{
    Answer, Datatypes, GeneralizedTriple, Graph, Input, Proof, Reader, Reasoner, Rules, Verdict,
    Writer,
};

/// The text gets the usual prefixes, on its first line.
pub fn input(name: &str, turtle: &str) -> Input {
    Input::bytes(name, with_prefixes(turtle))
}

pub fn graph(turtle: &str) -> Graph {
    Reader::new().read([input("data.ttl", turtle)]).unwrap()
}

/// Proofs call the rule on the first line of `n3` "rules.n3:2".
pub fn rules(n3: &str) -> Rules {
    Rules::read(&input("rules.n3", n3), &Reader::new()).unwrap()
}

/// A reasoner with the default datatypes of its regime.
pub fn reasoner(regime: &str) -> Reasoner {
    Reasoner::new(regime.parse().unwrap())
}

/// A reasoner with no datatypes but those that its regime always has.
pub fn plain_reasoner(regime: &str) -> Reasoner {
    reasoner(regime).with_datatypes(Datatypes::NONE)
}

/// The same reasoner, whose closures show what `view` shows.
pub fn viewing(reasoner: &Reasoner, view: View) -> Reasoner {
    reasoner
        .clone()
        .with_tautologies(view.tautologies)
        .with_generalized(view.generalized)
        .with_trivial(view.trivial)
}

pub fn ntriples<'a>(shown: impl Into<rdfs_reason::Triples<'a>>) -> String {
    let mut bytes = Vec::new();
    Writer::default().write(shown, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The triples as they are written, which has to be once each.
pub fn written<'a>(shown: impl Into<rdfs_reason::Triples<'a>>) -> Triples {
    let text = ntriples(shown);
    let set = triples(&text);
    let line_count = text.lines().count();
    assert_eq!(set.len(), line_count, "a triple is written twice:\n{text}");
    set
}

pub fn close(data: &str, reasoner: &Reasoner) -> Triples {
    written(&reasoner.close(graph(data)).unwrap())
}

pub fn is_consistent(data: &str, reasoner: &Reasoner) -> bool {
    reasoner.check(graph(data)).unwrap().is_consistent()
}

pub fn entails(data: &str, query: &str, reasoner: &Reasoner) -> bool {
    let answer = reasoner.entails(graph(data), &graph(query)).unwrap();
    answer.verdict() == Verdict::Entailed
}

/// The same without suppositions.
pub fn entails_by_rules(data: &str, query: &str, reasoner: &Reasoner) -> bool {
    let answer = reasoner.entails(graph(data), &graph(query)).unwrap();
    answer.verdict() == Verdict::Entailed
        && !answer
            .proof()
            .unwrap()
            .is_some_and(|proof| supposes(&proof))
}

pub fn supposes(proof: &Proof) -> bool {
    let mut rules = proof.steps().iter().filter_map(|step| step.rule());
    rules.any(|rule| crate::oracle::suppositions::RULES.contains(&rule))
}

pub fn as_text(of: impl Into<GeneralizedTriple>) -> Triple {
    triple(&of.into().to_string())
}

pub fn steps(proof: &Proof) -> Vec<Step> {
    let step = |step: &rdfs_reason::Step| Step {
        triple: as_text(step.triple().clone()),
        is_negated: step.is_negated(),
        rule: step.rule().unwrap_or("input").into(),
        premises: step.premises().into(),
        discharges: step.discharges().into(),
    };
    proof.steps().iter().map(step).collect()
}

/// The `query` with the answer's terms in place of its blank nodes.
pub fn mapped(query: &Triples, answer: &Answer) -> Triples {
    let mapping = answer.mapping();
    let image = |term| {
        let entry = mapping.iter().find(|(node, _)| node.to_string() == term);
        entry.map_or(term, |(_, image)| short(&image.to_string()))
    };
    let map = |triple: &Triple| triple.map(|term| replaced(term, &image));
    query.iter().map(map).collect()
}
