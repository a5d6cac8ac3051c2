//! Splits a query into parts that can be matched independently.
//!
//! Solved together, a failure in one part would be found again for every match of the others.

use super::variables::{QueryVariables, VariableNumber, is_constant};
use crate::model::terms::{Dictionary, Triple};
use foldhash::HashMap;

/// The triples of a query, which matches if each ground triple and each connected part does.
pub struct Parts {
    /// The triples without a blank node.
    pub ground: Vec<Triple>,
    /// The other triples, grouped by the blank nodes that link them, in the order of the query.
    pub connected: Vec<Vec<Triple>>,
}

impl Parts {
    pub fn of(triples: &[Triple], terms: &Dictionary) -> Self {
        let (mut ground, others): (Vec<Triple>, Vec<Triple>) = triples
            .iter()
            .partition(|triple| is_constant(triple.s, terms) && is_constant(triple.o, terms));
        let variables = QueryVariables::of(&others, terms);
        let mut linked = LinkedVariables::new(variables.terms().len());
        for triple in others.iter().copied().chain(variables.unfolded()) {
            if let Some(subject) = variables.number(triple.s)
                && let Some(object) = variables.number(triple.o)
            {
                linked.join(subject, object);
            }
        }

        let mut connected = Vec::new();
        let mut part_of_root = HashMap::default();
        for triple in others {
            let subject = variables.number(triple.s);
            let Some(variable) = subject.or_else(|| variables.number(triple.o)) else {
                // It has a triple term, but no blank node inside it.
                ground.push(triple);
                continue;
            };
            let root = linked.root(variable);
            let part = *part_of_root.entry(root).or_insert(connected.len());
            if part == connected.len() {
                connected.push(Vec::new());
            }
            connected[part].push(triple);
        }
        Self { ground, connected }
    }
}

/// A union-find with path halving: linked variables have the same root.
struct LinkedVariables {
    parents: Vec<VariableNumber>,
}

impl LinkedVariables {
    fn new(count: usize) -> Self {
        Self {
            parents: (0..count).collect(),
        }
    }

    fn root(&mut self, mut variable: VariableNumber) -> VariableNumber {
        while self.parents[variable] != variable {
            let grandparent = self.parents[self.parents[variable]];
            self.parents[variable] = grandparent;
            variable = grandparent;
        }
        variable
    }

    fn join(&mut self, a: VariableNumber, b: VariableNumber) {
        let root = self.root(a);
        self.parents[root] = self.root(b);
    }
}
