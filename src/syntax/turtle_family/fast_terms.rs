//! The terms of the fast paths: finding their ends, checking them, and making them canonical.
//!
//! `false` and `None` never mean that a term is malformed, only that the slow path must judge it.

use super::tokens::{count_while, is_name_byte, name_len};
use crate::model::limits::TERM_BYTES;
use crate::model::terms::literal::{self, XSD_STRING};
use crate::syntax::common::iri;
use crate::syntax::common::repair::needs_language_tag;

/// The IRI that `text` starts with, in its angle brackets, and what follows. It is not yet checked.
#[inline]
pub fn split_iri(text: &str) -> Option<(&str, &str)> {
    let bytes = text.as_bytes();
    if !bytes.starts_with(b"<") {
        return None;
    }
    let end = memchr::memchr2(b'>', b'\n', bytes)?;
    if bytes[end] != b'>' {
        return None;
    }
    text.split_at_checked(end + 1)
}

/// What stands between the angle brackets or the quotes of `token`.
#[inline]
pub fn without_delimiters(token: &str) -> &str {
    &token[1..token.len() - 1]
}

/// Whether `token`, which is in angle brackets, is a valid absolute IRI without escapes.
#[inline]
pub fn is_valid_iri(token: &str) -> bool {
    iri::is_absolute(without_delimiters(token))
}

/// The length of the blank node that `text` starts with, `_:` included.
pub fn blank_len(text: &[u8]) -> Option<usize> {
    let label = text.strip_prefix(b"_:")?;
    Some("_:".len() + name_len(label))
}

/// Whether `token`, which starts with `_:`, has a valid label of ASCII.
pub fn is_valid_blank(token: &str) -> bool {
    let label = &token.as_bytes()["_:".len()..];
    let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-.".contains(byte);
    !matches!(label, [] | [b'-' | b'.', ..] | [.., b'.'])
        && label.iter().all(is_allowed)
        && label.len() <= TERM_BYTES
}

/// The length of the language tag that `text` starts with, `@` included.
pub fn tag_len(text: &[u8]) -> usize {
    1 + count_while(&text[1..], is_name_byte)
}

/// Replaces `out` by a string in canonical N-Triples. `body` is what stood between its quotes.
pub fn start_literal(body: &str, out: &mut String) -> Option<()> {
    if body.len() > TERM_BYTES {
        return None;
    }
    out.clear();
    out.push('"');
    literal::push_canonical(body, out)?;
    out.push('"');
    Some(())
}

/// Ends the literal in `out` with the language tag `token`, which starts with `@`.
pub fn push_tag(token: &str, out: &mut String) -> Option<()> {
    let tag = &token[1..];
    // Most tags are a language alone, such as `en`, and need no parser.
    let is_language = matches!(tag.len(), 2 | 3) && tag.bytes().all(|b| b.is_ascii_alphabetic());
    if !is_language && oxilangtag::LanguageTag::parse(tag).is_err() {
        return None;
    }
    out.extend(token.chars().map(|c| c.to_ascii_lowercase()));
    Some(())
}

/// Ends the literal in `out` with the datatype `token`, which is a valid IRI in angle brackets.
pub fn push_datatype(token: &str, out: &mut String) -> Option<()> {
    let datatype = without_delimiters(token);
    if needs_language_tag(datatype) {
        return None;
    }
    // Canonical N-Triples leaves this datatype out.
    if datatype != XSD_STRING {
        out.push_str("^^");
        out.push_str(token);
    }
    Some(())
}
