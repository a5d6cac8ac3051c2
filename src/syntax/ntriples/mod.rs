//! N-Triples and N-Quads: a statement on each line.
//!
//! Large data comes and goes in these formats, so most of a run's time is spent here.

mod fast_path;
pub mod quads;
pub mod reader;
pub mod writer;
