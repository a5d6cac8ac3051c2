//! Exclusive XML Canonicalization with comments, which gives the form of an XML literal.
//!
//! Attributes are sorted and in double quotes, an empty element gets an end tag, and each character
//! has one spelling. A namespace is declared on the outermost elements that use it, wherever the
//! input declared it, so the result does not depend on the document around it. For example,
//! `<a xmlns:e='urn:e'><e:b d='2' c='1'/></a>` becomes
//! `<a><e:b xmlns:e="urn:e" c="1" d="2"></e:b></a>`.

use super::element::{Element, Name};
use super::error::XmlError;
use super::events::{Event, Events};
use super::namespaces::NamespaceScopes;
use crate::model::limits;

/// Appends character data, escaped.
pub fn push_text(text: &str, out: &mut String) {
    let is_special = |byte| matches!(byte, b'&' | b'<' | b'>' | b'\r');
    push_escaped(text, is_special, out);
}

/// Appends ` name="value"`, with the value escaped.
pub fn push_attribute(name: &str, value: &str, out: &mut String) {
    let is_special = |byte| matches!(byte, b'&' | b'<' | b'"' | b'\t' | b'\n' | b'\r');
    out.extend([" ", name, "=\""]);
    push_escaped(value, is_special, out);
    out.push('"');
}

fn push_escaped(mut text: &str, is_special: impl Fn(u8) -> bool, out: &mut String) {
    while let Some(at) = text.bytes().position(&is_special) {
        let reference = match text.as_bytes()[at] {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            b'\t' => "&#x9;",
            b'\n' => "&#xA;",
            // The carriage return is the only other byte that is ever special.
            _ => "&#xD;",
        };
        out.push_str(&text[..at]);
        out.push_str(reference);
        text = &text[at + 1..];
    }
    out.push_str(text);
}

/// The canonical form of self-contained XML content, or `None` if it is malformed.
pub fn canonical_fragment(text: &str) -> Option<String> {
    let mut out = String::new();
    match write_content(&mut Events::fragment(text), &mut out) {
        Ok(()) => Some(out),
        // Content that is too large to judge is not malformed, so it is left as it is.
        Err(error) if error.is_limit => Some(text.into()),
        Err(_) => None,
    }
}

/// Writes the content of the element that is open in `events`, and consumes its end tag.
pub fn write_content(events: &mut Events<'_>, out: &mut String) -> Result<(), XmlError> {
    let mut writer = CanonicalWriter {
        out,
        declared: NamespaceScopes::new(),
        open: Vec::new(),
    };
    while let Some(event) = events.next()? {
        match event {
            Event::Start(element) => writer.start_tag(element),
            Event::End => match writer.open.pop() {
                Some(tag) => writer.end_tag(tag),
                None => break,
            },
            Event::Text(text) => push_text(&text, writer.out),
            Event::Aside(text) => writer.out.push_str(text),
        }
        if writer.out.len() > limits::TERM_BYTES {
            let message = "this XML literal is longer than the limit of 256 MiB";
            return Err(XmlError::limit(events.offset, message));
        }
    }
    Ok(())
}

struct CanonicalWriter<'a, 'out> {
    out: &'out mut String,
    /// The namespaces that the output has declared, which may differ from those of the input.
    declared: NamespaceScopes<'a>,
    /// The start tags whose end tags are still to be written.
    open: Vec<WrittenTag<'a>>,
}

struct WrittenTag<'a> {
    name: String,
    declared_prefixes: Vec<&'a str>,
}

impl<'a> CanonicalWriter<'a, '_> {
    fn start_tag(&mut self, mut element: Element<'a>) {
        let attributes = &mut element.attributes;
        attributes.sort_by(|(a, _), (b, _)| (&a.namespace, a.local).cmp(&(&b.namespace, b.local)));

        let name = element.name.as_written();
        self.out.extend(["<", &name]);
        let declared_prefixes = self.declare_namespaces(&element);
        for (name, value) in &element.attributes {
            push_attribute(&name.as_written(), value, self.out);
        }
        self.out.push('>');
        self.open.push(WrittenTag {
            name,
            declared_prefixes,
        });
    }

    /// Declares the namespaces that `element` uses and the output lacks, and gives their prefixes.
    fn declare_namespaces(&mut self, element: &Element<'a>) -> Vec<&'a str> {
        let mut declared_prefixes = Vec::new();
        for name in names_that_need_a_declaration(element) {
            if self.declared.get(name.prefix).unwrap_or_default() == name.namespace {
                continue;
            }
            let attribute = match name.prefix {
                "" => "xmlns".into(),
                prefix => format!("xmlns:{prefix}"),
            };
            push_attribute(&attribute, &name.namespace, self.out);
            self.declared.declare(name.prefix, name.namespace.clone());
            declared_prefixes.push(name.prefix);
        }
        declared_prefixes
    }

    fn end_tag(&mut self, tag: WrittenTag<'a>) {
        self.out.extend(["</", &tag.name, ">"]);
        for prefix in tag.declared_prefixes {
            self.declared.end_declaration(prefix);
        }
    }
}

/// The names in a start tag whose meaning depends on a declaration, sorted by prefix.
fn names_that_need_a_declaration<'e, 'a>(element: &'e Element<'a>) -> Vec<&'e Name<'a>> {
    let mut names = vec![&element.name];
    for (name, _) in &element.attributes {
        // The default namespace does not apply to attributes.
        if !name.prefix.is_empty() {
            names.push(name);
        }
    }
    names.retain(|name| name.prefix != "xml");
    names.sort_by_key(|name| name.prefix);
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_namespace_is_declared_on_the_outermost_elements_that_use_it() {
        let text = "<a xmlns:e='urn:e'><e:b d='2' c='1'><e:f/></e:b><e:g/></a>";
        let expected = concat!(
            r#"<a><e:b xmlns:e="urn:e" c="1" d="2"><e:f></e:f></e:b>"#,
            r#"<e:g xmlns:e="urn:e"></e:g></a>"#,
        );
        assert_eq!(canonical_fragment(text).unwrap(), expected);
    }
}
