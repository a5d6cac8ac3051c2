//! Turtle and TriG. Both are read, and Turtle is written.

mod abbreviate;
mod fast_path;
pub mod reader;
pub mod statement_end;
pub mod writer;
