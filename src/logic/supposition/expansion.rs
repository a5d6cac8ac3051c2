//! What follows at once from being in a class expression, or from being marked not to be.
//!
//! | C | x is a C | x is not a C |
//! |---|---|---|
//! | `not D` | x is not a D | x is a D |
//! | a union | *a choice* | x is in no member |
//! | an intersection, `exactly n` | | *a choice* |
//! | a `oneOf` | *a choice* | |
//! | `P only D` | | *a successor* that is not a D |
//! | `P min n D` | *successors* | x is `P max n-1 D` |
//! | `P max n D` | n = 0: no successor is a D. Else *a choice* | x is `P min n+1 D` |
//!
//! Choices and successors are put off: see `choices` and `successors`.

use super::case::Case;
use super::duty::{Count, Duty};
use super::steps::Fact;
use crate::logic::owl::{Bound, Constraint, Form};
use crate::model::terms::{Dictionary, TermId, Triple, vocab};

impl Case<'_> {
    /// Takes in that `term` is in `class`, or is marked not to be.
    pub(super) fn work_out(
        &mut self,
        term: TermId,
        class: TermId,
        is_negated: bool,
        terms: &Dictionary,
    ) {
        let definitions = &self.tableau.definitions;
        if is_negated && !definitions.is_hard(class) {
            return;
        }
        for &definition in definitions.of(class) {
            let duty = Duty {
                term,
                definition,
                is_negated,
            };
            if self.seen.insert(Duty {
                term: self.name_of(term),
                ..duty
            }) {
                self.take_on(duty, terms);
            }
        }
        if is_negated {
            for &lower in definitions.hard_below(class) {
                let premises = vec![
                    Fact::is_not_a(term, class),
                    Triple::new(lower, vocab::SC, class).into(),
                ];
                if !self.is_marked(term, lower) {
                    self.infer([Fact::is_not_a(term, lower)], "not-below", premises);
                }
            }
        }
    }

    fn take_on(&mut self, duty: Duty, terms: &Dictionary) {
        let tableau = self.tableau;
        let premises = || tableau.premises_of(duty);
        let term = duty.term;
        match (tableau.form_of(duty), duty.is_negated) {
            (&Form::Complement(class), false) => {
                self.infer([Fact::is_not_a(term, class)], "not", premises())
            }
            (&Form::Complement(class), true) => {
                self.infer([Fact::is_a(term, class)], "not-not", premises())
            }
            (Form::Union(members) | Form::DisjointUnion(members), true) => {
                let marks = members.iter().map(|&member| Fact::is_not_a(term, member));
                self.infer(marks, "not-or", premises());
            }
            (Form::Union(_) | Form::DisjointUnion(_) | Form::OneOf(_), false)
            | (
                Form::Intersection(_) | Form::Restriction(_, Constraint::Count(Bound::Exactly, ..)),
                true,
            ) => {
                self.choices.push(duty);
            }
            (Form::Restriction(_, Constraint::OnlyIn(_)), true) => self.demands.push(duty),
            (Form::Restriction(_, Constraint::Count(Bound::AtLeast, 0, _)), true) => {
                self.close("not-min-zero", premises());
            }
            _ => {}
        }
        if tableau.minimum_of(duty).is_some() {
            self.demands.push(duty);
        }
        if tableau.maximum_of(duty).is_some_and(|most| most.number > 0) {
            self.choices.push(duty);
        }
        self.keep_bounds(duty, terms);
    }

    /// Files `duty` under its term, and holds the term to the bounds that it sets.
    pub(super) fn keep_bounds(&mut self, duty: Duty, terms: &Dictionary) {
        let tableau = self.tableau;
        let most = tableau.maximum_of(duty);
        let node = self.nodes.value_mut(self.closed.name_of(duty.term));
        node.duties.push(duty);
        if most.is_some() {
            node.maximums.push(duty);
        }

        let mut pairs = Vec::new();
        if tableau.minimum_of(duty).is_some() {
            pairs.extend(node.maximums.iter().map(|&maximum| (duty, maximum)));
        }
        if most.is_some() {
            pairs.extend(node.duties.iter().map(|&minimum| (minimum, duty)));
        }
        let conflict = pairs
            .into_iter()
            .find_map(|(minimum, maximum)| self.conflict(minimum, maximum));
        if let Some(premises) = conflict {
            self.close("min-max", premises);
        }
        if let Some(most) = most {
            for successor in self.successors(duty.term, most.property) {
                self.hold_to_maximum(duty, successor, terms);
            }
        }
    }

    /// The premises by which one duty asks for more values than the other allows. Numbers of any
    /// size are so compared without a successor for each.
    fn conflict(&self, minimum: Duty, maximum: Duty) -> Option<Vec<Fact>> {
        let tableau = self.tableau;
        let (least, most) = (tableau.minimum_of(minimum)?, tableau.maximum_of(maximum)?);
        if least.number <= most.number {
            return None;
        }
        let of_properties = tableau.below(least.property, vocab::SP, most.property)?;
        let of_classes = match most.class == tableau.owl.thing {
            true => None,
            false => tableau.below(least.class, vocab::SC, most.class)?,
        };
        let of_terms = (minimum.term != maximum.term).then_some(Triple::new(
            minimum.term,
            vocab::SAME_AS,
            maximum.term,
        ));
        let mut premises = [tableau.premises_of(minimum), tableau.premises_of(maximum)].concat();
        premises.extend(
            [of_properties, of_classes, of_terms]
                .into_iter()
                .flatten()
                .map(Fact::from),
        );
        Some(premises)
    }

    /// Takes in a `successor` of a term whose `duty` sets a maximum on that property.
    pub(super) fn hold_to_maximum(&mut self, duty: Duty, successor: TermId, terms: &Dictionary) {
        let tableau = self.tableau;
        let Some(Count {
            number,
            property,
            class,
        }) = tableau.maximum_of(duty)
        else {
            return;
        };
        if class != tableau.owl.thing {
            self.type_literals([successor], terms);
        }
        if number > 0 || self.is_marked(successor, class) {
            return;
        }
        let mut premises = tableau.premises_of(duty);
        premises.push(Triple::new(duty.term, property, successor).into());
        let rule = if duty.is_negated { "not-some" } else { "none" };
        self.infer([Fact::is_not_a(successor, class)], rule, premises);
        if tableau.definitions.is_hard(class) && self.depth_of(successor).is_none() {
            let depth = self.depth_of(duty.term).unwrap_or_default() + 1;
            self.open_named(successor, depth, terms);
        }
    }
}
