//! The datatypes whose values are trees.

use super::{Datatype, DatatypeSet};
use json_event_parser::{JsonEvent, SliceJsonParser};
use std::fmt::Write;

pub fn xml(text: &str, key: &mut String) -> Option<DatatypeSet> {
    key.push_str(&crate::model::xml::canonical_fragment(text)?);
    Some(Datatype::XmlLiteral.into())
}

/// Every text is HTML. Its value is the tree that a browser would build.
pub fn html(text: &str, key: &mut String) -> Option<DatatypeSet> {
    // The parser takes quadratic time on deep nesting, so a very large tree is compared as text.
    if text.matches('<').count() > crate::model::limits::NESTING {
        key.extend(["text:", text]);
        return Some(Datatype::Html.into());
    }
    for node in scraper::Html::parse_fragment(text)
        .tree
        .root()
        .descendants()
    {
        write!(key, "{}", node.children().count()).ok()?;
        match node.value().as_element() {
            Some(element) => {
                let mut attributes: Vec<_> = element.attrs().collect();
                attributes.sort_unstable();
                write!(key, "<{:?} {attributes:?}>", element.name).ok()?;
            }
            None => write!(key, "{:?}", node.value()).ok()?,
        }
    }
    Some(Datatype::Html.into())
}

/// Numbers are doubles, and an object's members have distinct names and no order.
pub fn json(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let mut parser = SliceJsonParser::new(text.as_bytes());
    // The keys of the items so far in each open array or object.
    let mut open = vec![Vec::<String>::new()];
    loop {
        let item = match parser.parse_next().ok()? {
            JsonEvent::StartArray | JsonEvent::StartObject => {
                // Too deep to judge is not ill-typed, so it is compared as text.
                if open.len() > crate::model::limits::NESTING {
                    key.extend(["text:", text]);
                    return Some(Datatype::Json.into());
                }
                open.push(Vec::new());
                continue;
            }
            JsonEvent::EndArray => format!("[{}]", open.pop()?.join(",")),
            JsonEvent::EndObject => {
                let items = open.pop()?;
                let mut members: Vec<_> = items.chunks(2).collect();
                members.sort_unstable();
                if members.windows(2).any(|pair| pair[0][0] == pair[1][0]) {
                    return None;
                }
                format!(
                    "{{{}}}",
                    members
                        .iter()
                        .map(|member| member.join(":"))
                        .collect::<Vec<_>>()
                        .join(",")
                )
            }
            JsonEvent::String(text) | JsonEvent::ObjectKey(text) => format!("{text:?}"),
            JsonEvent::Number(text) => format!("{:e}", text.parse::<f64>().ok()?),
            JsonEvent::Boolean(value) => value.to_string(),
            JsonEvent::Null => "null".into(),
            JsonEvent::Eof => break,
        };
        open.last_mut()?.push(item);
    }
    key.push_str(open.first()?.first()?);
    Some(Datatype::Json.into())
}
