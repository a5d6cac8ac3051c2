//! oxjsonld holds an object back until it has seen its `@id`, and so copies each event once for
//! every object around it. In a very deep document, that is avoided by giving every node an `@id`.

use super::{KEYWORDS, events};
use crate::syntax::read::document::Fault;
use json_event_parser::JsonEvent;

#[derive(Default)]
struct Open {
    /// Where its first key that is no keyword starts.
    first_property: Option<usize>,
    has_id: bool,
    is_reverse_map: bool,
    is_in_context: bool,
    last_key: String,
}

/// `text` with a new blank node label for each node that has no `@id`. It keeps its lines.
pub fn with_every_id(text: &str) -> Result<String, Fault> {
    let (mut open, mut places) = (vec![Open::default()], Vec::new());
    events(text, |event, offset| {
        let Some(object) = open.last_mut() else {
            return Ok(());
        };
        match event {
            JsonEvent::StartObject => {
                let is_in_context = object.is_in_context || object.last_key == "@context";
                let is_reverse_map = object.last_key == "@reverse";
                open.push(Open {
                    is_in_context,
                    is_reverse_map,
                    ..Open::default()
                });
            }
            JsonEvent::EndObject => {
                let is_unnamed_node =
                    !(object.has_id || object.is_in_context || object.is_reverse_map);
                places.extend(object.first_property.filter(|_| is_unnamed_node));
                open.pop();
            }
            JsonEvent::ObjectKey(key) => {
                object.has_id |= key == "@id";
                object.first_property = object
                    .first_property
                    .or((!key.starts_with('@')).then_some(offset));
                object.last_key = key.into();
            }
            // With these, only the context could tell which objects are nodes.
            JsonEvent::String(word)
                if KEYWORDS.contains(&&*word)
                    && (word == "@json" || object.last_key != "@type") =>
            {
                return Err(Fault::limit(
                    offset,
                    format!("JSON-LD that nests this deep cannot use \"{word}\" as a value"),
                ));
            }
            _ => {}
        }
        Ok(())
    })?;
    places.sort_unstable();
    let (mut named, mut copied) = (String::new(), 0);
    let stem = (0_u64..)
        .map(|n| format!("_:node{n}:"))
        .find(|stem| !text.contains(stem))
        .unwrap_or_default();
    for place in places {
        named.extend([
            &text[std::mem::replace(&mut copied, place)..place],
            &format!("\"@id\":\"{stem}{place}\","),
        ]);
    }
    Ok(named + &text[copied..])
}
