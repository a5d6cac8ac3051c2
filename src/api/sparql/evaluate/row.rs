//! A solution in the making.

use crate::api::sparql::flow::Flow;
use crate::api::sparql::plan::Var;
use crate::api::sparql::terms::Terms;
use crate::model::terms::TermId;
use smallvec::SmallVec;
use std::ops::{Index, IndexMut};

/// What takes each solution. It leaves the row as it finds it.
pub type Sink<'s> = &'s mut dyn FnMut(&mut Row) -> Flow;

/// The identities of some cells. An unbound one has [`TermId::MAX`].
pub type Key = SmallVec<[TermId; 4]>;

#[derive(Clone, Copy)]
pub struct Binding {
    pub term: TermId,
    /// If not, only its value is known, and a triple that has the value may spell it otherwise.
    pub is_spelled: bool,
}

impl Binding {
    pub fn spelled(term: TermId) -> Self {
        Self {
            term,
            is_spelled: true,
        }
    }

    pub fn by_value(term: TermId, terms: &Terms<'_>) -> Self {
        Self {
            term,
            is_spelled: terms.has_one_spelling(term),
        }
    }
}

#[derive(Clone)]
pub struct Row(Vec<Option<Binding>>);

impl Row {
    pub fn empty(width: usize) -> Self {
        Self(vec![None; width])
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }

    pub fn term(&self, var: Var) -> Option<TermId> {
        self[var].map(|binding| binding.term)
    }

    pub fn binds_any<'v>(&self, vars: impl IntoIterator<Item = &'v Var>) -> bool {
        vars.into_iter().any(|&var| self[var].is_some())
    }

    pub fn key(&self, vars: &[Var], terms: &Terms<'_>) -> Key {
        let identity = |&var| self.term(var).map_or(TermId::MAX, |t| terms.identity(t));
        vars.iter().map(identity).collect()
    }

    /// Calls `sink` with the `bindings` added, unless one of them contradicts the row.
    #[inline]
    pub fn with(
        &mut self,
        bindings: impl IntoIterator<Item = (Var, Binding)>,
        terms: &Terms<'_>,
        sink: Sink<'_>,
    ) -> Flow {
        let mut replaced = SmallVec::<[_; 4]>::new();
        let is_compatible = bindings.into_iter().all(|(var, new)| {
            let old = self[var];
            if old.is_none_or(|old| new.is_spelled && !old.is_spelled) {
                replaced.push((var, old));
                self[var] = Some(new);
            }
            old.is_none_or(|old| terms.are_same(old.term, new.term))
        });
        let flow = if is_compatible { sink(self) } else { Ok(()) };
        for &(var, old) in replaced.iter().rev() {
            self[var] = old;
        }
        flow
    }
}

impl Index<Var> for Row {
    type Output = Option<Binding>;

    fn index(&self, var: Var) -> &Self::Output {
        &self.0[var.0]
    }
}

impl IndexMut<Var> for Row {
    fn index_mut(&mut self, var: Var) -> &mut Self::Output {
        &mut self.0[var.0]
    }
}
