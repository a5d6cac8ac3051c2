use super::check::{Reasoned, Strategy};
use crate::logic::closure::Purpose;
use crate::logic::matching::{Outcome, Parts};
use crate::logic::rules::Regime;
use crate::model::error::Result;
use crate::model::graph::Graph;
use crate::model::limits::Budget;
use crate::model::terms::{TermId, Triple};
use std::fmt;

/// Whether a query follows from some data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The query matches, even if the data also has a clash.
    Entailed,
    /// It does not match, and the data has no clash.
    NotEntailed,
    /// It does not match, and the data has a clash, from which everything follows formally.
    Inconsistent,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Entailed => "entailed",
            Self::NotEntailed => "not entailed",
            Self::Inconsistent => "inconsistent",
        })
    }
}

#[derive(Clone, Copy, Default)]
pub struct EntailOptions {
    pub strategy: Strategy,
    pub with_proof: bool,
    pub limit: Budget,
}

/// A verdict, with what is needed to explain it.
pub struct Decision {
    pub verdict: Verdict,
    pub(super) graph: Graph,
    pub(super) regime: Regime,
    pub(super) options: EntailOptions,
    pub(super) query: Vec<Triple>,
    pub(super) parts: Parts,
    pub(super) reasoned: Reasoned,
    pub(super) missing: Vec<Triple>,
    /// The matches of the first parts. If there is a part after them, it failed or was not tried.
    pub(super) matches: Vec<Vec<(TermId, TermId)>>,
}

impl Decision {
    pub fn new(
        mut graph: Graph,
        query: &Graph,
        regime: &Regime,
        options: EntailOptions,
    ) -> Result<Self> {
        let query = graph.adopt(query);
        let goal = Purpose::to_answer(&query, options.limit);
        let reasoned = Reasoned::new(
            &mut graph,
            regime,
            goal,
            options.strategy,
            options.with_proof,
        )?;
        let parts = Parts::of(&query, &graph.terms);
        let closed = reasoned.basis.closed();
        let stated = crate::model::store::Store::of(closed.stated.clone());
        let mut matcher = closed.matcher(reasoned.basis.view(), &graph.terms, &stated);
        let missing: Vec<_> = parts
            .ground
            .iter()
            .copied()
            .filter(|&triple| !matcher.holds(triple))
            .collect();
        let solve = |part: &Vec<Triple>| {
            if let Outcome::Match(mapping) = matcher.solve(part) {
                Some(mapping)
            } else {
                None
            }
        };
        let matches: Vec<_> = parts
            .connected
            .iter()
            .take_while(|_| missing.is_empty())
            .map_while(solve)
            .collect();
        let verdict = match (
            missing.is_empty() && matches.len() == parts.connected.len(),
            reasoned.clashes.is_empty(),
        ) {
            (true, _) => Verdict::Entailed,
            (false, true) => Verdict::NotEntailed,
            (false, false) => Verdict::Inconsistent,
        };
        drop(matcher);
        Ok(Self {
            verdict,
            graph,
            regime: regime.clone(),
            options,
            query,
            parts,
            reasoned,
            missing,
            matches,
        })
    }

    pub fn clash_warning(&self) -> Option<String> {
        crate::logic::explain::warning(&self.reasoned.clashes, &self.graph)
            .filter(|_| self.verdict == Verdict::Entailed)
    }

    /// The triples held in memory, and whether they are the whole closure.
    pub fn held(&self) -> (usize, bool) {
        (
            self.reasoned.basis.closed().store.len(),
            matches!(
                self.reasoned.basis,
                crate::logic::explain::Basis::Closure(_)
            ),
        )
    }
}
