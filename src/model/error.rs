//! What can go wrong, and how it reads.

use std::{fmt, io};

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a graph could not be read, closed or written. Its `Display` is meant for people.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Cause>);

impl Error {
    /// Whether a limit on size was reached, so that the input may well be sound.
    pub fn is_limit(&self) -> bool {
        matches!(
            *self.0,
            Cause::InputLimit(_) | Cause::TooManyTriples { .. } | Cause::TooManyTerms
        )
    }

    /// Whether the reader of the output went away, as `head` does.
    #[doc(hidden)]
    pub fn is_closed_pipe(&self) -> bool {
        matches!(&*self.0, Cause::Write(cause) if cause.kind() == io::ErrorKind::BrokenPipe)
    }

    #[doc(hidden)]
    pub fn cause_of(&self) -> &Cause {
        &self.0
    }
}

impl From<Cause> for Error {
    fn from(problem: Cause) -> Self {
        Self(Box::new(problem))
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("cannot read {}: {cause}", Printable(file))]
    Read { file: String, cause: io::Error },
    #[error("cannot write the output: {0}")]
    Write(io::Error),
    #[error("{0}")]
    Syntax(Diagnostic),
    #[error("{0}")]
    InputLimit(Diagnostic),
    #[error("{}: {}", Printable(file), Printable(reason))]
    Unreadable { file: String, reason: String },
    #[error("unknown {what} `{}`; {choices}", Printable(name))]
    UnknownName {
        what: &'static str,
        name: String,
        choices: String,
    },
    #[error(
        "`{}` is no absolute IRI, so it cannot be the base: {reason}",
        Printable(iri)
    )]
    BadBase { iri: String, reason: String },
    #[error(
        "{} more than {limit} triples in memory\n  help: raise --max-triples; {}; a weaker --regime derives less",
        cause.as_ref().map_or("this needs".into(), |triple| format!("filling every place up to {triple} needs")),
        if cause.is_some() { "`entails` and `check` fill only the places that they need" } else { "`closure --stream` holds only the schema; `entails --strategy direct` needs no closure" }
    )]
    TooManyTriples { limit: usize, cause: Option<String> },
    #[error("more than 4 billion distinct terms\n  help: use `closure --stream`")]
    TooManyTerms,
    #[error("{format} cannot hold the triple {triple}: {reason}\n  help: write N-Triples")]
    Unwritable {
        format: &'static str,
        triple: String,
        reason: &'static str,
    },
    #[error("--strategy direct would not be exact here: {0}\n  help: use --strategy auto")]
    DirectInexact(String),
    #[error("--stream cannot do this exactly: {0}")]
    StreamInexact(String),
    #[error("the deadline has passed")]
    Deadline,
    #[error("this build cannot handle {what}: it lacks the Cargo feature `{feature}`")]
    MissingFeature {
        what: &'static str,
        feature: &'static str,
    },
    #[error("SPARQL: {}", Printable(.0))]
    Sparql(String),
}

/// Something wrong with an input that did not stop it from being read.
#[derive(Clone, Debug)]
pub struct Warning {
    kind: WarningKind,
    diagnostic: Diagnostic,
}

/// What was done about the fault that a [`Warning`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// A malformed term was mended.
    Repaired,
    /// A malformed statement was left out.
    Skipped,
    /// Something that the syntax allows gave no triple.
    Ignored,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, diagnostic: Diagnostic) -> Self {
        Self { kind, diagnostic }
    }

    pub fn kind(&self) -> WarningKind {
        self.kind
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.diagnostic.headline())
    }
}

/// A message about one place in an input.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub file: String,
    pub place: Option<Place>,
    pub message: String,
    pub help: Option<String>,
}

/// A line and column, both from 1, with the part of the line around them.
#[derive(Clone, Debug)]
pub struct Place {
    pub line: u64,
    pub column: usize,
    before: String,
    after: String,
}

impl Place {
    /// How many characters of a long line are shown on each side.
    const CONTEXT: usize = 200;

    /// The place of byte `offset` in `text`, whose first line has the number `first_line`.
    pub fn at(text: &str, offset: usize, first_line: u64) -> Self {
        let (head, tail) = text.split_at(text.floor_char_boundary(offset));
        let start = memchr::memrchr2(b'\n', b'\r', head.as_bytes()).map_or(0, |i| i + 1);
        let column = head[start..].chars().count() + 1;
        let hidden = (column - 1).saturating_sub(Self::CONTEXT);
        let mut before: String = head[start..].chars().skip(hidden).collect();
        if hidden > 0 {
            before.insert(0, '…');
        }
        let mut rest = tail.chars().take_while(|c| !matches!(c, '\n' | '\r'));
        let mut after: String = rest.by_ref().take(Self::CONTEXT).collect();
        if after.chars().count() == Self::CONTEXT && rest.next().is_some() {
            after.push('…');
        }
        Self {
            line: first_line + count_line_ends(head.as_bytes()),
            column,
            before,
            after,
        }
    }
}

/// Counts LF, CRLF and CR as one line end each.
pub fn count_line_ends(text: &[u8]) -> u64 {
    let lone_returns =
        memchr::memchr_iter(b'\r', text).filter(|&i| text.get(i + 1) != Some(&b'\n'));
    (memchr::memchr_iter(b'\n', text).count() + lone_returns.count()) as u64
}

impl Diagnostic {
    /// The location and the message, on one line.
    pub fn headline(&self) -> String {
        let mut message = self.message.clone();
        if let Some((cut, _)) = message.char_indices().nth(400) {
            message.replace_range(cut.., "…");
        }
        let place = self
            .place
            .as_ref()
            .map_or(String::new(), |p| format!(":{}:{}", p.line, p.column));
        format!("{}{place}: {}", Printable(&self.file), Printable(&message))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline())?;
        if let Some(place) = &self.place {
            let show = |text: &str| Printable(&text.replace('\t', " ")).to_string();
            let (number, before) = (place.line.to_string(), show(&place.before));
            write!(f, "\n  {number} | {before}{}", show(&place.after))?;
            write!(
                f,
                "\n  {} | {}^",
                " ".repeat(number.len()),
                " ".repeat(before.chars().count())
            )?;
        }
        self.help
            .iter()
            .try_for_each(|help| write!(f, "\n  help: {}", Printable(help)))
    }
}

/// Users' text, with the characters that a terminal would obey written as escapes.
pub struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            let reorders = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
            if c.is_control() || reorders {
                write!(f, "\\u{:04X}", u32::from(c))
            } else {
                fmt::Write::write_char(f, c)
            }
        })
    }
}
