//! The stream of bytes that each stage of reading takes and gives.

use crate::model::error::{Cause, Error};
use std::io::{self, Cursor, Read};

pub type ByteStream = Box<dyn Read + Send>;

/// The size of the buffer between two stages.
pub const BUFFER_BYTES: usize = 1 << 16;

/// The first `len` bytes of `stream`, or fewer if it ends. The stream still starts with them.
pub fn peek(stream: &mut ByteStream, len: usize) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    stream.by_ref().take(len as u64).read_to_end(&mut head)?;
    let mut rest = std::mem::replace(stream, Box::new(io::empty()));
    // A terminal goes on after its end of input, so a stream that has ended is not asked again.
    if head.len() < len {
        rest = Box::new(io::empty());
    }
    *stream = Box::new(Cursor::new(head.clone()).chain(rest));
    Ok(head)
}

/// The error for a stream that failed, with the name of its `file`.
pub fn read_error(file: &str, cause: io::Error) -> Error {
    let file = file.into();
    Cause::Read { file, cause }.into()
}
