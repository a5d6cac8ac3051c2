//! Turtle and TriG.

mod abbreviate;
pub mod ahead;
mod fast_path;
pub mod reader;
pub mod statement_end;
pub mod writer;
