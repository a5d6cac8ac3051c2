//! The results of a query as callers see them.

use super::query::failed;
use crate::api::graph::Graph;
use crate::model::error::{Error, Result};
use crate::model::graph::InternedGraph;
use crate::model::limits::Budget;
use crate::model::store::Run;
use crate::model::terms::{Dictionary, TermId, TermKind};
use foldhash::HashMap;
use oxrdf::{Term, Variable};
use spareval::{QueryEvaluationError, QuerySolutionIter, QueryTripleIter};
use std::fmt;
use std::sync::Arc;

/// What a SPARQL query gives.
#[derive(Debug)]
#[non_exhaustive]
pub enum QueryResults {
    /// The answer to an ASK.
    Boolean(bool),
    /// The rows of a SELECT.
    Solutions(Solutions),
    /// The triples of a CONSTRUCT or a DESCRIBE.
    Graph(Box<Graph>),
}

impl QueryResults {
    pub(super) fn new(
        results: spareval::QueryResults<'static>,
        graph: Arc<InternedGraph>,
        budget: Budget,
    ) -> Result<Self> {
        let labels = SteadyLabels {
            graph,
            made: HashMap::default(),
        };
        Ok(match results {
            spareval::QueryResults::Boolean(answer) => Self::Boolean(answer),
            spareval::QueryResults::Graph(triples) => {
                Self::Graph(Box::new(collect(triples, labels, budget)?))
            }
            spareval::QueryResults::Solutions(rows) => {
                let variables = rows.variables().into();
                Self::Solutions(Solutions {
                    rows,
                    variables,
                    labels,
                    budget,
                })
            }
        })
    }
}

fn collect(
    triples: QueryTripleIter<'_>,
    mut labels: SteadyLabels,
    budget: Budget,
) -> Result<Graph> {
    let mut ids = Vec::new();
    for triple in triples {
        let oxrdf::Triple {
            subject,
            predicate,
            object,
        } = triple.map_err(evaluation_error)?;
        ids.push(
            [subject.into(), predicate.into(), object]
                .map(|term| labels.intern(&term))
                .into(),
        );
        budget.check(ids.len())?;
    }
    let InternedGraph {
        terms, prefixes, ..
    } = Arc::unwrap_or_clone(labels.graph);
    let triples = Arc::new(Run::new(ids));
    Ok(Graph::of(
        InternedGraph {
            terms,
            prefixes,
            triples,
            ..InternedGraph::default()
        }
        .compacted(),
    ))
}

/// Our own error if the dataset gave one, which it does at the deadline.
pub(super) fn evaluation_error(error: QueryEvaluationError) -> Error {
    match error {
        QueryEvaluationError::Dataset(cause) => cause.downcast().map_or_else(failed, |own| *own),
        other => failed(other),
    }
}

/// The rows of a SELECT. Each is worked out when it is asked for.
pub struct Solutions {
    rows: QuerySolutionIter<'static>,
    variables: Arc<[Variable]>,
    labels: SteadyLabels,
    budget: Budget,
}

impl Solutions {
    /// The columns, in the order in which the query has them.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// All the rows. Unlike `collect`, it counts each cell against the limit on triples.
    pub fn into_rows(self) -> Result<Vec<Solution>> {
        let budget = self.budget;
        let width = self.variables.len();
        let mut rows = Vec::new();
        for row in self {
            rows.push(row?);
            budget.check(rows.len().saturating_mul(width))?;
        }
        Ok(rows)
    }
}

impl Iterator for Solutions {
    type Item = Result<Solution>;

    fn next(&mut self) -> Option<Self::Item> {
        let row = match self.rows.next()? {
            Ok(row) => row,
            Err(error) => return Some(Err(evaluation_error(error))),
        };
        let cells =
            (0..self.variables.len()).map(|column| Some(self.labels.relabel(row.get(column)?)));
        Some(Ok(Solution {
            values: cells.collect(),
            variables: self.variables.clone(),
        }))
    }
}

impl fmt::Debug for Solutions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solutions")
            .field("variables", &self.variables)
            .finish_non_exhaustive()
    }
}

/// One row of a SELECT.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    variables: Arc<[Variable]>,
    values: Vec<Option<Term>>,
}

impl Solution {
    /// The value of the variable with this `name`, given without its `?`, if it has one.
    pub fn get(&self, name: &str) -> Option<&Term> {
        let column = self
            .variables
            .iter()
            .position(|variable| variable.as_str() == name)?;
        self.values[column].as_ref()
    }

    /// A cell for each of the [variables](Solutions::variables). An unbound one is `None`.
    pub fn values(&self) -> &[Option<Term>] {
        &self.values
    }
}

/// The blank nodes that a query makes have random labels. This numbers them, so that runs agree.
struct SteadyLabels {
    /// It is copied only once a term has to be added.
    graph: Arc<InternedGraph>,
    made: HashMap<String, TermId>,
}

impl SteadyLabels {
    fn intern(&mut self, term: &Term) -> TermId {
        if let Some(known) = self.graph.terms.get_term(term.as_ref()) {
            return known;
        }
        let mut blank_node = |terms: &mut Dictionary, label: &str| {
            if let Some(of_data) = terms.get(&format!("_:{label}")) {
                return of_data;
            }
            *self.made.entry(label.into()).or_insert_with(|| {
                let node = terms.push_blank("", TermKind::Anonymous);
                terms.label_apart(node, "_:b");
                node
            })
        };
        Arc::make_mut(&mut self.graph)
            .terms
            .intern_term(term.as_ref(), &mut blank_node)
    }

    fn relabel(&mut self, term: &Term) -> Term {
        if term.is_named_node() || term.is_literal() {
            return term.clone();
        }
        let id = self.intern(term);
        self.graph.terms.to_term(id)
    }
}
