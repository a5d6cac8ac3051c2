//! RDF/XML.
//!
//! Reading has three steps. [`root`] checks that the XML is RDF at all. [`rewrite`] turns it into
//! the simple XML that oxrdfxml reads correctly, and [`reader`] gives that to oxrdfxml.

mod grammar;
mod reader;
mod rewrite;
mod root;
mod writer;

pub use reader::read;
pub use writer::write;
