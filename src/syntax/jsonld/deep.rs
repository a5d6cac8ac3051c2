//! Prepares a very deep document, so that oxjsonld reads it in linear time.
//!
//! Even in its streaming profile, oxjsonld holds an object back until it has seen its `@id`, and so
//! copies each event once for every object around it. That is avoided by giving every node an
//! `@id` before its first property: `{"p": 1}` becomes `{"@id":"_:node0:1","p": 1}`.

use super::survey::{KEYWORDS, for_each_event};
use crate::syntax::common::fault::Fault;
use json_event_parser::JsonEvent;

/// An object whose `}` has not yet come.
#[derive(Default)]
struct OpenObject {
    /// Where its first key that is no keyword starts.
    first_property: Option<usize>,
    has_id: bool,
    is_reverse_map: bool,
    is_in_context: bool,
    last_key: String,
}

impl OpenObject {
    /// An object that starts in the value of the last key.
    fn child(&self) -> Self {
        Self {
            is_in_context: self.is_in_context || self.last_key == "@context",
            is_reverse_map: self.last_key == "@reverse",
            ..Self::default()
        }
    }

    fn note_key(&mut self, key: &str, offset: usize) {
        self.has_id |= key == "@id";
        if !key.starts_with('@') {
            self.first_property.get_or_insert(offset);
        }
        self.last_key = key.into();
    }

    fn is_node_without_id(&self) -> bool {
        !self.has_id && !self.is_in_context && !self.is_reverse_map
    }

    /// Whether `value` makes an alias, a map or a JSON literal. With one of those, only the context
    /// could tell which objects are nodes.
    fn hides_nodes(&self, value: &str) -> bool {
        KEYWORDS.contains(&value) && (value == "@json" || self.last_key != "@type")
    }
}

/// `text` with a new blank node label for each node that has no `@id`. It keeps its lines.
pub fn with_every_id(text: &str) -> Result<String, Fault> {
    let offsets = missing_ids(text)?;
    let stem = unused_stem(text);
    let mut rewritten = String::new();
    let mut copied = 0;
    for offset in offsets {
        rewritten.push_str(&text[copied..offset]);
        rewritten.push_str(&format!("\"@id\":\"{stem}{offset}\","));
        copied = offset;
    }
    Ok(rewritten + &text[copied..])
}

/// The offsets at which an `@id` is to be put, in order.
fn missing_ids(text: &str) -> Result<Vec<usize>, Fault> {
    // The first entry stands for the document, and is never closed.
    let mut open = vec![OpenObject::default()];
    let mut offsets = Vec::new();
    for_each_event(text, |event, offset| {
        let Some(object) = open.last_mut() else {
            return Ok(());
        };
        match event {
            JsonEvent::StartObject => {
                let child = object.child();
                open.push(child);
            }
            JsonEvent::EndObject => {
                if object.is_node_without_id()
                    && let Some(first_property) = object.first_property
                {
                    offsets.push(first_property);
                }
                open.pop();
            }
            JsonEvent::ObjectKey(key) => object.note_key(&key, offset),
            JsonEvent::String(value) if object.hides_nodes(&value) => {
                return Err(Fault::limit(
                    offset,
                    format!("JSON-LD that nests this deep cannot use \"{value}\" as a value"),
                ));
            }
            _ => {}
        }
        Ok(())
    })?;
    offsets.sort_unstable();
    Ok(offsets)
}

/// A start for labels that `text` does not have.
fn unused_stem(text: &str) -> String {
    let mut number = 0_u64;
    loop {
        let stem = format!("_:node{number}:");
        if !text.contains(&stem) {
            return stem;
        }
        number += 1;
    }
}
