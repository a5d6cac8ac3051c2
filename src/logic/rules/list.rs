//! The part of a rule that ranges over a list of any length, which no set of atoms can do.
//!
//! A cell may have several firsts or rests. A *reading* of a list takes one of each at every cell,
//! has at least one member, and ends at `rdf:nil`. A condition holds if it does for some reading.

use super::atom::{Atom, Variable};
use crate::model::terms::TermId;

#[derive(Clone, Debug, PartialEq)]
pub struct ListCondition {
    /// The first cell. The rule's body gives it a value.
    pub list: Variable,
    pub usage: ListUse,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ListUse {
    /// The variable is a member.
    Member(Variable),
    /// The variables are the members at two places. The rule concludes `false`, and its body
    /// either says the same of both or says that they are equal.
    TwoPlaces { earlier: Variable, later: Variable },
    /// The atoms hold for each member. One or two of their variables stand elsewhere in the rule,
    /// and the others may have another value for each member.
    Each { member: Variable, atoms: Vec<Atom> },
    /// The members are properties, and following them in turn leads from one term to the other.
    Path { from: Variable, to: Variable },
}

impl ListCondition {
    pub fn atoms(&self) -> &[Atom] {
        match &self.usage {
            ListUse::Each { atoms, .. } => atoms,
            _ => &[],
        }
    }

    /// Whether a match of the condition gives `variable` a value.
    #[cfg(test)]
    pub fn binds(&self, variable: Variable) -> bool {
        match self.usage {
            ListUse::Member(member) => member == variable,
            ListUse::Each { ref atoms, .. } => atoms.iter().any(|atom| atom.mentions(variable)),
            ListUse::TwoPlaces { earlier, later } => [earlier, later].contains(&variable),
            ListUse::Path { from, to } => [from, to].contains(&variable),
        }
    }

    pub fn map_terms(&self, f: &impl Fn(TermId) -> TermId) -> Self {
        let mut mapped = self.clone();
        if let ListUse::Each { atoms, .. } = &mut mapped.usage {
            for atom in atoms {
                *atom = atom.map_terms(f);
            }
        }
        mapped
    }
}
