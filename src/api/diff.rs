use super::close::clash_warning;
use crate::logic::closure::{Materialization, Purpose, Theory, TripleFilter};
use crate::logic::explain::triples_json;
use crate::logic::matching::{Outcome, Parts};
use crate::logic::rules::Regime;
use crate::model::error::Result;
use crate::model::graph::Graph;
use crate::model::limits::Budget;
use crate::model::store::Run;
use crate::model::terms::{Dictionary, Triple};
use crate::syntax::{push_triple, sort_as_text};
use serde_json::json;
use std::sync::Arc;

/// What follows from one graph and not from the other.
pub struct Diff {
    graph: Graph,
    removed: Vec<Triple>,
    added: Vec<Triple>,
    pub clash_warnings: Vec<String>,
}

impl Diff {
    pub fn new(mut graph: Graph, new: &Graph, regime: &Regime, limit: Budget) -> Result<Self> {
        let adopted = graph.adopt(new);
        let is_schema = |triple: &Triple| {
            new.schema
                .as_ref()
                .is_some_and(|schema| schema.contains(*triple))
        };
        let new_schema = new
            .triples
            .iter()
            .zip(&adopted)
            .filter(|(own, _)| is_schema(own))
            .map(|(_, &triple)| triple);
        let (new_schema, old_schema) = (
            Arc::new(Run::new(new_schema.collect())),
            graph.schema.clone().unwrap_or_default(),
        );
        let (new, old) = (Arc::new(Run::new(adopted)), graph.triples.clone());
        let mut close = |data: &Arc<Run>, query: &[Triple]| {
            let goal = Purpose {
                query,
                ..Purpose::to_write(limit)
            };
            Theory::new(&mut graph.terms, data, regime, &goal)?.close(&mut graph.terms, data, false)
        };
        let (old, new) = (close(&old, &new)?, close(&new, &old)?);
        let (removed, added) = (
            lost(&old, &old_schema, &new, &mut graph.terms)?,
            lost(&new, &new_schema, &old, &mut graph.terms)?,
        );
        let mut clash_warnings = Vec::new();
        for (side, closed) in [("OLD", &old), ("NEW", &new)] {
            clash_warnings.extend(
                clash_warning(closed, &graph)?.map(|warning| format!("in {side}, {warning}")),
            );
        }
        Ok(Self {
            graph,
            removed,
            added,
            clash_warnings,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty()
    }

    pub fn text(&self) -> Vec<u8> {
        let mut out = Vec::new();
        for (sign, triples) in [(b"- ", &self.removed), (b"+ ", &self.added)] {
            for &triple in triples {
                out.extend_from_slice(sign);
                push_triple(triple, &self.graph.terms, &mut out);
            }
        }
        out
    }

    pub fn json(&self) -> String {
        let [removed, added] =
            [&self.removed, &self.added].map(|triples| triples_json(triples, &self.graph.terms));
        format!("{}\n", json!({"removed": removed, "added": added}))
    }
}

/// The ground triples of `from`, and the whole parts with blank nodes, that `to` does not entail.
/// What follows from the `schema` alone is not shown.
fn lost(
    from: &Materialization,
    schema: &Arc<Run>,
    to: &Materialization,
    terms: &mut Dictionary,
) -> Result<Vec<Triple>> {
    let shown: Vec<_> = from
        .select(
            terms,
            TripleFilter {
                no_trivial: true,
                ..TripleFilter::default()
            },
        )?
        .iter()
        .collect();
    let stated = crate::model::store::Store::of(to.stated.clone());
    let mut matcher = to.matcher(&to.store, terms, &stated);
    // What follows from the stated triples follows wherever they do, whatever became of witnesses.
    if matcher.matches(&from.stated) == Some(true) {
        return Ok(Vec::new());
    }
    let Parts {
        ground: mut lost,
        connected,
    } = Parts::of(&shown, terms);
    lost.retain(|&triple| !matcher.holds(triple));
    lost.extend(
        connected
            .into_iter()
            .filter(|part| !matches!(matcher.solve(part), Outcome::Match(_)))
            .flatten(),
    );
    if !schema.is_empty() {
        let of_schema = from.theory.close(terms, schema, false)?;
        lost.retain(|&triple| !of_schema.holds(triple));
    }
    sort_as_text(&mut lost, terms);
    Ok(lost)
}
