//! One connected part of a query as a constraint network.
//!
//! `_:x a :Pilot` is a unary constraint on `_:x`. `_:x :knows _:y` is a binary one, and is kept as
//! two *arcs*, one from each variable to the other.

use super::target::{Target, is_from_unfolding};
use super::twins::Fingerprint;
use super::variables::{QueryVariables, VariableNumber};
use super::view::Direction;
use crate::model::terms::{TermId, Triple};

/// A move from a term to its neighbours, along the triples of one predicate.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hop {
    pub predicate: TermId,
    pub direction: Direction,
}

impl Hop {
    /// The triple by which it would lead from one term to the other.
    pub fn triple(self, from: TermId, to: TermId) -> Triple {
        match self.direction {
            Direction::ToObjects => Triple::new(from, self.predicate, to),
            Direction::ToSubjects => Triple::new(to, self.predicate, from),
        }
    }

    pub fn reversed(self) -> Self {
        Self {
            predicate: self.predicate,
            direction: self.direction.reversed(),
        }
    }
}

/// `hop` must lead from `constant` to the variable's value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct UnaryConstraint {
    pub constant: TermId,
    pub hop: Hop,
}

/// `hop` must lead from the variable's value to that of `to`, which may be the same variable.
#[derive(Clone, Copy)]
pub struct ConstraintArc {
    pub to: VariableNumber,
    pub hop: Hop,
}

/// A variable with its constraints.
#[derive(Default)]
pub struct NetworkVariable {
    /// The blank node or triple term of the query.
    pub term: TermId,
    /// Sorted, so that variables with the same constraints share their cached intersections.
    pub unary: Vec<UnaryConstraint>,
    pub arcs: Vec<ConstraintArc>,
    pub fingerprint: Fingerprint,
}

impl NetworkVariable {
    /// Its degree, plus one so that it can be divided by.
    pub fn initial_weight(&self) -> u64 {
        1 + self.arcs.len() as u64
    }
}

/// The variables of a part. Its constants are replaced by their representatives.
pub struct ConstraintNetwork {
    /// Indexed by [`VariableNumber`].
    pub variables: Vec<NetworkVariable>,
}

impl ConstraintNetwork {
    pub fn new(part: &[Triple], target: Target<'_>) -> Self {
        let numbered = QueryVariables::of(part, target.terms);
        let unconstrained = |&term| NetworkVariable {
            term,
            ..NetworkVariable::default()
        };
        let mut variables: Vec<_> = numbered.terms().iter().map(unconstrained).collect();
        for triple in part.iter().copied().chain(numbered.unfolded()) {
            let predicate = if is_from_unfolding(triple.p) {
                triple.p
            } else {
                target.representatives.representative(triple.p)
            };
            for direction in Direction::BOTH {
                let Some(number) = numbered.number(direction.near_end(triple)) else {
                    continue;
                };
                let variable = &mut variables[number];
                variable.fingerprint.add(triple, direction, target.terms);
                let hop = Hop {
                    predicate,
                    direction,
                };
                let far_end = direction.far_end(triple);
                match numbered.number(far_end) {
                    Some(to) => variable.arcs.push(ConstraintArc { to, hop }),
                    None => variable.unary.push(UnaryConstraint {
                        constant: target.representatives.representative(far_end),
                        hop: hop.reversed(),
                    }),
                }
            }
        }
        for variable in &mut variables {
            variable.unary.sort_unstable();
        }
        Self { variables }
    }
}
