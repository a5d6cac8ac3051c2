//! Reducing a property that is symmetric and transitive, and so links terms into groups.
//!
//! In a group every link gives every other, so the closure cannot tell which are needed. The graph
//! of the stated links can, once its edges lose their direction: a spanning forest gives all the
//! rest, and a bridge follows from nothing else.

use super::state::Engine;
use super::table::PLACEHOLDERS;
use super::transitive::Forest;
use crate::model::terms::{TermId, Triple};
use foldhash::HashSet;

/// The symmetric and transitive properties whose links give no link of another such property.
pub struct Groupings(HashSet<TermId>);

impl Groupings {
    pub fn of(engine: &Engine) -> Self {
        let [subject, _, object] = PLACEHOLDERS;
        let mut symmetric = Vec::new();
        for (&property, _) in engine.transitive.iter() {
            if let Some(links) = engine.table.links_given_by(property)
                && links.contains(&Triple::new(object, property, subject))
            {
                symmetric.push((property, links));
            }
        }
        let all: HashSet<_> = symmetric.iter().map(|&(property, _)| property).collect();
        // Under another name, a link could give more than the table says.
        let is_harmless = |property, link: &Triple| {
            !engine.equality.has_other_names(link.p)
                && (link.p == property || !all.contains(&link.p))
        };
        symmetric.retain(|(property, links)| links.iter().all(|link| is_harmless(*property, link)));
        Self(
            symmetric
                .into_iter()
                .map(|(property, _)| property)
                .collect(),
        )
    }

    pub fn is_link(&self, triple: Triple) -> bool {
        triple.s != triple.o && self.0.contains(&triple.p)
    }

    /// The `triples` with `a p a` and `b p b` in place of each link `a p b`. The table makes as much
    /// of them, but for the triples that have both terms.
    pub fn with_loops_for_links(&self, triples: &[Triple]) -> Vec<Triple> {
        let mut kept = Vec::new();
        let mut loops = HashSet::default();
        for &triple in triples {
            if self.is_link(triple) {
                loops.extend([triple.s, triple.o].map(|end| Triple::new(end, triple.p, end)));
            } else {
                kept.push(triple);
            }
        }
        kept.extend(loops);
        kept
    }

    /// The links of `given` whose ends neither the others connect, nor those that come `otherwise`.
    pub fn bridges(&self, given: &[Triple], otherwise: &[Triple]) -> Vec<Triple> {
        let mut links = self.links_among(given);
        let given_count = links.len();
        links.extend(self.links_among(otherwise));
        let bridges = Forest::of(&links).bridges.into_iter();
        let of_given = bridges.filter(|&position| position < given_count);
        of_given.map(|position| links[position]).collect()
    }

    /// Some links of `triples` that give all their others.
    pub fn spanning_forest(&self, triples: &[Triple]) -> Vec<Triple> {
        let links = self.links_among(triples);
        let forest = Forest::of(&links).edges.into_iter();
        forest.map(|position| links[position]).collect()
    }

    fn links_among(&self, triples: &[Triple]) -> Vec<Triple> {
        let triples = triples.iter().copied();
        triples.filter(|&triple| self.is_link(triple)).collect()
    }
}
