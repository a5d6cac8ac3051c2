use crate::logic::closure::{Materialization, Purpose, Selection, Theory, TripleFilter};
use crate::logic::rules::Regime;
use crate::model::error::{Cause, Error, Result};
use crate::model::graph::Graph;
use crate::model::limits::Budget;
use crate::model::store::sorted;
use crate::model::terms::{TermId, vocab};
use crate::syntax::{self, Out, WriteOptions};

/// A graph with all that follows from it, without the triples that hold in every graph.
pub struct Closure {
    pub(super) graph: Graph,
    pub(super) triples: Selection,
    pub(super) clash_warning: Option<String>,
}

impl Closure {
    /// The number of triples.
    pub fn len(&self) -> usize {
        self.triples.len()
    }

    /// Whether there is no triple.
    pub fn is_empty(&self) -> bool {
        self.triples.is_empty()
    }

    /// False if the graph has a clash, such as a literal outside its datatype.
    pub fn is_consistent(&self) -> bool {
        self.clash_warning.is_none()
    }

    /// Writes canonical N-Triples, each triple once.
    pub fn write_ntriples(&self, mut out: impl std::io::Write + Send) -> Result<()> {
        self.write(WriteOptions::default(), &mut out)?;
        out.flush()
            .map_err(|cause| Error::from(Cause::Write(cause)))
    }

    #[doc(hidden)]
    pub fn write(&self, options: WriteOptions, out: &mut Out<'_>) -> Result<()> {
        syntax::write(&self.triples, &self.graph, options, out)
    }

    #[doc(hidden)]
    pub fn clash_warning(&self) -> Option<&str> {
        self.clash_warning.as_deref()
    }
}

pub fn close(
    mut graph: Graph,
    regime: &Regime,
    wanted: TripleFilter,
    limit: Budget,
) -> Result<Closure> {
    let goal = Purpose {
        shows_literals: wanted.generalized,
        ..Purpose::to_write(limit)
    };
    let closed = Theory::new(&mut graph.terms, &graph.triples, regime, &goal)?.close(
        &mut graph.terms,
        &graph.triples,
        false,
    )?;
    let (clash_warning, mut triples) = (
        clash_warning(&closed, &graph)?,
        closed.select(&mut graph.terms, wanted)?,
    );
    if let Some(schema) = &graph.schema {
        let of_schema = closed.theory.close(&mut graph.terms, schema, false)?;
        let own = of_schema.select(
            &mut graph.terms,
            TripleFilter {
                only_inferred: false,
                ..wanted
            },
        )?;
        // The axioms of an rdf:_n that only the data has are no part of the schema's own closure.
        let (in_schema, terms) = (graph.terms.occurring(schema.iter()), &graph.terms);
        let is_of_data = |term: TermId| {
            !in_schema[term.index()]
                && term != vocab::FIRST_PLACE
                && vocab::numbered(terms.text(term), "_").is_some()
        };
        triples.remove(&Selection::of(
            own.iter()
                .filter(|triple| !triple.terms().into_iter().any(is_of_data))
                .collect(),
        ));
    }
    Ok(Closure {
        graph,
        triples,
        clash_warning,
    })
}

pub(super) fn clash_warning(closed: &Materialization, graph: &Graph) -> Result<Option<String>> {
    Ok(crate::logic::explain::warning(
        &closed.clashes(&graph.terms)?,
        graph,
    ))
}

/// Says that the ontologies which `graph` imports were not read.
pub fn imports_note(graph: &Graph) -> Option<String> {
    let imports = sorted::filter(&graph.triples, |triple| triple.p == vocab::IMPORTS);
    let (first, names) = (imports.first()?.o, graph.names());
    let others = if imports.len() > 1 {
        format!(" and {} more", imports.len() - 1)
    } else {
        String::new()
    };
    Some(format!(
        "owl:imports is never fetched ({}{others}); to reason with an import, name its file too",
        names.term(first)
    ))
}
