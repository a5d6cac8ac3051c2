//! A proof as a tree for people: a shared step is shown once, and a long chain is folded.

use super::proof::Proof;
use super::{counted, origin_text};
use crate::model::error::Printable;
use crate::model::graph::Graph;
use std::collections::VecDeque;
use std::fmt::Write;

/// A chain of one rule is folded from this many steps on.
const LONG_CHAIN: usize = 7;
/// What is deeper becomes a tree of its own.
const DEEPEST: usize = 16;

enum Node {
    Step(usize),
    /// So many steps of one rule are left out above this one.
    Fold(usize, usize),
}

impl Proof {
    pub fn tree(&self, graph: &Graph, indent: &str) -> String {
        let (names, chains) = (graph.names(), self.chains());
        let (mut out, mut is_shown) = (String::new(), vec![false; self.steps.len()]);
        let mut roots: VecDeque<_> = self.goals.iter().copied().collect();
        while let Some(root) = roots.pop_front() {
            // Each node with its depth, the start of its own line, and that of the lines below it.
            let mut pending = vec![(Node::Step(root), 0, indent.to_owned(), indent.to_owned())];
            while let Some((node, depth, lead, below)) = pending.pop() {
                let (text, children) = match node {
                    Node::Fold(count, position) => {
                        let rule = self.steps[position].rule.as_deref().unwrap_or_default();
                        let text = format!(
                            "… {} of {} (--json has each), starting from",
                            counted(count, "more step"),
                            Printable(rule)
                        );
                        (text, vec![Node::Step(position)])
                    }
                    Node::Step(position) => {
                        let step = &self.steps[position];
                        let rule = step.rule.as_deref().map(|rule| Printable(rule).to_string());
                        let mut why = rule
                            .or_else(|| origin_text(step.triple, graph))
                            .unwrap_or_else(|| "input".into());
                        let mut children = Vec::new();
                        if step.premises.is_empty() {
                        } else if is_shown[position] {
                            why += ", see above";
                        } else if depth >= DEEPEST {
                            why += ", see below";
                            roots.push_back(position);
                        } else {
                            is_shown[position] = true;
                            children = self.children(position, &chains);
                        }
                        (format!("{}  [{why}]", names.triple(step.triple)), children)
                    }
                };
                let _ = writeln!(out, "{lead}{text}");
                for (from_last, child) in children.into_iter().rev().enumerate() {
                    let (branch, trunk) = if from_last == 0 {
                        ("└─ ", "   ")
                    } else {
                        ("├─ ", "│  ")
                    };
                    pending.push((
                        child,
                        depth + 1,
                        format!("{below}{branch}"),
                        format!("{below}{trunk}"),
                    ));
                }
            }
        }
        out
    }

    /// For each step: the length of the chain of its rule that ends in it, that chain's first step,
    /// and the premise through which it runs.
    fn chains(&self) -> Vec<(usize, usize, Option<usize>)> {
        let mut chains = Vec::<(usize, usize, Option<usize>)>::with_capacity(self.steps.len());
        for (position, step) in self.steps.iter().enumerate() {
            let previous = step
                .premises
                .iter()
                .copied()
                .filter(|&premise| self.steps[premise].rule == step.rule);
            let previous = previous.max_by_key(|&premise| chains[premise].0);
            chains.push(previous.map_or((1, position, None), |premise| {
                (chains[premise].0 + 1, chains[premise].1, previous)
            }));
        }
        chains
    }

    fn children(&self, position: usize, chains: &[(usize, usize, Option<usize>)]) -> Vec<Node> {
        let (len, first, previous) = chains[position];
        let mut premises = self.steps[position].premises.clone();
        premises.dedup();
        let node = |premise| {
            if len >= LONG_CHAIN && Some(premise) == previous {
                Node::Fold(len - 2, first)
            } else {
                Node::Step(premise)
            }
        };
        premises.into_iter().map(node).collect()
    }
}
