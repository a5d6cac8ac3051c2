use super::{Stream, peek};
use crate::syntax::format::Compression;
use std::io::{self, BufReader, Read};

/// A file that was compressed twice is common; one that unpacks without end is not welcome.
const MOST_LAYERS: usize = 3;

/// The content of `stream`, whatever compresses it, with every member of a concatenation.
pub fn decompress(mut stream: Stream) -> io::Result<Stream> {
    for _ in 0..MOST_LAYERS {
        let (head, whole) = peek(stream, 6)?;
        let Some(compression) = Compression::of_content(&head) else {
            return Ok(whole);
        };
        let packed = BufReader::with_capacity(1 << 16, whole);
        let decoder: Stream = match compression {
            Compression::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(packed)),
            Compression::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(packed)),
            Compression::Xz => Box::new(lzma_rust2::XzReader::new(packed, true)),
            Compression::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(packed)?;
                // Dumps are often packed with `zstd --long`.
                decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 })?;
                Box::new(decoder)
            }
        };
        stream = Box::new(Archive {
            decoder,
            compression,
        });
    }
    Ok(stream)
}

/// Names the archive in its decoder's errors.
struct Archive {
    decoder: Stream,
    compression: Compression,
}

impl Read for Archive {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!(
                    "the {} archive is cut off or damaged ({error})",
                    self.compression.name()
                ),
            )
        })
    }
}
