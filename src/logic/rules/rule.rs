//! A rule: if all atoms of the body match, the head holds.

use super::atom::{Atom, Slot, Variable};
use super::label::{ClashKind, Label};
use crate::model::terms::TermId;

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    Atoms(Vec<Atom>),
    /// The body cannot be true.
    Clash(ClashKind),
}

/// Every variable of the head occurs in the body. A rule without a body states axioms.
#[derive(Clone, Debug)]
pub struct Rule {
    pub label: Label,
    /// Where a built-in rule is published. `None` for a user's.
    pub source: Option<&'static str>,
    pub body: Vec<Atom>,
    pub head: Head,
    pub variables: VariableNames,
}

impl Rule {
    /// The atoms of the head. A clash has none.
    pub fn conclusions(&self) -> &[Atom] {
        match &self.head {
            Head::Atoms(atoms) => atoms,
            Head::Clash(_) => &[],
        }
    }

    pub fn constants(&self) -> impl Iterator<Item = TermId> {
        let atoms = self.body.iter().chain(self.conclusions());
        atoms.flat_map(|atom| atom.constants())
    }

    /// Whether the two differ at most in their own names and those of their variables.
    pub fn has_shape_of(&self, other: &Self) -> bool {
        self.body == other.body && self.head == other.head
    }

    pub fn map_terms(&self, f: &impl Fn(TermId) -> TermId) -> Self {
        let map = |atoms: &[Atom]| atoms.iter().map(|atom| atom.map_terms(f)).collect();
        let head = match &self.head {
            Head::Atoms(atoms) => Head::Atoms(map(atoms)),
            Head::Clash(kind) => Head::Clash(*kind),
        };
        Self {
            body: map(&self.body),
            head,
            ..self.clone()
        }
    }
}

/// The names of a rule's variables, which are numbered in order of first appearance.
#[derive(Clone, Debug, Default)]
pub struct VariableNames(Vec<String>);

impl VariableNames {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn name(&self, variable: Variable) -> &str {
        &self.0[variable.0]
    }

    /// The slot of the variable `name`, which gets the next number if it is new.
    pub fn slot(&mut self, name: &str) -> Slot {
        let position = self
            .0
            .iter()
            .position(|known| known == name)
            .unwrap_or_else(|| {
                self.0.push(name.into());
                self.0.len() - 1
            });
        Slot::Variable(Variable(position))
    }
}
