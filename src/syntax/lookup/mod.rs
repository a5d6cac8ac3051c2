//! Turns the URL of an import or of a JSON-LD context into a local file. Nothing here goes online.

mod file_url;
mod table;

pub use table::Lookup;
