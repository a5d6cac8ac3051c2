//! Compresses an output.

use super::compression::Compression;
use super::output::Out;
use crate::model::error::{Cause, Result};

/// Lets `write` write to `out` through `compression`, then ends the archive and flushes.
pub fn compressed<T>(
    compression: Option<Compression>,
    out: &mut Out<'_>,
    write: impl FnOnce(&mut Out<'_>) -> Result<T>,
) -> Result<T> {
    let value = match compression {
        Some(compression) => write_archive(compression, out, write)?,
        None => write(out)?,
    };
    out.flush().map_err(Cause::Write)?;
    Ok(value)
}

#[cfg(feature = "compression")]
fn write_archive<T>(
    compression: Compression,
    out: &mut Out<'_>,
    write: impl FnOnce(&mut Out<'_>) -> Result<T>,
) -> Result<T> {
    /// The highest of xz's fast presets.
    const XZ_PRESET: u32 = 3;

    let value;
    match compression {
        Compression::Gzip => {
            let mut encoder = flate2::write::GzEncoder::new(out, flate2::Compression::default());
            value = write(&mut encoder)?;
            encoder.finish().map_err(Cause::Write)?;
        }
        Compression::Zstd => {
            let level = zstd::DEFAULT_COMPRESSION_LEVEL;
            let mut encoder = zstd::Encoder::new(out, level).map_err(Cause::Write)?;
            encoder.include_checksum(true).map_err(Cause::Write)?;
            value = write(&mut encoder)?;
            encoder.finish().map_err(Cause::Write)?;
        }
        Compression::Bzip2 => {
            let mut encoder = bzip2::write::BzEncoder::new(out, bzip2::Compression::best());
            value = write(&mut encoder)?;
            encoder.finish().map_err(Cause::Write)?;
        }
        Compression::Xz => {
            let options = lzma_rust2::XzOptions::with_preset(XZ_PRESET);
            let mut encoder = lzma_rust2::XzWriter::new(out, options).map_err(Cause::Write)?;
            value = write(&mut encoder)?;
            encoder.finish().map_err(Cause::Write)?;
        }
    }
    Ok(value)
}

#[cfg(not(feature = "compression"))]
fn write_archive<T>(
    compression: Compression,
    _out: &mut Out<'_>,
    _write: impl FnOnce(&mut Out<'_>) -> Result<T>,
) -> Result<T> {
    Err(compression.missing_feature())
}
