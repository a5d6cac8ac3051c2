//! SPARQL over a closure, evaluated by spareval on our own store.

mod dataset;
mod results;

pub use results::Results;

use super::close::clash_warning;
use crate::closure::{Goal, Setting, Wanted};
use crate::error::{Error, Problem, Result};
use crate::limits::TripleLimit;
use crate::read::tokens::tokens;
use crate::rules::Regime;
use crate::store::{Graph, Store, sorted};
use crate::terms::{Kind, Prefixes, TermId, Terms, Triple, well_known_prefix};
use crate::write::Out;
use dataset::Dataset;
use spareval::QueryEvaluator;
use spargebra::algebra::GraphPattern;
use spargebra::{Query, SparqlParser};
use std::sync::Arc;

/// The parser, the optimizer and the evaluator all recurse on a query's nesting and on its length.
const DEEPEST: usize = 200;
const MOST_OPERATORS: usize = 5_000;

pub struct Sparql(Query);

pub struct Answered {
    /// False for an ASK whose answer is no.
    pub is_positive: bool,
    pub warnings: Vec<String>,
}

fn failed(reason: impl ToString) -> Error {
    Problem::Sparql(reason.to_string()).into()
}

impl Sparql {
    /// The query may use the data's prefixes, and rdf, rdfs, owl and xsd, without declaring them.
    pub fn parse(text: &str, base: &str, graph: &Graph) -> Result<Self> {
        check_size(text)?;
        let prefixes = graph.prefixes.with_standard();
        let parser = SparqlParser::new().with_base_iri(base).map_err(failed)?;
        let parser =
            prefixes.iter().fold(parser, |parser, (name, iri)| parser.clone().with_prefix(name, iri).unwrap_or(parser));
        let mut query =
            parser.parse_query(text).map_err(|error| failed(plain_words(&error.to_string(), text, &prefixes)))?;
        if query.dataset().is_some() {
            return Err(failed(
                "FROM is not supported, since nothing is ever fetched. Name the files on the command line",
            ));
        }
        if outside_strings(&query.to_sse()).contains("(service ") {
            return Err(failed("SERVICE is not supported, since nothing is ever fetched"));
        }
        order_columns_as_written(&mut query, text);
        Ok(Self(query))
    }

    pub fn answer(
        &self,
        mut graph: Graph,
        regime: &Regime,
        limit: TripleLimit,
        results: Results,
        out: &mut Out<'_>,
    ) -> Result<Answered> {
        let first_foreign = graph.terms.len();
        let constants = self.constants(&mut graph.terms)?;
        let foreign = (first_foreign..graph.terms.len()).map(TermId::from_index);
        let goal = Goal { query: &constants, ..Goal::to_write(limit) };
        let closed = Setting::new(&mut graph.terms, &graph.triples, regime, &goal)?.close(
            &mut graph.terms,
            &graph.triples,
            false,
        )?;
        let mut warnings = Vec::from_iter(clash_warning(&closed, &graph)?);
        let mut store = Store::default();
        for run in closed.select(&mut graph.terms, Wanted { tautologies: true, ..Wanted::default() })?.runs {
            let has_witness =
                |triple: Triple| triple.terms().iter().any(|&term| graph.terms.kind(term) == Kind::Witness);
            store.append(match closed.setting.program.has_equality {
                true => Arc::new(crate::store::Run::from_sorted(sorted::filter(&run, |triple| !has_witness(triple)))),
                false => run,
            });
        }
        let setting = closed.setting.clone();
        drop(closed);
        let foreign = foreign.filter(|term| !setting.program.pinned.contains(term)).collect();
        let dataset = Dataset::new(store, &graph.terms, &setting.values, foreign);
        let evaluator = QueryEvaluator::new();
        let answers = evaluator.prepare(&self.0).execute(&dataset).map_err(failed)?;
        let is_positive = results::write(answers, results, &graph, limit, &mut warnings, out)?;
        Ok(Answered { is_positive, warnings })
    }

    /// The query's ground terms, which denote as the data's do, each as a triple of itself.
    /// Planning the query on nothing makes the evaluator ask for them all.
    fn constants(&self, terms: &mut Terms) -> Result<Vec<Triple>> {
        let (nothing, no_values) = Default::default();
        let probe = Dataset::new(Store::default(), &nothing, &no_values, Default::default()).noting_terms();
        QueryEvaluator::new().prepare(&self.0).execute(&probe).map_err(failed)?;
        let constants = probe.into_noted().into_iter().filter(|term| !term.is_blank_node());
        Ok(constants
            .map(|term| [terms.intern_term(term.as_ref(), &mut |terms, label| terms.intern(label)); 3].into())
            .collect())
    }
}

/// spargebra lists every character class that could come next.
fn plain_words(message: &str, text: &str, prefixes: &Prefixes) -> String {
    let Some((place, expected)) = message.split_once(": expected ") else { return message.into() };
    let words: Vec<_> = tokens(text).map(|token| token.text).collect();
    let declared = words
        .windows(2)
        .filter(|pair| pair[0].eq_ignore_ascii_case("prefix"))
        .map(|pair| pair[1].trim_end_matches(':'));
    let known: Vec<_> = declared.chain(prefixes.iter().map(|(name, _)| name)).collect();
    let mut used = words
        .iter()
        .filter(|word| !word.starts_with(['<', '"', '\'', '_']))
        .filter_map(|word| Some(word.split_once(':')?.0));
    match used.find(|name| expected.contains("Prefix not found") && !known.contains(name)) {
        Some(name) => format!(
            "{place}: the prefix `{name}:` is not declared; add PREFIX {name}: <{}>",
            well_known_prefix(name).unwrap_or("…")
        ),
        None if expected.contains('[') => format!("{place}: the query is malformed at or before this place"),
        None => message.into(),
    }
}

/// spargebra gives `SELECT *` its variables in alphabetical order.
fn order_columns_as_written(query: &mut Query, text: &str) {
    let Query::Select { pattern, .. } = query else { return };
    let words: Vec<_> = tokens(text).map(|token| token.text).collect();
    let is_word = |word: &str, keywords: &[&str]| keywords.iter().any(|keyword| word.eq_ignore_ascii_case(keyword));
    let mut projection = words.iter().skip_while(|word| !is_word(word, &["select"])).skip(1);
    if projection.find(|word| !is_word(word, &["distinct", "reduced"])) != Some(&"*") {
        return;
    }
    let mut pattern = pattern;
    while let GraphPattern::Slice { inner, .. } | GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } =
        pattern
    {
        pattern = inner;
    }
    if let GraphPattern::Project { variables, .. } = pattern {
        variables.sort_by_cached_key(|variable| {
            words.windows(2).position(|pair| matches!(pair[0], "?" | "$") && pair[1] == variable.as_str())
        });
    }
}

/// `text` without what stands between double quotes.
fn outside_strings(text: &str) -> String {
    let (mut outside, mut is_inside, mut chars) = (String::new(), false, text.chars());
    while let Some(c) = chars.next() {
        match c {
            '"' => is_inside = !is_inside,
            '\\' => _ = chars.next(),
            _ if !is_inside => outside.push(c),
            _ => {}
        }
    }
    outside
}

/// Counts generously: what looks like an IRI may be a comparison with brackets in it.
fn check_size(text: &str) -> Result<()> {
    use crate::read::tokens::Kind;
    let (mut depth, mut operators) = (0_usize, 0);
    for token in tokens(text).filter(|token| token.kind != Kind::String) {
        let count = |set: &[u8]| token.text.bytes().filter(|b| set.contains(b)).count();
        let is_iri = token.kind == Kind::Iri && oxiri::IriRef::parse(&token.text[1..token.text.len() - 1]).is_ok();
        depth = depth + count(b"([{") + usize::from(token.text.starts_with("<<"));
        operators +=
            if is_iri { count(b"&+*") } else { count(b".;,{+*/|&!^") + usize::from(token.text.starts_with('-')) };
        if depth > DEEPEST || operators > MOST_OPERATORS {
            let message = format!(
                "the query nests deeper than {DEEPEST}, or has more than {MOST_OPERATORS} patterns and operators"
            );
            return Err(Problem::InputLimit(crate::error::Diagnostic {
                file: "SPARQL".into(),
                place: None,
                message,
                help: None,
            })
            .into());
        }
        depth = depth.saturating_sub(count(b")]}") + usize::from(token.text.ends_with(">>")));
    }
    Ok(())
}
