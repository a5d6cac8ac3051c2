//! Turns a clause with a condition on a list into plain clauses for one list.
//!
//! A short list with one reading gives one clause. Any other gives a clause for each cell, over an
//! auxiliary relation that says "the condition holds from this cell to the end". For the chain
//! `(:p :q)` with the cells 1 and 2, that would be:
//!
//! ```text
//! X :q Y => X tail2 Y        X :p Z . Z tail2 Y => X tail1 Y        X tail1 Y => the head
//! ```

use super::list::{Cell, List};
use crate::logic::engine::clause::{Action, Clause, Row};
use crate::logic::rules::{Atom, ListUse, Slot, Variable};
use crate::model::terms::TermId;
use smallvec::smallvec;

/// A clause has a search for each of its atoms, so a long one costs the square of its length.
const LONGEST_IN_ONE_CLAUSE: usize = 32;

/// What makes the clauses of one axiom, perhaps for a second time.
pub trait Maker {
    /// Whether the clause with this description has not been made yet. From now on it has.
    fn is_new(&mut self, description: Row) -> bool;

    /// The auxiliary relation for the part of the list from `cell` on.
    fn tail_relation(&mut self, cell: TermId) -> TermId;
}

/// The first term of a description, which keeps the kinds of clause apart.
#[derive(Clone, Copy)]
enum Kind {
    Member,
    Place,
    PlaceInCycle,
    Whole,
    Cell,
    Head,
}

fn description(kind: Kind, terms: &[TermId]) -> Row {
    let mut row = smallvec![TermId::from_index(kind as usize)];
    row.extend_from_slice(terms);
    row
}

/// The clauses that `clause` comes to on `list`, and that `maker` has not made before.
pub fn expand(clause: &Clause, usage: &ListUse, list: &List, maker: &mut dyn Maker) -> Vec<Clause> {
    match *usage {
        ListUse::Member(variable) => {
            let members = list.used_cells().flat_map(|cell| &cell.members);
            members
                .filter(|&&member| maker.is_new(description(Kind::Member, &[member])))
                .map(|&member| clause.specialised([(variable, member)]))
                .collect()
        }
        ListUse::TwoPlaces { earlier, later } => two_places(clause, earlier, later, list, maker),
        ListUse::Each { member, ref atoms } => {
            Fold::each(clause, member, atoms).clauses(clause, list, maker)
        }
        ListUse::Path { from, to } => Fold::Path { from, to }.clauses(clause, list, maker),
    }
}

/// Comparing each two places would take n² clauses. So each place gets one, which matches half of
/// the body and takes a key. Two places with one key are a clash.
fn two_places(
    clause: &Clause,
    earlier: Variable,
    later: Variable,
    list: &List,
    maker: &mut dyn Maker,
) -> Vec<Clause> {
    let mut half = clause.clone();
    let compares_members = (half.body.iter()).any(|a| a.mentions(earlier) && a.mentions(later));
    half.body.retain(|atom| !atom.mentions(later));
    // The outputs of a clause that concludes `false` are its variables, in order, and they are the
    // key. Where the two members may differ, a constant blanks them out of it.
    let in_key = if compares_members {
        Slot::Variable(earlier)
    } else {
        Slot::Term(TermId::MAX)
    };
    half.outputs[earlier.0] = in_key;
    half.outputs[later.0] = in_key;
    let is_cyclic = list.is_cyclic();
    half.action = Action::Occupy { is_cyclic };

    let kind = if is_cyclic {
        Kind::PlaceInCycle
    } else {
        Kind::Place
    };
    let mut clauses = Vec::new();
    for cell in list.used_cells() {
        for &member in &cell.members {
            if maker.is_new(description(kind, &[cell.node, member])) {
                let mut clause = half.specialised([(earlier, member)]);
                clause.outputs.extend([cell.node, member].map(Slot::Term));
                clauses.push(clause);
            }
        }
    }
    clauses
}

/// A condition that takes all members of a reading in turn.
enum Fold<'a> {
    Each {
        member: Variable,
        atoms: &'a [Atom],
        /// The variables that the atoms share with the rest of the rule.
        shared: Vec<Variable>,
    },
    Path {
        from: Variable,
        to: Variable,
    },
}

impl<'a> Fold<'a> {
    fn each(clause: &Clause, member: Variable, atoms: &'a [Atom]) -> Self {
        let variables = atoms.iter().flat_map(|atom| atom.variables());
        let mut shared: Vec<_> = variables.filter(|&v| clause.uses(v)).collect();
        shared.sort_unstable();
        shared.dedup();
        Self::Each {
            member,
            atoms,
            shared,
        }
    }

    /// The one or two variables that the condition shares with the rule: see [`ListUse::Each`].
    fn ends(&self) -> [Variable; 2] {
        match *self {
            Self::Each { ref shared, .. } => [shared[0], shared[shared.len() - 1]],
            Self::Path { from, to } => [from, to],
        }
    }

    /// Adds the atoms for `member` to `clause`, and returns where the next member starts.
    fn take(
        &self,
        member: TermId,
        start: Variable,
        is_last: bool,
        clause: &mut Clause,
    ) -> Variable {
        match self {
            Self::Each {
                member: variable,
                atoms,
                shared,
            } => {
                let mut binding = vec![None; clause.variables];
                binding[variable.0] = Some(member);
                let mut own: Vec<_> = atoms.iter().map(|atom| atom.bound(&binding)).collect();
                let locals: Vec<_> = own.iter().flat_map(|atom| atom.variables()).collect();
                for local in locals.into_iter().filter(|v| !shared.contains(v)) {
                    let renamed = clause.new_variable();
                    own = own.iter().map(|atom| atom.rename(local, renamed)).collect();
                }
                clause.body.extend(own);
                start
            }
            Self::Path { to, .. } => {
                let end = if is_last { *to } else { clause.new_variable() };
                clause.body.push(link(start, member, end));
                end
            }
        }
    }

    fn clauses(&self, clause: &Clause, list: &List, maker: &mut dyn Maker) -> Vec<Clause> {
        let mut clauses = Vec::new();
        if let Some(members) = list.only_reading()
            && members.len() <= LONGEST_IN_ONE_CLAUSE
        {
            if maker.is_new(description(Kind::Whole, &members)) {
                clauses.push(self.for_whole_list(clause, &members));
            }
            return clauses;
        }
        for cell in list.used_cells() {
            self.for_cell(clause, cell, list, maker, &mut clauses);
        }
        if !clauses.is_empty() && maker.is_new(description(Kind::Head, &[])) {
            let [start, end] = self.ends();
            let mut last = clause.clone();
            last.body
                .push(link(start, maker.tail_relation(list.cells[0].node), end));
            clauses.push(last);
        }
        clauses
    }

    fn for_whole_list(&self, clause: &Clause, members: &[TermId]) -> Clause {
        let mut clause = clause.clone();
        let [mut start, _] = self.ends();
        for (place, &member) in members.iter().enumerate() {
            start = self.take(member, start, place + 1 == members.len(), &mut clause);
        }
        clause
    }

    fn for_cell(
        &self,
        clause: &Clause,
        cell: &Cell,
        list: &List,
        maker: &mut dyn Maker,
        clauses: &mut Vec<Clause>,
    ) {
        let [start, end] = self.ends();
        let rests = cell.next.iter().map(|&next| Some(list.cells[next].node));
        for rest in rests.chain(cell.can_end.then_some(None)) {
            for &member in &cell.members {
                let terms = [cell.node, member, rest.unwrap_or(TermId::MAX)];
                if !maker.is_new(description(Kind::Cell, &terms)) {
                    continue;
                }
                let mut own = clause.clone();
                own.outputs = link(start, maker.tail_relation(cell.node), end).0.to_vec();
                let next_start = self.take(member, start, rest.is_none(), &mut own);
                if let Some(rest) = rest {
                    own.body
                        .push(link(next_start, maker.tail_relation(rest), end));
                }
                clauses.push(own);
            }
        }
    }
}

fn link(from: Variable, predicate: TermId, to: Variable) -> Atom {
    Atom([
        Slot::Variable(from),
        Slot::Term(predicate),
        Slot::Variable(to),
    ])
}
