//! The questions that can be asked about a query and a graph.

use super::domains::DomainCache;
use super::effort::Effort;
use super::network::ConstraintNetwork;
use super::parts::Parts;
use super::search::{Outcome, Search};
use super::target::{Target, UnfoldedGraph};
use super::twins::Twins;
use crate::model::limits::Budget;
use crate::model::terms::Triple;

/// Matches queries into one [`Target`].
///
/// Making one is cheap, but keep it for all the parts of a query: they share its cache and its
/// count of steps.
pub struct Matcher<'a> {
    target: Target<'a>,
    cache: DomainCache<'a>,
    twins: Twins<'a>,
}

impl<'a> Matcher<'a> {
    /// When the time of `budget` is up, the matcher gives up as it does when out of steps. Call
    /// [`Budget::check_time`] to tell the two apart.
    pub fn new(target: Target<'a>, budget: Budget) -> Self {
        Self {
            target,
            cache: DomainCache::new(UnfoldedGraph::new(target), Effort::new(budget)),
            twins: Twins::new(target.stated, target.terms),
        }
    }

    /// Makes all later searches give up after about this many steps in total.
    pub fn limit_steps(&mut self, steps: u64) {
        self.cache.effort.limit_steps(steps);
    }

    /// Whether the graph has a triple that is `ground`, under any names of its terms.
    pub fn holds(&self, ground: Triple) -> bool {
        let representative = |term| self.target.representatives.representative(term);
        self.target.graph.contains(ground.map(representative))
    }

    /// Looks for a match of `part`, which must be one of [`Parts::connected`].
    pub fn solve(&mut self, part: &[Triple]) -> Outcome {
        let network = ConstraintNetwork::new(part, self.target);
        Search::new(&network, &mut self.cache, &self.twins).run()
    }

    /// Whether a connected `part` is sure to have no more than one match. This makes no search, so
    /// `false` only means that it may have several.
    pub fn is_rigid(&mut self, part: &[Triple]) -> bool {
        let network = ConstraintNetwork::new(part, self.target);
        Search::new(&network, &mut self.cache, &self.twins).is_decided_by_propagation()
    }

    /// Whether `triples`, which need not be connected, have a match. `None` if it gave up.
    pub fn matches(&mut self, triples: &[Triple]) -> Option<bool> {
        self.cache.effort.spend(triples.len());
        let parts = Parts::of(triples, self.target.terms);
        for &triple in &parts.ground {
            if self.cache.effort.is_out_of_time() {
                return None;
            }
            if !self.holds(triple) {
                return Some(false);
            }
        }
        for part in &parts.connected {
            match self.solve(part) {
                Outcome::Match(_) => {}
                Outcome::NoMatch => return Some(false),
                Outcome::GaveUp => return None,
            }
        }
        Some(true)
    }

    /// Shrinks a `part` without a match to a minimal one: without any one of its triples, the rest
    /// would match. Returns `false` if it gave up, in which case `part` still has no match.
    ///
    /// As in delta debugging, it tries to drop halves, then quarters, and at last single triples.
    /// A triple that is needed once stays needed, since fewer triples only match more easily.
    pub fn shrink(&mut self, part: &mut Vec<Triple>) -> bool {
        let mut chunk_len = part.len();
        while chunk_len > 1 {
            chunk_len = chunk_len.div_ceil(2);
            let mut start = 0;
            while start < part.len() {
                let end = part.len().min(start + chunk_len);
                let rest = [&part[..start], &part[end..]].concat();
                match self.matches(&rest) {
                    Some(false) => *part = rest,
                    Some(true) => start = end,
                    None => return false,
                }
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::super::target::Representatives;
    use super::*;
    use crate::model::store::{Run, Store};
    use crate::model::terms::{Dictionary, TermId};
    use foldhash::HashMap;
    use std::time::{Duration, Instant};

    /// The graph of the example in the folder's documentation.
    const PILOTS: &str = "ann a Pilot, bob a Pilot, eve a Pilot, \
        ann knows cat, cat knows bob, bob knows dan, dan knows ann, dan knows bob";

    /// A graph in a small notation: commas part the triples, and `_:` starts a blank node.
    struct Example {
        terms: Dictionary,
        graph: Store,
        representatives: HashMap<TermId, TermId>,
    }

    impl Representatives for Example {
        fn representative(&self, term: TermId) -> TermId {
            self.representatives.get(&term).copied().unwrap_or(term)
        }
    }

    impl Example {
        fn new(graph: &str) -> Self {
            let mut example = Self {
                terms: Dictionary::with_vocabulary(),
                graph: Store::default(),
                representatives: HashMap::default(),
            };
            let triples = example.triples(graph);
            example.graph = Store::of(Run::new(triples).into());
            example
        }

        fn term(&mut self, name: &str) -> TermId {
            if name.starts_with("_:") {
                self.terms.intern(name)
            } else {
                self.terms.intern(&format!("<urn:{name}>"))
            }
        }

        fn triple(&mut self, text: &str) -> Triple {
            let names: Vec<_> = text.split_whitespace().collect();
            Triple::from([0, 1, 2].map(|position| self.term(names[position])))
        }

        fn triples(&mut self, text: &str) -> Vec<Triple> {
            text.split(',').map(|text| self.triple(text)).collect()
        }

        /// The outcome in which each blank node has the value beside it.
        fn mapping(&mut self, pairs: &[(&str, &str)]) -> Outcome {
            let ids = |&(node, value)| (self.term(node), self.term(value));
            Outcome::Match(pairs.iter().map(ids).collect())
        }

        fn matcher(&self) -> Matcher<'_> {
            self.matcher_within(Budget::default())
        }

        fn matcher_within(&self, budget: Budget) -> Matcher<'_> {
            let target = Target {
                graph: &self.graph,
                terms: &self.terms,
                representatives: self,
                triple_terms: self.terms.triple_terms(),
                stated: &self.graph,
            };
            Matcher::new(target, budget)
        }
    }

    /// Links each of `size` nodes to all the others. A clique has no match in a smaller one, and
    /// only trying all assignments shows it.
    fn clique(prefix: &str, size: usize) -> String {
        let mut triples = Vec::new();
        for from in 0..size {
            for to in (0..size).filter(|&to| to != from) {
                triples.push(format!("{prefix}{from} link {prefix}{to}"));
            }
        }
        triples.join(",")
    }

    #[test]
    fn a_query_splits_where_it_shares_no_blank_node() {
        let mut example = Example::new(PILOTS);
        let query = example.triples("_:x a Pilot, ann a Pilot, _:z a Pilot, _:y knows _:x");
        let parts = Parts::of(&query, &example.terms);
        assert_eq!(parts.ground, [query[1]]);
        assert_eq!(parts.connected, [vec![query[0], query[3]], vec![query[2]]]);
        assert_eq!(example.matcher().matches(&query), Some(true));
    }

    #[test]
    fn the_search_settles_what_propagation_leaves_open() {
        let mut example = Example::new(PILOTS);
        let query = example.triples("_:x a Pilot, _:x knows _:y, _:y knows _:x");
        let expected = example.mapping(&[("_:x", "bob"), ("_:y", "dan")]);
        assert!(!example.matcher().is_rigid(&query));
        assert_eq!(example.matcher().solve(&query), expected);
    }

    #[test]
    fn a_part_is_rigid_if_propagation_leaves_one_value_each() {
        let mut example = Example::new(PILOTS);
        let query = example.triples("ann knows _:x, _:x knows _:y");
        assert!(example.matcher().is_rigid(&query));
    }

    #[test]
    fn two_blank_nodes_may_share_a_value_but_one_has_only_one() {
        let mut example = Example::new("a p a, b q c, c q b");
        let shared = example.triples("_:x p _:y");
        let looped = example.triples("_:x q _:x");
        let expected = example.mapping(&[("_:x", "a"), ("_:y", "a")]);
        assert_eq!(example.matcher().solve(&shared), expected);
        assert_eq!(example.matcher().solve(&looped), Outcome::NoMatch);
    }

    #[test]
    fn a_constant_matches_under_its_representative() {
        let mut example = Example::new(PILOTS);
        let query = example.triples("annie a Pilot, annie knows _:x");
        assert_eq!(example.matcher().matches(&query), Some(false));

        let [annie, ann] = ["annie", "ann"].map(|name| example.term(name));
        example.representatives.insert(annie, ann);
        assert!(example.matcher().holds(query[0]));
        assert_eq!(example.matcher().matches(&query), Some(true));
    }

    #[test]
    fn a_blank_node_matches_inside_a_triple_term() {
        let mut example = Example::new(PILOTS);
        let [claim, pattern] = ["ann knows eve", "_:x knows eve"].map(|text| {
            let inside = example.triple(text);
            example.terms.intern_triple(inside)
        });
        let [bob, says, x, ann] = ["bob", "says", "_:x", "ann"].map(|name| example.term(name));
        let said = Run::new(vec![Triple::new(bob, says, claim)]);
        example.graph.push(said.into());
        assert_eq!(
            example.matcher().solve(&[Triple::new(bob, says, pattern)]),
            Outcome::Match(vec![(x, ann), (pattern, claim)])
        );
    }

    #[test]
    fn a_twin_is_tried_before_other_values() {
        let mut example = Example::new("_:first on p, _:first of C, _:twin on p");
        let query = example.triples("_:x on p");
        let expected = example.mapping(&[("_:x", "_:twin")]);
        assert_eq!(example.matcher().solve(&query), expected);
    }

    #[test]
    fn shrinking_keeps_the_triples_that_fail_together() {
        let mut example = Example::new(PILOTS);
        let mut part = example.triples("_:x knows _:y, _:y a Pilot, _:z knows _:x, ann knows _:y");
        let core = example.triples("_:y a Pilot, ann knows _:y");
        assert!(example.matcher().shrink(&mut part));
        assert_eq!(part, core);
    }

    #[test]
    fn a_hard_search_gives_up_at_its_limit_of_steps_and_ends_without_one() {
        let mut example = Example::new(&clique("n", 6));
        let query = example.triples(&clique("_:x", 7));
        let mut matcher = example.matcher();
        matcher.limit_steps(1000);
        assert_eq!(matcher.solve(&query), Outcome::GaveUp);
        matcher.limit_steps(u64::MAX);
        assert_eq!(matcher.solve(&query), Outcome::NoMatch);
    }

    #[test]
    fn a_hard_search_gives_up_at_the_deadline() {
        let mut example = Example::new(&clique("n", 20));
        let hard = example.triples(&clique("_:x", 21));
        let easy = example.triples("n0 link n1");
        let mut matcher = example.matcher_within(Budget {
            deadline: Some(Instant::now() + Duration::from_millis(20)),
            ..Budget::default()
        });
        assert_eq!(matcher.solve(&hard), Outcome::GaveUp);
        assert_eq!(matcher.matches(&easy), None);
        assert!(!matcher.is_rigid(&hard));
    }
}
