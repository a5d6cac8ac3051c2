//! `list:member` and `list:in`, as plain rules over auxiliary relations.
//!
//! A list of n cells has n²/2 members in all its tails. So only the lists that a rule may ask about
//! are walked. As for OWL, a member counts only on a way that ends at `rdf:nil`.

use super::atom::{Atom, Slot, Variable};
use super::label::Label;
use super::rule::{Head, Rule, VariableNames};
use crate::model::terms::TermId;
use crate::model::terms::vocab::{FIRST, NIL, REST};

/// From a list to each of its members.
pub const MEMBER: TermId = TermId::auxiliary(4);
/// From a list that is asked about to each of its cells.
const CELL: TermId = TermId::auxiliary(5);
/// From a cell to itself, if it leads to `rdf:nil`.
const ENDS: TermId = TermId::auxiliary(6);

/// The one fact that these rules start from. It can stand for a body that is always true.
pub const ALWAYS: Atom = Atom([Slot::Term(NIL), Slot::Term(ENDS), Slot::Term(NIL)]);

pub fn member_atom(list: Slot, member: Slot) -> Atom {
    atom(list, MEMBER, member)
}

/// Says that `list` is asked about.
pub fn demand(list: Slot) -> Atom {
    atom(list, CELL, list)
}

/// The rules that find the members of the lists in [`demand`].
pub fn rules(label: &Label) -> [Rule; 3] {
    let mut variables = VariableNames::default();
    let [list, cell, member, rest] = ["L", "C", "M", "R"].map(|name| variables.slot(name));
    let (reached, first) = (atom(list, CELL, cell), atom(cell, FIRST, member));
    let onward = atom(cell, REST, rest);
    let ends = |cell| atom(cell, ENDS, cell);
    [
        (vec![reached, first, onward], atom(list, CELL, rest)),
        (vec![first, onward, ends(rest)], ends(cell)),
        (vec![reached, first, ends(cell)], member_atom(list, member)),
    ]
    .map(|(body, head)| helper(label, body, vec![head], &variables))
}

/// A rule that concludes only auxiliary triples, and so stands in no proof.
pub fn helper(label: &Label, body: Vec<Atom>, head: Vec<Atom>, variables: &VariableNames) -> Rule {
    Rule {
        label: label.clone(),
        source: None,
        body,
        built_ins: Vec::new(),
        list: None,
        head: Head::Atoms(head),
        variables: variables.clone(),
        binds_named_only: false,
    }
}

/// The first of the `atoms` that gives `list` a value.
pub fn binder_of(list: Variable, atoms: &[Atom]) -> Option<Atom> {
    atoms.iter().copied().find(|atom| atom.mentions(list))
}

fn atom(subject: Slot, predicate: TermId, object: Slot) -> Atom {
    Atom([subject, Slot::Term(predicate), object])
}
