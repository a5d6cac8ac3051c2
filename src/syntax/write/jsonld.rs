use super::{Out, unwritable};
use crate::model::error::{Cause, Result};
use crate::model::graph::Graph;
use crate::model::terms::{TermKind, Triple};
use oxrdf::GraphNameRef;
use std::io::{BufWriter, Write};

/// Expanded JSON-LD. With no context, no prefix can be mistaken for an IRI's scheme.
pub fn write(triples: &[Triple], graph: &Graph, out: &mut Out<'_>) -> Result<()> {
    if let Some(&triple) = triples
        .iter()
        .find(|triple| graph.terms.kind(triple.o) == TermKind::Triple)
    {
        return Err(unwritable(
            "JSON-LD",
            triple,
            graph,
            "it has no triple terms",
        ));
    }
    let mut serializer = oxjsonld::JsonLdSerializer::new().for_writer(BufWriter::new(out));
    let written = triples.iter().try_for_each(|&triple| {
        serializer.serialize_quad(
            graph
                .terms
                .to_triple(triple)
                .as_ref()
                .in_graph(GraphNameRef::DefaultGraph),
        )
    });
    let finished = written
        .and_then(|()| serializer.finish())
        .and_then(|mut out| out.write_all(b"\n").and_then(|()| out.flush()));
    Ok(finished.map_err(Cause::Write)?)
}
