//! The graphs that a query reads, behind one trait.

mod closure;
mod graph;

pub use closure::ClosureGraph;
pub use graph::{Dataset, Graph, Spellings, Vocabulary};
