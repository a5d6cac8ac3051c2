//! Writes expanded JSON-LD. With no context, no prefix can be mistaken for the scheme of an IRI.

use crate::model::error::{Cause, Result};
use crate::model::graph::InternedGraph;
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use crate::syntax::bytes::output::Out;
use crate::syntax::common::unwritable::unwritable;
use oxjsonld::JsonLdSerializer;
use std::io::{self, BufWriter, Write};

/// Writes each of the `graphs` under its name. Their triples are grouped by subject and then by
/// predicate.
pub fn write(
    graphs: &[(Option<TermId>, Vec<Triple>)],
    graph: &InternedGraph,
    out: &mut Out<'_>,
) -> Result<()> {
    for &triple in graphs.iter().flat_map(|(_, triples)| triples) {
        if graph.terms.kind(triple.o) == TermKind::Triple {
            return Err(unwritable(
                "JSON-LD",
                triple,
                graph,
                "it has no triple terms",
            ));
        }
    }
    serialize(graphs, &graph.terms, out).map_err(Cause::Write)?;
    Ok(())
}

fn serialize(
    graphs: &[(Option<TermId>, Vec<Triple>)],
    terms: &Dictionary,
    out: &mut Out<'_>,
) -> io::Result<()> {
    let mut serializer = JsonLdSerializer::new().for_writer(BufWriter::new(out));
    for (name, triples) in graphs {
        let name = terms.to_graph_name(*name);
        for &triple in triples {
            serializer.serialize_quad(terms.to_triple(triple).as_ref().in_graph(&name))?;
        }
    }
    let mut out = serializer.finish()?;
    out.write_all(b"\n")?;
    out.flush()
}
