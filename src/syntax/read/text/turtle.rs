//! Turtle and TriG, a statement at a time, from text that arrives in pieces.

use super::statement::{self, Environment, Grammar, Parsed};
use super::tokens::{TokenKind, check_limits, line_len, tokens};
use super::usual::Usual;
use crate::model::error::{Place, Result, count_line_ends};
use crate::syntax::read::batch::Unlabelled;
use crate::syntax::read::document::Fault;
use crate::syntax::read::{Batch, Document, Sink};
use oxiri::Iri;

pub struct Turtle {
    /// What has arrived, from the start of the line on which the next statement begins.
    text: String,
    at: usize,
    /// The number of the line that `at` is on.
    line: u64,
    /// How long `text` must be before an unfinished statement is tried again.
    retry_at: usize,
    allows_graphs: bool,
    is_in_graph: bool,
    environment: Environment,
    batch: Batch,
    unlabelled: Unlabelled,
    scratch: [String; 2],
}

/// The length of the statement that `text` starts with, or `None` if it does not end there.
pub fn statement_len(text: &str) -> Option<usize> {
    let mut tokens = tokens(text).peekable();
    let is_undotted = tokens.peek()?.is_undotted_directive();
    let last = tokens.find(|token| {
        // A statement with an unclosed string is lost; ending it there saves the next one.
        matches!(token.text, "." | "{" | "}")
            || (token.kind == TokenKind::Unclosed && token.end() < text.len())
            || (is_undotted && matches!(token.kind, TokenKind::Iri | TokenKind::String))
    })?;
    Some(last.end()).filter(|&end| end < text.len())
}

/// A long string that never closes costs its line, and not the rest of the file.
fn last_statement_len(text: &str) -> usize {
    let unclosed = tokens(text).find(|token| {
        token.kind == TokenKind::Unclosed && token.text.len() <= crate::model::limits::TERM_BYTES
    });
    unclosed.map_or(text.len(), |token| {
        token.start + line_len(token.text.as_bytes())
    })
}

/// Where the next statement starts, if `fault` is a dot that is missing at the end of a line.
fn after_missing_dot(text: &str, fault: &Fault) -> Option<usize> {
    let before = text
        .get(..fault.offset)
        .filter(|_| fault.message.to_lowercase().contains("a dot"))?;
    before
        .trim_end_matches([' ', '\t'])
        .ends_with(['\n', '\r'])
        .then_some(fault.offset)
}

impl Turtle {
    /// How much of a line that has been read is kept, to show it in a message.
    const KEPT_OF_LINE: usize = 1 << 16;

    pub fn new(base: Iri<String>, line: u64, allows_graphs: bool) -> Self {
        Self {
            text: String::new(),
            at: 0,
            line,
            retry_at: 0,
            allows_graphs,
            is_in_graph: false,
            environment: Environment {
                base,
                prefixes: Default::default(),
            },
            batch: Batch::default(),
            unlabelled: Unlabelled::default(),
            scratch: Default::default(),
        }
    }

    pub fn feed(
        &mut self,
        bytes: &[u8],
        is_last: bool,
        document: &mut Document<'_>,
        sink: &mut Sink<'_>,
    ) -> Result<()> {
        match simdutf8::compat::from_utf8(bytes) {
            Ok(text) => self.text.push_str(text),
            Err(error) => {
                let fault = Fault::not_utf8(self.text.len() - self.at + error.valid_up_to());
                self.text.push_str(&String::from_utf8_lossy(bytes));
                return Err(document.error(fault, &|offset| self.place(offset)));
            }
        }
        if is_last {
            self.text.push('\n');
        } else if self.text.len() < self.retry_at {
            return Ok(());
        }
        while self.usual_statements(sink)? {
            let rest = &self.text[self.at..];
            let Some(len) =
                statement_len(rest).or_else(|| is_last.then(|| last_statement_len(rest)))
            else {
                check_limits(rest)
                    .map_err(|fault| document.error(fault, &|offset| self.place(offset)))?;
                break;
            };
            self.unusual_statement(len, document)?;
        }
        if is_last && self.is_in_graph {
            self.at = self.text.trim_end().len();
            self.line -= count_line_ends(&self.text.as_bytes()[self.at..]);
            document.reject(
                Fault::new(0, "the file ends before the graph's `}`"),
                &|offset| self.place(offset),
            )?;
        }
        self.forget_what_is_read();
        self.flush(sink)
    }

    fn flush(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        sink(&self.batch)?;
        self.batch.clear();
        Ok(())
    }

    fn forget_what_is_read(&mut self) {
        let line_start = memchr::memrchr2(b'\n', b'\r', &self.text.as_bytes()[..self.at])
            .map_or(0, |end| end + 1);
        let forgotten = if self.at - line_start > Self::KEPT_OF_LINE {
            self.at
        } else {
            line_start
        };
        self.text.drain(..forgotten);
        self.at -= forgotten;
        // Doubling keeps a long statement linear.
        self.retry_at = self.text.len() + self.text.len().min(crate::model::limits::TERM_BYTES / 4);
    }

    /// The place `offset` bytes into the next statement.
    fn place(&self, offset: usize) -> Option<Place> {
        let first_line = self.line - count_line_ends(&self.text.as_bytes()[..self.at]);
        Some(Place::at(&self.text, self.at + offset, first_line))
    }

    /// Stops before a statement that is unusual or unfinished. False if there is none.
    fn usual_statements(&mut self, sink: &mut Sink<'_>) -> Result<bool> {
        loop {
            if self.batch.triples.len() >= Batch::FULL {
                self.flush(sink)?;
            }
            let triples = self.batch.triples.len();
            let Self {
                text,
                environment,
                batch,
                unlabelled,
                scratch,
                ..
            } = self;
            let mut usual = Usual {
                text,
                at: self.at,
                line: self.line,
                environment,
                batch,
                unlabelled,
                scratch,
            };
            let has_statement = usual.peek().is_some();
            (self.at, self.line) = (usual.at, usual.line);
            if usual.statement().is_none() {
                self.batch.truncate(triples);
                return Ok(has_statement);
            }
            (self.at, self.line) = (usual.at, usual.line);
        }
    }

    fn unusual_statement(&mut self, mut len: usize, document: &mut Document<'_>) -> Result<()> {
        let (parsed, mut is_in_graph) =
            self.parse(&self.text[self.at..self.at + len], document.options.strict);
        if let Some(next) = parsed
            .as_ref()
            .err()
            .and_then(|fault| after_missing_dot(&self.text[self.at..], fault))
        {
            (len, is_in_graph) = (next, self.is_in_graph);
        }
        let text = &self.text[self.at..self.at + len];
        match parsed {
            Err(fault) => document.reject(fault, &|offset| self.place(offset))?,
            Ok(parsed) => {
                for (repair, range) in parsed.repairs {
                    document.repaired(repair, range.start, &text[range], &|offset| {
                        self.place(offset)
                    });
                }
                let labels = statement::labels(text);
                for (triple, line) in &parsed.triples {
                    self.batch.push_parsed(
                        triple,
                        self.line + line,
                        &mut self.unlabelled,
                        |label| labels.contains(label),
                    );
                }
                self.unlabelled.end_scope();
                for (name, namespace) in parsed.prefixes {
                    document.prefixes.declare(&name, &namespace);
                    self.environment.prefixes.insert(name, namespace);
                }
                if let Some(base) = parsed.base {
                    self.environment.base = Iri::parse_unchecked(base);
                }
            }
        }
        self.is_in_graph = is_in_graph;
        self.line += count_line_ends(text.as_bytes());
        self.at += len;
        Ok(())
    }

    /// Parses a statement, or the start or end of a graph, and says whether one is open after it.
    pub fn parse(&self, text: &str, strict: bool) -> (Result<Parsed, Fault>, bool) {
        let as_turtle =
            |text: &str| statement::parse(text, Grammar::Turtle(&self.environment), strict);
        match (
            self.is_in_graph,
            tokens(text).last().map(|token| token.text),
        ) {
            (false, Some("{")) if self.allows_graphs => (
                statement::parse(text, Grammar::GraphHeader(&self.environment), strict),
                true,
            ),
            (true, _)
                if tokens(text)
                    .next()
                    .is_some_and(|first| first.is_directive()) =>
            {
                (
                    Err(Fault::new(0, "a directive may not stand inside a graph")),
                    true,
                )
            }
            (true, Some("}")) if text == "}" => (Ok(Parsed::default()), false),
            (true, Some("}")) => (as_turtle(&[&text[..text.len() - 1], " ."].concat()), false),
            (is_in_graph, _) => (as_turtle(text), is_in_graph),
        }
    }
}
