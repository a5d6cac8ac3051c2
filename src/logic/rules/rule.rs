use crate::model::terms::{TermId, Triple};
use std::sync::Arc;

/// A variable of one rule, by its position in that rule's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    Variable(Variable),
    Term(TermId),
}

/// The value of each of a rule's variables, as far as it is known.
pub type Binding = [Option<TermId>];

impl Slot {
    pub fn term(self) -> Option<TermId> {
        if let Self::Term(term) = self {
            Some(term)
        } else {
            None
        }
    }

    pub fn variable(self) -> Option<Variable> {
        if let Self::Variable(variable) = self {
            Some(variable)
        } else {
            None
        }
    }

    #[inline]
    pub fn value(self, binding: &Binding) -> Option<TermId> {
        match self {
            Self::Variable(variable) => binding[variable.0],
            Self::Term(term) => Some(term),
        }
    }
}

/// A triple pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub [Slot; 3]);

impl Atom {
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
        Self(
            self.0
                .map(|slot| slot.term().map_or(slot, |term| Slot::Term(f(term)))),
        )
    }

    /// Whether the constants agree with `triple`.
    pub fn admits(self, triple: Triple) -> bool {
        self.0
            .iter()
            .zip(triple.terms())
            .all(|(slot, term)| slot.term().is_none_or(|constant| constant == term))
    }

    /// `binding` must give every variable a value.
    #[inline]
    pub fn instance(self, binding: &Binding) -> Triple {
        self.0
            .map(|slot| slot.value(binding).unwrap_or_default())
            .into()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    Atoms(Vec<Atom>),
    /// The body cannot be true.
    Clash,
}

/// What a proof prints for a step.
pub type RuleName = Arc<str>;

/// Every variable of the head occurs in the body.
#[derive(Clone, Debug)]
pub struct Rule {
    pub name: RuleName,
    /// Where a built-in rule is published. `None` for a user's.
    pub source: Option<&'static str>,
    pub body: Vec<Atom>,
    pub head: Head,
    pub variables: Vec<String>,
}

impl Rule {
    pub fn conclusions(&self) -> &[Atom] {
        match &self.head {
            Head::Atoms(atoms) => atoms,
            Head::Clash => &[],
        }
    }

    pub fn constants(&self) -> impl Iterator<Item = TermId> {
        self.body
            .iter()
            .chain(self.conclusions())
            .flat_map(|atom| atom.constants())
    }

    pub fn map_terms(&self, f: &impl Fn(TermId) -> TermId) -> Self {
        let map = |atoms: &[Atom]| atoms.iter().map(|atom| atom.map_terms(f)).collect();
        let head = if self.head == Head::Clash {
            Head::Clash
        } else {
            Head::Atoms(map(self.conclusions()))
        };
        Self {
            body: map(&self.body),
            head,
            ..self.clone()
        }
    }
}

/// The slot of the variable `name`, which joins `variables` if it is new.
pub(super) fn variable_named(name: &str, variables: &mut Vec<String>) -> Slot {
    let position = variables
        .iter()
        .position(|known| known == name)
        .unwrap_or_else(|| {
            variables.push(name.into());
            variables.len() - 1
        });
    Slot::Variable(Variable(position))
}
