//! The terms of a query that need a value: its blank nodes, and the triple terms that hold one.

use super::target::unfold;
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use foldhash::HashMap;

/// Variables are numbered from 0 as they appear, those inside a triple term before it.
pub type VariableNumber = usize;

/// The variables of some triples.
pub struct QueryVariables<'a> {
    terms: &'a Dictionary,
    /// The terms that have been looked at, with `None` for a constant.
    numbers: HashMap<TermId, Option<VariableNumber>>,
    by_number: Vec<TermId>,
}

impl<'a> QueryVariables<'a> {
    pub fn of(triples: &[Triple], terms: &'a Dictionary) -> Self {
        let mut variables = Self {
            terms,
            numbers: HashMap::default(),
            by_number: Vec::new(),
        };
        for triple in triples {
            variables.visit(triple.s);
            variables.visit(triple.o);
        }
        variables
    }

    /// Each variable's term, in the order of their numbers.
    pub fn terms(&self) -> &[TermId] {
        &self.by_number
    }

    /// The number of `term`, or `None` if it is a constant.
    pub fn number(&self, term: TermId) -> Option<VariableNumber> {
        if is_constant(term, self.terms) {
            return None;
        }
        *self.numbers.get(&term)?
    }

    /// The triples that say what is inside each variable that is a triple term.
    pub fn unfolded(&self) -> impl Iterator<Item = Triple> {
        self.by_number
            .iter()
            .filter_map(|&term| Some(unfold(term, self.terms.parts(term)?)))
            .flatten()
    }

    /// Numbers the variables in `term`. Triple terms can nest thousands deep, but only in their
    /// objects, so those are followed in a loop rather than by recursion.
    fn visit(&mut self, term: TermId) {
        let mut outermost_first = Vec::new();
        let mut next = Some(term);
        while let Some(term) = next
            && !is_constant(term, self.terms)
            && !self.numbers.contains_key(&term)
        {
            outermost_first.push(term);
            next = self.terms.parts(term).map(|inside| inside.o);
        }
        for term in outermost_first.into_iter().rev() {
            let is_variable = match self.terms.parts(term) {
                Some(inside) => {
                    self.visit(inside.s);
                    self.number(inside.s).is_some() || self.number(inside.o).is_some()
                }
                None => self.terms.kind(term).is_blank(),
            };
            if is_variable {
                self.numbers.insert(term, Some(self.by_number.len()));
                self.by_number.push(term);
            } else {
                self.numbers.insert(term, None);
            }
        }
    }
}

/// Whether the kind of `term` alone shows that it is a constant.
pub fn is_constant(term: TermId, terms: &Dictionary) -> bool {
    matches!(
        terms.kind(term),
        TermKind::Iri | TermKind::Literal | TermKind::Expression
    )
}
