//! JSON-LD 1.1. Without the Cargo feature `json-ld`, reading and writing it fail.
//!
//! | Module | Job |
//! |---|---|
//! | `reader` | takes a document one node of its outermost array at a time |
//! | `expansion` | makes the triples of such a node |
//! | `context` | processes contexts, which say what keys and values mean |
//! | `json` | parses JSON into trees that know their lines |
//! | `writer` | writes expanded JSON-LD, through oxjsonld |

#[cfg(feature = "json-ld")]
mod context;
#[cfg(feature = "json-ld")]
mod expansion;
#[cfg(feature = "json-ld")]
mod json;
#[cfg(feature = "json-ld")]
mod keyword;
#[cfg(feature = "json-ld")]
mod reader;
#[cfg(feature = "json-ld")]
mod reference;
#[cfg(feature = "json-ld")]
mod writer;
#[cfg(feature = "json-ld")]
pub use {
    context::ContextCache,
    reader::{read, read_scripts},
    writer::write,
};

#[cfg(not(feature = "json-ld"))]
mod missing;
#[cfg(not(feature = "json-ld"))]
pub use missing::{ContextCache, read, read_scripts, write};
