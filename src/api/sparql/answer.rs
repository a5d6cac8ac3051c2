//! Closes a graph for a query.

use super::dataset::{ClosureDataset, Probe};
use super::query::{Query, failed};
use super::results::{QueryResults, evaluation_error};
use crate::api::clash::Clashes;
use crate::api::reasoned::{Reasoned, Settings};
use crate::logic::closure::{Materialization, Purpose, TripleFilter};
use crate::logic::deduction::Strategy;
use crate::logic::regimes::SemanticCondition;
use crate::model::error::Result;
use crate::model::graph::InternedGraph;
use crate::model::store::{Run, Store, sorted};
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use spareval::QueryEvaluator;
use std::fmt;
use std::sync::Arc;

/// A query whose data is closed, and which is ready to be evaluated.
pub struct QueryAnswer {
    query: Query,
    reasoned: Arc<Reasoned>,
    dataset: ClosureDataset,
}

impl QueryAnswer {
    pub(in crate::api) fn new(
        mut graph: InternedGraph,
        query: &Query,
        settings: &Settings,
    ) -> Result<Self> {
        let terms_of_data = graph.terms.len();
        let constants = constants(query, &mut graph.terms)?;
        let only_in_query = (terms_of_data..graph.terms.len()).map(TermId::from_index);

        let purpose = Purpose {
            query: &constants,
            ..Purpose::to_write(&settings.controls)
        };
        let deduction = settings.deduce(&mut graph, purpose, Strategy::Closure)?;
        let store = visible_triples(&deduction.closed, &mut graph.terms)?;
        let theory = deduction.closed.theory.clone();
        let foreign = only_in_query
            .filter(|term| !theory.program.pinned.contains(term))
            .collect();

        let reasoned = Reasoned::new(graph, deduction);
        let dataset = ClosureDataset::new(store, reasoned.graph.clone(), theory, foreign);
        Ok(Self {
            query: query.clone(),
            reasoned,
            dataset,
        })
    }

    /// The clashes of the data. They do not stop a query.
    pub fn clashes(&self) -> Clashes<'_> {
        Clashes(&self.reasoned)
    }

    /// Evaluates the query.
    pub fn into_results(self) -> Result<QueryResults> {
        let graph = self.reasoned.graph.clone();
        let budget = self.reasoned.deduction.closed.budget();
        drop(self.reasoned);
        let results = QueryEvaluator::new()
            .prepare(&self.query.0)
            .execute(self.dataset);
        QueryResults::new(results.map_err(evaluation_error)?, graph, budget)
    }
}

impl fmt::Debug for QueryAnswer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("QueryAnswer")
            .field("query", &self.query)
            .finish_non_exhaustive()
    }
}

/// The query's ground terms, which denote as the data's do, each as a triple of itself.
/// Planning the query on no data makes the evaluator ask for them all.
fn constants(query: &Query, terms: &mut Dictionary) -> Result<Vec<Triple>> {
    let probe = Probe::default();
    QueryEvaluator::new()
        .prepare(&query.0)
        .execute(&probe)
        .map_err(failed)?;
    let mut constants = Vec::new();
    for term in probe
        .into_terms()
        .iter()
        .filter(|term| !term.is_blank_node())
    {
        let id = terms.intern_term(term.as_ref(), &mut |terms, label| terms.intern(label));
        constants.push(Triple::new(id, id, id));
    }
    Ok(constants)
}

/// The closure with its tautologies, and without the triples about witnesses.
fn visible_triples(closed: &Materialization, terms: &mut Dictionary) -> Result<Store> {
    let filter = TripleFilter {
        tautologies: true,
        ..TripleFilter::default()
    };
    let mut store = Store::default();
    for mut run in closed.select(terms, filter)?.runs {
        if closed.theory.semantics.has(SemanticCondition::Equality) {
            let is_witness = |&term: &TermId| terms.kind(term) == TermKind::Witness;
            let kept = sorted::filter(&run, |triple| !triple.terms().iter().any(is_witness));
            run = Arc::new(Run::from_sorted(kept));
        }
        store.append(run);
    }
    Ok(store)
}
