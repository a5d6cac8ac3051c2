//! Contexts, which say what the keys and values of a document mean.
//!
//! This is section 4 of the JSON-LD 1.1 API. A [`Context`] never changes. The `processor` applies
//! the value of an `@context` to one, and so makes the next, with its `settings` and a
//! `definition` for each term. It finds remote contexts in local `files`, and remembers
//! every result in the [`ContextCache`].

mod active;
mod cache;
mod definition;
mod fault;
mod files;
mod processor;
mod settings;
mod term;

pub use active::{Context, Expanded};
pub use cache::{ContextCache, Processed};
pub use fault::{ContextFault, Severity};
pub use files::Address;
pub use processor::{Processor, Scope};
pub use term::{Coercion, Direction, MapKind, Term};
