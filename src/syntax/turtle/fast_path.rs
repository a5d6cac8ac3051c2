//! The fast path of Turtle: recursive descent straight into ids, several times as fast as oxttl.
//!
//! It knows what people and programs commonly write: IRIs, prefixed names of ASCII, literals,
//! `[ ... ]` and lists. On anything else a method returns `None`, and the whole statement goes to
//! the slow path. That includes directives, graphs, triple terms, faults, and the end of the text.

use crate::model::error::count_line_ends;
use crate::model::limits::TERM_BYTES;
use crate::model::terms::{TermId, Triple, vocab};
use crate::syntax::common::batch::{AnonymousNodes, Batch};
use crate::syntax::turtle_family::fast_terms;
use crate::syntax::turtle_family::grammar::Directives;
use crate::syntax::turtle_family::tokens::{
    self, PrefixedName, count_while, is_name_byte, len_without_final_dots,
};

/// Deeper brackets are left to oxttl, which does not recurse.
const DEEPEST: usize = 64;

/// Where terms are put together. There are two, since a literal's datatype is an IRI.
#[derive(Default)]
pub struct TermBuffers {
    literal: String,
    iri: String,
}

pub struct TurtleFastPath<'a> {
    pub text: &'a str,
    /// The offset in `text` of the next byte to read.
    pub at: usize,
    /// The number of the line that `at` is on.
    pub line: u64,
    pub directives: &'a Directives,
    pub batch: &'a mut Batch,
    pub anonymous: &'a mut AnonymousNodes,
    pub buffers: &'a mut TermBuffers,
}

/// What `[ ... ]` stands for.
struct BracketedNode {
    id: TermId,
    has_properties: bool,
}

impl<'a> TurtleFastPath<'a> {
    /// Takes statements for as long as it can and the batch `has_room`. Returns the offset and the
    /// line of the first token that is left.
    pub fn read_while(&mut self, has_room: impl Fn(&Batch) -> bool) -> (usize, u64) {
        loop {
            self.peek();
            let (at, line, triples_before) = (self.at, self.line, self.batch.triples.len());
            if !has_room(self.batch) || self.statement().is_none() {
                self.batch.truncate(triples_before);
                return (at, line);
            }
        }
    }

    /// Parses one statement and its dot. After `None`, the position means nothing, and the batch
    /// may hold some of the statement's triples.
    fn statement(&mut self) -> Option<()> {
        let subject = match self.peek()? {
            b'[' => {
                let node = self.bracketed_node(0)?;
                if node.has_properties && self.peek()? == b'.' {
                    return self.dot();
                }
                node.id
            }
            b'_' => self.blank_node()?,
            _ => self.iri()?,
        };
        self.predicate_object_list(subject, 0)?;
        self.dot()
    }

    fn dot(&mut self) -> Option<()> {
        if !self.eat(b'.') {
            return None;
        }
        // Before a digit the dot starts a number, and at the end of the text so far it may.
        match self.rest() {
            [] | [b'0'..=b'9', ..] => None,
            _ => Some(()),
        }
    }

    /// `:p :a, :b ; :q :c`, inside `depth` brackets.
    fn predicate_object_list(&mut self, subject: TermId, depth: usize) -> Option<()> {
        loop {
            let predicate = self.verb()?;
            loop {
                self.peek()?;
                let line = self.line;
                let object = self.object(depth)?;
                self.batch
                    .push(Triple::new(subject, predicate, object), line);
                if !self.eat(b',') {
                    break;
                }
            }
            if !self.eat(b';') || matches!(self.peek()?, b'.' | b']') {
                return Some(());
            }
        }
    }

    #[inline]
    fn verb(&mut self) -> Option<TermId> {
        self.peek()?;
        if let [b'a', b' ' | b'\t' | b'\n' | b'\r', ..] = self.rest() {
            self.at += 1;
            return Some(self.vocabulary(vocab::TYPE));
        }
        self.iri()
    }

    fn object(&mut self, depth: usize) -> Option<TermId> {
        match self.rest().first()? {
            b'"' | b'\'' => self.quoted_literal(),
            b'[' => Some(self.bracketed_node(depth)?.id),
            b'(' => self.collection(depth),
            b'_' => self.blank_node(),
            b'0'..=b'9' | b'+' | b'-' => self.number(),
            b't' if self.is_at_keyword("true") => self.unquoted_literal("true".len(), "boolean"),
            b'f' if self.is_at_keyword("false") => self.unquoted_literal("false".len(), "boolean"),
            _ => self.iri(),
        }
    }

    /// Whether `keyword` comes next, and is not the start of a prefixed name.
    #[inline]
    fn is_at_keyword(&self, keyword: &str) -> bool {
        let after = self.rest().strip_prefix(keyword.as_bytes());
        matches!(after, Some([b' ' | b'\n' | b'\r' | b';' | b',', ..]))
    }

    /// `[]` or `[ :p :a ]`.
    fn bracketed_node(&mut self, depth: usize) -> Option<BracketedNode> {
        if depth >= DEEPEST {
            return None;
        }
        self.at += "[".len();
        let id = self.anonymous.fresh(&mut self.batch.terms);
        let has_properties = self.peek()? != b']';
        if has_properties {
            self.predicate_object_list(id, depth + 1)?;
        }
        if !self.eat(b']') {
            return None;
        }
        Some(BracketedNode { id, has_properties })
    }

    /// `( :a :b )`. The result is its first cell, or `rdf:nil` if it has none.
    fn collection(&mut self, depth: usize) -> Option<TermId> {
        if depth >= DEEPEST {
            return None;
        }
        self.at += "(".len();
        let first = self.vocabulary(vocab::FIRST);
        let rest = self.vocabulary(vocab::REST);
        let nil = self.vocabulary(vocab::NIL);
        let head = self.next_cell(nil)?;
        let mut cell = head;
        while cell != nil {
            let line = self.line;
            let member = self.object(depth + 1)?;
            self.batch.push(Triple::new(cell, first, member), line);
            let next = self.next_cell(nil)?;
            self.batch.push(Triple::new(cell, rest, next), self.line);
            cell = next;
        }
        self.at += ")".len();
        Some(head)
    }

    /// A cell for the member that comes next, or `nil` at the end of the collection.
    fn next_cell(&mut self, nil: TermId) -> Option<TermId> {
        match self.peek()? {
            b')' => Some(nil),
            _ => Some(self.anonymous.fresh(&mut self.batch.terms)),
        }
    }

    /// The id in the batch of a constant of [`vocab`].
    fn vocabulary(&mut self, term: TermId) -> TermId {
        self.batch.terms.intern(vocab::TEXTS[term.index()])
    }

    fn blank_node(&mut self) -> Option<TermId> {
        let token = self.take(fast_terms::blank_len(self.rest())?)?;
        self.batch
            .terms
            .intern_if(token, fast_terms::is_valid_blank)
    }

    /// An IRI in angle brackets, or a prefixed name.
    #[inline]
    fn iri(&mut self) -> Option<TermId> {
        let rest = self.text.get(self.at..)?;
        if let Some((token, _)) = fast_terms::split_iri(rest) {
            self.at += token.len();
            let absolute = self.batch.terms.intern_if(token, fast_terms::is_valid_iri);
            return absolute.or_else(|| self.relative_iri(fast_terms::without_delimiters(token)));
        }
        let name = ascii_prefixed_name(rest)?;
        self.at += name.prefix.len() + ":".len() + name.local.len();
        let namespace = self.directives.prefixes.get(name.prefix)?;
        self.intern_iri(namespace, name.local)
    }

    fn relative_iri(&mut self, reference: &str) -> Option<TermId> {
        if reference.len() > TERM_BYTES {
            return None;
        }
        let resolved = self.directives.base.resolve(reference).ok()?;
        self.intern_iri(resolved.as_str(), "")
    }

    /// The IRI that is `start` followed by `end`.
    #[inline]
    fn intern_iri(&mut self, start: &str, end: &str) -> Option<TermId> {
        let token = &mut self.buffers.iri;
        token.clear();
        token.push('<');
        token.push_str(start);
        token.push_str(end);
        token.push('>');
        self.batch.terms.intern_if(token, fast_terms::is_valid_iri)
    }

    /// A string, with its language tag or datatype if it has one.
    fn quoted_literal(&mut self) -> Option<TermId> {
        let token = self.take(tokens::string_len(self.rest())?)?;
        let is_long = matches!(token.as_bytes(), [first, second, _, ..] if first == second);
        let body = if is_long {
            self.line += count_line_ends(token.as_bytes());
            &token[3..token.len() - 3]
        } else {
            fast_terms::without_delimiters(token)
        };
        fast_terms::start_literal(body, &mut self.buffers.literal)?;
        match self.rest() {
            [b'@', ..] => {
                let tag = self.take(fast_terms::tag_len(self.rest()))?;
                fast_terms::push_tag(tag, &mut self.buffers.literal)?;
            }
            [b'^', b'^', ..] => {
                self.at += "^^".len();
                let datatype = self.iri()?;
                let datatype = self.batch.terms.text(datatype);
                fast_terms::push_datatype(datatype, &mut self.buffers.literal)?;
            }
            _ => {}
        }
        Some(self.batch.terms.intern(&self.buffers.literal))
    }

    fn number(&mut self) -> Option<TermId> {
        let number = &self.rest()[..tokens::number_len(self.rest())];
        // With a digit at both ends, no part of the number lacks the digits that it needs.
        let starts_with_digit = matches!(number, [b'0'..=b'9', ..] | [_, b'0'..=b'9', ..]);
        if !starts_with_digit || !number.last()?.is_ascii_digit() {
            return None;
        }
        let datatype = if number.iter().any(|byte| matches!(byte, b'e' | b'E')) {
            "double"
        } else if number.contains(&b'.') {
            "decimal"
        } else {
            "integer"
        };
        self.unquoted_literal(number.len(), datatype)
    }

    /// The next `len` bytes as a literal, whose `datatype` is a name in the XSD namespace.
    fn unquoted_literal(&mut self, len: usize, datatype: &str) -> Option<TermId> {
        if len > TERM_BYTES {
            return None;
        }
        let lexical_form = self.take(len)?;
        let literal = &mut self.buffers.literal;
        literal.clear();
        literal.extend(["\"", lexical_form, "\"^^<", vocab::XSD, datatype, ">"]);
        Some(self.batch.terms.intern(literal))
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Moves past white space and comments, and returns the byte that follows them.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.rest().first()? {
                b' ' | b'\t' => self.at += 1,
                b'\n' => {
                    self.at += 1;
                    self.line += 1;
                }
                b'\r' => {
                    self.at += 1;
                    // A CRLF is counted at its LF.
                    self.line += u64::from(!self.rest().starts_with(b"\n"));
                }
                // A comment without its line end may go on in the next piece, so it stays unread.
                b'#' => self.at += memchr::memchr2(b'\n', b'\r', self.rest())?,
                byte => return Some(byte),
            }
        }
    }

    /// Moves past `punctuation` if it is the next token, and says whether it was.
    #[inline]
    fn eat(&mut self, punctuation: u8) -> bool {
        let is_next = self.peek() == Some(punctuation);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    #[inline]
    fn take(&mut self, len: usize) -> Option<&'a str> {
        let start = self.at;
        self.at += len;
        self.text.get(start..self.at)
    }
}

/// The prefixed name that `text` starts with, if it is ASCII and has no escape or second colon.
#[inline]
fn ascii_prefixed_name(text: &str) -> Option<PrefixedName<'_>> {
    let is_in_name = |byte: u8| (is_name_byte(byte) && byte.is_ascii()) || byte == b'.';
    let (prefix, rest) = text.split_at(count_while(text.as_bytes(), is_in_name));
    let rest = rest.strip_prefix(':')?;
    let (local, after) = rest.split_at(count_while(rest.as_bytes(), is_in_name));
    let may_go_on = matches!(after.as_bytes(), [] | [b':' | b'%' | b'\\' | 0x80.., ..]);
    if may_go_on || local.starts_with(['-', '.']) {
        return None;
    }
    let local = &local[..len_without_final_dots(local.as_bytes())];
    Some(PrefixedName { prefix, local })
}
