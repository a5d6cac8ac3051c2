//! The rule steps that a walk stands for.

use super::direct::{Direct, Walked, Walks};
use super::view::{Direction, View};
use crate::logic::engine::Reason;
use crate::model::terms::vocab::{DOMAIN, RANGE, SC, SP, TYPE};
use crate::model::terms::{TermId, Triple};
use foldhash::HashMap;

type Steps = Vec<(Triple, Reason)>;

impl Direct {
    pub fn last_round(&self) -> usize {
        self.rounds.len() - 1
    }

    /// The round whose walks derive `triple`, which holds in `round`. `None` if the engine did.
    pub fn round_that_walks(&self, triple: Triple, round: usize) -> Option<usize> {
        if self.rounds[round].base.contains(triple) {
            self.handed_over.get(&triple).copied()
        } else {
            Some(round)
        }
    }

    /// Steps that end in `triple`. Each premise is an earlier step or in the base of `round`.
    pub fn steps(&self, triple: Triple, round: usize) -> Steps {
        let mut steps = Steps::new();
        self.rounds[round].derive(triple, &mut steps);
        steps
    }
}

impl Walks {
    /// A shortest path of `relation` from one of `starts` to a term that `is_end`.
    fn path(
        &self,
        starts: Vec<TermId>,
        relation: TermId,
        is_end: impl Fn(TermId) -> bool,
    ) -> Option<Vec<TermId>> {
        let mut before: HashMap<_, _> = starts.iter().map(|&start| (start, None)).collect();
        let mut queue = std::collections::VecDeque::from(starts);
        while let Some(node) = queue.pop_front() {
            if is_end(node) {
                let mut path: Vec<_> =
                    std::iter::successors(Some(node), |node| before[node]).collect();
                path.reverse();
                return Some(path);
            }
            for next in self.base.neighbours(node, relation, Direction::ToObjects) {
                before.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    Some(node)
                });
            }
        }
        None
    }

    fn push(&self, steps: &mut Steps, rule: Walked, conclusion: Triple, premises: [Triple; 2]) {
        steps.extend(self.rules.get(&rule).map(|rule| {
            (
                conclusion,
                Reason {
                    rule: rule.clone(),
                    premises: premises.into(),
                },
            )
        }));
    }

    fn derive(&self, goal: Triple, steps: &mut Steps) -> Option<()> {
        if self.base.contains(goal) {
            return Some(());
        }
        let with_object = |o| Triple { o, ..goal };
        let (rule, relation, starts) = match goal.p {
            SC | SP => (
                Walked::Transitive(goal.p),
                goal.p,
                self.base.neighbours(goal.s, goal.p, Direction::ToObjects),
            ),
            TYPE => (
                Walked::Type,
                SC,
                self.first_types(goal.s)
                    .into_iter()
                    .map(|(class, _)| class)
                    .collect(),
            ),
            DOMAIN | RANGE => {
                let above = self.reach_if(
                    Walked::Inherited(goal.p),
                    vec![goal.s],
                    SP,
                    Direction::ToObjects,
                );
                (
                    Walked::Widened(goal.p),
                    SC,
                    above
                        .into_iter()
                        .flat_map(|p| self.base.neighbours(p, goal.p, Direction::ToObjects))
                        .collect(),
                )
            }
            _ => {
                let stated = self
                    .base
                    .matching([Some(goal.s), None, Some(goal.o)])
                    .map(|triple| triple.p)
                    .collect();
                for link in self.path(stated, SP, |p| p == goal.p)?.windows(2) {
                    let [from, to] = [link[0], link[1]].map(|p| Triple { p, ..goal });
                    self.push(
                        steps,
                        Walked::Property,
                        to,
                        [Triple::new(link[0], SP, link[1]), from],
                    );
                }
                return Some(());
            }
        };
        let path = self.path(starts, relation, |node| node == goal.o)?;
        self.derive_start(with_object(path[0]), steps)?;
        for link in path.windows(2) {
            let (from, edge) = (
                with_object(link[0]),
                Triple::new(link[0], relation, link[1]),
            );
            self.push(
                steps,
                rule,
                with_object(link[1]),
                if rule == Walked::Type {
                    [edge, from]
                } else {
                    [from, edge]
                },
            );
        }
        Some(())
    }

    /// The classes of `node` before any superclass, each with the domain or range that gives it.
    fn first_types(&self, node: TermId) -> Vec<(TermId, Option<Triple>)> {
        let stated = self
            .base
            .neighbours(node, TYPE, Direction::ToObjects)
            .into_iter()
            .map(|class| (class, None));
        let properties = [DOMAIN, RANGE].into_iter().flat_map(|side| {
            self.properties_of(node, side)
                .into_iter()
                .map(move |p| (p, side))
        });
        let schema =
            properties.flat_map(|(p, side)| self.base.matching([Some(p), Some(side), None]));
        stated
            .chain(schema.map(|triple| (triple.o, Some(triple))))
            .collect()
    }

    /// Derives a type, domain or range that needs no step along the classes.
    fn derive_start(&self, start: Triple, steps: &mut Steps) -> Option<()> {
        if self.base.contains(start) {
            return Some(());
        }
        if start.p == TYPE {
            let schema = self
                .first_types(start.s)
                .into_iter()
                .find(|&(class, _)| class == start.o)?
                .1?;
            let direction = if schema.p == DOMAIN {
                Direction::ToObjects
            } else {
                Direction::ToSubjects
            };
            let other = *self.neighbours(start.s, schema.s, direction).first()?;
            let stated = self
                .base
                .matching(direction.pattern(start.s, Some(schema.s)))
                .next();
            let used = stated.unwrap_or(if schema.p == DOMAIN {
                Triple::new(start.s, schema.s, other)
            } else {
                Triple::new(other, schema.s, start.s)
            });
            self.derive(used, steps)?;
            self.push(steps, Walked::Typing(schema.p), start, [schema, used]);
            return Some(());
        }
        let with_subject = |s| Triple { s, ..start };
        for link in self
            .path(vec![start.s], SP, |p| self.base.contains(with_subject(p)))?
            .windows(2)
            .rev()
        {
            self.push(
                steps,
                Walked::Inherited(start.p),
                with_subject(link[0]),
                [Triple::new(link[0], SP, link[1]), with_subject(link[1])],
            );
        }
        Some(())
    }
}
