//! Where bytes come from, and how they become blocks of UTF-8.

mod blocks;
mod decode;
mod decompress;

pub use blocks::{Block, Blocks};
pub use decode::Encoding;

use crate::syntax::format::Format;
use std::fmt::Write;
use std::io::{self, Cursor, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

type Stream = Box<dyn Read + Send>;

#[derive(Clone)]
pub enum Input {
    File(PathBuf),
    Stdin,
    /// Bytes in memory, with the name that messages give them.
    Bytes(String, Arc<[u8]>),
    /// A caller's stream, with its name. Reading takes it, so it can be read once.
    Stream(String, Arc<Mutex<Option<Stream>>>),
}

impl Input {
    pub fn from_text(name: &str, text: &str) -> Self {
        Self::Bytes(name.into(), text.as_bytes().into())
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Stdin => "<stdin>".into(),
            Self::Bytes(name, _) | Self::Stream(name, _) => name.clone(),
        }
    }

    /// False for standard input and for pipes.
    pub fn can_be_read_again(&self) -> bool {
        match self {
            Self::File(path) => path
                .metadata()
                .map_or(true, |file| file.is_file() || file.is_dir()),
            Self::Stdin | Self::Stream(..) => false,
            Self::Bytes(..) => true,
        }
    }

    pub(super) fn suggested_format(&self) -> Option<Format> {
        Format::of_path(Path::new(&self.name()))
    }

    /// The file's own `file:` URL. What has no lasting name gets that of the current directory.
    pub fn url(&self) -> String {
        match self {
            Self::File(path) if self.can_be_read_again() => file_url(path),
            _ => file_url(Path::new(".")) + "/",
        }
    }

    fn open(&self, on_bytes_read: Option<Arc<dyn Fn(u64) + Send + Sync>>) -> io::Result<Stream> {
        let inner: Stream = match self {
            Self::File(path) => Box::new(std::fs::File::open(path)?),
            Self::Stdin => Box::new(io::stdin()),
            Self::Stream(_, stream) => crate::model::pipeline::lock(stream)
                .take()
                .ok_or_else(|| io::Error::other("it has been read already"))?,
            Self::Bytes(_, bytes) => Box::new(Cursor::new(bytes.clone())),
        };
        Ok(Box::new(Counted {
            inner,
            on_bytes_read,
        }))
    }
}

fn file_url(path: &Path) -> String {
    let mut segments = Vec::new();
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    for component in absolute.components() {
        match component {
            Component::ParentDir => drop(segments.pop()),
            Component::Normal(_) | Component::Prefix(_) => segments.push(component.as_os_str()),
            Component::RootDir | Component::CurDir => {}
        }
    }
    let mut url = String::from("file://");
    for segment in segments {
        url.push('/');
        for &b in segment.as_encoded_bytes() {
            if b.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=:@".contains(&b) {
                url.push(char::from(b));
            } else {
                let _ = write!(url, "%{b:02X}");
            }
        }
    }
    url
}

struct Counted {
    inner: Stream,
    on_bytes_read: Option<Arc<dyn Fn(u64) + Send + Sync>>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        if let Some(report) = &self.on_bytes_read {
            report(count as u64);
        }
        Ok(count)
    }
}

/// The first `len` bytes, and a stream that still starts with them.
fn peek(mut stream: Stream, len: u64) -> io::Result<(Vec<u8>, Stream)> {
    let mut head = Vec::new();
    stream.by_ref().take(len).read_to_end(&mut head)?;
    // A terminal goes on after its end of input, so a stream that has ended is not asked again.
    let rest: Stream = if (head.len() as u64) < len {
        Box::new(io::empty())
    } else {
        stream
    };
    Ok((head.clone(), Box::new(Cursor::new(head).chain(rest))))
}
