//! RDF terms as small ids.
//!
//! A [`Dictionary`] holds the text of each term once and gives it a [`TermId`]. All other code
//! works on ids, so a [`Triple`] takes twelve bytes and two terms are compared as two numbers.
//! Terms turn back into text only to be written, or to be shown to people by [`Names`].

mod convert;
mod dictionary;
mod excerpt;
mod id;
mod index;
mod layer;
pub mod literal;
mod names;
mod prefixes;
mod triple;
pub mod vocab;

pub use convert::literal_text;
pub use dictionary::import::ImportedBlank;
pub use dictionary::{Dictionary, Piece};
pub use excerpt::Excerpt;
pub use id::{TermId, TermKind};
pub use names::Names;
pub use prefixes::{Prefixes, well_known_prefix};
pub use triple::Triple;
