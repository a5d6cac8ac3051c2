//! Writes triples: puts them in order, and runs the writer of the format that is asked for.

use super::bytes::output::Out;
use super::common::options::{Syntax, WriteOptions};
use super::common::unwritable::unwritable;
use super::{jsonld, ntriples, rdfxml, turtle};
use crate::model::error::Result;
use crate::model::graph::InternedGraph;
use crate::model::store::{Selection, sorted};
use crate::model::terms::Triple;

/// Writes `triples`, which are in the terms of `graph`.
pub fn write(
    triples: &Selection,
    graph: &InternedGraph,
    options: WriteOptions,
    out: &mut Out<'_>,
) -> Result<()> {
    // N-Triples needs no order, and so no copy of the triples.
    if options.syntax == Syntax::NTriples && !options.sorted {
        let runs = triples.runs.iter().map(|run| &run[..]);
        return ntriples::writer::write(runs, &graph.terms, out);
    }
    // Either order groups the triples by subject and then by predicate, as the writers need.
    let mut all: Vec<_> = triples.iter().collect();
    if options.sorted {
        ntriples::writer::sort_as_text(&mut all, &graph.terms);
    } else {
        sorted::normalize(&mut all);
    }
    if options.syntax != Syntax::NTriples {
        refuse_generalized(&all, graph)?;
    }
    match options.syntax {
        Syntax::NTriples => ntriples::writer::write(std::iter::once(&all[..]), &graph.terms, out),
        Syntax::Turtle => turtle::writer::write(&all, graph, options, out),
        Syntax::RdfXml => rdfxml::write(&all, graph, out),
        Syntax::JsonLd => jsonld::write(&all, graph, out),
    }
}

fn refuse_generalized(triples: &[Triple], graph: &InternedGraph) -> Result<()> {
    for &triple in triples {
        if !graph.terms.is_legal(triple) {
            let reason = "only N-Triples can show a generalized triple";
            return Err(unwritable("this format", triple, graph, reason));
        }
    }
    Ok(())
}
