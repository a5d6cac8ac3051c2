//! Where the tokens of Turtle start and end. Whether they are valid is for oxttl to say.

use crate::model::limits;
use crate::syntax::read::document::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Iri,
    String,
    /// `@` and what follows: a language tag or a directive.
    At,
    BlankLabel,
    Number,
    /// A prefixed name or a keyword.
    Word,
    /// Starts a level of nesting.
    Open,
    Close,
    /// An IRI or string without its end.
    Unclosed,
    Punctuation,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_directive(&self) -> bool {
        self.kind == TokenKind::At || self.is_undotted_directive()
    }

    /// The SPARQL spellings end without a dot.
    pub fn is_undotted_directive(&self) -> bool {
        ["prefix", "base", "version"]
            .iter()
            .any(|keyword| self.text.eq_ignore_ascii_case(keyword))
    }

    /// Whether N-Triples and N-Quads have no such token.
    pub fn is_turtle_only(&self) -> bool {
        match self.kind {
            TokenKind::Iri | TokenKind::BlankLabel | TokenKind::Unclosed => false,
            TokenKind::String => self.text.starts_with('\'') || self.text.starts_with("\"\"\""),
            TokenKind::At => matches!(self.text, "@prefix" | "@base"),
            _ => !matches!(self.text, "." | "^^" | "<<(" | ")>>"),
        }
    }
}

pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = skip_space(text.as_bytes(), at);
        let (kind, len) = token(
            text.as_bytes()
                .get(start..)
                .filter(|rest| !rest.is_empty())?,
        );
        at = text.ceil_char_boundary(start + len);
        Some(Token {
            kind,
            text: &text[start..at],
            start,
        })
    })
}

/// The first byte from `at` on that is not white space and not in a comment.
pub fn skip_space(text: &[u8], mut at: usize) -> usize {
    loop {
        match text.get(at) {
            Some(b' ' | b'\t' | b'\n' | b'\r') => at += 1,
            Some(b'#') => at += line_len(&text[at..]),
            _ => return at,
        }
    }
}

pub fn line_len(text: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())
}

fn token(text: &[u8]) -> (TokenKind, usize) {
    match text {
        [b'<', b'<', b'(', ..] => (TokenKind::Open, 3),
        [b')', b'>', b'>', ..] => (TokenKind::Close, 3),
        [b'<', b'<', ..] | [b'{', b'|', ..] => (TokenKind::Open, 2),
        [b'>', b'>', ..] | [b'|', b'}', ..] => (TokenKind::Close, 2),
        [b'[' | b'(', ..] => (TokenKind::Open, 1),
        [b']' | b')', ..] => (TokenKind::Close, 1),
        [b'^', b'^', ..] | [b'=', b'>', ..] => (TokenKind::Punctuation, 2),
        [b'<', ..] => match memchr::memchr3(b'>', b'\n', b'\r', text) {
            Some(end) if text[end] == b'>' => (TokenKind::Iri, end + 1),
            end => (TokenKind::Unclosed, end.unwrap_or(text.len())),
        },
        [b'"' | b'\'', ..] => string(text),
        [b'@', rest @ ..] => (
            TokenKind::At,
            1 + rest
                .iter()
                .take_while(|&&b| is_name_byte(b) || b"/+@=".contains(&b))
                .count(),
        ),
        [b'_', b':', rest @ ..] => {
            let len = rest
                .iter()
                .take_while(|&&b| is_name_byte(b) || b == b'.')
                .count();
            (TokenKind::BlankLabel, 2 + without_final_dots(&rest[..len]))
        }
        [b'0'..=b'9' | b'+' | b'-', ..] | [b'.', b'0'..=b'9', ..] => {
            (TokenKind::Number, number_len(text))
        }
        [b, ..] if is_name_byte(*b) || *b == b':' => (TokenKind::Word, word_len(text)),
        _ => (TokenKind::Punctuation, 1),
    }
}

#[inline]
pub fn is_name_byte(b: u8) -> bool {
    b.is_ascii_alphanumeric() || b == b'_' || b == b'-' || !b.is_ascii()
}

#[inline]
pub fn without_final_dots(text: &[u8]) -> usize {
    text.iter()
        .rposition(|&b| b != b'.')
        .map_or(0, |last| last + 1)
}

/// `text` starts with a quote.
pub fn string(text: &[u8]) -> (TokenKind, usize) {
    let quote = text[0];
    let delimiter = if text.starts_with(&[quote; 3]) {
        &text[..3]
    } else {
        &text[..1]
    };
    let mut at = delimiter.len();
    while let Some(found) = text
        .get(at..)
        .and_then(|rest| memchr::memchr3(quote, b'\\', b'\n', rest))
    {
        let plain = &text[at..=at + found];
        if delimiter.len() == 1 && line_len(plain) < plain.len() {
            return (TokenKind::Unclosed, at + line_len(plain));
        }
        at += found;
        if text[at..].starts_with(delimiter) {
            return (TokenKind::String, at + delimiter.len());
        }
        at +=
            1 + usize::from(text[at] == b'\\' && !matches!(text.get(at + 1), Some(b'\n' | b'\r')));
    }
    (
        TokenKind::Unclosed,
        if delimiter.len() == 1 {
            line_len(text)
        } else {
            text.len()
        },
    )
}

pub fn number_len(text: &[u8]) -> usize {
    let digits_from = |at: usize| at + text[at..].iter().take_while(|b| b.is_ascii_digit()).count();
    let sign_from = |at: usize| at + usize::from(matches!(text.get(at), Some(b'+' | b'-')));
    let mut at = digits_from(sign_from(0));
    if let [b'.', b'0'..=b'9' | b'e' | b'E', ..] = text[at..] {
        at = digits_from(at + 1);
    }
    if matches!(text.get(at), Some(b'e' | b'E')) {
        digits_from(sign_from(at + 1))
    } else {
        at
    }
}

fn word_len(text: &[u8]) -> usize {
    let prefix = text
        .iter()
        .take_while(|&&b| is_name_byte(b) || b == b'.')
        .count();
    if text.get(prefix) != Some(&b':') {
        return without_final_dots(&text[..prefix]);
    }
    let (mut at, mut end) = (prefix + 1, prefix + 1);
    if matches!(text.get(at), Some(b'.' | b'-')) {
        return end;
    }
    loop {
        match text[at..] {
            [b'.', ..] => at += 1,
            [b'\\', b'!'..=b'~', ..] => (at, end) = (at + 2, at + 2),
            [b, ..] if is_name_byte(b) || b == b':' || b == b'%' => (at, end) = (at + 1, at + 1),
            _ => return end,
        }
    }
}

/// Refuses what would make oxttl use unbounded memory or stack.
pub fn check_limits(text: &str) -> Result<(), Fault> {
    if text.len() <= limits::NESTING {
        return Ok(());
    }
    let mut depth = 0_usize;
    for token in tokens(text) {
        match token.kind {
            TokenKind::Open => depth += 1,
            TokenKind::Close => depth = depth.saturating_sub(1),
            _ if token.text == "." => depth = 0,
            _ => {}
        }
        if depth > limits::NESTING {
            return Err(Fault::limit(
                token.start,
                "brackets nest deeper than the limit of 10,000",
            ));
        }
        if token.text.len() > limits::TERM_BYTES + "\"\"".len() {
            return Err(Fault::limit(
                token.start,
                "this term is longer than the limit of 256 MiB",
            ));
        }
    }
    Ok(())
}
