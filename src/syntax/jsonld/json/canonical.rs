//! The JSON Canonicalization Scheme of RFC 8785, which gives a JSON literal its lexical form.

use super::tree::{Json, Kind};
use std::fmt::Write;

/// Something that is still to be written.
enum Pending<'a> {
    Value(Json<'a>),
    Mark(char),
}

/// `json` without space, with sorted keys, and with one spelling for each string and number.
///
/// It is `None` if a number is too large for a double.
pub fn canonical(json: Json<'_>) -> Option<String> {
    let mut out = String::new();
    let mut pending = vec![Pending::Value(json)];
    while let Some(next) = pending.pop() {
        let value = match next {
            Pending::Value(value) => value,
            Pending::Mark(mark) => {
                out.push(mark);
                continue;
            }
        };
        match value.kind() {
            Kind::Null | Kind::Boolean => out.push_str(value.text()),
            Kind::Number => push_number(value.text(), &mut out)?,
            Kind::String => push_string(value.text(), &mut out),
            Kind::Array => pending.extend(pieces_of_array(value).into_iter().rev()),
            Kind::Object => pending.extend(pieces_of_object(value).into_iter().rev()),
            Kind::Gap => return None,
        }
    }
    Some(out)
}

fn pieces_of_array(array: Json<'_>) -> Vec<Pending<'_>> {
    let mut pieces = vec![Pending::Mark('[')];
    for (index, item) in array.items().enumerate() {
        if index > 0 {
            pieces.push(Pending::Mark(','));
        }
        pieces.push(Pending::Value(item));
    }
    pieces.push(Pending::Mark(']'));
    pieces
}

fn pieces_of_object(object: Json<'_>) -> Vec<Pending<'_>> {
    let mut members: Vec<_> = object.members().collect();
    members.sort_by(|a, b| a.key.text().encode_utf16().cmp(b.key.text().encode_utf16()));
    let mut pieces = vec![Pending::Mark('{')];
    for (index, member) in members.into_iter().enumerate() {
        if index > 0 {
            pieces.push(Pending::Mark(','));
        }
        pieces.push(Pending::Value(member.key));
        pieces.push(Pending::Mark(':'));
        pieces.push(Pending::Value(member.value));
    }
    pieces.push(Pending::Mark('}'));
    pieces
}

fn push_number(text: &str, out: &mut String) -> Option<()> {
    let number: f64 = text.parse().ok()?;
    if !number.is_finite() {
        return None;
    }
    out.push_str(ryu_js::Buffer::new().format_finite(number));
    Some(())
}

fn push_string(text: &str, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        match c {
            '\u{8}' => out.push_str("\\b"),
            '\t' => out.push_str("\\t"),
            '\n' => out.push_str("\\n"),
            '\u{C}' => out.push_str("\\f"),
            '\r' => out.push_str("\\r"),
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\0'..='\u{1F}' => {
                // Writing to a string cannot fail.
                let _ = write!(out, "\\u{:04x}", u32::from(c));
            }
            _ => out.push(c),
        }
    }
    out.push('"');
}
