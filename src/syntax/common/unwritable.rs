//! The error for a triple that a format cannot hold.

use crate::model::error::{Cause, Error};
use crate::model::graph::InternedGraph;
use crate::model::terms::{Names, Prefixes, Triple};

/// Says that `format` cannot hold `triple`, which is in the terms of `graph`, and why.
pub fn unwritable(
    format: &'static str,
    triple: Triple,
    graph: &InternedGraph,
    reason: &'static str,
) -> Error {
    let names = Names::new(&graph.terms, &Prefixes::default());
    let cause = Cause::Unwritable {
        format,
        triple: names.triple(triple),
        reason,
    };
    cause.into()
}
