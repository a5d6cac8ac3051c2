//! Makes the triples of JSON-LD objects.
//!
//! The JSON-LD 1.1 API expands a document (section 5.1), gathers its nodes (7.2) and then lists
//! their triples (8.1). Here one `walk` over the JSON does all three, and builds nothing between.
//!
//! The walk asks `scopes` which context holds in an `object`, whose keys are then expanded. It has
//! `terms` make each IRI and literal, and hands the triples to the `output`. Whatever is wrong on the
//! way is reported to the `input`.

mod expander;
mod input;
mod number;
mod object;
mod output;
mod scopes;
mod slot;
mod terms;
mod values;
mod walk;

pub use expander::Expander;
pub use input::Input;
