//! Transitive properties, which are closed as graphs and not by joins.
//!
//! Joining `X p Y . Y p Z` finds each triple of a chain of n terms up to n times. So each
//! transitive property keeps a *skeleton*: few edges whose paths are the whole relation. Many new
//! edges are closed together with the skeleton (`digraph`), and a few are followed from where they
//! touch it (`relation`). The skeleton is an auxiliary relation, so that clauses can read it too.

mod digraph;
mod forest;
mod relation;

pub use digraph::Digraph;
pub use forest::Forest;
pub use relation::Relation;
