//! One layer of compression, read through the library that knows it.

use super::compression::Compression;
use super::stream::{BUFFER_BYTES, ByteStream};
use std::io::{self, BufReader, Read};

/// The largest window that zstd has, as a power of two. Dumps are often packed with `--long`,
/// whose window is larger than the decoder accepts by default.
const ZSTD_WINDOW_LOG: u32 = if usize::BITS < 64 { 30 } else { 31 };

/// The content of a compressed stream. If several archives were concatenated, it has them all.
pub struct Archive {
    decoder: ByteStream,
    compression: Compression,
}

impl Archive {
    pub fn open(compression: Compression, packed: ByteStream) -> io::Result<Self> {
        let packed = BufReader::with_capacity(BUFFER_BYTES, packed);
        let decoder: ByteStream = match compression {
            Compression::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(packed)),
            Compression::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(packed)),
            Compression::Xz => {
                let allows_concatenation = true;
                Box::new(lzma_rust2::XzReader::new(packed, allows_concatenation))
            }
            Compression::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(packed)?;
                decoder.window_log_max(ZSTD_WINDOW_LOG)?;
                Box::new(decoder)
            }
        };
        Ok(Self {
            decoder,
            compression,
        })
    }
}

impl Read for Archive {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| {
            let name = self.compression.name();
            let message = format!("the {name} archive is cut off or damaged ({error})");
            io::Error::new(error.kind(), message)
        })
    }
}
