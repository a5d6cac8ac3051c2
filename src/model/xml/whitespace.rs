//! White space, and how a parser must normalize it (XML 1.0, sections 2.11 and 3.3.3).

use std::borrow::Cow;

/// Where text stands, which decides what becomes of its white space.
#[derive(Clone, Copy, PartialEq)]
pub enum TextContext {
    /// Between tags, where each line end becomes a line feed.
    Content,
    /// In the value of an attribute, where each line end and each tab becomes a space.
    Attribute,
}

/// Whether XML counts `c` as white space.
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// Appends `text` with its white space normalized.
pub fn push_normalized(text: &str, context: TextContext, out: &mut String) {
    let mut text = Cow::Borrowed(text);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if context == TextContext::Attribute && memchr::memchr2(b'\n', b'\t', text.as_bytes()).is_some()
    {
        text = text.replace(['\n', '\t'], " ").into();
    }
    out.push_str(&text);
}
