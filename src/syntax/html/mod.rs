//! JSON-LD in web pages. Without the Cargo feature `html`, reading a page fails.

mod embedded;
mod script;
#[cfg(feature = "html")]
mod search;

pub use embedded::{Embedded, declared_encoding, is_named_as_page};
pub use script::Script;
