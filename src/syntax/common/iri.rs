//! A fast path for checking IRIs.
//!
//! Nearly every IRI in real data is a web address made of a few harmless characters. Such an IRI is
//! valid whatever their order, so it need not be parsed.

use crate::model::limits;

/// How many bytes one vector instruction compares.
const CHUNK: usize = 16;

/// Whether `iri` is valid and absolute, and not longer than a term may be.
#[inline]
pub fn is_absolute(iri: &str) -> bool {
    is_simple_url(iri) || (iri.len() <= limits::TERM_BYTES && oxiri::Iri::parse(iri).is_ok())
}

/// Whether `iri` is `http://` or `https://` and then harmless characters, with at most one `#`.
///
/// Yes means that it is valid. No means nothing: an IRI with a port or a `%` gets a no, and so does
/// one that is shorter than a chunk.
#[inline]
pub fn is_simple_url(iri: &str) -> bool {
    let after_scheme = iri
        .strip_prefix("http://")
        .or_else(|| iri.strip_prefix("https://"));
    let Some(rest) = after_scheme.map(str::as_bytes) else {
        return false;
    };
    // The last chunk overlaps the whole ones, so that no bytes are left over to check one by one.
    rest.len() <= limits::TERM_BYTES
        && rest.last_chunk().is_some_and(|last| !needs_parsing(last))
        && !rest.as_chunks().0.iter().any(needs_parsing)
        && memchr::memchr_iter(b'#', rest).nth(1).is_none()
}

/// Whether `chunk` has a byte that is not harmless.
///
/// With `|` for `||` there is no branch, and the length is fixed, so the compiler makes a few
/// vector instructions of it. A wrapping subtraction tests both ends of a range at once.
#[inline]
fn needs_parsing(chunk: &[u8; CHUNK]) -> bool {
    const LOWER_CASE_BIT: u8 = 0x20;
    chunk.iter().fold(false, |found, &byte| {
        // The range holds `&'()*+,-./` and the digits.
        let is_digit_or_mark = byte.wrapping_sub(b'&') <= b'9' - b'&';
        let is_letter = (byte | LOWER_CASE_BIT).wrapping_sub(b'a') <= b'z' - b'a';
        let is_harmless = is_digit_or_mark
            | is_letter
            | (byte == b'_')
            | (byte == b'#')
            | (byte == b'=')
            | (byte == b'?');
        found | !is_harmless
    })
}
