//! The part of the proof checker that knows suppositions and cases.
//!
//! A step holds only as far as its *open hypotheses* do: the `suppose` and `case` steps that it
//! rests on, and that no step in between has discharged. What a step says is a *fact*: its triple,
//! or the [`negation`] of that.

mod bounds;
mod cases;
mod given;
mod goals;
mod names;
mod steps;
mod tests;

pub use given::Given;

use super::matching::Index;
use super::proof::Step;
use super::values::value;
use crate::support::text::{Term, Triple, Triples, term};
use names::Names;
use std::collections::BTreeSet;

/// It stands for a contradiction.
pub const BOTTOM: Triple = ["owl:Thing", "rdfs:subClassOf", "owl:Nothing"];

/// The rules that are checked here.
pub const RULES: [&str; 21] = [
    "suppose",
    "case",
    "exists",
    "individual",
    "not",
    "not-not",
    "not-or",
    "not-below",
    "none",
    "some",
    "not-max",
    "not-only",
    "not-some",
    "contradiction",
    "not-thing",
    "not-min-zero",
    "min-max",
    "cases",
    "discharge",
    "pairs",
    "same-members",
];

/// The fact that `triple` does not hold. Its predicate is one that no graph can have.
fn negation([s, p, o]: Triple) -> Triple {
    [s, term(&format!("not:{p}")), o]
}

fn fact(step: &Step) -> Triple {
    let triple = step.triple.map(value);
    if step.is_negated {
        negation(triple)
    } else {
        triple
    }
}

/// The members of the list at `head`, in the first reading that `graph` has.
fn members(graph: &Index, head: Term) -> Option<Vec<Term>> {
    let mut members = Vec::new();
    let mut seen = BTreeSet::new();
    let mut cell = head;
    while cell != "rdf:nil" {
        if !seen.insert(cell) {
            return None;
        }
        members.push(*graph.objects(cell, "rdf:first").first()?);
        cell = graph.objects(cell, "rdf:rest").first()?;
    }
    Some(members)
}

/// Each two of the `terms`, once.
fn pairs(terms: &[Term]) -> Vec<[Term; 2]> {
    let with_later = |(at, &one)| terms[at + 1..].iter().map(move |&other| [one, other]);
    terms.iter().enumerate().flat_map(with_later).collect()
}

/// What a step rests on, besides the data.
#[derive(Default)]
struct Assumptions {
    /// The positions of its open hypotheses.
    hypotheses: BTreeSet<usize>,
    /// The fresh terms that a key has bound, as if they had names.
    keyed: BTreeSet<Term>,
}

struct Replay<'a> {
    steps: &'a [Step],
    given: &'a Given,
    names: Names<'a>,
    /// Those of each step so far.
    assumptions: Vec<Assumptions>,
}

/// Checks the steps by the rules of this module, and returns the facts that rest on no hypothesis.
pub fn check(steps: &[Step], given: &Given) -> Result<Triples, String> {
    let mut replay = Replay {
        steps,
        given,
        names: Names::of(steps, given)?,
        assumptions: Vec::new(),
    };
    let mut proved = Triples::new();
    for (position, step) in steps.iter().enumerate() {
        let assumptions = replay
            .assumptions_of(step)
            .ok_or_else(|| refusal(steps, position))?;
        if assumptions.hypotheses.is_empty() && assumptions.keyed.is_empty() {
            proved.insert(fact(step));
        }
        replay.assumptions.push(assumptions);
    }
    Ok(proved)
}

fn premises(steps: &[Step], step: &Step) -> Triples {
    step.premises.iter().map(|&at| fact(&steps[at])).collect()
}

fn refusal(steps: &[Step], position: usize) -> String {
    let step = &steps[position];
    let discharged: Vec<_> = step.discharges.iter().map(|&at| fact(&steps[at])).collect();
    format!(
        "step {position}: {} does not give {:?} from {:?}, discharging {discharged:?}",
        step.rule,
        fact(step),
        premises(steps, step),
    )
}

impl Replay<'_> {
    /// It is `None` if the next `step` is wrong.
    fn assumptions_of(&self, step: &Step) -> Option<Assumptions> {
        let mut all = Assumptions::default();
        for &premise in &step.premises {
            let Assumptions { hypotheses, keyed } = &self.assumptions[premise];
            let is_open = |at: &&usize| !step.discharges.contains(at);
            all.hypotheses.extend(hypotheses.iter().filter(is_open));
            all.keyed.extend(keyed);
        }
        let discharges_only = |rule| {
            let mut discharged = step.discharges.iter();
            discharged.all(|&at| self.steps[at].rule == rule)
        };
        let is_right = match step.rule.as_str() {
            "cases" => discharges_only("case") && self.closes_every_case(step),
            "discharge" => discharges_only("suppose") && self.ends_supposition(step, &mut all),
            _ if !step.discharges.is_empty() => false,
            "suppose" | "case" => {
                all.hypotheses.insert(self.assumptions.len());
                step.premises.is_empty()
            }
            "prp-key" => {
                let terms = premises(self.steps, step).into_iter().flatten();
                let fresh = terms.filter(|term| self.names.is_supposed(term));
                all.keyed.extend(fresh);
                let mut terms = premises(self.steps, step).into_iter().flatten();
                !terms.any(|term| self.names.is_successor(term))
            }
            rule => !RULES.contains(&rule) || self.follows(step),
        };
        is_right.then_some(all)
    }

    /// The hypotheses of a `premise` that `step` discharges.
    fn discharged_in(&self, premise: usize, step: &Step) -> Triples {
        let open = &self.assumptions[premise].hypotheses;
        let discharged = step.discharges.iter().filter(|at| open.contains(at));
        discharged.map(|&at| fact(&self.steps[at])).collect()
    }

    /// The premises that need nothing that `step` discharges, and what the proof has defined.
    fn outer_facts(&self, step: &Step) -> Index {
        let mut facts = self.names.definitions.clone();
        for &premise in &step.premises {
            if self.discharged_in(premise, step).is_empty() {
                facts.insert(fact(&self.steps[premise]));
            }
        }
        Index::new(&facts)
    }
}
