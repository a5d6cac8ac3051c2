//! Which triples of a closure can be derived at all, which is what makes reducing cheap.

use super::transitive::Relation;
use super::{Conclusion, Engine, Stage};
use crate::model::error::Result;
use crate::model::store::{Run, Store, sorted};
use crate::model::terms::{Dictionary, TermId, Triple};
use foldhash::{HashMap, HashSet};

impl Engine {
    /// At the fixpoint of `given` and `axioms`: every triple that has a derivation in which it is
    /// not itself used, and perhaps a few more. Replacing equals does not count as deriving.
    pub fn derivable(
        &self,
        given: &[Triple],
        axioms: &[Triple],
        terms: &Dictionary,
    ) -> Result<Run> {
        let (limit, equality) = (self.program.limit, self.equality());
        let mut found = axioms.to_vec();
        for clause in &self.plan.joins {
            self.joinable.join(clause, &mut |binding| {
                let head = clause.head.instance(binding);
                found.extend(
                    clause
                        .joined
                        .iter()
                        .all(|(atom, _)| atom.instance(binding) != head)
                        .then_some(head),
                );
                limit.check(found.len())
            })?;
        }
        let mut by_paths = Vec::new();
        for &predicate in self.transitive.keys() {
            let edges: Vec<_> = self
                .joinable
                .skeleton
                .matching([None, Some(predicate), None])
                .map(|t| equality.canonical(t))
                .collect();
            let mut closed = Relation::new(predicate, &edges).close(limit)?;
            let is_on_cycle = |term| {
                closed
                    .closure
                    .binary_search(&Triple::new(term, predicate, term))
                    .is_ok()
            };
            closed
                .skeleton
                .retain(|edge| !is_on_cycle(edge.s) && !is_on_cycle(edge.o));
            sorted::subtract(&mut closed.closure, &closed.skeleton);
            by_paths = sorted::union(&by_paths, &closed.closure);
        }
        for conclusion in self
            .consult_procedures(Stage::Inference, &self.store, terms)?
            .conclusions
        {
            if let Conclusion::Triple(triple) = conclusion {
                found.push(triple);
            }
        }
        found
            .iter_mut()
            .for_each(|triple| *triple = equality.canonical(*triple));
        sorted::normalize(&mut found);
        let mut given: Vec<_> = given
            .iter()
            .map(|&triple| equality.canonical(triple))
            .collect();
        sorted::normalize(&mut given);
        // The table's templates are closed, so it is enough to pass the triples that come another way.
        let mut passed = Store::default();
        let mut sources = sorted::union(&given, &sorted::union(&found, &by_paths));
        let mut table = (*self.table).clone();
        while !sources.is_empty() {
            let keys = table.keys_of(&sources);
            table.compile(
                keys.iter()
                    .copied()
                    .filter(|&key| !table.has_compiled(key))
                    .collect(),
                limit,
            )?;
            let derived = table.pass(&sources, &keys, &Store::default(), limit)?;
            found = sorted::union(&sorted::union(&found, &derived.open), &derived.settled);
            passed.push(Run::from_sorted(sources).into());
            sources = derived.open;
            passed.remove_known(&mut sources);
        }
        if equality.has_merges() {
            found
                .iter_mut()
                .for_each(|triple| *triple = equality.canonical(*triple));
        }
        sorted::normalize(&mut found);
        // Near a cycle, a path may need the very edge that it would give.
        let is_on_cycle = |term, edge: Triple| {
            by_paths
                .binary_search(&Triple::new(term, edge.p, term))
                .is_ok()
        };
        let mut detours = Detours::new(
            sorted::union(&given, &found)
                .into_iter()
                .filter(|edge| self.transitive.contains_key(&edge.p)),
        );
        let is_sure = |edge: Triple| !is_on_cycle(edge.s, edge) && !is_on_cycle(edge.o, edge);
        let is_derivable = |&edge: &Triple| {
            is_sure(edge)
                || (given.binary_search(&edge).is_ok() && detours.has(edge) != Some(false))
        };
        let by_paths: Vec<_> = by_paths.iter().copied().filter(is_derivable).collect();
        Ok(Run::from_sorted(sorted::union(&found, &by_paths)))
    }

    /// A guess at some of the sorted `triples` that give the others: of a transitive relation, few
    /// edges with the same paths.
    pub fn spanning_part(&self, triples: &[Triple]) -> Vec<Triple> {
        let (edges, others): (Vec<_>, Vec<_>) = triples
            .iter()
            .partition(|edge| self.transitive.contains_key(&edge.p));
        let mut detours = Detours::new(edges.iter().copied());
        let mut kept = Vec::new();
        for &edge in edges.iter().rev() {
            match detours.has(edge) {
                Some(true) => detours.remove(edge),
                Some(false) => kept.push(edge),
                // So many edges are likely a whole closure, which has the skeleton's.
                None => kept.extend(self.joinable.skeleton.contains(edge).then_some(edge)),
            }
        }
        kept.reverse();
        sorted::union(&kept, &others)
    }
}

/// Looks for other paths between the ends of an edge, until its steps run out.
struct Detours {
    /// By subject and predicate.
    successors: HashMap<(TermId, TermId), Vec<TermId>>,
    steps_left: usize,
}

impl Detours {
    const STEPS: usize = 30_000_000;

    fn new(edges: impl Iterator<Item = Triple>) -> Self {
        let mut successors = HashMap::<_, Vec<_>>::default();
        edges
            .filter(|edge| edge.s != edge.o)
            .for_each(|edge| successors.entry((edge.s, edge.p)).or_default().push(edge.o));
        Self {
            successors,
            steps_left: Self::STEPS,
        }
    }

    fn remove(&mut self, edge: Triple) {
        self.successors
            .entry((edge.s, edge.p))
            .or_default()
            .retain(|&to| to != edge.o);
    }

    /// `None` when the steps have run out.
    fn has(&mut self, edge: Triple) -> Option<bool> {
        let (mut pending, mut seen) = (vec![edge.s], HashSet::default());
        while let Some(from) = pending.pop() {
            for &to in self.successors.get(&(from, edge.p)).into_iter().flatten() {
                self.steps_left = self.steps_left.checked_sub(1)?;
                if to != edge.o {
                    pending.extend(seen.insert(to).then_some(to));
                } else if from != edge.s {
                    return Some(true);
                }
            }
        }
        Some(false)
    }
}
