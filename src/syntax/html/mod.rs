//! JSON-LD in web pages. Without the Cargo feature `html`, reading a page fails.

mod embedded;
#[cfg(feature = "html")]
mod scripts;

pub use embedded::{Embedded, Script, declared_encoding, is_named_as_page};
