//! Makes terms equal, and restates their triples under the name that is left.

use super::equality::Rank;
use super::{Engine, Reason};
use crate::model::error::Result;
use crate::model::store::Store;
use crate::model::terms::{Dictionary, TermId, Triple, vocab};
use foldhash::HashMap;
use std::sync::Arc;

impl Engine {
    pub(super) fn merge_equals(&mut self, new: &Store, terms: &Dictionary) -> Result<()> {
        let Some(same_as) = self.plan.same_as else {
            return Ok(());
        };
        let mut losers = Vec::new();
        for equation in new
            .iter()
            .filter(|triple| triple.p == same_as && triple.s != triple.o)
        {
            let current = Triple {
                p: vocab::SAME_AS,
                ..self.equality.canonical(equation)
            };
            if current.s != current.o {
                self.trace
                    .iter_mut()
                    .for_each(|trace| trace.restate(equation, current, &self.equality));
                losers.extend(self.merge(current.s, current.o, terms, ("same-as", &[current])));
            }
        }
        self.rewrite(losers, terms)
    }

    /// Returns the term that stops being a representative, if the two differed.
    pub(super) fn merge(
        &mut self,
        a: TermId,
        b: TermId,
        terms: &Dictionary,
        (rule, premises): (&str, &[Triple]),
    ) -> Option<TermId> {
        let [root_a, root_b] = [a, b].map(|term| self.equality.representative(term));
        (root_a != root_b).then(|| {
            let reason = self.trace.as_ref().map(|trace| {
                let to_roots = [(a, root_a), (b, root_b)]
                    .map(|(term, root)| trace.premises_of_equality(term, root, &self.equality));
                Reason {
                    rule: crate::logic::rules::Label::named(rule),
                    premises: [premises, &to_roots.concat()].concat().into(),
                }
            });
            let rank = |term| {
                if self.program.pinned.contains(&term) {
                    Rank::Pinned
                } else {
                    Rank::of(terms.kind(term))
                }
            };
            let loser = Arc::make_mut(&mut self.equality).merge(root_a, root_b, rank);
            self.trace
                .iter_mut()
                .zip(reason)
                .for_each(|(trace, reason)| trace.link(loser, reason));
            loser
        })
    }

    pub(super) fn rewrite(&mut self, mut losers: Vec<TermId>, terms: &Dictionary) -> Result<()> {
        if losers.is_empty() {
            return Ok(());
        }
        while self.merge_triple_terms(&mut losers, terms) {}
        let patterns = losers.iter().flat_map(|&term| {
            [
                [Some(term), None, None],
                [None, Some(term), None],
                [None, None, Some(term)],
            ]
        });
        if !losers.iter().any(|term| self.program.pinned.contains(term)) {
            let edges = patterns
                .clone()
                .flat_map(|pattern| self.joinable.skeleton.matching(pattern));
            self.extend_skeleton(
                edges
                    .map(|edge| self.equality.canonical(edge))
                    .filter(|edge| edge.s != edge.o)
                    .collect(),
            );
            let stale = patterns
                .flat_map(|pattern| self.store.matching(pattern))
                .collect();
            return self.add(stale, None);
        }
        // The rules themselves now read differently.
        let all = self.store.iter().collect();
        *self = Self::planned(
            self.program.clone(),
            self.equality.clone(),
            self.trace.take(),
        );
        self.add(all, None)
    }

    /// Says whether any merged.
    fn merge_triple_terms(&mut self, losers: &mut Vec<TermId>, terms: &Dictionary) -> bool {
        let (program, before) = (self.program.clone(), losers.len());
        let mut by_parts = HashMap::default();
        for &(term, parts) in &program.triple_terms {
            let (first, first_parts) = *by_parts
                .entry(self.equality.canonical(parts))
                .or_insert((term, parts));
            let pairs = parts.terms().into_iter().zip(first_parts.terms());
            let equal = |(a, b)| {
                self.trace
                    .as_ref()
                    .map(|trace| trace.premises_of_equality(a, b, &self.equality))
            };
            let premises: Vec<_> = pairs
                .filter(|_| first != term)
                .filter_map(equal)
                .flatten()
                .collect();
            losers.extend(self.merge(term, first, terms, ("same-parts", &premises)));
        }
        losers.len() > before
    }
}
