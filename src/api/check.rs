use crate::logic::closure::{Clash, ClashKind, Purpose, Theory};
use crate::logic::explain::{Basis, ClashReport};
use crate::logic::matching::Direct;
use crate::logic::rules::Regime;
use crate::model::error::{Cause, Result};
use crate::model::graph::Graph;
use crate::model::limits::Budget;
use serde_json::json;

/// How a verdict is reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// Direct where that is exact.
    #[default]
    Auto,
    Closure,
    Direct,
}

/// What follows from a graph, as far as a goal needs it, and its clashes.
pub(super) struct Reasoned {
    pub basis: Basis,
    pub clashes: Vec<Clash>,
}

impl Reasoned {
    pub fn new(
        graph: &mut Graph,
        regime: &Regime,
        goal: Purpose<'_>,
        strategy: Strategy,
        is_traced: bool,
    ) -> Result<Self> {
        let Graph { terms, triples, .. } = graph;
        let direct = match strategy {
            Strategy::Closure => None,
            _ => match Direct::new(terms, triples, regime, goal, is_traced) {
                Err(error)
                    if strategy == Strategy::Auto
                        && matches!(error.cause_of(), Cause::DirectInexact(_)) =>
                {
                    None
                }
                other => other?,
            },
        };
        let mut basis = match direct {
            Some(direct) => Basis::Direct(direct),
            None => Basis::Closure(
                Theory::new(terms, triples, regime, &goal)?.close(terms, triples, is_traced)?,
            ),
        };
        let clashes = basis.closed().clashes(terms)?;
        basis.trace_to(clashes.iter().flat_map(|clash| &clash.facts).copied());
        Ok(Self { basis, clashes })
    }

    /// Whether the input triples behind the clashes cannot be told without a traced run.
    pub fn lacks_causes(&self) -> bool {
        let closed = self.basis.closed();
        let is_stated = |clash: &Clash| {
            clash.kind == ClashKind::IllTyped
                && clash.facts.iter().all(|&fact| closed.stated.contains(fact))
        };
        closed.engine.trace.is_none() && !self.clashes.iter().all(is_stated)
    }

    pub fn report<'a>(&'a self, graph: &'a Graph) -> ClashReport<'a> {
        ClashReport {
            clashes: &self.clashes,
            basis: &self.basis,
            graph,
        }
    }
}

/// Whether a graph is consistent, and if not, why.
pub struct Check {
    graph: Graph,
    reasoned: Reasoned,
}

impl Check {
    pub fn new(mut graph: Graph, regime: &Regime, limit: Budget) -> Result<Self> {
        let goal = Purpose::to_answer(&[], limit);
        let mut reasoned = Reasoned::new(&mut graph, regime, goal, Strategy::Auto, false)?;
        if reasoned.lacks_causes() {
            drop(reasoned);
            reasoned = Reasoned::new(&mut graph, regime, goal, Strategy::Auto, true)?;
        }
        Ok(Self { graph, reasoned })
    }

    pub fn is_consistent(&self) -> bool {
        self.reasoned.clashes.is_empty()
    }

    fn verdict(&self) -> &'static str {
        if self.is_consistent() {
            "consistent"
        } else {
            "inconsistent"
        }
    }

    pub fn text(&self, with_proofs: bool) -> String {
        format!(
            "{}\n{}",
            self.verdict(),
            self.reasoned.report(&self.graph).text(with_proofs)
        )
    }

    pub fn json(&self, with_proofs: bool) -> String {
        let (report, regime) = (
            self.reasoned.report(&self.graph),
            &self.reasoned.basis.closed().theory.regime,
        );
        let mut fields = json!({"verdict": self.verdict(), "regime": regime.to_string(), "clashes": report.json()});
        if with_proofs {
            fields["proof"] = report.proof().json(&self.graph);
        }
        format!("{fields}\n")
    }

    /// The JSON of a check that reached a limit.
    pub fn unknown_json(regime: &Regime) -> String {
        format!(
            "{}\n",
            json!({"verdict": "unknown", "regime": regime.to_string(), "clashes": []})
        )
    }
}
