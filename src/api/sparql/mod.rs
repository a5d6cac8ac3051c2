//! SPARQL over a closure, evaluated by spareval on our own store.

mod dataset;
mod results;
mod text;

pub use results::Results;

use super::close::clash_warning;
use crate::logic::closure::{Purpose, Theory, TripleFilter};
use crate::logic::rules::Regime;
use crate::model::error::{Cause, Error, Result};
use crate::model::graph::Graph;
use crate::model::limits::Budget;
use crate::model::store::{Store, sorted};
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use crate::syntax::Out;
use dataset::Dataset;
use spareval::QueryEvaluator;
use spargebra::{Query, SparqlParser};
use std::sync::Arc;
use text::{check_size, order_columns_as_written, outside_strings, plain_words};

pub struct Sparql(Query);

pub struct Answered {
    /// False for an ASK whose answer is no.
    pub is_positive: bool,
    pub warnings: Vec<String>,
}

fn failed(reason: impl ToString) -> Error {
    Cause::Sparql(reason.to_string()).into()
}

impl Sparql {
    /// The query may use the data's prefixes, and rdf, rdfs, owl and xsd, without declaring them.
    pub fn parse(text: &str, base: &str, graph: &Graph) -> Result<Self> {
        check_size(text)?;
        let prefixes = graph.prefixes.with_standard();
        let parser = SparqlParser::new().with_base_iri(base).map_err(failed)?;
        let parser = prefixes.iter().fold(parser, |parser, (name, iri)| {
            parser.clone().with_prefix(name, iri).unwrap_or(parser)
        });
        let mut query = parser
            .parse_query(text)
            .map_err(|error| failed(plain_words(&error.to_string(), text, &prefixes)))?;
        if query.dataset().is_some() {
            return Err(failed(
                "FROM is not supported, since nothing is ever fetched. Name the files on the command line",
            ));
        }
        if outside_strings(&query.to_sse()).contains("(service ") {
            return Err(failed(
                "SERVICE is not supported, since nothing is ever fetched",
            ));
        }
        order_columns_as_written(&mut query, text);
        Ok(Self(query))
    }

    pub fn answer(
        &self,
        mut graph: Graph,
        regime: &Regime,
        limit: Budget,
        results: Results,
        out: &mut Out<'_>,
    ) -> Result<Answered> {
        let first_foreign = graph.terms.len();
        let constants = self.constants(&mut graph.terms)?;
        let foreign = (first_foreign..graph.terms.len()).map(TermId::from_index);
        let goal = Purpose {
            query: &constants,
            ..Purpose::to_write(limit)
        };
        let closed = Theory::new(&mut graph.terms, &graph.triples, regime, &goal)?.close(
            &mut graph.terms,
            &graph.triples,
            false,
        )?;
        let mut warnings = Vec::from_iter(clash_warning(&closed, &graph)?);
        let mut store = Store::default();
        for run in closed
            .select(
                &mut graph.terms,
                TripleFilter {
                    tautologies: true,
                    ..TripleFilter::default()
                },
            )?
            .runs
        {
            let has_witness = |triple: Triple| {
                triple
                    .terms()
                    .iter()
                    .any(|&term| graph.terms.kind(term) == TermKind::Witness)
            };
            store.append(match closed.theory.program.has_equality {
                true => Arc::new(crate::model::store::Run::from_sorted(sorted::filter(
                    &run,
                    |triple| !has_witness(triple),
                ))),
                false => run,
            });
        }
        let theory = closed.theory.clone();
        drop(closed);
        let foreign = foreign
            .filter(|term| !theory.program.pinned.contains(term))
            .collect();
        let dataset = Dataset::new(store, &graph.terms, &theory.values, foreign);
        let evaluator = QueryEvaluator::new();
        let answers = evaluator
            .prepare(&self.0)
            .execute(&dataset)
            .map_err(failed)?;
        let is_positive = results::write(answers, results, &graph, limit, &mut warnings, out)?;
        Ok(Answered {
            is_positive,
            warnings,
        })
    }

    /// The query's ground terms, which denote as the data's do, each as a triple of itself.
    /// Planning the query on nothing makes the evaluator ask for them all.
    fn constants(&self, terms: &mut Dictionary) -> Result<Vec<Triple>> {
        let (nothing, no_values) = Default::default();
        let probe =
            Dataset::new(Store::default(), &nothing, &no_values, Default::default()).noting_terms();
        QueryEvaluator::new()
            .prepare(&self.0)
            .execute(&probe)
            .map_err(failed)?;
        let constants = probe
            .into_noted()
            .into_iter()
            .filter(|term| !term.is_blank_node());
        Ok(constants
            .map(|term| {
                [terms.intern_term(term.as_ref(), &mut |terms, label| terms.intern(label)); 3]
                    .into()
            })
            .collect())
    }
}
