//! Triple patterns, of which rules are made.

use crate::model::store::Pattern;
use crate::model::terms::{TermId, Triple};

/// A variable of one rule, by its position in that rule's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub usize);

/// The subject, predicate or object of an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    Variable(Variable),
    Term(TermId),
}

/// The value of each of a rule's variables, as far as it is known.
pub type Binding = [Option<TermId>];

impl Slot {
    pub fn term(self) -> Option<TermId> {
        match self {
            Self::Term(term) => Some(term),
            Self::Variable(_) => None,
        }
    }

    pub fn variable(self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(variable),
            Self::Term(_) => None,
        }
    }

    /// The term that `binding` has for a variable. Without one, the slot stays as it is.
    pub fn bound(self, binding: &Binding) -> Self {
        self.value(binding).map_or(self, Self::Term)
    }

    #[inline]
    pub fn value(self, binding: &Binding) -> Option<TermId> {
        match self {
            Self::Variable(variable) => binding[variable.0],
            Self::Term(term) => Some(term),
        }
    }
}

/// A triple pattern: a subject, a predicate and an object, each a term or a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub [Slot; 3]);

impl Atom {
    pub fn subject(self) -> Slot {
        self.0[0]
    }

    pub fn predicate(self) -> Slot {
        self.0[1]
    }

    pub fn object(self) -> Slot {
        self.0[2]
    }

    pub fn mentions(self, variable: Variable) -> bool {
        self.0.contains(&Slot::Variable(variable))
    }

    pub fn variables(self) -> impl Iterator<Item = Variable> {
        self.0.into_iter().filter_map(Slot::variable)
    }

    pub fn constants(self) -> impl Iterator<Item = TermId> {
        self.0.into_iter().filter_map(Slot::term)
    }

    pub fn rename(self, from: Variable, to: Variable) -> Self {
        Self(self.0.map(|slot| {
            if slot == Slot::Variable(from) {
                Slot::Variable(to)
            } else {
                slot
            }
        }))
    }

    pub fn map_terms(self, f: &impl Fn(TermId) -> TermId) -> Self {
        Self(self.0.map(|slot| match slot {
            Slot::Term(term) => Slot::Term(f(term)),
            Slot::Variable(_) => slot,
        }))
    }

    /// The atom with the terms of `binding` in place of their variables.
    pub fn bound(self, binding: &Binding) -> Self {
        Self(self.0.map(|slot| slot.bound(binding)))
    }

    /// Whether it reads a relation that only reasoning knows of.
    pub fn is_auxiliary(self) -> bool {
        self.predicate().term().is_some_and(TermId::is_auxiliary)
    }

    /// What to look up in a store, given the values in `binding`.
    #[inline]
    pub fn pattern(self, binding: &Binding) -> Pattern {
        self.0.map(|slot| slot.value(binding))
    }

    /// What to look up in a store when no variable has a value.
    pub fn constant_pattern(self) -> Pattern {
        self.0.map(Slot::term)
    }

    /// Extends `binding` so that the atom becomes `triple`, and says whether that is possible.
    /// Either way, [`Self::unbind`] takes the extension back.
    #[inline]
    pub fn bind(self, triple: Triple, binding: &mut Binding) -> bool {
        let mut pairs = self.0.into_iter().zip(triple.terms());
        pairs.all(|(slot, term)| match slot {
            Slot::Variable(variable) => *binding[variable.0].get_or_insert(term) == term,
            Slot::Term(constant) => constant == term,
        })
    }

    /// Gives the atom's variables the values that they had when its pattern was `before`.
    #[inline]
    pub fn unbind(self, before: Pattern, binding: &mut Binding) {
        for (slot, value) in self.0.into_iter().zip(before) {
            if let Slot::Variable(variable) = slot {
                binding[variable.0] = value;
            }
        }
    }

    /// The triple that the atom is under `binding`, which must give each variable a value.
    #[inline]
    pub fn instance(self, binding: &Binding) -> Triple {
        self.pattern(binding).map(Option::unwrap_or_default).into()
    }
}
