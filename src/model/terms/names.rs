//! Terms as people write them, with prefixes.

use super::literal::{Literal, XSD_STRING};
use super::{Dictionary, Piece, TermId, Triple, vocab};
use crate::model::error::Printable;
use std::collections::{BTreeMap, BTreeSet};

const WELL_KNOWN: &[(&str, &str)] = &[
    ("rdf", vocab::RDF),
    ("rdfs", vocab::RDFS),
    ("owl", vocab::OWL),
    ("xsd", vocab::XSD),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcat", "http://www.w3.org/ns/dcat#"),
    ("dct", "http://purl.org/dc/terms/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("org", "http://www.w3.org/ns/org#"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("schema", "https://schema.org/"),
    ("sh", "http://www.w3.org/ns/shacl#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("vann", "http://purl.org/vocab/vann/"),
    ("vcard", "http://www.w3.org/2006/vcard/ns#"),
    ("void", "http://rdfs.org/ns/void#"),
];

/// The namespace that `prefix` usually stands for.
pub fn well_known_prefix(prefix: &str) -> Option<&'static str> {
    WELL_KNOWN
        .iter()
        .find(|(name, _)| *name == prefix)
        .map(|(_, namespace)| *namespace)
}

/// Prefixes for writing. The first declaration of a name, and of a namespace, wins.
#[derive(Clone, Debug, Default)]
pub struct Prefixes {
    by_namespace: BTreeMap<String, String>,
    names: BTreeSet<String>,
    lengths: BTreeSet<usize>,
}

impl Prefixes {
    pub fn declare(&mut self, name: &str, namespace: &str) {
        let is_name = name.is_empty()
            || (name.starts_with(|c: char| c.is_ascii_alphabetic()) && is_local_name(name));
        if is_name && !self.by_namespace.contains_key(namespace) && self.names.insert(name.into()) {
            self.by_namespace.insert(namespace.into(), name.into());
            self.lengths.insert(namespace.len());
        }
    }

    pub fn extend(&mut self, other: &Self) {
        other
            .iter()
            .for_each(|(name, namespace)| self.declare(name, namespace));
    }

    /// These, and rdf, rdfs, owl and xsd.
    pub fn with_standard(&self) -> Self {
        let mut all = self.clone();
        WELL_KNOWN[..4]
            .iter()
            .for_each(|(name, namespace)| all.declare(name, namespace));
        all
    }

    /// Each name with its namespace.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.by_namespace
            .iter()
            .map(|(namespace, name)| (name.as_str(), namespace.as_str()))
    }

    pub fn name_of(&self, namespace: &str) -> Option<&str> {
        self.by_namespace.get(namespace).map(String::as_str)
    }

    /// The prefix and the local name that spell `iri` in Turtle.
    pub fn shorten<'a>(&'a self, iri: &'a str) -> Option<(&'a str, &'a str)> {
        self.lengths.range(..=iri.len()).rev().find_map(|&len| {
            let (namespace, local) = iri.split_at_checked(len)?;
            Some((self.name_of(namespace)?, local)).filter(|_| is_local_name(local))
        })
    }
}

/// Whether Turtle takes `text` after a prefix without escapes.
fn is_local_name(text: &str) -> bool {
    let is_letter = |c| matches!(c, '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{3001}'..='\u{D7FF}');
    let is_part =
        |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.') || is_letter(c);
    !text.starts_with(['-', '.']) && !text.ends_with('.') && text.chars().all(is_part)
}

/// Shows terms on a terminal.
pub struct Names<'a> {
    pub terms: &'a Dictionary,
    prefixes: Prefixes,
}

impl<'a> Names<'a> {
    /// How many characters of a literal are shown.
    const LITERAL_CHARS: usize = 200;

    pub fn new(terms: &'a Dictionary, prefixes: &Prefixes) -> Self {
        Self {
            terms,
            prefixes: prefixes.with_standard(),
        }
    }

    pub fn term(&self, id: TermId) -> String {
        let mut text = String::new();
        self.terms.walk(id, |piece| match piece {
            Piece::Term(leaf) => text.push_str(&self.leaf(leaf)),
            Piece::Syntax(syntax) => text.push_str(syntax),
        });
        Printable(&text).to_string()
    }

    pub fn triple(&self, triple: Triple) -> String {
        let predicate = if triple.p == vocab::TYPE {
            "a".into()
        } else {
            self.term(triple.p)
        };
        format!(
            "{} {predicate} {}",
            self.term(triple.s),
            self.term(triple.o)
        )
    }

    fn leaf(&self, id: TermId) -> String {
        if let Some(iri) = self.terms.iri(id) {
            return self.iri(iri);
        }
        let text = self.terms.text(id);
        let Some(literal) = Literal::parse(text) else {
            return text.into();
        };
        let shown = match literal.escaped.char_indices().nth(Self::LITERAL_CHARS) {
            Some((cut, _)) => format!("{}…", &literal.escaped[..cut]),
            None => literal.escaped.into(),
        };
        if literal.language.is_some() || literal.datatype == XSD_STRING {
            format!("\"{shown}{}", &text[literal.escaped.len() + 1..])
        } else {
            format!("\"{shown}\"^^{}", self.iri(literal.datatype))
        }
    }

    pub fn iri(&self, iri: &str) -> String {
        self.prefixes.shorten(iri).map_or_else(
            || format!("<{iri}>"),
            |(prefix, local)| format!("{prefix}:{local}"),
        )
    }
}
