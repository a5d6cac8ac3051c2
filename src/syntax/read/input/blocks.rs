use super::{Input, Stream, decode::decode, decompress::decompress};
use crate::model::error::{Cause, Error, Result};
use crate::model::limits;
use crate::syntax::read::ReadOptions;
use std::io::{self, Read};

/// An input as blocks of whole lines. Where they are cut depends on the content alone.
pub struct Blocks {
    name: String,
    /// `None` after the end.
    stream: Option<Stream>,
    /// What was read past the last block's end.
    carried: Vec<u8>,
}

/// A buffer that keeps its length between uses, so that it is zeroed once.
#[derive(Default)]
pub struct Block {
    buffer: Vec<u8>,
    len: usize,
    pub is_last: bool,
    /// It ends inside a line that is longer than the longest term.
    pub is_cut: bool,
}

impl Block {
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }
}

impl Blocks {
    /// Small enough for a core's own cache.
    const SIZE: usize = 1 << 19;
    const HEAD: usize = 1 << 14;

    pub fn open(input: &Input, options: &ReadOptions) -> Result<Self> {
        let mut blocks = Self {
            name: input.name(),
            stream: None,
            carried: Vec::new(),
        };
        let stream = input
            .open(options.on_bytes_read.clone())
            .and_then(decompress)
            .and_then(|s| decode(s, options.encoding));
        blocks.stream = Some(stream.map_err(|cause| blocks.failed(cause))?);
        Ok(blocks)
    }

    fn failed(&self, cause: io::Error) -> Error {
        Cause::Read {
            file: self.name.clone(),
            cause,
        }
        .into()
    }

    /// The start of the input, which the first block will hold too.
    pub fn head(&mut self) -> Result<&[u8]> {
        let mut block = Block {
            len: self.carried.len(),
            buffer: std::mem::take(&mut self.carried),
            ..Block::default()
        };
        self.fill(&mut block, Self::HEAD)?;
        block.buffer.truncate(block.len);
        self.carried = block.buffer;
        Ok(&self.carried)
    }

    pub fn into_bytes(mut self) -> Result<Vec<u8>> {
        let mut bytes = std::mem::take(&mut self.carried);
        let mut checked = 0;
        while let Some(stream) = &mut self.stream {
            let count = stream
                .take(limits::TERM_BYTES as u64 / 4)
                .read_to_end(&mut bytes)
                .map_err(|e| self.failed(e))?;
            if count == 0 {
                break;
            }
            // XML and JSON are held whole, so an endless term must be caught while it is read.
            checked = memchr::memrchr3(b'<', b'"', b'{', &bytes[checked..])
                .map_or(checked, |at| checked + at);
            if bytes.len() - checked > limits::TERM_BYTES + 1 {
                let (file, message) = (
                    self.name,
                    "a term is longer than the limit of 256 MiB".into(),
                );
                return Err(Cause::InputLimit(crate::model::error::Diagnostic {
                    file,
                    place: None,
                    message,
                    help: None,
                })
                .into());
            }
        }
        Ok(bytes)
    }

    fn fill(&mut self, block: &mut Block, wanted: usize) -> Result<()> {
        while block.len < wanted
            && let Some(stream) = &mut self.stream
        {
            if block.buffer.len() < wanted {
                block.buffer.resize(wanted, 0);
            }
            match stream.read(&mut block.buffer[block.len..wanted]) {
                Ok(0) => self.stream = None,
                Ok(count) => block.len += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(self.failed(error)),
            }
        }
        Ok(())
    }

    /// Fills `block` with the next lines. The last block may be empty.
    pub fn next(&mut self, block: &mut Block) -> Result<()> {
        block.len = self.carried.len();
        block.buffer.resize(block.buffer.len().max(block.len), 0);
        block.buffer[..block.len].copy_from_slice(&self.carried);
        let mut searched = 0;
        let end = loop {
            self.fill(block, block.len + Self::SIZE)?;
            block.is_last = self.stream.is_none();
            block.is_cut = false;
            if block.is_last {
                break block.len;
            }
            // A CR in the last byte may be half of a CRLF.
            let settled = block.len - usize::from(block.buffer[block.len - 1] == b'\r');
            if let Some(at) = memchr::memrchr2(b'\n', b'\r', &block.buffer[searched..settled]) {
                break searched + at + 1;
            }
            searched = settled;
            if block.len > limits::TERM_BYTES + 2 * Self::SIZE {
                block.is_cut = true;
                let is_boundary = |&at: &usize| block.buffer[at] & 0xC0 != 0x80;
                break (block.len - 4..block.len)
                    .rfind(is_boundary)
                    .unwrap_or(block.len);
            }
        };
        self.carried.clear();
        self.carried
            .extend_from_slice(&block.buffer[end..block.len]);
        block.len = end;
        Ok(())
    }
}
