//! Does a graph with blank nodes map into a closure?

mod direct;
mod lists;
mod parts;
mod search;
mod twins;
mod view;
mod walk_proofs;

pub use direct::Direct;
pub use parts::Parts;
pub use view::View;

use crate::logic::closure::Materialization;
use crate::model::store::Run;
use crate::model::terms::{Dictionary, TermId, Triple};
use lists::Lists;
use parts::Problem;
use search::Search;
use twins::Twins;
use view::{PART_PREDICATES, WithTripleTerms};

pub enum Outcome {
    /// The term for each blank node, and for each triple term that holds one.
    Match(Vec<(TermId, TermId)>),
    NoMatch,
    OutOfBudget,
}

pub struct Matcher<'a> {
    closed: &'a Materialization,
    terms: &'a Dictionary,
    lists: Lists<'a>,
    twins: Twins<'a>,
}

impl<'a> Matcher<'a> {
    /// `view` is the store of `closed`, or stands in for it.
    pub fn new(closed: &'a Materialization, view: &'a dyn View, terms: &'a Dictionary) -> Self {
        let parts = closed
            .theory
            .program
            .triple_terms
            .iter()
            .flat_map(|&(term, parts)| {
                PART_PREDICATES
                    .into_iter()
                    .zip(parts.terms())
                    .map(move |(p, part)| {
                        Triple::new(closed.name_of(term), p, closed.name_of(part))
                    })
            });
        let view = WithTripleTerms::new(view, Run::new(parts.collect()));
        Self {
            closed,
            terms,
            lists: Lists::new(view),
            twins: Twins::new(&closed.stated, terms),
        }
    }

    /// Makes all later work give up after about this many steps in total.
    pub fn set_budget(&mut self, steps: u64) {
        self.lists.budget = Some(self.lists.work.saturating_add(steps));
    }

    pub fn holds(&self, ground: Triple) -> bool {
        self.lists
            .view
            .contains(ground.map(|term| self.closed.name_of(term)))
    }

    /// `part` is one of [`Parts::connected`].
    pub fn solve(&mut self, part: &[Triple]) -> Outcome {
        let problem = Problem::new(part, self.terms, |term| self.closed.name_of(term));
        Search::new(&problem, &mut self.lists, &self.twins).run()
    }

    /// Whether `part` is sure to have no more than one match.
    pub fn is_rigid(&mut self, part: &[Triple]) -> bool {
        let problem = Problem::new(part, self.terms, |term| self.closed.name_of(term));
        Search::new(&problem, &mut self.lists, &self.twins).is_decided_by_propagation()
    }

    /// Whether any `triples` match. `None` if the budget ends first.
    pub fn matches(&mut self, triples: &[Triple]) -> Option<bool> {
        self.lists.work += triples.len() as u64;
        let parts = Parts::of(triples, self.terms);
        if !parts.ground.iter().all(|&triple| self.holds(triple)) {
            return Some(false);
        }
        for part in &parts.connected {
            match self.solve(part) {
                Outcome::Match(_) => {}
                Outcome::NoMatch => return Some(false),
                Outcome::OutOfBudget => return None,
            }
        }
        Some(true)
    }

    /// Shrinks a `part` that has no match until each triple is needed for that, and says whether
    /// the budget let it get so far.
    pub fn shrink(&mut self, part: &mut Vec<Triple>) -> bool {
        let mut chunk = part.len();
        while chunk > 1 {
            chunk = chunk.div_ceil(2);
            let mut start = 0;
            while start < part.len() {
                let rest = [&part[..start], &part[part.len().min(start + chunk)..]].concat();
                match self.matches(&rest) {
                    Some(false) => *part = rest,
                    Some(true) => start += chunk,
                    None => return false,
                }
            }
        }
        true
    }
}
