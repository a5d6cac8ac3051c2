//! A parsed SPARQL query.

use super::as_written::{describe_named_iris, order_columns_as_written};
use super::messages::plain_words;
use super::plan::Plan;
use super::rewrite::Rewritten;
use super::size::check_size;
use super::worker;
use super::{dry_run, grouped};
use crate::model::error::{Cause, Error, Result};
use crate::model::terms::{Dictionary, Prefixes, vocab};
use spargebra::SparqlParser;
use std::sync::Arc;

/// A SPARQL query: SELECT, ASK, CONSTRUCT or DESCRIBE, without `SERVICE`.
///
/// Answers follow the SPARQL 1.1 entailment regimes: tautologies count, and no answer is a witness
/// or has a literal as subject. `GRAPH`, `FROM` and `FROM NAMED` need
/// [`Graphs::Apart`](crate::Graphs::Apart).
///
/// ```
/// use rdfs_reason::{Graph, Query, QueryResults, Reasoner};
///
/// let data = Graph::parse("<urn:ann> <urn:flies> <urn:zephyr> .")?;
/// let query = Query::parse("SELECT ?who { ?who <urn:flies> [] }", "urn:base", &data.prefixes())?;
/// let closure = Reasoner::default().close(data)?;
/// let QueryResults::Solutions(mut rows) = closure.query(&query)? else {
///     panic!("a SELECT has rows");
/// };
/// assert_eq!(rows.next().unwrap()?.get("who").unwrap().to_string(), "<urn:ann>");
/// # Ok::<(), rdfs_reason::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Query {
    pub(super) algebra: Arc<spargebra::Query>,
    /// Whether it can read the triples `X owl:sameAs X`, which a closure makes only on demand.
    pub(super) reads_equations: bool,
}

impl Query {
    /// Parses `text`, with `base` for its relative IRIs. It may use the `prefixes`, and `rdf:`,
    /// `rdfs:`, `owl:` and `xsd:`, without declaring them.
    pub fn parse(text: &str, base: &str, prefixes: &Prefixes) -> Result<Self> {
        check_size(text)?;
        let prefixes = prefixes.with_standard();
        let mut parser = SparqlParser::new().with_base_iri(base).map_err(failed)?;
        for (name, namespace) in prefixes.iter() {
            // A namespace that is no valid IRI matters only if the query uses it.
            if let Ok(extended) = parser.clone().with_prefix(name, namespace) {
                parser = extended;
            }
        }
        worker::run(|| {
            let rewritten = Rewritten::new(text);
            let parse = |text: &str| {
                let parsed = match grouped::parse(text, &parser) {
                    Some(algebra) => Ok(algebra),
                    None => parser.clone().parse_query(text),
                };
                parsed
                    .map_err(|error| failed(plain_words(&error.to_string(), &rewritten, &prefixes)))
            };
            if let Some(text) = dry_run::with_stand_ins(&rewritten.text) {
                parse(&text)?;
            }
            let mut algebra = parse(&rewritten.text)?;
            order_columns_as_written(&mut algebra, text);
            describe_named_iris(&mut algebra, text);
            // Planning finds what is not supported before any data is closed.
            let reads = Plan::new(&algebra, &mut Dictionary::with_vocabulary())?.reads;
            Ok(Self {
                algebra: Arc::new(algebra),
                reads_equations: reads.any_predicate || reads.predicates.contains(&vocab::SAME_AS),
            })
        })
    }
}

fn failed(reason: impl ToString) -> Error {
    Cause::Sparql(reason.to_string()).into()
}
