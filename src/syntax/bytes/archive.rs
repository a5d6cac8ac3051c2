//! One layer of compression, read through the library that knows it.
//!
//! An archive is one or more members, as `cat a.gz b.gz` makes them. Zero bytes after a member are
//! padding, such as tapes and some downloaders add to fill a block.

use super::bzip2_blocks::Bzip2Blocks;
use super::compression::Compression;
use super::stream::{BUFFER_BYTES, ByteStream};
use std::io::{self, BufRead, BufReader, Read};

/// The largest window that zstd has, as a power of two. Dumps are often packed with `--long`,
/// whose window is larger than the decoder accepts by default.
const ZSTD_WINDOW_LOG: u32 = if usize::BITS < 64 { 30 } else { 31 };

type Packed = BufReader<ByteStream>;

/// The content of a compressed stream, with all its members.
pub struct Archive {
    /// `None` after the last.
    member: Option<Box<dyn Member>>,
    compression: Compression,
}

/// A decoder that stops at the end of one member.
trait Member: Read + Send {
    /// What follows the member.
    fn into_rest(self: Box<Self>) -> Packed;
}

impl Member for flate2::bufread::GzDecoder<Packed> {
    fn into_rest(self: Box<Self>) -> Packed {
        self.into_inner()
    }
}

/// It reads ahead across members, and so takes them all as one.
impl Member for Bzip2Blocks<Packed> {
    fn into_rest(self: Box<Self>) -> Packed {
        BufReader::new(Box::new(io::empty()))
    }
}

impl Member for lzma_rust2::XzReader<Packed> {
    fn into_rest(self: Box<Self>) -> Packed {
        self.into_inner()
    }
}

impl Member for zstd::Decoder<'static, Packed> {
    fn into_rest(self: Box<Self>) -> Packed {
        self.finish()
    }
}

fn open_member(compression: Compression, packed: Packed) -> io::Result<Box<dyn Member>> {
    Ok(match compression {
        Compression::Gzip => Box::new(flate2::bufread::GzDecoder::new(packed)),
        Compression::Bzip2 => Box::new(Bzip2Blocks::new(packed)),
        Compression::Xz => {
            let reads_further_members = false;
            Box::new(lzma_rust2::XzReader::new(packed, reads_further_members))
        }
        Compression::Zstd => {
            let mut decoder = zstd::Decoder::with_buffer(packed)?.single_frame();
            decoder.window_log_max(ZSTD_WINDOW_LOG)?;
            Box::new(decoder)
        }
    })
}

/// Reads past any zero bytes, and tells whether something follows them.
fn skip_padding(packed: &mut Packed) -> io::Result<bool> {
    loop {
        let bytes = match packed.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            other => other?,
        };
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => packed.consume(zeros),
        }
    }
}

impl Archive {
    pub fn open(compression: Compression, packed: ByteStream) -> io::Result<Self> {
        let packed = BufReader::with_capacity(BUFFER_BYTES, packed);
        Ok(Self {
            member: Some(open_member(compression, packed)?),
            compression,
        })
    }

    fn read_members(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member
            && !buffer.is_empty()
        {
            let count = member.read(buffer)?;
            if count > 0 {
                return Ok(count);
            }
            if let Some(mut rest) = self.member.take().map(Member::into_rest)
                && skip_padding(&mut rest)?
            {
                self.member = Some(open_member(self.compression, rest)?);
            }
        }
        Ok(0)
    }
}

impl Read for Archive {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_members(buffer).map_err(|error| {
            let name = self.compression.name();
            let message = format!("the {name} archive is cut off or damaged ({error})");
            io::Error::new(error.kind(), message)
        })
    }
}
