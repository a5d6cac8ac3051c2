//! Quick checks for the terms that nearly all data consists of. A no only means "ask oxttl".

use crate::model::limits;
use crate::model::terms::literal::{self, XSD_STRING};
use crate::syntax::read::repair::needs_language_tag;

/// A web address of unreserved ASCII, which is valid whatever its host and path are.
#[inline]
pub fn is_plain_iri(iri: &str) -> bool {
    let Some(rest) = iri
        .strip_prefix("http://")
        .or_else(|| iri.strip_prefix("https://"))
    else {
        return false;
    };
    // No branches and a fixed length, so that it becomes a few vector instructions.
    let has_unusual = |bytes: &[u8; 16]| {
        bytes.iter().fold(false, |found, &b| {
            let is_usual = (b.wrapping_sub(b'&') <= b'9' - b'&')
                | ((b | 0x20).wrapping_sub(b'a') < 26)
                | (b == b'_')
                | (b == b'#')
                | (b == b'=')
                | (b == b'?');
            found | !is_usual
        })
    };
    let rest = rest.as_bytes();
    rest.len() <= limits::TERM_BYTES
        && rest.last_chunk().is_some_and(|last| !has_unusual(last))
        && !rest.as_chunks().0.iter().any(has_unusual)
        && memchr::memchr_iter(b'#', rest).nth(1).is_none()
}

#[inline]
pub fn is_absolute_iri(iri: &str) -> bool {
    is_plain_iri(iri) || (iri.len() <= limits::TERM_BYTES && oxiri::Iri::parse(iri).is_ok())
}

/// `token` is in angle brackets.
#[inline]
pub fn is_iri_token(token: &str) -> bool {
    is_absolute_iri(&token[1..token.len() - 1])
}

/// `token` starts with `_:`.
pub fn is_blank_token(token: &str) -> bool {
    let label = &token.as_bytes()[2..];
    let is_part = |b: &u8| b.is_ascii_alphanumeric() || b"_-.".contains(b);
    !matches!(label, [] | [b'-' | b'.', ..] | [.., b'.'])
        && label.iter().all(is_part)
        && label.len() <= limits::TERM_BYTES
}

/// The length of the label that `text` starts with, `_:` included.
pub fn blank_len(text: &[u8]) -> Option<usize> {
    let label = text.strip_prefix(b"_:")?;
    let len = label
        .iter()
        .take_while(|&&b| super::tokens::is_name_byte(b) || b == b'.')
        .count();
    Some(2 + super::tokens::without_final_dots(&label[..len]))
}

/// The length of the language tag that `text` starts with, `@` included.
pub fn tag_len(text: &[u8]) -> usize {
    1 + text[1..]
        .iter()
        .take_while(|&&b| super::tokens::is_name_byte(b))
        .count()
}

/// Starts the canonical form of a literal in `out`, from the text between its quotes.
pub fn start_literal(body: &str, out: &mut String) -> Option<()> {
    out.clear();
    out.push('"');
    literal::push_canonical(
        Some(body).filter(|body| body.len() <= limits::TERM_BYTES)?,
        out,
    )?;
    out.push('"');
    Some(())
}

/// `tag` starts with `@`.
pub fn push_tag(tag: &str, out: &mut String) -> Option<()> {
    let is_bare_language =
        matches!(tag.len(), 3 | 4) && tag[1..].bytes().all(|b| b.is_ascii_alphabetic());
    (is_bare_language || oxilangtag::LanguageTag::parse(&tag[1..]).is_ok())
        .then(|| out.extend(tag.chars().map(|c| c.to_ascii_lowercase())))
}

/// `datatype` is a valid IRI in angle brackets.
pub fn push_datatype(datatype: &str, out: &mut String) -> Option<()> {
    let iri = &datatype[1..datatype.len() - 1];
    if iri != XSD_STRING {
        out.push_str("^^");
        out.push_str(datatype);
    }
    (!needs_language_tag(iri)).then_some(())
}

/// The IRI that `text` starts with, in its angle brackets, and what follows.
#[inline]
pub fn split_iri(text: &str) -> Option<(&str, &str)> {
    let bytes = Some(text.as_bytes()).filter(|bytes| bytes.starts_with(b"<"))?;
    let end = memchr::memchr2(b'>', b'\n', bytes).filter(|&end| bytes[end] == b'>')?;
    text.split_at_checked(end + 1)
}
