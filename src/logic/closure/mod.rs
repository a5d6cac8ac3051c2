//! A regime applied to a graph: its axioms for the terms that occur, the closure, its clashes.

mod clashes;
mod materialization;
mod names;
mod places;
mod procedures;
mod purpose;
mod select;
mod theory;
mod values;

pub use clashes::Clash;
pub use materialization::Materialization;
pub use purpose::Purpose;
pub use select::TripleFilter;
pub use theory::Theory;
