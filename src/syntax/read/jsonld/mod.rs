//! JSON-LD, through oxjsonld. Its lenient mode is used because the other drops bad terms in silence.

mod deep;

use super::batch::Unlabelled;
use super::document::{Fault, Locate};
use super::repair::{self, Repair};
use super::{Batch, Document, Sink};
use crate::model::error::{Place, Result};
use crate::model::limits;
use foldhash::HashSet;
use json_event_parser::{JsonEvent, LowLevelJsonParser};
use oxjsonld::{JsonLdErrorCode, JsonLdParser, JsonLdProfile, JsonLdSyntaxError};
use oxrdf::{BlankNode, Literal, NamedNode, NamedOrBlankNode, Term, Triple};
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

pub fn parse(text: &str, document: &mut Document<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let located = |fault| document.error(fault, &|offset| Some(Place::at(text, offset, 1)));
    let survey = survey(text).map_err(located)?;
    if survey.has_keys && !survey.has_linked_data {
        return Err(document.unreadable(
            "this is plain JSON, not JSON-LD. Give it an @context that maps its keys to IRIs",
        ));
    }
    let named = survey
        .is_too_deep_to_buffer()
        .then(|| deep::with_every_id(text))
        .transpose()
        .map_err(located)?;
    let text = named.as_deref().unwrap_or(text);
    // The parser gives no position with a triple, so a term is looked for by its text.
    let locate = |offset| (offset < text.len()).then(|| Place::at(text, offset, 1));
    let mut checker = Checker {
        text,
        document,
        locate: &locate,
        searches_left: 100,
    };
    let mut expanded = expand(text, &survey, checker.document)?;
    let unmapped: BTreeSet<_> = expanded
        .iter()
        .flatten()
        .map(|triple| triple.predicate.as_str())
        .filter(|key| !key.contains(':'))
        .collect();
    if !unmapped.is_empty() {
        unmapped
            .iter()
            .for_each(|key| checker.ignore(key, "the @context maps it to no IRI"));
        // The lenient mode keeps what stands under such a key, unless a context maps it to null.
        let context: serde_json::Map<_, _> = unmapped
            .iter()
            .filter(|key| !key.is_empty() && !key.contains('/'))
            .map(|&key| (key.into(), serde_json::Value::Null))
            .collect();
        let wrapped = format!(
            "{{\"@context\":{},\"@graph\":{text}}}",
            serde_json::Value::from(context)
        );
        expanded = expand(&wrapped, &survey, checker.document)?;
    }
    survey
        .false_keywords
        .iter()
        .for_each(|key| checker.ignore(key, "it looks like a keyword, and is none"));
    let (mut batch, mut unlabelled) = (Batch::default(), Unlabelled::default());
    for triple in expanded {
        let triple = triple
            .map_err(|failure| survey.fault(failure))
            .and_then(|triple| checker.triple(triple));
        match triple {
            Ok(Some(triple)) => batch.push_parsed(&triple, 0, &mut unlabelled, |label| {
                survey.labels.contains(label)
            }),
            Ok(None) => {}
            Err(fault) => checker.document.reject(fault, &locate)?,
        }
        if batch.triples.len() >= Batch::FULL {
            sink(&batch)?;
            batch.clear();
        }
    }
    sink(&batch)
}

/// The triples and the errors, in order. A remote context ends it all, since any triple may need it.
fn expand(
    text: &str,
    survey: &Survey,
    document: &mut Document<'_>,
) -> Result<Vec<Result<Triple, JsonLdSyntaxError>>> {
    let profile = if survey.is_too_deep_to_buffer() {
        JsonLdProfile::Streaming
    } else {
        JsonLdProfile::Expanded
    };
    let parser = JsonLdParser::new()
        .lenient()
        .with_profile(profile)
        .with_base_iri(document.base.as_str());
    let remote = Arc::new(OnceLock::<String>::new());
    let asked_for = remote.clone();
    let mut parser = parser
        .map_err(|error| document.unreadable(error.to_string()))?
        .for_slice(text)
        .with_load_document_callback(move |url, _| {
            let _ = asked_for.set(url.into());
            Err("not fetched".into())
        });
    let mut expanded = Vec::new();
    while let Some(quad) = parser.next() {
        if let Some(url) = remote.get() {
            let fault = Fault::new(0, format!("the remote context {url} is never fetched"))
                .with_help("download it, and put its content in place of the URL");
            return Err(document.error(fault, &|_| {
                text.find(&format!("\"{url}\""))
                    .map(|offset| Place::at(text, offset, 1))
            }));
        }
        if expanded.is_empty() {
            let prefixes: BTreeSet<_> = parser.prefixes().collect();
            prefixes
                .into_iter()
                .for_each(|(name, namespace)| document.prefixes.declare(name, namespace));
        }
        expanded.push(quad.map(Triple::from));
    }
    Ok(expanded)
}

#[rustfmt::skip]
const KEYWORDS: [&str; 23] = [
    "@base", "@container", "@context", "@direction", "@graph", "@id", "@import", "@included", "@index", "@json", "@language", "@list",
    "@nest", "@none", "@prefix", "@propagate", "@protected", "@reverse", "@set", "@type", "@value", "@version", "@vocab",
];

#[derive(Default)]
struct Survey {
    /// The blank node labels that N-Triples can write.
    labels: HashSet<String>,
    /// Keys such as `@Type`, which JSON-LD passes over.
    false_keywords: BTreeSet<String>,
    has_keys: bool,
    has_linked_data: bool,
    events: usize,
    /// The sum of the depths of all events.
    depths: usize,
}

impl Survey {
    /// The parser tells no position.
    fn fault(&self, error: JsonLdSyntaxError) -> Fault {
        match error.code() {
            Some(JsonLdErrorCode::InvalidStreamingKeyOrder) if self.is_too_deep_to_buffer() => {
                Fault::limit(usize::MAX, error.to_string())
                    .with_help("in JSON-LD that nests this deep, put @context first in each object, and then @type")
            }
            _ => Fault::new(usize::MAX, error.to_string()),
        }
    }

    /// To take keys in any order, oxjsonld copies each event once for every object around it.
    fn is_too_deep_to_buffer(&self) -> bool {
        self.depths > (1 << 22).max(64 * self.events)
    }
}

/// Shows `visit` each event, with where it starts.
fn events(
    text: &str,
    mut visit: impl FnMut(JsonEvent<'_>, usize) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let (mut parser, mut at) = (LowLevelJsonParser::new(), 0);
    loop {
        let step = parser.parse_next(&text.as_bytes()[at..], true);
        let start = at
            + text.as_bytes()[at..]
                .iter()
                .take_while(|b| b" \t\r\n:,".contains(b))
                .count();
        at += step.consumed_bytes;
        let Some(event) = step.event else { continue };
        match event
            .map_err(|error| Fault::new(error.location().start.offset as usize, error.message()))?
        {
            JsonEvent::Eof => return Ok(()),
            event => visit(event, start)?,
        }
    }
}

/// Checks the JSON and the limits, and notes what the parser does not tell.
fn survey(text: &str) -> Result<Survey, Fault> {
    let (mut survey, mut depth) = (Survey::default(), 0_usize);
    events(text, |event, start| {
        match &event {
            JsonEvent::StartArray | JsonEvent::StartObject => depth += 1,
            JsonEvent::EndArray | JsonEvent::EndObject => depth = depth.saturating_sub(1),
            JsonEvent::String(string) | JsonEvent::ObjectKey(string) => {
                if string.len() > limits::TERM_BYTES {
                    return Err(Fault::limit(
                        start,
                        "this string is longer than the limit of 256 MiB",
                    ));
                }
                let label = string
                    .strip_prefix("_:")
                    .filter(|label| !label.contains(':') && BlankNode::new(*label).is_ok());
                survey.labels.extend(label.map(String::from));
            }
            _ => {}
        }
        (survey.events, survey.depths) = (survey.events + 1, survey.depths + depth);
        if depth > limits::NESTING {
            return Err(Fault::limit(
                start,
                "objects and arrays nest deeper than the limit of 10,000",
            ));
        }
        if let JsonEvent::ObjectKey(key) = event {
            survey.has_keys = true;
            survey.has_linked_data |= key.starts_with('@') || key.contains(':');
            let is_word = key
                .strip_prefix('@')
                .is_some_and(|word| word.bytes().all(|b| b.is_ascii_alphabetic()));
            survey
                .false_keywords
                .extend((is_word && !KEYWORDS.contains(&&*key)).then(|| key.into()));
        }
        Ok(())
    })?;
    Ok(survey)
}

struct Checker<'a, 'options> {
    text: &'a str,
    document: &'a mut Document<'options>,
    locate: Locate<'a>,
    /// Only the first few faults are shown, and a search for each of many would be quadratic.
    searches_left: usize,
}

impl Checker<'_, '_> {
    fn ignore(&mut self, key: &str, reason: &str) {
        let fault = Fault::new(
            self.find(key),
            format!("the key `{key}` gives no triple: {reason}"),
        );
        self.document.ignored(fault, self.locate);
    }

    fn triple(&mut self, triple: Triple) -> Result<Option<Triple>, Fault> {
        let key = triple.predicate.as_str();
        if key.starts_with("_:") {
            self.ignore(key, "a blank node is no predicate");
        }
        if !key.contains(':') || key.starts_with("_:") {
            return Ok(None);
        }
        let subject: NamedOrBlankNode = match triple.subject {
            NamedOrBlankNode::NamedNode(iri) => self.iri(iri)?.into(),
            blank => blank,
        };
        let object: Term = match triple.object {
            Term::NamedNode(iri) => self.iri(iri)?.into(),
            Term::Literal(literal) => self.literal(literal)?.into(),
            other => other,
        };
        Ok(Some(Triple::new(
            subject,
            self.iri(triple.predicate)?,
            object,
        )))
    }

    fn iri(&mut self, iri: NamedNode) -> Result<NamedNode, Fault> {
        if super::text::is_plain_iri(iri.as_str()) {
            return Ok(iri);
        }
        let repaired = self.mend(Repair::Iri, iri.as_str(), repair::iri(iri.as_str()))?;
        NamedNode::new(repaired)
            .map_err(|error| Fault::new(self.find(iri.as_str()), format!("{iri}: {error}")))
    }

    fn literal(&mut self, literal: Literal) -> Result<Literal, Fault> {
        let (value, datatype) = (literal.value(), literal.datatype());
        let Some(tag) = literal.language() else {
            if repair::needs_language_tag(datatype.as_str()) {
                self.mend(Repair::UntaggedLangString, value, Some(String::new()))?;
                return Ok(Literal::new_simple_literal(value));
            }
            return Ok(Literal::new_typed_literal(
                value,
                self.iri(datatype.into_owned())?,
            ));
        };
        let repaired = self.mend(Repair::LanguageTag, tag, repair::language_tag(tag))?;
        match literal.direction() {
            _ if tag.is_empty() => Ok(Literal::new_simple_literal(value)),
            Some(direction) => {
                Literal::new_directional_language_tagged_literal(value, repaired, direction)
            }
            None => Literal::new_language_tagged_literal(value, repaired),
        }
        .map_err(|error| Fault::new(self.find(tag), format!("the language tag `{tag}`: {error}")))
    }

    fn mend(
        &mut self,
        repair: Repair,
        original: &str,
        repaired: Option<String>,
    ) -> Result<String, Fault> {
        let offset = if repaired.is_some() {
            self.find(original)
        } else {
            0
        };
        self.document
            .mend(repair, (original, repaired), offset, self.locate)
    }

    /// Where the file first has `string`, or an offset past its end.
    fn find(&mut self, string: &str) -> usize {
        self.searches_left = self.searches_left.saturating_sub(1);
        (self.searches_left > 0)
            .then(|| self.text.find(&format!("\"{string}\"")))
            .flatten()
            .unwrap_or(usize::MAX)
    }
}
