//! Sorted lists of candidates. They are shared and remembered, so that a thousand blank nodes that
//! ask the same of a large list cost no more than one.

use super::parts::Way;
use super::view::WithTripleTerms;
use crate::model::terms::TermId;
use foldhash::HashMap;
use std::rc::Rc;

pub type List = Rc<[TermId]>;

/// A list, compared by its address. Holding it keeps the address from being used again.
#[derive(Clone)]
struct Same(List);

impl PartialEq for Same {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Same {}

impl std::hash::Hash for Same {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.as_ptr().hash(state);
    }
}

pub struct Lists<'a> {
    pub view: WithTripleTerms<'a>,
    neighbours: HashMap<(TermId, Way), List>,
    subjects: HashMap<TermId, List>,
    intersections: HashMap<(Same, Same), List>,
    narrowed: HashMap<(Same, Way, Option<Same>), List>,
    /// How many terms the remembered lists hold.
    held: usize,
    /// Steps so far. They are counted rather than timed, so that every run gives up alike.
    pub work: u64,
    pub budget: Option<u64>,
}

impl<'a> Lists<'a> {
    /// Work on so few terms is not worth remembering or rationing.
    pub const SHORT: usize = 64;
    const MOST_HELD: usize = 1 << 25;

    pub fn new(view: WithTripleTerms<'a>) -> Self {
        let (neighbours, subjects, intersections, narrowed) = Default::default();
        Self {
            view,
            neighbours,
            subjects,
            intersections,
            narrowed,
            held: 0,
            work: 0,
            budget: None,
        }
    }

    pub fn is_over_budget(&self) -> bool {
        self.budget.is_some_and(|budget| self.work > budget)
    }

    fn hold(&mut self, mut terms: Vec<TermId>) -> List {
        terms.sort_unstable();
        terms.dedup();
        self.work += terms.len() as u64 + 8;
        self.held += terms.len() + 16;
        if self.held > Self::MOST_HELD {
            (
                self.neighbours,
                self.intersections,
                self.narrowed,
                self.held,
            ) = Default::default();
        }
        terms.into()
    }

    pub fn neighbours(&mut self, node: TermId, way: Way) -> List {
        self.work += 1;
        if let Some(list) = self.neighbours.get(&(node, way)) {
            return list.clone();
        }
        let list = self.hold(self.view.of(way.predicate).neighbours(
            node,
            way.predicate,
            way.direction,
        ));
        self.neighbours.entry((node, way)).or_insert(list).clone()
    }

    pub fn subjects(&mut self, predicate: TermId) -> List {
        if !self.subjects.contains_key(&predicate) {
            let list = self.hold(self.view.of(predicate).subjects(predicate));
            self.subjects.insert(predicate, list);
        }
        self.subjects[&predicate].clone()
    }

    pub fn intersect(&mut self, a: &List, b: &List) -> List {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let key = (short.len() > Self::SHORT).then(|| (Same(short.clone()), Same(long.clone())));
        if let Some(list) = key.as_ref().and_then(|key| self.intersections.get(key)) {
            return list.clone();
        }
        let list = self.retain(short, |_, term| long.binary_search(&term).is_ok());
        self.intersections
            .extend(key.map(|key| (key, list.clone())));
        list
    }

    /// The same list if all its terms are kept.
    pub fn retain(&mut self, list: &List, mut keep: impl FnMut(&mut Self, TermId) -> bool) -> List {
        self.work += list.len() as u64;
        let Some(first_lost) = list.iter().position(|&term| !keep(self, term)) else {
            return list.clone();
        };
        let later = list[first_lost + 1..]
            .iter()
            .copied()
            .filter(|&term| keep(self, term));
        let kept: Vec<_> = list[..first_lost].iter().copied().chain(later).collect();
        if kept.len() > Self::SHORT {
            self.hold(kept)
        } else {
            kept.into()
        }
    }

    /// The terms `within` a list, or else of all, that `way` leads to from one of `sources`.
    /// `None` if there are several sources and the work would go past `deadline`.
    pub fn narrow(
        &mut self,
        sources: &List,
        way: Way,
        within: Option<&List>,
        deadline: u64,
    ) -> Option<List> {
        if let [source] = sources[..] {
            let reached = self.neighbours(source, way);
            return Some(within.map_or(reached.clone(), |within| self.intersect(within, &reached)));
        }
        let is_short = sources.len() <= Self::SHORT
            && within.is_some_and(|within| within.len() <= Self::SHORT);
        let key = (!is_short).then(|| (Same(sources.clone()), way, within.cloned().map(Same)));
        if let Some(list) = key.as_ref().and_then(|key| self.narrowed.get(key)) {
            return Some(list.clone());
        }
        let deadline = if is_short { u64::MAX } else { deadline };
        if self.work.saturating_add(
            within.map_or(sources.len(), |within| within.len().min(sources.len())) as u64,
        ) > deadline
        {
            return None;
        }
        let list = match within {
            Some(within) if is_short || within.len() <= sources.len() => {
                let back = Way {
                    direction: way.direction.reversed(),
                    ..way
                };
                self.retain(within, |lists, term| {
                    lists.work > deadline || overlap(&lists.neighbours(term, back), sources)
                })
            }
            _ => {
                let mut all = Vec::new();
                for &source in sources.iter() {
                    let reached = self.neighbours(source, way);
                    self.work += reached
                        .len()
                        .min(within.map_or(usize::MAX, |within| within.len()))
                        as u64;
                    if self.work > deadline {
                        return None;
                    }
                    all.extend_from_slice(
                        &within.map_or(reached.clone(), |within| self.intersect(within, &reached)),
                    );
                }
                Some(self.hold(all))
                    .filter(|all| within.is_none_or(|within| all.len() < within.len()))
                    .or(within.cloned())
                    .unwrap_or_default()
            }
        };
        self.narrowed.extend(
            key.filter(|_| self.work <= deadline)
                .map(|key| (key, list.clone())),
        );
        Some(list)
    }
}

fn overlap(a: &[TermId], b: &[TermId]) -> bool {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    short.iter().any(|term| long.binary_search(term).is_ok())
}
