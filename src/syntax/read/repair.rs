//! Common faults that have one plain reading. Nothing here changes a well-formed term.

use super::document::Fault;
use std::fmt::Write;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Repair {
    Iri,
    LanguageTag,
    UntaggedLangString,
    UnprefixedAttribute,
}

impl Repair {
    /// The fault, and what is done about it.
    pub fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::Iri => ("characters that an IRI may not hold", "percent-encoded"),
            Self::LanguageTag => (
                "characters that a language tag may not hold",
                "replaced by `-`",
            ),
            Self::UntaggedLangString => (
                "rdf:langString without a language tag",
                "read as a plain string",
            ),
            Self::UnprefixedAttribute => (
                "an attribute without its `rdf:` prefix",
                "read as if it had one",
            ),
        }
    }

    pub fn refused(self, offset: usize, original: &str) -> Fault {
        let (fault, remedy) = self.wording();
        Fault::new(offset, format!("{fault}: {original}"))
            .with_help(format!("without --strict: {remedy}"))
    }
}

/// The IRI reference with what RFC 3987 forbids percent-encoded. `None` if there is no such thing.
pub fn iri(text: &str) -> Option<String> {
    if super::text::is_plain_iri(text) || oxiri::IriRef::parse(text).is_ok() {
        return None;
    }
    let host_end = text
        .find("//[")
        .and_then(|start| Some(start + text[start..].find(']')?));
    let host_end = host_end.filter(|&end| text[..end].matches('/').count() == 2);
    let fragment = text.find('#');
    let mut repaired = String::with_capacity(text.len() + 8);
    for (at, c) in text.char_indices() {
        let is_allowed = match c {
            '%' => text
                .as_bytes()
                .get(at + 1..at + 3)
                .is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit)),
            '#' => Some(at) == fragment,
            '[' | ']' => host_end.is_some_and(|end| at <= end),
            '"' | '<' | '>' | '\\' | '^' | '`' | '{' | '|' | '}' => false,
            '!'..='~'
            | '\u{A0}'..='\u{D7FF}'
            | '\u{F900}'..='\u{FDCF}'
            | '\u{FDF0}'..='\u{FFEF}' => true,
            '\u{10000}'..='\u{DFFFF}' | '\u{E1000}'..='\u{EFFFF}' => u32::from(c) & 0xFFFF < 0xFFFE,
            _ => false,
        };
        if is_allowed {
            repaired.push(c);
        } else {
            c.encode_utf8(&mut [0; 4])
                .bytes()
                .for_each(|b| write!(repaired, "%{b:02X}").unwrap_or(()));
        }
    }
    (repaired != text).then_some(repaired)
}

/// The tag with `-` for each character that a tag may not hold. `None` if there is none.
pub fn language_tag(tag: &str) -> Option<String> {
    let is_forbidden = |c: char| !c.is_ascii_alphanumeric() && c != '-';
    tag.contains(is_forbidden)
        .then(|| tag.replace(is_forbidden, "-"))
}

pub fn needs_language_tag(datatype: &str) -> bool {
    use crate::model::terms::literal::{DIR_LANG_STRING, LANG_STRING};
    datatype == LANG_STRING || datatype == DIR_LANG_STRING
}
