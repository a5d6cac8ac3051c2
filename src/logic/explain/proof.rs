//! Puts the steps behind some triples in order, premises first, each step once.

use crate::logic::deduction::Deduction;
use crate::logic::engine::{Reason, Trace};
use crate::logic::rules::Label;
use crate::model::terms::Triple;
use foldhash::HashMap;

pub struct DerivationStep {
    pub triple: Triple,
    /// `None` for a triple of the input.
    pub rule: Option<Label>,
    /// Positions of earlier steps.
    pub premises: Vec<usize>,
}

#[derive(Default)]
pub struct Derivation {
    pub steps: Vec<DerivationStep>,
    /// The step for each triple that was to be proved.
    pub goals: Vec<usize>,
}

impl Derivation {
    /// The `goals` hold, under any name or spelling of their terms.
    pub fn new(deduction: &Deduction, trace: &mut Trace, goals: &[Triple]) -> Self {
        let closed = &deduction.closed;
        for &goal in goals {
            trace.derive_from_stored(closed.theory.values.respelled(goal), closed.equality());
        }
        let mut prover = Prover {
            deduction,
            trace,
            walked: HashMap::default(),
            positions: HashMap::default(),
            steps: Vec::new(),
        };
        let round = deduction.walks.as_ref().map_or(0, |rounds| rounds.last());
        let goals = goals
            .iter()
            .filter_map(|&triple| prover.prove(Claim { triple, round }))
            .collect();
        Self {
            steps: prover.steps,
            goals,
        }
    }
}

/// A triple, and a round of the direct strategy in which it is known to hold.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Claim {
    triple: Triple,
    round: usize,
}

struct Prover<'a> {
    deduction: &'a Deduction,
    trace: &'a Trace,
    /// The steps that walks stand for.
    walked: HashMap<Claim, Reason>,
    /// Where in `steps` each triple is proved.
    positions: HashMap<Triple, usize>,
    steps: Vec<DerivationStep>,
}

impl Prover<'_> {
    /// A depth-first search with a stack of its own, since a proof can be a million steps deep.
    fn prove(&mut self, goal: Claim) -> Option<usize> {
        let mut pending = vec![goal];
        while let Some(&claim) = pending.last() {
            let triple = claim.triple;
            if self.positions.contains_key(&triple) {
                pending.pop();
            } else if self.deduction.closed.stated.contains(triple) {
                self.push(DerivationStep {
                    triple,
                    rule: None,
                    premises: Vec::new(),
                });
            } else {
                let (reason, round) = self.reason(claim)?;
                let positions = reason
                    .premises
                    .iter()
                    .map(|p| self.positions.get(p).copied());
                if let Some(premises) = positions.collect() {
                    self.push(DerivationStep {
                        triple,
                        rule: Some(reason.rule),
                        premises,
                    });
                } else {
                    let premises = reason.premises.iter().rev();
                    pending.extend(premises.map(|&triple| Claim { triple, round }));
                }
            }
        }
        self.positions.get(&goal.triple).copied()
    }

    fn push(&mut self, step: DerivationStep) {
        self.positions.insert(step.triple, self.steps.len());
        self.steps.push(step);
    }

    /// The last step to `claim`, and the round in which its premises hold.
    fn reason(&mut self, Claim { triple, round }: Claim) -> Option<(Reason, usize)> {
        let respelled = self.deduction.closed.theory.values.respelled(triple);
        if respelled != triple {
            let reason = Reason {
                rule: Label::named("same-value"),
                premises: [respelled].into(),
            };
            return Some((reason, round));
        }
        if let Some(rounds) = &self.deduction.walks
            && let Some(round) = rounds.round_that_walks(triple, round)
        {
            let claim = Claim { triple, round };
            if !self.walked.contains_key(&claim) {
                for (triple, reason) in rounds.steps(triple, round) {
                    self.walked.entry(Claim { triple, round }).or_insert(reason);
                }
            }
            return Some((self.walked.get(&claim)?.clone(), round));
        }
        Some((self.trace.reason(triple)?.clone(), round))
    }
}
