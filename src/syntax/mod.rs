//! From bytes to triples and back.

mod format;
mod read;
mod write;

pub use format::{Compression, Format};
pub use read::{
    Batch, Document, Encoding, Fault, Input, Loader, ReadOptions, Role, check_limits, parse,
    read_text, tokens,
};
pub use write::{Out, Syntax, WriteOptions, compressed, push_triple, put, sort_as_text, write};
