//! Well-formed XML as events, with entities and namespaces resolved, and its canonical form.
//!
//! This is in the model because the value of an `rdf:XMLLiteral` is canonical XML. The reader and
//! the writer of RDF/XML use it too.

mod canonical;
mod element;
mod entities;
mod error;
mod events;
mod namespaces;
mod whitespace;

pub use canonical::{canonical_fragment, push_attribute, push_text, write_content};
pub use element::{Element, Name};
pub use error::XmlError;
pub use events::{Event, Events};
pub use namespaces::XML_NAMESPACE;
pub use whitespace::is_space;
