//! Closes a graph for a query, and evaluates the query on it.

use super::closing::ClosedForQuery;
use super::dataset::{ClosureGraph, Dataset};
use super::evaluate::Evaluator;
use super::plan::{Form, Plan, Var};
use super::query::Query;
use super::results::{QueryResults, RowSender, Solutions};
use super::terms::Terms;
use super::worker;
use crate::api::clash::Clashes;
use crate::api::graph::Graph;
use crate::api::reasoned::{Reasoned, Settings};
use crate::logic::closure::Purpose;
use crate::logic::deduction::Strategy;
use crate::model::error::Result;
use crate::model::graph::InternedGraph;
use crate::model::store::Run;
use crate::model::terms::{Prefixes, TermId, Triple};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// A query whose data is closed, and which is ready to be evaluated.
pub struct QueryAnswer {
    query: Query,
    reasoned: Arc<Reasoned>,
    plan: Plan,
    data: ClosedForQuery,
}

impl QueryAnswer {
    pub(in crate::api) fn new(
        mut graph: InternedGraph,
        query: &Query,
        settings: &Settings,
    ) -> Result<Self> {
        let purpose = Purpose {
            shows_tautologies: query.reads_equations,
            ..Purpose::to_write(&settings.controls)
        };
        let deduction = settings.deduce(&mut graph, purpose, Strategy::Closure)?;
        graph.terms.share();
        Self::on_closure(Reasoned::new(graph, deduction), query, settings)
    }

    pub(in crate::api) fn on_closure(
        reasoned: Arc<Reasoned>,
        query: &Query,
        settings: &Settings,
    ) -> Result<Self> {
        let mut terms = reasoned.graph.terms.clone();
        let first_new = TermId::from_index(terms.len());
        let plan = worker::run(|| Plan::new(&query.algebra, &mut terms))?;
        let closed = reasoned.deduction.closed.clone();
        Ok(Self {
            data: ClosedForQuery::new(closed, terms, first_new, &plan.reads, settings)?,
            query: query.clone(),
            reasoned,
            plan,
        })
    }

    /// The clashes of the data. They do not stop a query.
    pub fn clashes(&self) -> Clashes<'_> {
        Clashes(&self.reasoned)
    }

    /// Evaluates the query.
    pub fn into_results(self) -> Result<QueryResults> {
        let Form::Select(columns) = &self.plan.form else {
            return worker::run(move || self.evaluate(&AtomicBool::new(false), |e| self.whole(e)));
        };
        let (variables, vars): (Vec<_>, Vec<_>) = columns.iter().cloned().unzip();
        let budget = self.data.closed.budget();
        let solutions = Solutions::start(variables, budget, move |rows, is_abandoned| {
            self.evaluate(is_abandoned, |evaluator| send(evaluator, &vars, rows))
        })?;
        Ok(QueryResults::Solutions(solutions))
    }

    fn evaluate<T>(&self, is_abandoned: &AtomicBool, job: impl FnOnce(&Evaluator<'_>) -> T) -> T {
        let ClosedForQuery {
            closed,
            terms,
            vocabulary,
        } = &self.data;
        let dataset = Dataset {
            default: Box::new(ClosureGraph::new(closed, terms, vocabulary)),
            named: Default::default(),
            vocabulary,
        };
        let budget = closed.budget();
        let values = &closed.theory.values;
        let terms = Terms::new(terms.clone(), vocabulary.first_new, values, budget);
        job(&Evaluator::new(
            &self.plan,
            &dataset,
            terms,
            budget,
            is_abandoned,
        ))
    }

    /// The result of a query that has no rows.
    fn whole(&self, evaluator: &Evaluator<'_>) -> Result<QueryResults> {
        let triples = match &self.plan.form {
            Form::Construct(templates) => evaluator.construct(templates)?,
            Form::Describe => evaluator.describe()?,
            Form::Ask | Form::Select(_) => return evaluator.ask().map(QueryResults::Boolean),
        };
        let graph = graph_of(triples, evaluator, &self.reasoned.graph.prefixes);
        Ok(QueryResults::Graph(Box::new(graph)))
    }
}

fn send(evaluator: &Evaluator<'_>, columns: &[Var], rows: &mut RowSender) -> Result<()> {
    evaluator.select(columns, |cells| {
        let terms = evaluator.terms.dictionary();
        rows.push(cells.iter().map(|&id| Some(terms.to_term(id?))).collect())
    })
}

fn graph_of(triples: Vec<Triple>, evaluator: &Evaluator<'_>, prefixes: &Prefixes) -> Graph {
    let graph = InternedGraph {
        terms: evaluator.terms.dictionary().clone(),
        prefixes: prefixes.clone(),
        triples: Arc::new(Run::new(triples)),
        ..InternedGraph::default()
    };
    Graph::of(graph.compacted())
}

impl fmt::Debug for QueryAnswer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("QueryAnswer")
            .field("query", &self.query)
            .finish_non_exhaustive()
    }
}
