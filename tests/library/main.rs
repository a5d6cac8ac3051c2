//! Tests of the public API, as a program that depends on this crate sees it.
//!
//! They run with any choice of Cargo features. Where a feature is off, they check the error.

mod compatibility;
mod controls;
mod errors;
mod formats;
mod imports;
mod quads;
mod results;
mod rules;
#[cfg(feature = "sparql")]
mod sparql;
mod support;
mod triples;
mod with;
