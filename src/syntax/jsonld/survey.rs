//! A first pass over the JSON. It checks the syntax and the limits, and notes what oxjsonld would
//! not tell.

use crate::model::limits::{NESTING, TERM_BYTES};
use crate::syntax::common::fault::Fault;
use foldhash::HashSet;
use json_event_parser::{JsonEvent, LowLevelJsonParser};
use oxrdf::BlankNode;
use std::collections::BTreeSet;

#[rustfmt::skip]
pub const KEYWORDS: [&str; 23] = [
    "@base", "@container", "@context", "@direction", "@graph", "@id", "@import", "@included",
    "@index", "@json", "@language", "@list", "@nest", "@none", "@prefix", "@propagate",
    "@protected", "@reverse", "@set", "@type", "@value", "@version", "@vocab",
];

/// oxjsonld may always copy this many events.
const FREE_COPIES: usize = 1 << 22;

/// Beyond those, it may copy each event this many times on average.
const COPIES_PER_EVENT: usize = 64;

#[derive(Default)]
pub struct JsonSurvey {
    /// The blank node labels that N-Triples can write, without `_:`.
    pub labels: HashSet<String>,
    /// Keys such as `@Type`, which JSON-LD passes over.
    pub false_keywords: BTreeSet<String>,
    has_keys: bool,
    /// Whether any key could be a keyword or an IRI.
    has_linked_data: bool,
    event_count: usize,
    /// The sum of the depths of all events.
    total_depth: usize,
}

impl JsonSurvey {
    pub fn of(text: &str) -> Result<Self, Fault> {
        let mut survey = Self::default();
        let mut depth = 0_usize;
        for_each_event(text, |event, offset| {
            match &event {
                JsonEvent::StartArray | JsonEvent::StartObject => depth += 1,
                JsonEvent::EndArray | JsonEvent::EndObject => depth = depth.saturating_sub(1),
                JsonEvent::String(string) => survey.note_string(string, offset)?,
                JsonEvent::ObjectKey(key) => {
                    survey.note_string(key, offset)?;
                    survey.note_key(key);
                }
                _ => {}
            }
            if depth > NESTING {
                let message = "objects and arrays nest deeper than the limit of 10,000";
                return Err(Fault::limit(offset, message));
            }
            survey.event_count += 1;
            survey.total_depth += depth;
            Ok(())
        })?;
        Ok(survey)
    }

    /// Whether the document has keys, and none that could mean anything in JSON-LD.
    pub fn is_only_json(&self) -> bool {
        self.has_keys && !self.has_linked_data
    }

    /// To take keys in any order, oxjsonld copies each event once for every object around it. This
    /// says whether that would take too long.
    pub fn is_too_deep_to_buffer(&self) -> bool {
        self.total_depth > FREE_COPIES.max(COPIES_PER_EVENT * self.event_count)
    }

    fn note_string(&mut self, string: &str, offset: usize) -> Result<(), Fault> {
        if string.len() > TERM_BYTES {
            let message = "this string is longer than the limit of 256 MiB";
            return Err(Fault::limit(offset, message));
        }
        if let Some(label) = string.strip_prefix("_:")
            && !label.contains(':')
            && BlankNode::new(label).is_ok()
        {
            self.labels.insert(label.into());
        }
        Ok(())
    }

    fn note_key(&mut self, key: &str) {
        self.has_keys = true;
        self.has_linked_data |= key.starts_with('@') || key.contains(':');
        if let Some(word) = key.strip_prefix('@')
            && word.bytes().all(|byte| byte.is_ascii_alphabetic())
            && !KEYWORDS.contains(&key)
        {
            self.false_keywords.insert(key.into());
        }
    }
}

/// Shows `visit` each event of the JSON `text`, with the offset at which it starts.
pub fn for_each_event(
    text: &str,
    mut visit: impl FnMut(JsonEvent<'_>, usize) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut parser = LowLevelJsonParser::new();
    let has_whole_text = true;
    let mut at = 0;
    loop {
        let rest = &text.as_bytes()[at..];
        let separators = rest.iter().take_while(|byte| b" \t\r\n:,".contains(byte));
        let start = at + separators.count();
        let step = parser.parse_next(rest, has_whole_text);
        at += step.consumed_bytes;
        match step.event {
            None => {}
            Some(Ok(JsonEvent::Eof)) => return Ok(()),
            Some(Ok(event)) => visit(event, start)?,
            Some(Err(error)) => {
                let offset = error.location().start.offset as usize;
                return Err(Fault::new(offset, error.message()));
            }
        }
    }
}
