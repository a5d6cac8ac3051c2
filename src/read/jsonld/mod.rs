//! JSON-LD, through oxjsonld. Its lenient mode is used because the other drops bad terms in silence.

mod deep;

use super::batch::Unlabelled;
use super::document::{Fault, Locate};
use super::repair::{self, Repair};
use super::{Batch, Document, Sink};
use crate::error::{Place, Result};
use crate::limits;
use foldhash::HashSet;
use json_event_parser::{JsonEvent, LowLevelJsonParser};
use oxjsonld::{JsonLdErrorCode, JsonLdParser, JsonLdProfile};
use oxrdf::{BlankNode, Literal, NamedNode, NamedOrBlankNode, Term, Triple};

pub fn parse(text: &str, document: &mut Document<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let located = |fault| document.error(fault, &|offset| Some(Place::at(text, offset, 1)));
    let survey = survey(text).map_err(located)?;
    let named = survey.is_too_deep_to_buffer().then(|| deep::with_every_id(text)).transpose().map_err(located)?;
    let text = named.as_deref().unwrap_or(text);
    // The parser gives no position with a triple, so a term is looked for by its text.
    let locate = |offset| (offset < text.len()).then(|| Place::at(text, offset, 1));
    let profile = if survey.is_too_deep_to_buffer() { JsonLdProfile::Streaming } else { JsonLdProfile::Expanded };
    let parser = JsonLdParser::new().lenient().with_profile(profile).with_base_iri(document.base.as_str());
    let mut parser = parser.map_err(|error| document.unreadable(error.to_string()))?.for_slice(text);
    let (mut batch, mut unlabelled, mut is_empty) = (Batch::default(), Unlabelled::default(), true);
    let mut checker = Checker { text, document, locate: &locate, ignored: HashSet::default(), searches_left: 100 };
    while let Some(quad) = parser.next() {
        let quad = quad.map_err(|error| {
            let offset = error.location().map_or(usize::MAX, |location| location.start.offset as usize);
            let fault = match (error.code(), &survey.remote_context) {
                (
                    Some(JsonLdErrorCode::LoadingRemoteContextFailed | JsonLdErrorCode::LoadingDocumentFailed),
                    Some((offset, url)),
                ) => Fault::new(*offset, format!("the remote context {url} is never fetched"))
                    .with_help("download it, and put its content in place of the URL"),
                (Some(JsonLdErrorCode::InvalidStreamingKeyOrder), _) if survey.is_too_deep_to_buffer() => {
                    Fault::limit(offset, "JSON-LD that nests this deep must have its keys in streaming order")
                        .with_help("in each object, put @context first, then @type, then @id")
                }
                _ => Fault::new(offset, error.to_string()),
            };
            checker.document.error(fault, &locate)
        })?;
        if std::mem::take(&mut is_empty) {
            let mut prefixes: Vec<_> = parser.prefixes().collect();
            prefixes.sort_unstable();
            prefixes.into_iter().for_each(|(name, namespace)| checker.document.prefixes.declare(name, namespace));
        }
        match checker.triple(quad.into()) {
            Ok(Some(triple)) => batch.push_parsed(&triple, 0, &mut unlabelled, |label| survey.labels.contains(label)),
            Ok(None) => {}
            Err(fault) => checker.document.reject(fault, &locate)?,
        }
        if batch.triples.len() >= Batch::FULL {
            sink(&batch)?;
            batch.clear();
        }
    }
    if survey.has_keys && !survey.has_linked_data {
        return Err(
            document.unreadable("this is plain JSON, not JSON-LD. Give it an @context that maps its keys to IRIs")
        );
    }
    sink(&batch)
}

#[derive(Default)]
struct Survey {
    /// The blank node labels that N-Triples can write.
    labels: HashSet<String>,
    remote_context: Option<(usize, String)>,
    has_keys: bool,
    has_linked_data: bool,
    events: usize,
    /// The sum of the depths of all events.
    depths: usize,
}

impl Survey {
    /// To take keys in any order, oxjsonld copies each event once for every object around it.
    fn is_too_deep_to_buffer(&self) -> bool {
        self.depths > (1 << 22).max(64 * self.events)
    }
}

/// Shows `visit` each event, with where it starts.
fn events(text: &str, mut visit: impl FnMut(JsonEvent<'_>, usize) -> Result<(), Fault>) -> Result<(), Fault> {
    let (mut parser, mut at) = (LowLevelJsonParser::new(), 0);
    loop {
        let step = parser.parse_next(&text.as_bytes()[at..], true);
        let start = at + text.as_bytes()[at..].iter().take_while(|b| b" \t\r\n:,".contains(b)).count();
        at += step.consumed_bytes;
        let Some(event) = step.event else { continue };
        match event.map_err(|error| Fault::new(error.location().start.offset as usize, error.message()))? {
            JsonEvent::Eof => return Ok(()),
            event => visit(event, start)?,
        }
    }
}

/// Checks the JSON and the limits, and notes what the parser does not tell.
fn survey(text: &str) -> Result<Survey, Fault> {
    let (mut survey, mut depth, mut is_in_context) = (Survey::default(), 0_usize, false);
    events(text, |event, start| {
        match &event {
            JsonEvent::StartArray | JsonEvent::StartObject => depth += 1,
            JsonEvent::EndArray | JsonEvent::EndObject => depth = depth.saturating_sub(1),
            JsonEvent::String(string) | JsonEvent::ObjectKey(string) => {
                if string.len() > limits::TERM_BYTES {
                    return Err(Fault::limit(start, "this string is longer than the limit of 256 MiB"));
                }
                let label =
                    string.strip_prefix("_:").filter(|label| !label.contains(':') && BlankNode::new(*label).is_ok());
                survey.labels.extend(label.map(String::from));
            }
            _ => {}
        }
        (survey.events, survey.depths) = (survey.events + 1, survey.depths + depth);
        if depth > limits::NESTING {
            return Err(Fault::limit(start, "objects and arrays nest deeper than the limit of 10,000"));
        }
        match event {
            JsonEvent::ObjectKey(key) => {
                is_in_context = key == "@context" || key == "@import";
                survey.has_keys = true;
                survey.has_linked_data |= key.starts_with('@') || key.contains(':');
            }
            JsonEvent::String(url) if is_in_context => _ = survey.remote_context.get_or_insert((start, url.into())),
            _ => {}
        }
        Ok(())
    })?;
    Ok(survey)
}

struct Checker<'a, 'options> {
    text: &'a str,
    document: &'a mut Document<'options>,
    locate: Locate<'a>,
    ignored: HashSet<String>,
    /// Only the first few faults are shown, and a search for each of many would be quadratic.
    searches_left: usize,
}

impl Checker<'_, '_> {
    fn triple(&mut self, triple: Triple) -> Result<Option<Triple>, Fault> {
        let key = triple.predicate.as_str();
        if !key.contains(':') || key.starts_with("_:") {
            if self.ignored.insert(key.into()) {
                let fault = Fault::new(
                    self.find(key),
                    format!("the key `{key}` gives no triple: the @context maps it to no IRI"),
                );
                self.document.ignored(fault, self.locate);
            }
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
        Ok(Some(Triple::new(subject, self.iri(triple.predicate)?, object)))
    }

    fn iri(&mut self, iri: NamedNode) -> Result<NamedNode, Fault> {
        if super::text::is_plain_iri(iri.as_str()) {
            return Ok(iri);
        }
        let repaired = self.mend(Repair::Iri, iri.as_str(), repair::iri(iri.as_str()))?;
        NamedNode::new(repaired).map_err(|error| Fault::new(self.find(iri.as_str()), format!("{iri}: {error}")))
    }

    fn literal(&mut self, literal: Literal) -> Result<Literal, Fault> {
        let (value, datatype) = (literal.value(), literal.datatype());
        let Some(tag) = literal.language() else {
            if repair::needs_language_tag(datatype.as_str()) {
                self.mend(Repair::UntaggedLangString, value, Some(String::new()))?;
                return Ok(Literal::new_simple_literal(value));
            }
            return Ok(Literal::new_typed_literal(value, self.iri(datatype.into_owned())?));
        };
        let repaired = self.mend(Repair::LanguageTag, tag, repair::language_tag(tag))?;
        match literal.direction() {
            _ if tag.is_empty() => Ok(Literal::new_simple_literal(value)),
            Some(direction) => Literal::new_directional_language_tagged_literal(value, repaired, direction),
            None => Literal::new_language_tagged_literal(value, repaired),
        }
        .map_err(|error| Fault::new(self.find(tag), format!("the language tag `{tag}`: {error}")))
    }

    fn mend(&mut self, repair: Repair, original: &str, repaired: Option<String>) -> Result<String, Fault> {
        let offset = if repaired.is_some() { self.find(original) } else { 0 };
        self.document.mend(repair, (original, repaired), offset, self.locate)
    }

    /// Where the file first has `string`, or an offset past its end.
    fn find(&mut self, string: &str) -> usize {
        self.searches_left = self.searches_left.saturating_sub(1);
        (self.searches_left > 0).then(|| self.text.find(&format!("\"{string}\""))).flatten().unwrap_or(usize::MAX)
    }
}
