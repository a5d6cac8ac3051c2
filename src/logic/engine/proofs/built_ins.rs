//! The built-ins of a user's rule, as premises and as steps of a proof.

use super::past::Past;
use crate::logic::rules::membership::MEMBER;
use crate::logic::rules::{Binding, BuiltInKind, Rule};
use crate::model::terms::{TermId, Triple};

/// The rule of a step that a built-in gives.
pub const BUILT_IN: &str = "built-in";

impl Past<'_> {
    /// The triples of the built-ins of `rule`, or `None` if a test fails. Where a test has read the
    /// value of a node from an equal literal, `binding` gets that literal.
    pub(super) fn built_ins(self, rule: &Rule, binding: &mut Binding) -> Option<Vec<Triple>> {
        let mut triples = Vec::new();
        for built_in in &rule.built_ins {
            let mut triple = built_in.atom.instance(binding);
            if built_in.kind.is_test() {
                [triple.s, triple.o] = self.passing_names(built_in.kind, triple)?;
                for (slot, term) in built_in.atom.0.into_iter().zip(triple.terms()) {
                    if let Some(variable) = slot.variable() {
                        binding[variable.0] = Some(term);
                    }
                }
            }
            triples.push(triple);
        }
        Some(triples)
    }

    /// The premises of `triple`, if that is a built-in which holds. Only a membership has any.
    pub(super) fn grounds_of_built_in(self, triple: Triple) -> Option<Vec<Triple>> {
        let kind = self.engine.program.built_in_named(triple.p)?;
        if kind.is_test() {
            return self.passing_names(kind, triple).map(|_| Vec::new());
        }
        let (list, member) = kind.list_and_member(triple.s, triple.o);
        self.cells_with(list, member)
    }

    /// The triples of a reading of `list` that has `member`. A list that a rule spells out needs none.
    pub(super) fn cells_with(self, list: TermId, member: TermId) -> Option<Vec<Triple>> {
        let membership = self.stored(Triple::new(list, MEMBER, member));
        if self.literal_behind(membership).is_some() {
            return Some(Vec::new());
        }
        let list = self.list_at(membership.s);
        let reading = list.reading_with(|member| member == membership.o);
        Some(reading?.triples)
    }

    /// A test that reaches a limit would have ended the run, had the engine needed it.
    fn passing_names(self, test: BuiltInKind, triple: Triple) -> Option<[TermId; 2]> {
        let mut tester = self.engine.context().tester();
        let names = tester.passing_names(test, [triple.s, triple.o], |term| self.name(term));
        names.ok()?
    }
}
