//! Turtle and TriG.

mod abbreviate;
mod fast_path;
pub mod reader;
pub mod statement_end;
pub mod writer;
