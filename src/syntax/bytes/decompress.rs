//! Decompresses an input. Its content tells how, since a name may lie and a pipe has none.

use super::compression::Compression;
use super::stream::{ByteStream, peek, read_error};
use crate::model::error::Result;

/// A file that was compressed twice is common, but one can be made that unpacks without end.
const MOST_LAYERS: usize = 3;

/// The content of `stream`, whatever compresses it. Errors name `file`.
pub fn decompress(mut stream: ByteStream, file: &str) -> Result<ByteStream> {
    for _ in 0..MOST_LAYERS {
        let head = peek(&mut stream, Compression::LONGEST_MAGIC)
            .map_err(|cause| read_error(file, cause))?;
        let Some(compression) = Compression::of_content(&head) else {
            break;
        };
        stream = unpack(compression, stream, file)?;
    }
    Ok(stream)
}

#[cfg(feature = "compression")]
fn unpack(compression: Compression, packed: ByteStream, file: &str) -> Result<ByteStream> {
    match super::archive::Archive::open(compression, packed) {
        Ok(archive) => Ok(Box::new(archive)),
        Err(cause) => Err(read_error(file, cause)),
    }
}

#[cfg(not(feature = "compression"))]
fn unpack(compression: Compression, _packed: ByteStream, _file: &str) -> Result<ByteStream> {
    Err(compression.missing_feature())
}

#[cfg(test)]
mod tests {
    use super::super::compress::compressed;
    use super::super::output::put;
    use super::*;
    use std::io::Cursor;

    #[test]
    #[cfg(feature = "compression")]
    fn the_content_tells_the_compression() {
        let mut packed = Vec::new();
        compressed(Some(Compression::Xz), &mut packed, |out| put("text", out)).unwrap();
        let stream = decompress(Box::new(Cursor::new(packed)), "misnamed.gz").unwrap();
        assert_eq!(std::io::read_to_string(stream).unwrap(), "text");
    }

    #[test]
    #[cfg(not(feature = "compression"))]
    fn the_missing_feature_is_named() {
        use crate::model::error::ErrorKind;
        let gzip_magic = Box::new(Cursor::new([0x1F, 0x8B]));
        let reading = decompress(gzip_magic, "data.gz").err();
        let writing = compressed(Some(Compression::Xz), &mut Vec::new(), |out| put("", out)).err();
        for error in [reading.unwrap(), writing.unwrap()] {
            assert_eq!(error.kind(), ErrorKind::MissingFeature);
            assert!(error.to_string().contains("compression"), "{error}");
        }
    }
}
