//! Writing text to an output.

use crate::model::error::{Cause, Result};
use std::io::Write;

/// Where a writer's bytes go.
pub type Out<'a> = dyn Write + 'a;

/// How much text is worth a system call.
const WORTH_WRITING: usize = 1 << 16;

/// Writes all of `text`.
pub fn put(text: impl AsRef<[u8]>, out: &mut Out<'_>) -> Result<()> {
    out.write_all(text.as_ref()).map_err(Cause::Write)?;
    Ok(())
}

/// Writes and clears `text`, once enough of it has gathered.
pub fn put_if_long(text: &mut String, out: &mut Out<'_>) -> Result<()> {
    if text.len() >= WORTH_WRITING {
        put(&text, out)?;
        text.clear();
    }
    Ok(())
}
