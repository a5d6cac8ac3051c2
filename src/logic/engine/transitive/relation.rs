//! Keeps one transitive property closed as edges arrive.

use super::digraph::{Closed, Digraph};
use crate::logic::engine::joins::Context;
use crate::logic::engine::program::RuleId;
use crate::model::error::Result;
use crate::model::store::sorted;
use crate::model::terms::{TermId, Triple};
use foldhash::{HashMap, HashSet};

#[derive(Clone, Copy)]
pub struct Relation {
    pub predicate: TermId,
    /// The rule that makes it transitive.
    pub rule: RuleId,
    /// The predicate under which the auxiliary store has its skeleton.
    pub skeleton: TermId,
    /// About how many edges these two have. They only decide which method is cheaper.
    skeleton_size: usize,
    closure_size: usize,
}

impl Relation {
    /// With more new edges than one for so many of the skeleton, all is closed again.
    const FEW_NEW_EDGES: usize = 8;

    pub fn new(predicate: TermId, rule: RuleId, skeleton: TermId) -> Self {
        Self {
            predicate,
            rule,
            skeleton,
            skeleton_size: 0,
            closure_size: 0,
        }
    }

    /// The edges of the skeleton as triples of the property. A stale edge is left out, since a path
    /// through it would hide an edge that the others need.
    pub fn skeleton_edges(&self, context: Context<'_>) -> impl Iterator<Item = Triple> {
        let edges = context
            .database
            .auxiliary
            .matching([None, Some(self.skeleton), None]);
        let p = self.predicate;
        edges
            .filter(move |&edge| !context.equality.is_stale(edge))
            .map(move |edge| Triple { p, ..edge })
    }

    /// The triples and the edges of the skeleton that `new` adds, and perhaps known ones too. The
    /// `new` edges are in the store. Without them the relation is closed.
    pub fn close(&mut self, mut new: Vec<Triple>, context: Context<'_>) -> Result<Closed> {
        if new.len() * Self::FEW_NEW_EDGES <= self.skeleton_size
            && let Some(closure) = self.follow(&new, context)?
        {
            self.closure_size += new.len() + closure.len();
            self.skeleton_size += new.len();
            return Ok(Closed {
                closure,
                skeleton: new,
            });
        }
        new.extend(self.skeleton_edges(context));
        let closed = Digraph::new(self.predicate, &new).close(context.limit)?;
        self.closure_size = closed.closure.len();
        self.skeleton_size = closed.skeleton.len();
        Ok(closed)
    }

    /// The new triples by the rule "an edge of the skeleton, then a triple", which has the same
    /// fixpoint as transitivity. `None` if that would take longer than closing all again.
    fn follow(&self, new: &[Triple], context: Context<'_>) -> Result<Option<Vec<Triple>>> {
        /// A look-up here costs as much as so many triples do when all is closed at once.
        const COST_OF_A_LOOK_UP: usize = 8;

        let (database, p) = (context.database, self.predicate);
        let mut look_ups_left = self.skeleton_size + self.closure_size / COST_OF_A_LOOK_UP;
        let mut new_edges_into = HashMap::<_, Vec<_>>::default();
        let mut candidates = Vec::new();
        for edge in new {
            new_edges_into.entry(edge.o).or_default().push(edge.s);
            let onward = database.store.matching([Some(edge.o), Some(p), None]);
            candidates.extend(onward.map(|triple| Triple::new(edge.s, p, triple.o)));
            if candidates.len() > look_ups_left {
                return Ok(None);
            }
        }

        let mut found = HashSet::default();
        let mut pending = new.to_vec();
        loop {
            if candidates.len() > look_ups_left {
                return Ok(None);
            }
            look_ups_left -= candidates.len();
            for triple in candidates.drain(..) {
                let is_old = context.equality.is_stale(triple) || database.store.contains(triple);
                if !is_old && found.insert(triple) {
                    pending.push(triple);
                }
            }
            context.limit.check(found.len())?;
            let Some(triple) = pending.pop() else { break };
            let into = [None, Some(self.skeleton), Some(triple.s)];
            let by_old = database.auxiliary.matching(into).map(|edge| edge.s);
            let by_new = new_edges_into.get(&triple.s).into_iter().flatten().copied();
            candidates.extend(by_old.chain(by_new).map(|s| Triple { s, ..triple }));
        }
        let mut found: Vec<_> = found.into_iter().collect();
        sorted::normalize(&mut found);
        Ok(Some(found))
    }
}
