use super::Out;
use crate::model::error::{Cause, Result};
use crate::syntax::format::Compression;

/// Lets `write` write through `compression`, and ends the archive.
pub fn compressed<T>(
    compression: Option<Compression>,
    out: &mut Out<'_>,
    write: impl FnOnce(&mut Out<'_>) -> Result<T>,
) -> Result<T> {
    let (value, finished) = match compression {
        None => (write(out)?, Ok(())),
        Some(Compression::Gzip) => {
            let mut encoder =
                flate2::write::GzEncoder::new(&mut *out, flate2::Compression::default());
            (write(&mut encoder)?, encoder.finish().map(drop))
        }
        Some(Compression::Zstd) => {
            let mut encoder = zstd::Encoder::new(&mut *out, zstd::DEFAULT_COMPRESSION_LEVEL)
                .map_err(Cause::Write)?;
            encoder.include_checksum(true).map_err(Cause::Write)?;
            (write(&mut encoder)?, encoder.finish().map(drop))
        }
        Some(Compression::Bzip2) => {
            let mut encoder = bzip2::write::BzEncoder::new(&mut *out, bzip2::Compression::best());
            (write(&mut encoder)?, encoder.finish().map(drop))
        }
        Some(Compression::Xz) => {
            let mut encoder =
                lzma_rust2::XzWriter::new(&mut *out, lzma_rust2::XzOptions::with_preset(3))
                    .map_err(Cause::Write)?;
            (write(&mut encoder)?, encoder.finish().map(drop))
        }
    };
    finished.and_then(|()| out.flush()).map_err(Cause::Write)?;
    Ok(value)
}
