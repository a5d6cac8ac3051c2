//! Follows `owl:imports`.
//!
//! Reading a document gives its `header`: the ontologies that it is, and those that it imports. The
//! `walk` compares the headers, and says which document is to be read next.

mod header;
mod walk;

pub use header::{Header, parse_with_header};
pub use walk::{Imports, Part, Role};
