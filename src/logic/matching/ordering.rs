//! Which variable the search assigns next, and in which order it tries the values. Neither can
//! change whether there is a match, only how soon that is known and which match is found.
//!
//! Variables go by *dom/wdeg* (Boussemart, Hemery, Lecoutre and Sais, "Boosting systematic search
//! by weighting constraints", 2004): the least size of domain divided by weight. A weight starts
//! at about the variable's degree and grows with each wipeout in which it takes part. So a variable
//! with 6 values and weight 3 waits for one with 2 values and weight 2, until it has failed four
//! times. The hard core of a query thus moves to the front.
//!
//! Values go in the order of their ids, after the first few of the variable's [`Twins`].

use super::domains::Domain;
use super::network::{ConstraintNetwork, NetworkVariable};
use super::twins::Twins;
use super::variables::VariableNumber;
use super::view::Direction;
use crate::model::terms::TermId;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// A variable with more twins than this is unlikely to be helped by the others.
const TWINS_TRIED: usize = 4;
/// Scores are fixed-point numbers with this many binary places.
const SCORE_PRECISION: u32 = 24;

/// The state of both heuristics for one network.
pub struct SearchOrder<'a> {
    network: &'a ConstraintNetwork,
    /// `None` once they have led the search astray.
    twins: Option<&'a Twins<'a>>,
    weights: Vec<u64>,
    /// The variables with several values, by score.
    undecided: BTreeSet<(u64, VariableNumber)>,
    /// The score under which each variable was last put in `undecided`.
    scores: Vec<u64>,
}

impl<'a> SearchOrder<'a> {
    pub fn new(network: &'a ConstraintNetwork, twins: &'a Twins<'a>) -> Self {
        let variables = &network.variables;
        Self {
            network,
            twins: Some(twins),
            weights: variables
                .iter()
                .map(NetworkVariable::initial_weight)
                .collect(),
            undecided: BTreeSet::new(),
            scores: vec![0; variables.len()],
        }
    }

    /// Where to start in a part without constants: a variable, and a predicate of which it is a
    /// subject. The one with the fewest twins is best, and then the one with the most arcs.
    pub fn starting_point(&self) -> Option<(VariableNumber, TermId)> {
        let as_subject = |(number, variable): (VariableNumber, &NetworkVariable)| {
            let mut hops = variable.arcs.iter().map(|arc| arc.hop);
            let hop = hops.find(|hop| hop.direction == Direction::ToObjects)?;
            Some((number, hop.predicate))
        };
        let variables = self.network.variables.iter().enumerate();
        variables
            .filter_map(as_subject)
            .min_by_key(|&(number, _)| (self.likely_values(number), Reverse(self.weights[number])))
    }

    /// The variable to assign next, of those that have several values.
    pub fn next_variable(&self) -> Option<VariableNumber> {
        self.undecided.first().map(|&(_, variable)| variable)
    }

    /// The values of `domain` in the order in which `variable` should try them.
    pub fn values(&self, variable: VariableNumber, domain: &Domain) -> ValueOrder {
        let twins = self.twins_of(variable).iter().take(TWINS_TRIED);
        let possible_twins = twins.filter(|twin| domain.binary_search(twin).is_ok());
        ValueOrder {
            twins: possible_twins.copied().collect(),
            twins_passed: 0,
            domain: domain.clone(),
            values_passed: 0,
        }
    }

    /// Must be called after the domain or the weight of `variable` has changed.
    pub fn rescore(&mut self, variable: VariableNumber, domain: Option<&Domain>) {
        self.undecided.remove(&(self.scores[variable], variable));
        if let Some(domain) = domain
            && domain.len() > 1
        {
            let size = domain.len().min(self.likely_values(variable)) as u64;
            let score = (size << SCORE_PRECISION) / self.weights[variable];
            self.scores[variable] = score;
            self.undecided.insert((score, variable));
        }
    }

    /// Records that `variable` took part in a wipeout.
    pub fn add_weight(&mut self, variable: VariableNumber) {
        self.weights[variable] += 1;
    }

    pub fn forget_twins(&mut self) {
        self.twins = None;
    }

    fn twins_of(&self, variable: VariableNumber) -> &[TermId] {
        match self.twins {
            Some(twins) => twins.of(self.network.variables[variable].fingerprint),
            None => &[],
        }
    }

    /// A variable with twins probably takes one of them, however large its domain is.
    fn likely_values(&self, variable: VariableNumber) -> usize {
        match self.twins_of(variable).len() {
            0 => usize::MAX,
            count => count,
        }
    }
}

/// Yields some twins, and then the other values of a domain.
pub struct ValueOrder {
    twins: Vec<TermId>,
    twins_passed: usize,
    domain: Domain,
    values_passed: usize,
}

impl Iterator for ValueOrder {
    type Item = TermId;

    fn next(&mut self) -> Option<TermId> {
        if let Some(&twin) = self.twins.get(self.twins_passed) {
            self.twins_passed += 1;
            return Some(twin);
        }
        while let Some(&value) = self.domain.get(self.values_passed) {
            self.values_passed += 1;
            if !self.twins.contains(&value) {
                return Some(value);
            }
        }
        None
    }
}
