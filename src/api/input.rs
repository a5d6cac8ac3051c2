//! One document to read, and what the caller knows about it.

use crate::model::error::{Cause, Result};
use crate::syntax::{self, Encoding, Format, ReadOptions, Role};
use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, Mutex};

/// A document for a [`Reader`](crate::Reader): a file, standard input, bytes, or any stream.
///
/// Its format, compression and encoding are told from its content and name, unless they are given.
/// A file's base is its own `file:` URL, and that of any other input is the current directory.
///
/// ```
/// use rdfs_reason::{Format, Input, Reader};
///
/// let input = Input::bytes("crew.ttl", "<ann> a <Pilot> .")
///     .with_format(Format::Turtle)
///     .with_base("http://example.org/");
/// let graph = Reader::new().read([input])?;
/// assert_eq!(graph.iter().next().unwrap().subject.to_string(), "<http://example.org/ann>");
/// # Ok::<(), rdfs_reason::Error>(())
/// ```
#[derive(Clone)]
pub struct Input {
    pub(super) source: syntax::Source,
    pub(super) role: Role,
    format: Option<Format>,
    encoding: Option<Encoding>,
    base: Option<String>,
}

impl Input {
    fn of(source: syntax::Source) -> Self {
        Self {
            source,
            role: Role::Data,
            format: None,
            encoding: None,
            base: None,
        }
    }

    /// The file at `path`. It is opened when it is read.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self::of(syntax::Source::File(path.as_ref().into()))
    }

    /// The standard input of the process.
    pub fn stdin() -> Self {
        Self::of(syntax::Source::Stdin)
    }

    /// Text or other bytes in memory. Messages and proofs call them `name`.
    pub fn bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self::of(syntax::Source::Bytes(name.into(), bytes.into().into()))
    }

    /// A stream that is parsed as it arrives. It can be read only once, even if this is cloned.
    pub fn stream(name: &str, stream: impl Read + Send + 'static) -> Self {
        let stream: Box<dyn Read + Send> = Box::new(stream);
        Self::of(syntax::Source::Stream(
            name.into(),
            Arc::new(Mutex::new(Some(stream))),
        ))
    }

    /// All the rest of any `reader`, which is read into memory now.
    pub fn read_from(name: &str, mut reader: impl Read) -> Result<Self> {
        let mut bytes = Vec::new();
        reader
            .read_to_end(&mut bytes)
            .map_err(|cause| Cause::Read {
                file: name.into(),
                cause,
            })?;
        Ok(Self::bytes(name, bytes))
    }

    /// Reads it in `format`, whatever its content and name suggest.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self {
            format: Some(format),
            ..self
        }
    }

    /// Reads it in `encoding`, unless it has a byte-order mark.
    #[must_use]
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self {
            encoding: Some(encoding),
            ..self
        }
    }

    /// Resolves its relative IRIs against `iri`.
    #[must_use]
    pub fn with_base(self, iri: impl Into<String>) -> Self {
        Self {
            base: Some(iri.into()),
            ..self
        }
    }

    /// Makes it a schema: it is reasoned with, but what follows from the schema alone is left out
    /// of a closure, a reduction and a difference.
    #[must_use]
    pub fn into_schema(self) -> Self {
        Self {
            role: Role::Schema,
            ..self
        }
    }

    /// What messages and proofs call it.
    pub fn name(&self) -> String {
        self.source.name()
    }

    /// The IRI that its relative IRIs are resolved against.
    pub fn base(&self) -> String {
        self.base.clone().unwrap_or_else(|| self.source.url())
    }

    /// False for standard input, a pipe and a stream.
    pub fn can_be_read_again(&self) -> bool {
        self.source.can_be_read_again()
    }

    /// The `shared` options of a reader, with those of this input.
    pub(super) fn options(&self, shared: &ReadOptions) -> ReadOptions {
        ReadOptions {
            format: self.format,
            encoding: self.encoding,
            base: self.base.clone(),
            ..shared.clone()
        }
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.name()).finish()
    }
}
