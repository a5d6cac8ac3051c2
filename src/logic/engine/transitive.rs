//! The transitive closure of one relation, in time that follows the size of the result.

use crate::model::error::Result;
use crate::model::limits::Budget;
use crate::model::store::sorted;
use crate::model::terms::{TermId, Triple};

type Node = u32;
type Component = u32;

/// A relation's edges over dense numbers that keep the order of the terms.
pub struct Relation {
    predicate: TermId,
    terms: Vec<TermId>,
    successors: Vec<Vec<Node>>,
}

pub struct Closed {
    /// Sorted. It lacks the loops that no longer cycle gives.
    pub closure: Vec<Triple>,
    /// Few edges with the same closure.
    pub skeleton: Vec<Triple>,
}

impl Relation {
    pub fn new(predicate: TermId, edges: &[Triple]) -> Self {
        let mut terms: Vec<_> = edges.iter().flat_map(|edge| [edge.s, edge.o]).collect();
        terms.sort_unstable();
        terms.dedup();
        let node = |term| terms.partition_point(|&other| other < term);
        let mut successors = vec![Vec::new(); terms.len()];
        for edge in edges.iter().filter(|edge| edge.s != edge.o) {
            successors[node(edge.s)].push(node(edge.o) as Node);
        }
        Self {
            predicate,
            terms,
            successors,
        }
    }

    fn edge(&self, from: Node, to: Node) -> Triple {
        Triple::new(
            self.terms[from as usize],
            self.predicate,
            self.terms[to as usize],
        )
    }

    /// Collapses the cycles, then passes once over the remaining DAG from its sinks.
    pub fn close(&self, limit: Budget) -> Result<Closed> {
        let (component_of, members) = self.components();
        let mut reach = Vec::<Vec<Node>>::with_capacity(members.len());
        let mut reached_by = vec![Component::MAX; self.terms.len()];
        let (mut skeleton, mut size) = (Vec::new(), 0_usize);
        for (component, nodes) in (0..).zip(&members) {
            let mut reached = Vec::new();
            if nodes.len() > 1 {
                reached.clone_from(nodes);
                skeleton.extend(
                    nodes
                        .iter()
                        .zip(nodes.iter().cycle().skip(1))
                        .map(|(&from, &to)| self.edge(from, to)),
                );
            }
            let successors = nodes
                .iter()
                .flat_map(|&node| &self.successors[node as usize]);
            let mut next: Vec<_> = successors
                .map(|&node| component_of[node as usize])
                .filter(|&c| c != component)
                .collect();
            // Nearest first, so that an edge that a longer path makes needless finds its end reached.
            next.sort_unstable_by(|a, b| b.cmp(a));
            for next in next {
                let first = members[next as usize][0];
                if reached_by[first as usize] != component {
                    skeleton.push(self.edge(nodes[0], first));
                    let all = std::iter::once(&first).chain(&reach[next as usize]);
                    reached.extend(all.filter(|&&node| {
                        std::mem::replace(&mut reached_by[node as usize], component) != component
                    }));
                }
            }
            size = size.saturating_add(reached.len().saturating_mul(nodes.len()));
            limit.check(size)?;
            // Mostly a few sorted runs, which the stable sort merges.
            reached.sort();
            reach.push(reached);
        }
        let mut closure = Vec::with_capacity(size);
        for (from, &component) in (0..).zip(&component_of) {
            closure.extend(
                reach[component as usize]
                    .iter()
                    .map(|&to| self.edge(from, to)),
            );
        }
        sorted::normalize(&mut skeleton);
        Ok(Closed { closure, skeleton })
    }

    /// The same closure by a search from each term, which shows a shortest way to each triple:
    /// `step` gets its two ends, and the term before the last edge.
    pub fn close_by_search(
        &self,
        limit: Budget,
        mut step: impl FnMut([TermId; 3]),
    ) -> Result<Closed> {
        let (mut closure, mut skeleton) = (Vec::new(), Vec::new());
        let mut reached_from = vec![Node::MAX; self.terms.len()];
        for (from, direct) in (0..).zip(&self.successors) {
            skeleton.extend(direct.iter().map(|&to| self.edge(from, to)));
            direct
                .iter()
                .for_each(|&to| reached_from[to as usize] = from);
            let (mut queue, mut done) = (direct.clone(), 0);
            while let Some(&middle) = queue.get(done) {
                done += 1;
                for &to in &self.successors[middle as usize] {
                    if std::mem::replace(&mut reached_from[to as usize], from) != from {
                        step([from, middle, to].map(|node| self.terms[node as usize]));
                        queue.push(to);
                    }
                }
            }
            closure.extend(queue.into_iter().map(|to| self.edge(from, to)));
            limit.check(closure.len())?;
        }
        sorted::normalize(&mut closure);
        sorted::normalize(&mut skeleton);
        Ok(Closed { closure, skeleton })
    }

    /// Tarjan's strongly connected components, without recursion. Each comes after all that it reaches.
    fn components(&self) -> (Vec<Component>, Vec<Vec<Node>>) {
        const UNSEEN: usize = usize::MAX;
        let mut component_of = vec![Component::MAX; self.terms.len()];
        let mut lowest = vec![UNSEEN; self.terms.len()];
        let (mut members, mut unplaced, mut path) = (Vec::new(), Vec::<Node>::new(), Vec::new());
        for root in 0..self.terms.len() {
            let mut entering = (lowest[root] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    lowest[node] = unplaced.len();
                    path.push((
                        node,
                        unplaced.len(),
                        self.successors[node].iter().peekable(),
                    ));
                    unplaced.push(node as Node);
                }
                let Some((node, depth, successors)) = path.last_mut() else {
                    break;
                };
                match successors.peek().map(|&&next| next as usize) {
                    Some(next) if lowest[next] == UNSEEN => entering = Some(next),
                    Some(next) => {
                        if component_of[next] == Component::MAX {
                            lowest[*node] = lowest[*node].min(lowest[next]);
                        }
                        successors.next();
                    }
                    None => {
                        if lowest[*node] == *depth {
                            let nodes = unplaced.split_off(*depth);
                            nodes.iter().for_each(|&node| {
                                component_of[node as usize] = members.len() as Component
                            });
                            members.push(nodes);
                        }
                        path.pop();
                    }
                }
            }
        }
        (component_of, members)
    }
}
