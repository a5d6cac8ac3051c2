//! N-Triples and N-Quads: a statement on each line. Both are read, and N-Triples is written.
//!
//! Large data comes and goes in these formats, so most of a run's time is spent here.

mod fast_path;
pub mod reader;
pub mod writer;
