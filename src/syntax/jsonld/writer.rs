//! Writes expanded JSON-LD. With no context, no prefix can be mistaken for the scheme of an IRI.

use crate::model::error::{Cause, Result};
use crate::model::graph::InternedGraph;
use crate::model::terms::{Dictionary, TermKind, Triple};
use crate::syntax::bytes::output::Out;
use crate::syntax::common::unwritable::unwritable;
use oxjsonld::JsonLdSerializer;
use oxrdf::GraphNameRef;
use std::io::{self, BufWriter, Write};

/// Writes `triples`, which are grouped by subject and then by predicate.
pub fn write(triples: &[Triple], graph: &InternedGraph, out: &mut Out<'_>) -> Result<()> {
    for &triple in triples {
        if graph.terms.kind(triple.o) == TermKind::Triple {
            return Err(unwritable(
                "JSON-LD",
                triple,
                graph,
                "it has no triple terms",
            ));
        }
    }
    serialize(triples, &graph.terms, out).map_err(Cause::Write)?;
    Ok(())
}

fn serialize(triples: &[Triple], terms: &Dictionary, out: &mut Out<'_>) -> io::Result<()> {
    let mut serializer = JsonLdSerializer::new().for_writer(BufWriter::new(out));
    for &triple in triples {
        let triple = terms.to_triple(triple);
        serializer.serialize_quad(triple.as_ref().in_graph(GraphNameRef::DefaultGraph))?;
    }
    let mut out = serializer.finish()?;
    out.write_all(b"\n")?;
    out.flush()
}
