//! JSON-LD, through oxjsonld. Without the Cargo feature `json-ld`, reading and writing it fail.
//!
//! Reading starts with a `survey` of the JSON, which a very `deep` document must then be prepared
//! for. The `reader` has oxjsonld expand it, and the `terms` that come out are checked last.

#[cfg(feature = "json-ld")]
mod deep;
#[cfg(feature = "json-ld")]
mod reader;
#[cfg(feature = "json-ld")]
mod survey;
#[cfg(feature = "json-ld")]
mod terms;
#[cfg(feature = "json-ld")]
mod writer;
#[cfg(feature = "json-ld")]
pub use {reader::read, writer::write};

#[cfg(not(feature = "json-ld"))]
mod missing;
#[cfg(not(feature = "json-ld"))]
pub use missing::{read, write};
