//! The first derivation of each triple, kept only when a proof is wanted.

use super::Equality;
use crate::logic::rules::Label;
use crate::model::terms::{TermId, Triple, vocab};
use foldhash::HashMap;

#[derive(Clone)]
pub struct Reason {
    pub rule: Label,
    pub premises: Box<[Triple]>,
}

/// A reason's premises are stated or were recorded before it, so following them ends.
#[derive(Clone, Default)]
pub struct Trace {
    reasons: HashMap<Triple, Reason>,
    /// Why each term that is no representative equals its parent.
    links: HashMap<TermId, Reason>,
}

impl Trace {
    pub fn reason(&self, triple: Triple) -> Option<&Reason> {
        self.reasons.get(&triple)
    }

    pub fn record(
        &mut self,
        triple: Triple,
        rule: &Label,
        premises: impl IntoIterator<Item = Triple>,
    ) {
        self.reasons.entry(triple).or_insert_with(|| Reason {
            rule: rule.clone(),
            premises: premises.into_iter().collect(),
        });
    }

    pub(super) fn link(&mut self, term: TermId, reason: Reason) {
        self.links.insert(term, reason);
    }

    /// Derives `triple` from the form that the store has, which names representatives.
    pub fn derive_from_stored(&mut self, triple: Triple, equality: &Equality) {
        let stored = equality.canonical(triple);
        if stored == triple || self.reasons.contains_key(&triple) {
            return;
        }
        // For `a = b`, a link between the two says more than that their class equals itself.
        let is_equation =
            |t: &Triple| equality.representative(t.p) == equality.representative(vocab::SAME_AS);
        let links = path(triple.s, triple.o, equality)
            .filter(|_| is_equation(&triple) && stored.s == stored.o);
        let premises = links
            .into_iter()
            .flatten()
            .filter_map(|(_, link)| self.links.get(&link))
            .flat_map(|link| &link.premises);
        let start = premises
            .copied()
            .find(|premise| is_equation(premise) && equality.canonical(*premise) == stored);
        self.restate(start.unwrap_or(stored), triple, equality);
    }

    /// Derives `to` from `from` by replacing equals, one link at a time.
    pub(super) fn restate(&mut self, from: Triple, to: Triple, equality: &Equality) {
        let mut current = from.terms();
        for (position, target) in to.terms().into_iter().enumerate() {
            for (next, link) in path(current[position], target, equality).unwrap_or_default() {
                let previous = Triple::from(current);
                current[position] = next;
                if let Some(Reason { rule, premises }) = self
                    .links
                    .get(&link)
                    .filter(|_| Triple::from(current) != from)
                {
                    let reason = || Reason {
                        rule: rule.clone(),
                        premises: [&[previous], &premises[..]].concat().into(),
                    };
                    self.reasons.entry(current.into()).or_insert_with(reason);
                }
            }
        }
    }

    /// What shows that two terms of one class are equal.
    pub(super) fn premises_of_equality(
        &self,
        a: TermId,
        b: TermId,
        equality: &Equality,
    ) -> Vec<Triple> {
        let links = path(a, b, equality)
            .unwrap_or_default()
            .into_iter()
            .filter_map(|(_, link)| self.links.get(&link));
        links
            .flat_map(|link| link.premises.iter().copied())
            .collect()
    }
}

/// Each term on the way from `from` to `to`, with the child of the link that leads to it.
fn path(from: TermId, to: TermId, equality: &Equality) -> Option<Vec<(TermId, TermId)>> {
    let (up, down) = (equality.ancestry(from), equality.ancestry(to));
    let (height, depth) = up
        .iter()
        .enumerate()
        .find_map(|(i, term)| Some((i, down.iter().position(|other| other == term)?)))?;
    let rising = (0..height).map(|i| (up[i + 1], up[i]));
    Some(
        rising
            .chain(down[..depth].iter().rev().map(|&term| (term, term)))
            .collect(),
    )
}
