//! Reads JSON-LD. oxjsonld runs in its lenient mode, because the other drops bad terms in silence.

use super::deep::with_every_id;
use super::survey::JsonSurvey;
use super::terms::{NOWHERE, TermChecker, find_string, is_unmapped};
use crate::model::error::{Cause, Error, Location, Place, Result, UnresolvedUrl, UrlKind};
use crate::syntax::common::batch::{AnonymousNodes, Batch, BatchSink};
use crate::syntax::common::document::Document;
use crate::syntax::common::fault::Fault;
use oxjsonld::{JsonLdErrorCode, JsonLdParser, JsonLdProfile, JsonLdSyntaxError};
use oxrdf::Triple;
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

/// oxjsonld does not tell on which line a triple stands.
const UNKNOWN_LINE: u64 = 0;

/// The triples and the faults of a document, in order. The terms are not yet checked.
type ExpandedJsonLd = Vec<Result<Triple, Fault>>;

/// Reads the document `text` into `sink`.
pub fn read(text: &str, document: &mut Document<'_>, sink: &mut BatchSink<'_>) -> Result<()> {
    let fail = |fault| document.error(fault, &|offset| Some(Place::at(text, offset, 1)));
    let survey = JsonSurvey::of(text).map_err(fail)?;
    if survey.is_only_json() {
        return Err(document.unreadable(
            "this is plain JSON, not JSON-LD. Give it an @context that maps its keys to IRIs",
        ));
    }
    let text = if survey.is_too_deep_to_buffer() {
        Cow::Owned(with_every_id(text).map_err(fail)?)
    } else {
        Cow::Borrowed(text)
    };
    let locate = |offset| place_in(&text, offset);
    let mut checker = TermChecker::new(&text, document, &locate);
    let expanded = expand_mapped_keys(&text, &survey, &mut checker)?;
    for key in &survey.false_keywords {
        checker.warn_ignored(key, "it looks like a keyword, and is none");
    }

    let mut batch = Batch::default();
    let mut anonymous = AnonymousNodes::default();
    let is_in_document = |label: &str| survey.labels.contains(label);
    for triple in expanded {
        match triple.and_then(|triple| checker.check(triple)) {
            Ok(Some(triple)) => {
                batch.push_oxrdf(&triple, UNKNOWN_LINE, &mut anonymous, is_in_document)
            }
            Ok(None) => {}
            Err(fault) => checker.document.skip_or_fail(fault, &locate)?,
        }
        batch.flush_if_full(sink)?;
    }
    sink(&batch)
}

/// Expands `text`, and warns of each key that maps to no IRI.
///
/// JSON-LD drops all that stands under such a key, but the lenient mode keeps it. So if there is
/// one, the text is expanded again inside a context that maps those keys to null.
fn expand_mapped_keys(
    text: &str,
    survey: &JsonSurvey,
    checker: &mut TermChecker<'_, '_>,
) -> Result<ExpandedJsonLd> {
    let expanded = expand(text, survey, checker.document)?;
    let predicates = expanded
        .iter()
        .flatten()
        .map(|triple| triple.predicate.as_str());
    let unmapped: BTreeSet<_> = predicates.filter(|key| is_unmapped(key)).collect();
    if unmapped.is_empty() {
        return Ok(expanded);
    }
    let mut context = serde_json::Map::new();
    for key in unmapped {
        checker.warn_ignored(key, "the @context maps it to no IRI");
        let can_be_defined = !key.is_empty() && !key.contains('/');
        if can_be_defined {
            context.insert(key.into(), serde_json::Value::Null);
        }
    }
    let context = serde_json::Value::from(context);
    let wrapped = format!("{{\"@context\":{context},\"@graph\":{text}}}");
    expand(&wrapped, survey, checker.document)
}

/// Runs oxjsonld. A remote context is an error that cannot be skipped, as any triple may need it.
fn expand(text: &str, survey: &JsonSurvey, document: &mut Document<'_>) -> Result<ExpandedJsonLd> {
    let profile = if survey.is_too_deep_to_buffer() {
        JsonLdProfile::Streaming
    } else {
        JsonLdProfile::Expanded
    };
    let remote_url = Arc::new(OnceLock::<String>::new());
    let asked_for = remote_url.clone();
    let mut parser = JsonLdParser::new()
        .lenient()
        .with_profile(profile)
        .with_base_iri(document.base.as_str())
        .map_err(|error| document.unreadable(error.to_string()))?
        .for_slice(text)
        .with_load_document_callback(move |url, _| {
            asked_for.get_or_init(|| url.into());
            Err("not fetched".into())
        });
    let mut expanded = Vec::new();
    while let Some(quad) = parser.next() {
        if let Some(url) = remote_url.get() {
            return Err(remote_context_error(url, text, document));
        }
        // The parser knows the prefixes only while it is inside their context.
        if expanded.is_empty() {
            let sorted_prefixes: BTreeSet<_> = parser.prefixes().collect();
            for (prefix, namespace) in sorted_prefixes {
                document.prefixes.declare(prefix, namespace);
            }
        }
        expanded.push(match quad {
            Ok(quad) => Ok(quad.into()),
            Err(error) => Err(syntax_fault(&error, survey)),
        });
    }
    Ok(expanded)
}

fn remote_context_error(url: &str, text: &str, document: &Document<'_>) -> Error {
    let line = place_in(text, find_string(text, url)).map(|place| place.line);
    let location = Location::new(&document.name, line);
    let url = UnresolvedUrl::new(url.into(), UrlKind::Context, location);
    Cause::Unresolved {
        urls: vec![url],
        catalog_faults: Vec::new(),
    }
    .into()
}

fn syntax_fault(error: &JsonLdSyntaxError, survey: &JsonSurvey) -> Fault {
    match error.code() {
        // The order of keys matters only because we chose the streaming profile.
        Some(JsonLdErrorCode::InvalidStreamingKeyOrder) if survey.is_too_deep_to_buffer() => {
            let help = "in JSON-LD that nests this deep, \
                        put @context first in each object, and then @type";
            Fault::limit(NOWHERE, error.to_string()).with_help(help)
        }
        _ => Fault::new(NOWHERE, error.to_string()),
    }
}

fn place_in(text: &str, offset: usize) -> Option<Place> {
    if offset == NOWHERE {
        return None;
    }
    Some(Place::at(text, offset, 1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::common::options::ReadOptions;
    use crate::syntax::common::testing::{Reading, run_reader};

    fn read_json(text: &str) -> Result<Reading> {
        run_reader(ReadOptions::default(), |document, sink| {
            read(text, document, sink)
        })
    }

    #[test]
    fn a_context_maps_keys_to_iris() {
        let reading = read_json(r#"{"@context": {"name": "x:name"}, "@id": "s", "name": "Ann"}"#);
        assert_eq!(reading.unwrap().triples, ["<x:/s> <x:name> \"Ann\""]);
    }

    #[test]
    fn an_unmapped_key_is_dropped_with_all_under_it() {
        let reading = read_json(r#"{"@id": "s", "friend": {"x:name": "Bob"}}"#).unwrap();
        assert!(reading.triples.is_empty());
        assert_eq!(
            reading.warnings,
            ["test:1:14: the key `friend` gives no triple: the @context maps it to no IRI"]
        );
    }

    #[test]
    fn json_without_linked_data_is_refused() {
        let error = read_json(r#"{"name": "Ann"}"#).unwrap_err();
        assert!(error.to_string().contains("plain JSON"), "{error}");
    }
}
