//! The rule steps that a walk stands for: one for each edge of a shortest path.

use super::walked_rules::Walk;
use super::walks::{Walks, away_from};
use crate::logic::engine::Reason;
use crate::logic::matching::Direction::ToObjects;
use crate::logic::matching::View;
use crate::model::terms::vocab::{DOMAIN, RANGE, SC, SP, TYPE};
use crate::model::terms::{TermId, Triple};
use foldhash::HashMap;
use std::collections::VecDeque;

/// Its methods return `None` if the triple does not follow.
pub struct WalkedSteps<'a> {
    walks: &'a Walks,
    steps: Vec<(Triple, Reason)>,
}

impl<'a> WalkedSteps<'a> {
    /// Steps that end in `goal`. Each premise is an earlier step or in the base of `walks`.
    pub fn of(goal: Triple, walks: &'a Walks) -> Vec<(Triple, Reason)> {
        let mut walked = Self {
            walks,
            steps: Vec::new(),
        };
        walked.derive(goal);
        walked.steps
    }

    fn push(&mut self, walk: Walk, conclusion: Triple, premises: [Triple; 2]) {
        if let Some(label) = self.walks.rules.label(walk) {
            self.steps.push((
                conclusion,
                Reason {
                    rule: label.clone(),
                    premises: premises.into(),
                },
            ));
        }
    }

    fn derive(&mut self, goal: Triple) -> Option<()> {
        let base = &self.walks.base;
        if base.contains(goal) {
            return Some(());
        }
        match goal.p {
            SC | SP => {
                let starts = base.neighbours(goal.s, goal.p, ToObjects);
                self.climb(goal, starts, goal.p, Walk::Transitive(goal.p))
            }
            TYPE => {
                let mut starts = base.neighbours(goal.s, TYPE, ToObjects);
                starts.extend(
                    self.domains_and_ranges(goal.s)
                        .iter()
                        .map(|schema| schema.o),
                );
                self.climb(goal, starts, SC, Walk::Type)
            }
            DOMAIN | RANGE => {
                let above = self
                    .walks
                    .reach_by(Walk::Inherited(goal.p), vec![goal.s], ToObjects);
                let classes = |property| base.neighbours(property, goal.p, ToObjects);
                let starts = above.into_iter().flat_map(classes).collect();
                self.climb(goal, starts, SC, Walk::Widened(goal.p))
            }
            _ => self.derive_from_subproperty(goal),
        }
    }

    /// Derives `goal` with one of `starts` as its object, and moves that object up `hierarchy`.
    fn climb(
        &mut self,
        goal: Triple,
        starts: Vec<TermId>,
        hierarchy: TermId,
        walk: Walk,
    ) -> Option<()> {
        let with_object = |o| Triple { o, ..goal };
        let path = self.shortest_path(starts, hierarchy, |node| node == goal.o)?;
        let start = with_object(path[0]);
        if !self.walks.base.contains(start) {
            if start.p == TYPE {
                self.derive_from_domain_or_range(start)?;
            } else {
                self.derive_from_superproperty(start)?;
            }
        }
        for link in path.windows(2) {
            let moved = with_object(link[0]);
            let edge = Triple::new(link[0], hierarchy, link[1]);
            let premises = if walk == Walk::Type {
                [edge, moved]
            } else {
                [moved, edge]
            };
            self.push(walk, with_object(link[1]), premises);
        }
        Some(())
    }

    fn derive_from_subproperty(&mut self, goal: Triple) -> Option<()> {
        let with_predicate = |p| Triple { p, ..goal };
        let stated = self.walks.base.matching([Some(goal.s), None, Some(goal.o)]);
        let starts = stated.map(|triple| triple.p).collect();
        for link in self
            .shortest_path(starts, SP, |property| property == goal.p)?
            .windows(2)
        {
            let premises = [Triple::new(link[0], SP, link[1]), with_predicate(link[0])];
            self.push(Walk::Property, with_predicate(link[1]), premises);
        }
        Some(())
    }

    /// The domain and range triples that give `node` a type.
    fn domains_and_ranges(&self, node: TermId) -> Vec<Triple> {
        let mut schema = Vec::new();
        for side in [DOMAIN, RANGE] {
            for property in self.walks.properties_of(node, side) {
                schema.extend(self.walks.base.matching([Some(property), Some(side), None]));
            }
        }
        schema
    }

    fn derive_from_domain_or_range(&mut self, typing: Triple) -> Option<()> {
        let schema = self
            .domains_and_ranges(typing.s)
            .into_iter()
            .find(|t| t.o == typing.o)?;
        let (property, side) = (schema.s, schema.p);
        let direction = away_from(side);
        let stated = self
            .walks
            .base
            .matching(direction.pattern(typing.s, Some(property)))
            .next();
        let used = match stated {
            Some(stated) => stated,
            None => {
                let other = *self
                    .walks
                    .neighbours(typing.s, property, direction)
                    .first()?;
                let pattern = direction.pattern(typing.s, Some(property));
                pattern.map(|term| term.unwrap_or(other)).into()
            }
        };
        self.derive(used)?;
        self.push(Walk::Typing(side), typing, [schema, used]);
        Some(())
    }

    /// Derives a domain or a range that a superproperty has.
    fn derive_from_superproperty(&mut self, goal: Triple) -> Option<()> {
        let with_subject = |s| Triple { s, ..goal };
        let has_it = |property| self.walks.base.contains(with_subject(property));
        for link in self
            .shortest_path(vec![goal.s], SP, has_it)?
            .windows(2)
            .rev()
        {
            let premises = [Triple::new(link[0], SP, link[1]), with_subject(link[1])];
            self.push(Walk::Inherited(goal.p), with_subject(link[0]), premises);
        }
        Some(())
    }

    /// A shortest path of `relation` from one of `starts` to a term that `is_end`.
    fn shortest_path(
        &self,
        starts: Vec<TermId>,
        relation: TermId,
        is_end: impl Fn(TermId) -> bool,
    ) -> Option<Vec<TermId>> {
        let mut previous: HashMap<_, _> = starts.iter().map(|&start| (start, None)).collect();
        let mut queue = VecDeque::from(starts);
        while let Some(node) = queue.pop_front() {
            if is_end(node) {
                let mut path: Vec<_> =
                    std::iter::successors(Some(node), |node| previous[node]).collect();
                path.reverse();
                return Some(path);
            }
            for next in self.walks.base.neighbours(node, relation, ToObjects) {
                previous.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    Some(node)
                });
            }
        }
        None
    }
}
