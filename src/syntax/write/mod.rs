//! From triples to bytes.

mod compress;
mod jsonld;
mod ntriples;
mod rdfxml;
mod turtle;

pub use compress::compressed;
pub use ntriples::{push_triple, sort_as_text};

use crate::model::error::{Cause, Error, Result};
use crate::model::graph::Graph;
use crate::model::store::Selection;
use crate::model::terms::Triple;
use std::io::Write;

pub type Out<'a> = dyn Write + Send + 'a;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    #[default]
    NTriples,
    Turtle,
    RdfXml,
    JsonLd,
}

#[derive(Clone, Copy, Default)]
pub struct WriteOptions {
    pub syntax: Syntax,
    /// In the order of `LC_ALL=C sort`.
    pub sorted: bool,
    /// Whether Turtle may name the input's neighbours by relative IRIs, as the output is one too.
    pub is_beside_input: bool,
}

/// Writes `triples`, which are in the terms of `graph`.
pub fn write(
    triples: &Selection,
    graph: &Graph,
    options: WriteOptions,
    out: &mut Out<'_>,
) -> Result<()> {
    if options.syntax == Syntax::NTriples && !options.sorted {
        return ntriples::write(triples.runs.iter().map(|run| &run[..]), &graph.terms, out);
    }
    let mut all: Vec<_> = triples.iter().collect();
    if options.sorted {
        sort_as_text(&mut all, &graph.terms)
    } else {
        crate::model::store::sorted::normalize(&mut all)
    }
    if options.syntax != Syntax::NTriples
        && let Some(&triple) = all.iter().find(|&&triple| !graph.terms.is_legal(triple))
    {
        return Err(unwritable(
            "this format",
            triple,
            graph,
            "only N-Triples can show a generalized triple",
        ));
    }
    match options.syntax {
        Syntax::NTriples => ntriples::write([&all[..]].into_iter(), &graph.terms, out),
        Syntax::Turtle => turtle::write(&all, graph, options.is_beside_input, out),
        Syntax::RdfXml => rdfxml::write(&all, graph, out),
        Syntax::JsonLd => jsonld::write(&all, graph, out),
    }
}

pub fn put(text: impl AsRef<[u8]>, out: &mut Out<'_>) -> Result<()> {
    Ok(out.write_all(text.as_ref()).map_err(Cause::Write)?)
}

/// Writes `text` once there is enough of it to be worth a system call.
fn put_if_long(text: &mut String, out: &mut Out<'_>) -> Result<()> {
    if text.len() >= 1 << 16 {
        put(&text, out)?;
        text.clear();
    }
    Ok(())
}

fn unwritable(format: &'static str, triple: Triple, graph: &Graph, reason: &'static str) -> Error {
    let names = crate::model::terms::Names::new(&graph.terms, &Default::default());
    Cause::Unwritable {
        format,
        triple: names.triple(triple),
        reason,
    }
    .into()
}
