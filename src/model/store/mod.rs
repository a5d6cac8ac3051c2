//! Sets of triples as sorted vectors.
//!
//! A [`Run`] is a set that never changes, and is searched by pattern. A [`Store`] is a set that
//! grows by whole runs, and a [`Selection`] is the runs that are to be written. [`sorted`] has the
//! set operations from which they are built.
//!
//! Sorted vectors take twelve bytes a triple, are read from front to back, and are easily split
//! among threads. In return, triples have to be added in batches.

mod growing;
mod run;
mod selection;
mod sort;
pub mod sorted;
mod stamps;

pub use growing::Store;
pub use run::{Matches, Pattern, Run};
pub use selection::Selection;
pub use stamps::Stamp;
