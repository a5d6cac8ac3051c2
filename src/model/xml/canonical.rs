//! Exclusive canonical XML, which is the form of an XML literal.

use super::{Element, Event, Events, XmlError};
use foldhash::HashMap;
use std::rc::Rc;

pub fn push_text(text: &str, out: &mut String) {
    push_escaped(text, |b| matches!(b, b'&' | b'<' | b'>' | b'\r'), out);
}

/// Appends ` name="value"`.
pub fn push_attribute(name: &str, value: &str, out: &mut String) {
    out.extend([" ", name, "=\""]);
    push_escaped(
        value,
        |b| matches!(b, b'&' | b'<' | b'"' | b'\t' | b'\n' | b'\r'),
        out,
    );
    out.push('"');
}

fn push_escaped(mut text: &str, is_special: impl Fn(u8) -> bool, out: &mut String) {
    while let Some(at) = text.bytes().position(&is_special) {
        out.push_str(&text[..at]);
        out.push_str(match text.as_bytes()[at] {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            b'\t' => "&#x9;",
            b'\n' => "&#xA;",
            _ => "&#xD;",
        });
        text = &text[at + 1..];
    }
    out.push_str(text);
}

/// The canonical form of self-contained XML content, or `None` if it is malformed.
pub fn canonical_fragment(text: &str) -> Option<String> {
    let mut out = String::new();
    match write_content(&mut Events::fragment(text), &mut out) {
        Ok(()) => Some(out),
        // Too large to judge is not malformed.
        Err(error) => error.is_limit.then(|| text.into()),
    }
}

/// Writes the content of the current element, and consumes its end tag.
pub fn write_content(events: &mut Events<'_>, out: &mut String) -> Result<(), XmlError> {
    let mut in_scope = HashMap::default();
    let mut open = Vec::new();
    while let Some(event) = events.next()? {
        match event {
            Event::Start(element) => open.push((
                element.name.as_written(),
                write_start(element, &mut in_scope, out),
            )),
            Event::End => {
                let Some((name, shadowed)) = open.pop() else {
                    break;
                };
                in_scope.extend(shadowed);
                out.extend(["</", &name, ">"]);
            }
            Event::Text(text) => push_text(&text, out),
            Event::Aside(text) => out.push_str(text),
        }
        if out.len() > crate::model::limits::TERM_BYTES {
            return Err(XmlError::limit(
                events.offset,
                "this XML literal is longer than the limit of 256 MiB",
            ));
        }
    }
    Ok(())
}

/// Declares just the namespaces that the tag uses, and returns the bindings that this hides.
fn write_start<'a>(
    mut element: Element<'a>,
    in_scope: &mut HashMap<&'a str, Rc<str>>,
    out: &mut String,
) -> Vec<(&'a str, Rc<str>)> {
    out.extend(["<", &element.name.as_written()]);
    element
        .attributes
        .sort_by(|(a, _), (b, _)| (&a.namespace, a.local).cmp(&(&b.namespace, b.local)));
    let attribute_names = element
        .attributes
        .iter()
        .map(|(name, _)| name)
        .filter(|name| !name.prefix.is_empty());
    let mut used: Vec<_> = attribute_names
        .chain([&element.name])
        .filter(|name| name.prefix != "xml")
        .collect();
    used.sort_by_key(|name| name.prefix);
    let mut shadowed = Vec::new();
    for name in used {
        let bound = in_scope.entry(name.prefix).or_insert_with(|| "".into());
        if *bound != name.namespace {
            shadowed.push((
                name.prefix,
                std::mem::replace(bound, name.namespace.clone()),
            ));
            let colon = if name.prefix.is_empty() { "" } else { ":" };
            push_attribute(
                &format!("xmlns{colon}{}", name.prefix),
                &name.namespace,
                out,
            );
        }
    }
    for (name, value) in &element.attributes {
        push_attribute(&name.as_written(), value, out);
    }
    out.push('>');
    shadowed
}
