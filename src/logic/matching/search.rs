//! Propagation, then search, with no recursion.
//!
//! Propagation alone decides a tree-shaped part. The search takes the variable with the fewest
//! candidates for the trouble that it has caused, and restarts so that what it learns moves the
//! hard core of a query to the front. Each restart may also spend more on narrowing long lists.

use super::Outcome;
use super::lists::{List, Lists};
use super::parts::Problem;
use super::twins::Twins;
use super::view::Direction;
use crate::model::terms::{TermId, Triple};
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

pub struct Search<'a, 'view> {
    problem: &'a Problem,
    lists: &'a mut Lists<'view>,
    twins: &'a Twins<'view>,
    /// `None` stands for all terms.
    candidates: Vec<Option<List>>,
    /// What to undo on the way back.
    trail: Vec<(usize, Option<List>)>,
    /// The variables whose neighbours have not seen their last change, shortest list first.
    changed: BinaryHeap<Reverse<(usize, usize)>>,
    is_changed: Vec<bool>,
    /// A variable's links, and how often it took part in a failure.
    weights: Vec<u64>,
    /// The variables with several candidates, by their entry in `scores`. Empty before the search.
    undecided: BTreeSet<(u64, usize)>,
    scores: Vec<u64>,
    trusts_twins: bool,
    /// Long lists are narrowed until the work done reaches this.
    deadline: u64,
}

struct Choice {
    variable: usize,
    twins: Vec<TermId>,
    candidates: List,
    tried: usize,
    trail_len: usize,
}

impl Choice {
    fn next(&mut self) -> Option<TermId> {
        loop {
            self.tried += 1;
            let Some(position) = self.tried.checked_sub(self.twins.len() + 1) else {
                return Some(self.twins[self.tried - 1]);
            };
            let candidate = *self.candidates.get(position)?;
            if !self.twins.contains(&candidate) {
                return Some(candidate);
            }
        }
    }
}

impl<'a, 'view> Search<'a, 'view> {
    const TWINS_TRIED: usize = 4;

    pub fn new(problem: &'a Problem, lists: &'a mut Lists<'view>, twins: &'a Twins<'view>) -> Self {
        let count = problem.variables.len();
        Self {
            problem,
            lists,
            twins,
            candidates: vec![None; count],
            trail: Vec::new(),
            changed: BinaryHeap::new(),
            is_changed: vec![false; count],
            weights: problem
                .variables
                .iter()
                .map(|variable| 1 + variable.links.len() as u64)
                .collect(),
            undecided: BTreeSet::new(),
            scores: Vec::new(),
            trusts_twins: true,
            deadline: 0,
        }
    }

    pub fn run(mut self) -> Outcome {
        let (mut allowance, mut failures) = (self.first_allowance(), 50_u64);
        self.anchor();
        loop {
            if self.lists.is_over_budget() {
                return Outcome::OutOfBudget;
            }
            if !self.propagate_all(allowance) {
                return Outcome::NoMatch;
            }
            if let Some(outcome) = self.descend(failures) {
                return outcome;
            }
            self.undo(0);
            (allowance, failures, self.trusts_twins) = (
                allowance.saturating_mul(4),
                failures.saturating_mul(3),
                false,
            );
        }
    }

    pub fn is_decided_by_propagation(&mut self) -> bool {
        self.anchor();
        // A path of blank nodes needs a sweep for each, which is still far less than trying to drop each triple.
        !self.propagate_all(
            self.first_allowance()
                .saturating_mul(self.candidates.len() as u64),
        ) || self.mapping().is_some()
    }

    fn first_allowance(&self) -> u64 {
        1024 + 64 * self.weights.iter().sum::<u64>()
    }

    /// Gives each variable next to a constant its first candidates, or else one that is a subject.
    fn anchor(&mut self) {
        for (position, variable) in self.problem.variables.iter().enumerate() {
            let mut lists: Vec<_> = variable
                .anchors
                .iter()
                .map(|&(constant, way)| self.lists.neighbours(constant, way))
                .collect();
            lists.sort_by_key(|list| list.len());
            self.candidates[position] = lists
                .into_iter()
                .reduce(|a, b| self.lists.intersect(&a, &b));
        }
        let subjects =
            self.problem
                .variables
                .iter()
                .enumerate()
                .filter_map(|(position, variable)| {
                    let (_, way) = variable
                        .links
                        .iter()
                        .find(|(_, way)| way.direction == Direction::ToObjects)?;
                    Some((position, way.predicate))
                });
        if self.candidates.iter().all(Option::is_none)
            && let Some((position, predicate)) = subjects.min_by_key(|&(position, _)| {
                (self.twin_count(position), Reverse(self.weights[position]))
            })
        {
            self.candidates[position] = Some(self.lists.subjects(predicate));
        }
    }

    fn twins_of(&self, variable: usize) -> &'a [TermId] {
        if self.trusts_twins {
            self.twins.of(self.problem.variables[variable].fingerprint)
        } else {
            &[]
        }
    }

    fn twin_count(&self, variable: usize) -> usize {
        Some(self.twins_of(variable).len())
            .filter(|&count| count > 0)
            .unwrap_or(usize::MAX)
    }

    fn len(&self, variable: usize) -> usize {
        self.candidates[variable]
            .as_ref()
            .map_or(usize::MAX, |list| list.len())
    }

    fn mapping(&self) -> Option<Vec<(TermId, TermId)>> {
        let only = |list: &Option<List>| {
            if let [term] = list.as_ref()?[..] {
                Some(term)
            } else {
                None
            }
        };
        self.problem
            .variables
            .iter()
            .zip(&self.candidates)
            .map(|(variable, list)| Some((variable.term, only(list)?)))
            .collect()
    }

    fn propagate_all(&mut self, allowance: u64) -> bool {
        self.deadline = self.lists.work.saturating_add(allowance);
        (self.undecided, self.scores) = Default::default();
        (0..self.candidates.len()).for_each(|variable| self.mark_changed(variable));
        let is_consistent = self
            .candidates
            .iter()
            .flatten()
            .all(|list| !list.is_empty())
            && self.propagate();
        self.trail.clear();
        is_consistent
    }

    fn mark_changed(&mut self, variable: usize) {
        self.is_changed[variable] = true;
        self.changed.push(Reverse((self.len(variable), variable)));
    }

    fn propagate(&mut self) -> bool {
        while let Some(Reverse((_, variable))) = self.changed.pop() {
            if !std::mem::take(&mut self.is_changed[variable]) {
                continue;
            }
            for &(other, way) in &self.problem.variables[variable].links {
                let Some(sources) = self.candidates[variable].clone() else {
                    break;
                };
                let narrowed = match other == variable {
                    true => Some(self.lists.retain(&sources, |lists, term| {
                        lists.view.contains(Triple::new(term, way.predicate, term))
                    })),
                    false => self.lists.narrow(
                        &sources,
                        way,
                        self.candidates[other].as_ref(),
                        self.deadline,
                    ),
                };
                match narrowed {
                    Some(list) if list.is_empty() => return self.fail(variable, other),
                    Some(list) if list.len() < self.len(other) => self.set(other, list),
                    _ => {}
                }
            }
        }
        true
    }

    fn fail(&mut self, a: usize, b: usize) -> bool {
        for variable in [a, b] {
            self.weights[variable] += 1;
            self.rescore(variable);
        }
        self.changed
            .drain()
            .for_each(|Reverse((_, variable))| self.is_changed[variable] = false);
        false
    }

    fn set(&mut self, variable: usize, list: List) {
        self.trail
            .push((variable, self.candidates[variable].replace(list)));
        self.mark_changed(variable);
        self.rescore(variable);
    }

    fn undo(&mut self, trail_len: usize) {
        while self.trail.len() > trail_len
            && let Some((variable, list)) = self.trail.pop()
        {
            self.candidates[variable] = list;
            self.rescore(variable);
        }
    }

    fn rescore(&mut self, variable: usize) {
        let Some(&before) = self.scores.get(variable) else {
            return;
        };
        self.undecided.remove(&(before, variable));
        if self.candidates[variable]
            .as_ref()
            .is_some_and(|list| list.len() > 1)
        {
            let likely = self.len(variable).min(self.twin_count(variable)) as u64;
            self.scores[variable] = (likely << 24) / self.weights[variable];
            self.undecided.insert((self.scores[variable], variable));
        }
    }

    /// `None` if it failed too often, and should start again.
    fn descend(&mut self, mut failures_left: u64) -> Option<Outcome> {
        self.scores = vec![0; self.candidates.len()];
        (0..self.candidates.len()).for_each(|variable| self.rescore(variable));
        let mut choices = Vec::new();
        // A decided variable always gives its neighbours a list, so none is left without one.
        while let Some(&(_, variable)) = self.undecided.first() {
            let candidates = self.candidates[variable].clone()?;
            let twins = self
                .twins_of(variable)
                .iter()
                .take(Self::TWINS_TRIED)
                .copied();
            let twins = twins
                .filter(|twin| candidates.binary_search(twin).is_ok())
                .collect();
            choices.push(Choice {
                variable,
                twins,
                candidates,
                tried: 0,
                trail_len: self.trail.len(),
            });
            loop {
                let Some(choice) = choices.last_mut() else {
                    return Some(Outcome::NoMatch);
                };
                self.undo(choice.trail_len);
                let Some(term) = choice.next() else {
                    choices.pop();
                    continue;
                };
                if self.lists.is_over_budget() {
                    return Some(Outcome::OutOfBudget);
                }
                self.set(choice.variable, [term].into());
                if self.propagate() {
                    break;
                }
                failures_left = failures_left.checked_sub(1)?;
            }
        }
        self.mapping().map(Outcome::Match)
    }
}
