//! The terms of a closure that have more values than one of their maximums allows.
//!
//! Some two of those values are equal, and the rules cannot tell which. So such a term is opened
//! whenever it, or one of its values, is in question.

use super::case::objects;
use super::tableau::Tableau;
use crate::model::terms::{TermId, vocab};
use foldhash::HashMap;

impl Tableau<'_> {
    pub fn overfull_terms(&self) -> impl Iterator<Item = TermId> {
        self.values_and_owners().iter().map(|&(_, owner)| owner)
    }

    /// The overfull terms that have `value` among too many others.
    pub fn overfull_with(&self, value: TermId) -> impl Iterator<Item = TermId> {
        let (pairs, value) = (self.values_and_owners(), self.closed.name_of(value));
        pairs[pairs.partition_point(|&(other, _)| other < value)..]
            .iter()
            .take_while(move |&&(other, _)| other == value)
            .map(|&(_, owner)| owner)
    }

    fn values_and_owners(&self) -> &[(TermId, TermId)] {
        if let Some(pairs) = self.overfull_by_value.get() {
            return pairs;
        }
        // Other threads may help to find it, and so must not wait for it meanwhile.
        let found = self.find_values_and_owners();
        self.overfull_by_value.get_or_init(|| found)
    }

    fn find_values_and_owners(&self) -> Vec<(TermId, TermId)> {
        let mut maximums = HashMap::<_, Vec<_>>::default();
        for definition in self.definitions.iter() {
            if let Some(most) = self.maximum_in(&definition.form, false) {
                maximums.entry(definition.node).or_default().push(most);
            }
        }
        if maximums.is_empty() {
            return Vec::new();
        }
        let members_of = |&class| [None, Some(vocab::TYPE), Some(class)];
        let patterns: Vec<_> = maximums.keys().map(members_of).collect();
        let mut pairs = Vec::new();
        for typing in self.closed.engine.select(&patterns).iter() {
            for most in &maximums[&typing.o] {
                let mut values = objects(self.closed, typing.s, most.property);
                values.retain(|&value| self.may_count(value, most.class));
                if values.len() as u64 > most.number {
                    pairs.extend(values.into_iter().map(|value| (value, typing.s)));
                }
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// The closure does not have the types of all literals, nor all members of a hard class.
    fn may_count(&self, value: TermId, class: TermId) -> bool {
        class == self.owl.thing
            || self.is_a(value, class)
            || self.definitions.is_hard(class)
            || self.closed.is_value(value, &self.terms)
    }
}
