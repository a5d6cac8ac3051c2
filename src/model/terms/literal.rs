//! Literals in canonical N-Triples: taking one apart, and escaping its text.

use std::borrow::Cow;
use std::fmt::Write;

pub const XSD_STRING: &str = "http://www.w3.org/2001/XMLSchema#string";
pub const LANG_STRING: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";
pub const DIR_LANG_STRING: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString";

pub struct Literal<'a> {
    /// The text between the quotes.
    pub escaped: &'a str,
    pub datatype: &'a str,
    pub language: Option<&'a str>,
    pub direction: Option<&'a str>,
}

impl<'a> Literal<'a> {
    /// `None` for the text of any other kind of term.
    pub fn parse(text: &'a str) -> Option<Self> {
        let text = text.strip_prefix('"')?;
        let end = memchr::memrchr(b'"', text.as_bytes())?;
        let mut literal = Self {
            escaped: &text[..end],
            datatype: XSD_STRING,
            language: None,
            direction: None,
        };
        let suffix = &text[end + 1..];
        if let Some(datatype) = suffix.strip_prefix("^^<") {
            literal.datatype = datatype.strip_suffix('>')?;
        } else if let Some(tag) = suffix.strip_prefix('@') {
            (literal.datatype, literal.language, literal.direction) = match tag.split_once("--") {
                Some((language, direction)) => (DIR_LANG_STRING, Some(language), Some(direction)),
                None => (LANG_STRING, Some(tag), None),
            };
        }
        Some(literal)
    }

    pub fn lexical_form(&self) -> Cow<'a, str> {
        unescape(self.escaped).unwrap_or(Cow::Borrowed(self.escaped))
    }
}

/// Whether `text` is its own escaped form. It may say no for a few that are.
#[inline]
pub fn needs_no_escape(text: &str) -> bool {
    // No early exit, so that the loop is vectorized. 0xEF starts U+FFFE and U+FFFF.
    !text.bytes().fold(false, |found, b| {
        found | (b < 0x20) | (b == b'"') | (b == b'\\') | (b == 0x7F) | (b == 0xEF)
    })
}

pub fn push_escaped_char(c: char, out: &mut String) {
    match c {
        '\u{8}' => out.push_str("\\b"),
        '\t' => out.push_str("\\t"),
        '\n' => out.push_str("\\n"),
        '\u{C}' => out.push_str("\\f"),
        '\r' => out.push_str("\\r"),
        '"' => out.push_str("\\\""),
        '\\' => out.push_str("\\\\"),
        '\0'..='\u{1F}' | '\u{7F}' | '\u{FFFE}' | '\u{FFFF}' => {
            let _ = write!(out, "\\u{:04X}", u32::from(c));
        }
        _ => out.push(c),
    }
}

pub fn push_escaped(text: &str, out: &mut String) {
    if needs_no_escape(text) {
        return out.push_str(text);
    }
    let mut copied = 0;
    for (i, b) in text.bytes().enumerate() {
        if (b < 0x20 || matches!(b, b'"' | b'\\' | 0x7F | 0xEF))
            && let Some(c) = text[i..].chars().next()
        {
            out.push_str(&text[copied..i]);
            push_escaped_char(c, out);
            copied = i + c.len_utf8();
        }
    }
    out.push_str(&text[copied..]);
}

/// The character of the escape at the start of `text`, and the escape's length.
pub fn read_escape(text: &str) -> Option<(char, usize)> {
    let c = match text.as_bytes().get(1)? {
        b't' => '\t',
        b'b' => '\u{8}',
        b'n' => '\n',
        b'r' => '\r',
        b'f' => '\u{C}',
        &b @ (b'"' | b'\'' | b'\\') => char::from(b),
        &b @ (b'u' | b'U') => {
            let end = if b == b'u' { 6 } else { 10 };
            let code = text
                .get(2..end)?
                .chars()
                .try_fold(0, |code, digit| Some(code << 4 | digit.to_digit(16)?))?;
            return Some((char::from_u32(code)?, end));
        }
        _ => return None,
    };
    Some((c, 2))
}

/// Resolves the escapes of a Turtle string. `None` if one is malformed.
pub fn unescape(mut text: &str) -> Option<Cow<'_, str>> {
    let mut out = String::new();
    while let Some(at) = memchr::memchr(b'\\', text.as_bytes()) {
        let (c, len) = read_escape(&text[at..])?;
        out.push_str(&text[..at]);
        out.push(c);
        text = &text[at + len..];
    }
    Some(if out.is_empty() {
        text.into()
    } else {
        (out + text).into()
    })
}

/// Appends the canonical form of a Turtle string's `body`. `None` if an escape is malformed.
pub fn push_canonical(mut body: &str, out: &mut String) -> Option<()> {
    while let Some(at) = memchr::memchr(b'\\', body.as_bytes()) {
        let (c, len) = read_escape(&body[at..])?;
        push_escaped(&body[..at], out);
        push_escaped_char(c, out);
        body = &body[at + len..];
    }
    push_escaped(body, out);
    Some(())
}
