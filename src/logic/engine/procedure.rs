//! The engine's one means for a rule that is no plain pattern.

use super::Equality;
use crate::model::error::Result;
use crate::model::limits::Budget;
use crate::model::store::Store;
use crate::model::terms::{Dictionary, TermId, Triple};

/// Looks at one subject at a time, whenever a triple about it that concerns it is new.
pub trait Procedure: Send + Sync + std::panic::RefUnwindSafe + std::panic::UnwindSafe {
    fn stage(&self) -> Stage;

    fn wakes_on(&self, triple: Triple, equality: &Equality) -> bool;

    /// It may repeat what is known, except for witnesses.
    fn visit(&self, subject: TermId, facts: &Facts<'_>, out: &mut Inferences) -> Result<()>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// When the plain rules have nothing more.
    Inference,
    /// When nothing else has anything more.
    Witness,
}

pub struct Facts<'a> {
    pub store: &'a Store,
    pub equality: &'a Equality,
    pub terms: &'a Dictionary,
}

impl Facts<'_> {
    /// The triples of `subject`, with `predicate` if one is given, that name only representatives.
    pub fn about(
        &self,
        subject: TermId,
        predicate: Option<TermId>,
    ) -> impl Iterator<Item = Triple> {
        let pattern = [
            Some(subject),
            predicate.map(|predicate| self.equality.representative(predicate)),
            None,
        ];
        self.store
            .matching(pattern)
            .filter(|&triple| self.equality.canonical(triple) == triple)
    }

    pub fn holds(&self, triple: Triple) -> bool {
        self.store.contains(self.equality.canonical(triple))
    }
}

#[derive(Clone, Copy)]
pub enum Conclusion {
    Triple(Triple),
    /// The two replace each other, though no triple says so.
    Same(TermId, TermId),
    Witness {
        subject: TermId,
        predicate: TermId,
    },
}

pub struct Inferences {
    pub(super) conclusions: Vec<Conclusion>,
    /// The rule and premises of each conclusion, when tracing.
    pub(super) reasons: Option<Vec<(&'static str, Vec<Triple>)>>,
    pub(super) limit: Budget,
}

impl Inferences {
    /// Premises may use any name of a term.
    pub fn push(
        &mut self,
        rule: &'static str,
        conclusion: Conclusion,
        premises: &[Triple],
    ) -> Result<()> {
        self.conclusions.push(conclusion);
        if let Some(reasons) = &mut self.reasons {
            reasons.push((rule, premises.to_vec()));
        }
        self.expect(0)
    }

    /// Refuses at once what `more` conclusions would be refused for later.
    pub fn expect(&self, more: usize) -> Result<()> {
        self.limit
            .check(self.conclusions.len().saturating_add(more))
    }
}
