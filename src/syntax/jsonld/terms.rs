//! Checks and repairs the terms that oxjsonld gives in its lenient mode.

use crate::syntax::common::document::Document;
use crate::syntax::common::fault::{Fault, Locate};
use crate::syntax::common::iri::is_simple_url;
use crate::syntax::common::repair::{self, Repair};
use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Term, Triple};

/// The offset of a fault whose place is not known. It is past the end of any text.
pub const NOWHERE: usize = usize::MAX;

/// Only the first few faults are shown, and a search for each of many would be quadratic.
const MOST_SEARCHES: usize = 99;

pub struct TermChecker<'a, 'options> {
    pub document: &'a mut Document<'options>,
    text: &'a str,
    locate: Locate<'a>,
    searches_left: usize,
}

impl<'a, 'options> TermChecker<'a, 'options> {
    pub fn new(text: &'a str, document: &'a mut Document<'options>, locate: Locate<'a>) -> Self {
        Self {
            document,
            text,
            locate,
            searches_left: MOST_SEARCHES,
        }
    }

    pub fn warn_ignored(&mut self, key: &str, reason: &str) {
        let message = format!("the key `{key}` gives no triple: {reason}");
        let fault = Fault::new(self.find(key), message);
        self.document.warn_ignored(fault, self.locate);
    }

    /// `triple` with valid terms, or `None` if JSON-LD says that its key gives no triple.
    pub fn check(&mut self, triple: Triple) -> Result<Option<Triple>, Fault> {
        let key = triple.predicate.as_str();
        if key.starts_with("_:") {
            self.warn_ignored(key, "a blank node is no predicate");
            return Ok(None);
        }
        if is_unmapped(key) {
            return Ok(None);
        }
        let subject: NamedOrBlankNode = match triple.subject {
            NamedOrBlankNode::NamedNode(iri) => self.iri(iri)?.into(),
            blank => blank,
        };
        let object: Term = match triple.object {
            Term::NamedNode(iri) => self.iri(iri)?.into(),
            Term::Literal(literal) => self.literal(&literal)?.into(),
            other => other,
        };
        let predicate = self.iri(triple.predicate)?;
        Ok(Some(Triple::new(subject, predicate, object)))
    }

    fn iri(&mut self, iri: NamedNode) -> Result<NamedNode, Fault> {
        let original = iri.as_str();
        if is_simple_url(original) {
            return Ok(iri);
        }
        let repaired = repair::iri(original);
        if repaired.is_some() {
            self.permit(Repair::Iri, original)?;
        }
        NamedNode::new(repaired.as_deref().unwrap_or(original))
            .map_err(|error| Fault::new(self.find(original), format!("{iri}: {error}")))
    }

    fn literal(&mut self, literal: &Literal) -> Result<Literal, Fault> {
        let value = literal.value();
        match literal.language() {
            Some("") => Ok(Literal::new_simple_literal(value)),
            Some(tag) => self.tagged_literal(literal, tag),
            None if repair::needs_language_tag(literal.datatype().as_str()) => {
                self.permit(Repair::UntaggedLangString, value)?;
                Ok(Literal::new_simple_literal(value))
            }
            None => {
                let datatype = self.iri(literal.datatype().into_owned())?;
                Ok(Literal::new_typed_literal(value, datatype))
            }
        }
    }

    fn tagged_literal(&mut self, literal: &Literal, original_tag: &str) -> Result<Literal, Fault> {
        let repaired = repair::language_tag(original_tag);
        if repaired.is_some() {
            self.permit(Repair::LanguageTag, original_tag)?;
        }
        let value = literal.value();
        let tag = repaired.as_deref().unwrap_or(original_tag);
        let checked = match literal.direction() {
            Some(direction) => {
                Literal::new_directional_language_tagged_literal(value, tag, direction)
            }
            None => Literal::new_language_tagged_literal(value, tag),
        };
        checked.map_err(|error| {
            let message = format!("the language tag `{original_tag}`: {error}");
            Fault::new(self.find(original_tag), message)
        })
    }

    fn permit(&mut self, repair: Repair, original: &str) -> Result<(), Fault> {
        let offset = self.find(original);
        self.document
            .permit_repair(repair, offset, original, self.locate)
    }

    /// The parser gives no position with a triple, so a term is looked for by its text.
    fn find(&mut self, string: &str) -> usize {
        if self.searches_left == 0 {
            return NOWHERE;
        }
        self.searches_left -= 1;
        find_string(self.text, string)
    }
}

/// Where the JSON `text` first has `string` in quotes, or [`NOWHERE`].
pub fn find_string(text: &str, string: &str) -> usize {
    text.find(&format!("\"{string}\"")).unwrap_or(NOWHERE)
}

/// Whether `predicate` is still a key as it was written, because no context made an IRI of it.
pub fn is_unmapped(predicate: &str) -> bool {
    !predicate.contains(':')
}
