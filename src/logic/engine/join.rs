//! Finds the bindings under which some atoms all hold.

use super::plan::{Clause, Source};
use crate::logic::rules::{Atom, Binding, Slot};
use crate::model::error::Result;
use crate::model::store::Store;

pub type Found<'a> = dyn FnMut(&Binding) -> Result<()> + 'a;

/// A store for each [`Source`].
#[derive(Clone, Default)]
pub(super) struct Relations {
    pub all: Store,
    pub skeleton: Store,
}

impl Relations {
    fn of(&self, source: Source) -> &Store {
        match source {
            Source::All => &self.all,
            Source::Skeleton => &self.skeleton,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty() && self.skeleton.is_empty()
    }

    pub fn join(&self, clause: &Clause, found: &mut Found<'_>) -> Result<()> {
        self.join_with(clause, None, found)
    }

    /// Semi-naive: only the bindings that use a triple of `new`, which is a part of these relations.
    pub fn join_new(&self, clause: &Clause, new: &Self, found: &mut Found<'_>) -> Result<()> {
        if clause
            .joined
            .iter()
            .any(|&(_, source)| new.of(source).len() == self.of(source).len())
        {
            return self.join(clause, found);
        }
        let fed = clause
            .joined
            .iter()
            .enumerate()
            .filter(|(_, (_, source))| !new.of(*source).is_empty());
        fed.into_iter().try_for_each(|(position, &(_, source))| {
            self.join_with(clause, Some((position, new.of(source))), found)
        })
    }

    fn join_with(
        &self,
        clause: &Clause,
        replaced: Option<(usize, &Store)>,
        found: &mut Found<'_>,
    ) -> Result<()> {
        let mut goals: Vec<_> = clause
            .joined
            .iter()
            .map(|&(atom, source)| (atom, self.of(source)))
            .collect();
        if let Some((position, store)) = replaced {
            goals[position].1 = store;
        }
        solve(&mut goals, &mut vec![None; clause.variables], found)
    }
}

/// Takes the goal with the fewest matches first, at every level.
pub fn solve(
    goals: &mut [(Atom, &Store)],
    binding: &mut Binding,
    found: &mut Found<'_>,
) -> Result<()> {
    let pattern = |atom: Atom, binding: &Binding| atom.0.map(|slot| slot.value(binding));
    if goals.len() > 1 {
        let mut best = (usize::MAX, 0);
        for (position, &(atom, store)) in goals.iter().enumerate() {
            best = best.min((store.count(pattern(atom, binding)), position));
            if best.0 <= 1 {
                break;
            }
        }
        goals.swap(0, best.1);
    }
    let Some((&mut (atom, store), rest)) = goals.split_first_mut() else {
        return found(binding);
    };
    let given = pattern(atom, binding);
    for triple in store.matching(given) {
        // A variable that stands twice in the atom must get one value.
        let mut bind = |(slot, term)| match slot {
            Slot::Variable(variable) => *binding[variable.0].get_or_insert(term) == term,
            Slot::Term(_) => true,
        };
        if atom.0.into_iter().zip(triple.terms()).all(&mut bind) {
            solve(rest, binding, found)?;
        }
        for (slot, value) in atom.0.into_iter().zip(given) {
            if let Slot::Variable(variable) = slot {
                binding[variable.0] = value;
            }
        }
    }
    Ok(())
}
