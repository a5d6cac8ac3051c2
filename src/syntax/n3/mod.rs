//! Notation3, the syntax of users' rules.

mod reader;
mod writer;

pub use reader::read;
pub use writer::write;
