use super::{origin_json, triple_json};
use crate::logic::closure::Materialization;
use crate::logic::engine::Reason;
use crate::logic::matching::{Direct, View};
use crate::logic::rules::RuleName;
use crate::model::graph::Graph;
use crate::model::terms::Triple;
use foldhash::HashMap;
use serde_json::{Value, json};

/// What a verdict was reached on.
pub enum Basis {
    Closure(Materialization),
    Direct(Direct),
}

impl Basis {
    pub fn closed(&self) -> &Materialization {
        match self {
            Self::Closure(closed) | Self::Direct(Direct { closed, .. }) => closed,
        }
    }

    pub fn view(&self) -> &dyn View {
        match self {
            Self::Closure(closed) => &closed.store,
            Self::Direct(direct) => direct.view(),
        }
    }

    /// Makes the trace reach `goals`, which hold but may use any name or spelling of a term.
    pub fn trace_to(&mut self, goals: impl IntoIterator<Item = Triple>) {
        let (Self::Closure(closed) | Self::Direct(Direct { closed, .. })) = self;
        let equality = closed.engine.equality().clone();
        if let Some(trace) = &mut closed.engine.trace {
            goals.into_iter().for_each(|goal| {
                trace.derive_from_stored(closed.theory.values.respelled(goal), &equality)
            });
        }
    }
}

pub struct Step {
    pub triple: Triple,
    /// `None` for a triple of the input.
    pub rule: Option<RuleName>,
    /// Positions of earlier steps.
    pub premises: Vec<usize>,
}

#[derive(Default)]
pub struct Proof {
    pub steps: Vec<Step>,
    /// The step for each triple that was to be proved.
    pub goals: Vec<usize>,
}

/// A triple, and the round of a direct strategy in which it is known to hold.
type Claim = (Triple, usize);

struct Prover<'a> {
    basis: &'a Basis,
    walked: HashMap<Claim, Reason>,
    done: HashMap<Triple, usize>,
    steps: Vec<Step>,
}

impl Proof {
    /// `basis` must be traced, and [`Basis::trace_to`] must have seen `goals`.
    pub fn new(basis: &Basis, goals: &[Triple]) -> Self {
        let mut prover = Prover {
            basis,
            walked: HashMap::default(),
            done: HashMap::default(),
            steps: Vec::new(),
        };
        let round = if let Basis::Direct(direct) = basis {
            direct.last_round()
        } else {
            0
        };
        let goals = goals
            .iter()
            .filter_map(|&goal| prover.prove((goal, round)))
            .collect();
        Self {
            steps: prover.steps,
            goals,
        }
    }

    pub fn inputs(&self) -> impl Iterator<Item = Triple> {
        self.steps
            .iter()
            .filter(|step| step.rule.is_none())
            .map(|step| step.triple)
    }

    pub fn json(&self, graph: &Graph) -> Value {
        let step = |step: &Step| {
            let rule = step.rule.as_deref().unwrap_or("input");
            let mut fields = json!({"triple": triple_json(step.triple, &graph.terms), "rule": rule, "premises": step.premises});
            if let Some(fields) = fields.as_object_mut().filter(|_| step.rule.is_none()) {
                fields.extend(origin_json(step.triple, graph));
            }
            fields
        };
        self.steps.iter().map(step).collect()
    }
}

impl Prover<'_> {
    fn prove(&mut self, goal: Claim) -> Option<usize> {
        let mut pending = vec![goal];
        while let Some(&(triple, round)) = pending.last() {
            if self.done.contains_key(&triple) {
                pending.pop();
                continue;
            }
            let is_input = self.basis.closed().stated.contains(triple);
            let (reason, round) = if is_input {
                (None, round)
            } else {
                self.reason((triple, round))
                    .map(|(reason, round)| (Some(reason), round))?
            };
            let premises = reason.as_ref().map_or(&[][..], |reason| &reason.premises);
            match premises
                .iter()
                .map(|premise| self.done.get(premise).copied())
                .collect()
            {
                Some(premises) => {
                    self.done.insert(triple, self.steps.len());
                    self.steps.push(Step {
                        triple,
                        rule: reason.map(|reason| reason.rule),
                        premises,
                    });
                }
                None => pending.extend(premises.iter().rev().map(|&premise| (premise, round))),
            }
        }
        self.done.get(&goal.0).copied()
    }

    /// With the round in which its premises hold.
    fn reason(&mut self, (triple, round): Claim) -> Option<(Reason, usize)> {
        let closed = self.basis.closed();
        let respelled = closed.theory.values.respelled(triple);
        if respelled != triple {
            return Some((
                Reason {
                    rule: "same-value".into(),
                    premises: [respelled].into(),
                },
                round,
            ));
        }
        if let Basis::Direct(direct) = self.basis
            && let Some(round) = direct.round_that_walks(triple, round)
        {
            if !self.walked.contains_key(&(triple, round)) {
                for (conclusion, reason) in direct.steps(triple, round) {
                    self.walked.entry((conclusion, round)).or_insert(reason);
                }
            }
            return Some((self.walked.get(&(triple, round))?.clone(), round));
        }
        Some((closed.engine.trace.as_ref()?.reason(triple)?.clone(), round))
    }
}
