//! N-Triples and N-Quads, split by hand. Each distinct term of a block is checked once, and any
//! line that is not plain goes to oxttl.

use super::plain;
use super::statement::{self, Grammar};
use super::tokens::{self, line_len};
use crate::model::error::Result;
use crate::model::terms::{TermId, Triple, literal};
use crate::syntax::read::Batch;
use crate::syntax::read::batch::Unlabelled;
use crate::syntax::read::document::Fault;
use crate::syntax::read::repair::Repair;
use std::ops::{ControlFlow, Range};

#[derive(Clone, Copy)]
pub struct Dialect {
    pub allows_graph_names: bool,
    pub strict: bool,
}

/// How far a block has been read, and what it gave.
#[derive(Default)]
pub struct Lines {
    pub batch: Batch,
    pub offset: usize,
    /// The line ends before `offset`.
    pub line: u64,
    pub has_graph_names: bool,
    pub repairs: Vec<(Repair, Range<usize>)>,
    scratch: String,
}

impl Lines {
    pub fn clear(&mut self) {
        self.batch.clear();
        self.repairs.clear();
        (self.offset, self.line, self.has_graph_names) = (0, 0, false);
    }

    /// Reads on from `offset`. `malformed` gets each bad line, and breaks to stop before it.
    pub fn read(
        &mut self,
        block: &[u8],
        dialect: Dialect,
        mut malformed: impl FnMut(&Self, Fault) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        while self.offset < block.len() {
            let start = self.offset;
            let (text, invalid) = valid_lines(&block[start..]);
            while self.offset < start + text.len() {
                let rest = &text[self.offset - start..];
                if self.plain_lines(rest, dialect) > 0 {
                    continue;
                }
                let line = &rest[..line_len(rest.as_bytes())];
                if let Err(fault) = self.unusual_line(line, dialect)
                    && malformed(
                        self,
                        Fault {
                            offset: self.offset + fault.offset,
                            ..fault
                        },
                    )?
                    .is_break()
                {
                    return Ok(());
                }
                self.skip_line(block);
            }
            if let Some(at) = invalid {
                if malformed(self, Fault::not_utf8(start + at))?.is_break() {
                    return Ok(());
                }
                self.skip_line(block);
            }
        }
        Ok(())
    }

    fn skip_line(&mut self, block: &[u8]) {
        self.offset += line_len(&block[self.offset..]);
        let ending = line_end_len(&block[self.offset..]).unwrap_or(0);
        self.offset += ending;
        self.line += u64::from(ending > 0);
    }

    fn unusual_line(&mut self, line: &str, dialect: Dialect) -> Result<(), Fault> {
        if tokens::skip_space(line.as_bytes(), 0) == line.len() {
            return Ok(());
        }
        let grammar = if dialect.allows_graph_names {
            Grammar::NQuads
        } else {
            Grammar::NTriples
        };
        let parsed = statement::parse(line, grammar, dialect.strict)?;
        for (triple, _) in &parsed.triples {
            self.batch
                .push_parsed(triple, self.line, &mut Unlabelled::default(), |_| true);
        }
        self.has_graph_names |= parsed.has_graph_name;
        let in_block = |range: Range<usize>| self.offset + range.start..self.offset + range.end;
        self.repairs.extend(
            parsed
                .repairs
                .into_iter()
                .map(|(repair, range)| (repair, in_block(range))),
        );
        Ok(())
    }

    /// Takes lines until one is not plain, and says how many bytes they had.
    fn plain_lines(&mut self, text: &str, dialect: Dialect) -> usize {
        let mut rest = text;
        let mut recent = Recent::default();
        while let Some(after) = self.plain_line(rest, &mut recent, dialect) {
            rest = after;
        }
        self.offset += text.len() - rest.len();
        text.len() - rest.len()
    }

    #[inline]
    fn plain_line<'a>(
        &mut self,
        text: &'a str,
        recent: &mut Recent<'a>,
        dialect: Dialect,
    ) -> Option<&'a str> {
        let (subject, rest) = recent.subject.again_or(text, || self.node(text))?;
        let follower = &mut recent.followers[recent.predicate.index() % recent.followers.len()];
        let (predicate, rest) = follower.again_or(rest, || self.iri(rest))?;
        recent.predicate = predicate;
        let (object, mut rest) = if rest.starts_with('"') {
            self.literal(rest)?
        } else {
            self.node(rest)?
        };
        let has_graph_name = dialect.allows_graph_names && !rest.starts_with('.');
        if has_graph_name {
            rest = self.node(rest)?.1;
        }
        let rest = skip_blanks(rest.strip_prefix('.')?);
        let ending = line_end_len(rest.as_bytes())?;
        self.batch
            .push(Triple::new(subject, predicate, object), self.line);
        self.line += 1;
        self.has_graph_names |= has_graph_name;
        Some(&rest[ending..])
    }

    #[inline]
    fn node<'a>(&mut self, text: &'a str) -> Option<(TermId, &'a str)> {
        if text.starts_with('<') {
            return self.iri(text);
        }
        let (token, rest) = text.split_at_checked(plain::blank_len(text.as_bytes())?)?;
        Some((
            self.batch.terms.intern_if(token, plain::is_blank_token)?,
            skip_blanks(rest),
        ))
    }

    #[inline]
    fn iri<'a>(&mut self, text: &'a str) -> Option<(TermId, &'a str)> {
        let (token, rest) = plain::split_iri(text)?;
        Some((
            self.batch.terms.intern_if(token, plain::is_iri_token)?,
            skip_blanks(rest),
        ))
    }

    #[inline]
    fn literal<'a>(&mut self, text: &'a str) -> Option<(TermId, &'a str)> {
        let stop = 1 + memchr::memchr3(b'"', b'\\', b'\n', &text.as_bytes()[1..])?;
        if text.starts_with("\"\"\"") {
            return None;
        }
        let is_simple = text.as_bytes()[stop] == b'"' && literal::needs_no_escape(&text[1..stop]);
        let (token, rest) = match is_simple {
            true => text.split_at(stop + 1),
            false => text.split_at(
                Some(tokens::string(text.as_bytes()))
                    .filter(|t| t.0 == tokens::TokenKind::String)?
                    .1,
            ),
        };
        if is_simple && rest.starts_with(' ') && token.len() <= crate::model::limits::TERM_BYTES {
            return Some((self.batch.terms.intern(token), skip_blanks(rest)));
        }
        plain::start_literal(&token[1..token.len() - 1], &mut self.scratch)?;
        let rest = if rest.starts_with('@') {
            let (tag, rest) = rest.split_at_checked(plain::tag_len(rest.as_bytes()))?;
            plain::push_tag(tag, &mut self.scratch)?;
            rest
        } else if let Some(rest) = rest.strip_prefix("^^") {
            let (datatype, rest) =
                plain::split_iri(rest).filter(|(datatype, _)| plain::is_iri_token(datatype))?;
            plain::push_datatype(datatype, &mut self.scratch)?;
            rest
        } else {
            rest
        };
        Some((self.batch.terms.intern(&self.scratch), skip_blanks(rest)))
    }
}

/// Dumps are grouped by subject and repeat their order of predicates, and a comparison is cheaper than a hash.
#[derive(Default)]
struct Recent<'a> {
    subject: Seen<'a>,
    predicate: TermId,
    /// By predicate, the one that last came after it.
    followers: [Seen<'a>; 32],
}

/// A term, with the blanks after it.
#[derive(Default)]
struct Seen<'a> {
    id: TermId,
    text: &'a str,
}

impl<'a> Seen<'a> {
    /// This term if `text` starts with it, or else the one that `read` finds, and what follows.
    #[inline]
    fn again_or(
        &mut self,
        text: &'a str,
        read: impl FnOnce() -> Option<(TermId, &'a str)>,
    ) -> Option<(TermId, &'a str)> {
        if let Some(rest) = text
            .strip_prefix(self.text)
            .filter(|_| self.text.ends_with([' ', '\t']))
        {
            return Some((self.id, rest));
        }
        let (id, rest) = read()?;
        *self = Self {
            id,
            text: &text[..text.len() - rest.len()],
        };
        Some((id, rest))
    }
}

#[inline]
fn skip_blanks(text: &str) -> &str {
    &text[text
        .bytes()
        .take_while(|b| matches!(b, b' ' | b'\t'))
        .count()..]
}

#[inline]
fn line_end_len(text: &[u8]) -> Option<usize> {
    match text {
        [b'\r', b'\n', ..] => Some(2),
        [b'\n' | b'\r', ..] => Some(1),
        _ => None,
    }
}

/// The whole lines before the first byte that is not UTF-8, and where that byte is.
fn valid_lines(bytes: &[u8]) -> (&str, Option<usize>) {
    simdutf8::compat::from_utf8(bytes)
        .map(|text| (text, None))
        .unwrap_or_else(|error| {
            let invalid = error.valid_up_to();
            let end = memchr::memrchr2(b'\n', b'\r', &bytes[..invalid]).map_or(0, |at| at + 1);
            (
                std::str::from_utf8(&bytes[..end]).unwrap_or_default(),
                Some(invalid),
            )
        })
}
