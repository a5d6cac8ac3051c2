//! The Turtle that people and programs usually write, parsed straight into ids. It is several
//! times as fast as oxttl (see the benchmark), which gets every statement that this gives up on.

use super::plain;
use super::statement::Environment;
use super::tokens::{self, TokenKind, is_name_byte, without_final_dots};
use crate::model::error::count_line_ends;
use crate::model::terms::{TermId, Triple, vocab};
use crate::syntax::read::Batch;
use crate::syntax::read::batch::Unlabelled;

/// Deeper brackets are left to oxttl, which does not recurse.
const DEEPEST: usize = 64;

pub struct Usual<'a> {
    pub text: &'a str,
    pub at: usize,
    pub line: u64,
    pub environment: &'a Environment,
    pub batch: &'a mut Batch,
    pub unlabelled: &'a mut Unlabelled,
    pub scratch: &'a mut [String; 2],
}

impl<'a> Usual<'a> {
    /// Parses one statement and its dot. After `None` the batch may hold some of its triples.
    pub fn statement(&mut self) -> Option<()> {
        let subject = match self.peek()? {
            b'[' => {
                let (node, has_properties) = self.bracket(0)?;
                if has_properties && self.peek()? == b'.' {
                    return self.dot();
                }
                node
            }
            b'_' => self.blank()?,
            _ => self.iri()?,
        };
        self.properties(subject, 0)?;
        self.dot()
    }

    fn dot(&mut self) -> Option<()> {
        self.expect(b'.')?;
        // At the end of the text so far, or before a digit, the dot may start a number.
        self.text
            .as_bytes()
            .get(self.at)
            .filter(|b| !b.is_ascii_digit())
            .map(|_| ())
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The next byte that is not white space or a comment.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.rest().first()? {
                b' ' | b'\t' => self.at += 1,
                b'\n' => (self.at, self.line) = (self.at + 1, self.line + 1),
                b'\r' => {
                    (self.at, self.line) = (
                        self.at + 1,
                        self.line + u64::from(self.rest().get(1) != Some(&b'\n')),
                    )
                }
                b'#' => {
                    self.at += Some(tokens::line_len(self.rest()))
                        .filter(|&len| len < self.rest().len())?
                }
                b => return Some(b),
            }
        }
    }

    #[inline]
    fn expect(&mut self, wanted: u8) -> Option<()> {
        (self.peek()? == wanted).then(|| self.at += 1)
    }

    #[inline]
    fn take(&mut self, len: usize) -> Option<&'a str> {
        self.at += len;
        self.text.get(self.at - len..self.at)
    }

    fn properties(&mut self, subject: TermId, depth: usize) -> Option<()> {
        loop {
            self.peek()?;
            let predicate = match self.rest() {
                [b'a', b' ' | b'\t' | b'\n' | b'\r', ..] => {
                    self.take(1).map(|_| self.vocabulary(vocab::TYPE))?
                }
                _ => self.iri()?,
            };
            loop {
                self.peek()?;
                let line = self.line;
                let object = self.object(depth)?;
                self.batch
                    .push(Triple::new(subject, predicate, object), line);
                if self.expect(b',').is_none() {
                    break;
                }
            }
            if self.expect(b';').is_none() || matches!(self.peek()?, b'.' | b']') {
                return Some(());
            }
        }
    }

    fn vocabulary(&mut self, term: TermId) -> TermId {
        self.batch.terms.intern(vocab::TEXTS[term.index()])
    }

    fn object(&mut self, depth: usize) -> Option<TermId> {
        match self.rest() {
            [b'"' | b'\'', ..] => self.string(),
            [b'[', ..] => Some(self.bracket(depth)?.0),
            [b'(', ..] => self.list(depth),
            [b'_', ..] => self.blank(),
            [b'0'..=b'9' | b'+' | b'-', ..] => self.number(),
            [
                b't',
                b'r',
                b'u',
                b'e',
                b' ' | b'\n' | b'\r' | b';' | b',',
                ..,
            ] => self.bare_literal(4, "boolean"),
            [
                b'f',
                b'a',
                b'l',
                b's',
                b'e',
                b' ' | b'\n' | b'\r' | b';' | b',',
                ..,
            ] => self.bare_literal(5, "boolean"),
            _ => self.iri(),
        }
    }

    /// The node of `[ ... ]`, and whether there is anything between the brackets.
    fn bracket(&mut self, depth: usize) -> Option<(TermId, bool)> {
        self.take(1).filter(|_| depth < DEEPEST)?;
        let node = self.unlabelled.next(&mut self.batch.terms);
        let has_properties = self.peek()? != b']';
        if has_properties {
            self.properties(node, depth + 1)?;
        }
        self.expect(b']').map(|()| (node, has_properties))
    }

    fn list(&mut self, depth: usize) -> Option<TermId> {
        self.take(1).filter(|_| depth < DEEPEST)?;
        let [first, rest, nil] =
            [vocab::FIRST, vocab::REST, vocab::NIL].map(|term| self.vocabulary(term));
        let (mut head, mut previous) = (None, None);
        loop {
            let is_end = self.peek()? == b')';
            let cell = if is_end {
                nil
            } else {
                self.unlabelled.next(&mut self.batch.terms)
            };
            let (head, line) = (*head.get_or_insert(cell), self.line);
            if let Some(previous) = previous.replace(cell) {
                self.batch.push(Triple::new(previous, rest, cell), line);
            }
            if is_end {
                return self.take(1).map(|_| head);
            }
            let member = self.object(depth + 1)?;
            self.batch.push(Triple::new(cell, first, member), line);
        }
    }

    fn blank(&mut self) -> Option<TermId> {
        let token = self.take(plain::blank_len(self.rest())?)?;
        self.batch.terms.intern_if(token, plain::is_blank_token)
    }

    #[inline]
    fn iri(&mut self) -> Option<TermId> {
        let buffer = &mut self.scratch[1];
        buffer.clear();
        buffer.push('<');
        let rest = self.text.get(self.at..)?;
        if let Some((token, _)) = plain::split_iri(rest) {
            self.at += token.len();
            if let Some(id) = self.batch.terms.intern_if(token, plain::is_iri_token) {
                return Some(id);
            }
            let reference = Some(&token[1..token.len() - 1])
                .filter(|iri| iri.len() <= crate::model::limits::TERM_BYTES)?;
            buffer.push_str(self.environment.base.resolve(reference).ok()?.as_str());
        } else {
            let (prefix, local) = prefixed_name(rest)?;
            self.at += prefix.len() + 1 + local.len();
            buffer.push_str(self.environment.prefixes.get(prefix)?);
            buffer.push_str(local);
        }
        buffer.push('>');
        self.batch.terms.intern_if(buffer, plain::is_iri_token)
    }

    fn string(&mut self) -> Option<TermId> {
        let (TokenKind::String, len) = tokens::string(self.rest()) else {
            return None;
        };
        let token = self.take(len)?;
        let quotes = if len >= 6 && token.as_bytes()[1] == token.as_bytes()[0] {
            3
        } else {
            1
        };
        if quotes == 3 {
            self.line += count_line_ends(token.as_bytes());
        }
        plain::start_literal(&token[quotes..len - quotes], &mut self.scratch[0])?;
        match self.rest() {
            [b'@', ..] => plain::push_tag(
                self.take(plain::tag_len(self.rest()))?,
                &mut self.scratch[0],
            )?,
            [b'^', b'^', ..] => {
                self.at += 2;
                let datatype = self.iri()?;
                plain::push_datatype(self.batch.terms.text(datatype), &mut self.scratch[0])?;
            }
            _ => {}
        }
        Some(self.batch.terms.intern(&self.scratch[0]))
    }

    fn number(&mut self) -> Option<TermId> {
        let number = &self.rest()[..tokens::number_len(self.rest())];
        let has_exponent = number.iter().any(|b| matches!(b, b'e' | b'E'));
        let datatype = match number {
            [b'0'..=b'9']
            | [b'0'..=b'9', .., b'0'..=b'9']
            | [_, b'0'..=b'9']
            | [_, b'0'..=b'9', .., b'0'..=b'9'] => {
                if has_exponent {
                    "double"
                } else if number.contains(&b'.') {
                    "decimal"
                } else {
                    "integer"
                }
            }
            _ => return None,
        };
        self.bare_literal(number.len(), datatype)
    }

    fn bare_literal(&mut self, len: usize, datatype: &str) -> Option<TermId> {
        let lexical = self
            .take(len)
            .filter(|_| len <= crate::model::limits::TERM_BYTES)?;
        let buffer = &mut self.scratch[0];
        buffer.clear();
        buffer.extend(["\"", lexical, "\"^^<", vocab::XSD, datatype, ">"]);
        Some(self.batch.terms.intern(buffer))
    }
}

/// A prefixed name of ASCII without escapes.
#[inline]
fn prefixed_name(text: &str) -> Option<(&str, &str)> {
    let name_len = |text: &str| {
        text.bytes()
            .take_while(|&b| (is_name_byte(b) && b.is_ascii()) || b == b'.')
            .count()
    };
    let (prefix, rest) = text.split_at(name_len(text));
    let rest = rest.strip_prefix(':')?;
    let (local, after) = rest.split_at(name_len(rest));
    let goes_on = matches!(
        after.as_bytes().first(),
        None | Some(b':' | b'%' | b'\\' | 0x80..)
    );
    (!goes_on && !local.starts_with(['-', '.']))
        .then(|| (prefix, &local[..without_final_dots(local.as_bytes())]))
}
