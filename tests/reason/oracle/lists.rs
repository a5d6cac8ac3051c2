//! What a rule can ask of the list `?list`.
//!
//! A *reading* of a list is a way from its head to `rdf:nil` through one cell or more, which takes
//! one `rdf:first` and one `rdf:rest` of each. A sound list has one reading and a broken one has
//! none. A list with a fork has several, and one with a cycle and a way out has endlessly many.

use super::matching::{Binding, Index, unify, variables};
use crate::support::text::{Term, Triple};
use std::collections::BTreeSet;

/// It holds if it holds in some reading.
#[derive(Clone)]
pub enum ListPattern {
    /// These variables are members at different places, in this order.
    Some(Vec<Term>),
    /// With each member as `member`, the `atoms` hold. Their own variables may differ each time.
    Each { member: Term, atoms: Vec<Triple> },
    /// The members are properties, and lead one after the other from `?x` to `?y`.
    Path,
}

impl ListPattern {
    /// The variables that it may share with the rest of its rule.
    pub fn variables(&self) -> BTreeSet<Term> {
        let mut all = match self {
            Self::Some(members) => members.iter().copied().collect(),
            Self::Each { atoms, .. } => variables(atoms),
            Self::Path => ["?x", "?y"].into(),
        };
        all.insert("?list");
        all
    }

    /// Each way to extend `start` so that the pattern holds. `?x` is the one variable that
    /// [`Self::Each`] can bind for all members.
    pub fn solve(&self, graph: &Index, start: &Binding) -> Vec<Binding> {
        let head = start["?list"];
        match self {
            Self::Some(wanted) => {
                // A state is a binding, and how many of the wanted members have been chosen.
                let ends = walk(
                    graph,
                    head,
                    (start.clone(), 0),
                    |(binding, count), member| {
                        let mut next = vec![(binding.clone(), *count)];
                        let mut binding = binding.clone();
                        if *count < wanted.len() && unify(wanted[*count], member, &mut binding) {
                            next.push((binding, count + 1));
                        }
                        next
                    },
                );
                let complete = ends.into_iter().filter(|(_, count)| *count == wanted.len());
                complete.map(|(binding, _)| binding).collect()
            }
            Self::Each { member, atoms } => {
                let shared = start.keys().copied().chain(["?x"]).collect();
                walk(graph, head, start.clone(), |binding, term| {
                    let mut binding = binding.clone();
                    binding.insert(member, term);
                    Vec::from_iter(graph.solve(atoms, &binding, &shared))
                })
            }
            Self::Path => walk(graph, head, start.clone(), |binding, property| {
                // The path so far leads from ?x to ?y. Before the first member there is none.
                let mut binding = binding.clone();
                let from = binding.remove("?y").unwrap_or("?x");
                let shared = start.keys().copied().chain(["?x", "?y"]).collect();
                Vec::from_iter(graph.solve(&[[from, property, "?y"]], &binding, &shared))
            }),
        }
    }
}

/// The states that some reading leads to from `start`, where `step` says which states can follow
/// on a member. No cell is entered twice in one state, so this ends on a cycle too.
fn walk<State: Clone + Ord>(
    graph: &Index,
    head: Term,
    start: State,
    step: impl Fn(&State, Term) -> Vec<State>,
) -> Vec<State> {
    let mut reached = BTreeSet::new();
    let mut unvisited = vec![(head, start)];
    while let Some((cell, state)) = unvisited.pop() {
        for member in graph.objects(cell, "rdf:first") {
            for next_state in step(&state, member) {
                for next_cell in graph.objects(cell, "rdf:rest") {
                    if reached.insert((next_cell, next_state.clone())) {
                        unvisited.push((next_cell, next_state.clone()));
                    }
                }
            }
        }
    }
    let ends = reached.into_iter().filter(|(cell, _)| *cell == "rdf:nil");
    ends.map(|(_, state)| state).collect()
}
