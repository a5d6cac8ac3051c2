//! Triples as text with prefixed names, so that a failure can be read.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashSet};

pub type Term = &'static str;
pub type Triple = [Term; 3];
pub type Triples = BTreeSet<Triple>;

const PREFIXES: [(&str, &str); 5] = [
    ("rdf:", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs:", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl:", "http://www.w3.org/2002/07/owl#"),
    ("xsd:", "http://www.w3.org/2001/XMLSchema#"),
    (":", "http://example.org/"),
];

/// The `text` as a term. Terms are never freed, so that triples can be copied.
pub fn term(text: &str) -> Term {
    thread_local!(static KNOWN: RefCell<HashSet<Term>> = RefCell::default());
    KNOWN.with_borrow_mut(|known| {
        if !known.contains(text) {
            known.insert(text.to_owned().leak());
        }
        *known.get(text).unwrap()
    })
}

/// `text` after one line that declares the prefixes.
pub fn with_prefixes(text: &str) -> String {
    let declarations = PREFIXES.map(|(name, iri)| format!("@prefix {name} <{iri}> ."));
    format!("{}\n{text}\n", declarations.join(" "))
}

pub fn turtle<'a>(triples: impl IntoIterator<Item = &'a Triple>) -> String {
    triples
        .into_iter()
        .map(|triple| triple.join(" ") + " .\n")
        .collect()
}

/// Splits off the first term, which may be a triple term.
fn first_term(text: &str) -> (&str, &str) {
    let len = if let Some(mut rest) = text.strip_prefix("<<( ") {
        for _ in 0..3 {
            (_, rest) = first_term(rest);
        }
        text.len() - rest.len() + ")>>".len()
    } else {
        let mut end = 0;
        if text.starts_with('"') {
            end = 1;
            while text.as_bytes()[end] != b'"' {
                end += if text.as_bytes()[end] == b'\\' { 2 } else { 1 };
            }
        }
        text[end..]
            .find(' ')
            .map_or(text.len(), |space| end + space)
    };
    (&text[..len], text[len..].trim_start())
}

pub fn triple(line: &str) -> Triple {
    let mut rest = line;
    [(); 3].map(|()| {
        let (first, after) = first_term(rest);
        rest = after;
        short(first)
    })
}

/// The parts of a triple term.
pub fn parts(term: &str) -> Option<Triple> {
    term.strip_prefix("<<( ").map(triple)
}

/// A term of N-Triples, with a usual prefix where one fits.
pub fn short(text: &str) -> Term {
    if let Some(parts) = parts(text) {
        return term(&format!("<<( {} )>>", parts.join(" ")));
    }
    let shortened = PREFIXES.iter().find_map(|(name, iri)| {
        let (before, local) = text.strip_suffix('>')?.rsplit_once(&format!("<{iri}"))?;
        Some([before, name, local].concat())
    });
    term(shortened.as_deref().unwrap_or(text))
}

/// Reads N-Triples as `reason` writes them, generalized ones too.
pub fn triples(lines: &str) -> Triples {
    lines.lines().map(triple).collect()
}

pub fn is_blank(term: &str) -> bool {
    term.starts_with("_:")
}

pub fn is_literal(term: &str) -> bool {
    term.starts_with('"')
}

pub fn is_iri(term: &str) -> bool {
    !is_blank(term) && !is_literal(term) && parts(term).is_none()
}

pub fn is_legal([s, p, _]: &Triple) -> bool {
    (is_iri(s) || is_blank(s)) && is_iri(p)
}

/// `term`, and all the terms inside it.
pub fn with_insides(term: Term) -> Vec<Term> {
    [term]
        .into_iter()
        .chain(parts(term).into_iter().flatten().flat_map(with_insides))
        .collect()
}

/// Each use of a term in `triples`, inside triple terms too.
pub fn terms_of(triples: &Triples) -> Vec<Term> {
    triples
        .iter()
        .flatten()
        .copied()
        .flat_map(with_insides)
        .collect()
}

/// Replaces terms, inside triple terms too.
pub fn replaced(text: Term, replace: &impl Fn(Term) -> Term) -> Term {
    match parts(text) {
        Some(parts) => term(&format!(
            "<<( {} )>>",
            parts.map(|part| replaced(part, replace)).join(" ")
        )),
        None => replace(text),
    }
}

/// What `actual` lacks and what it has too much, if anything.
pub fn difference(actual: &Triples, expected: &Triples) -> Option<String> {
    if actual == expected {
        return None;
    }
    let missing = turtle(expected.difference(actual));
    let extra = turtle(actual.difference(expected));
    Some(format!("missing:\n{missing}extra:\n{extra}"))
}

#[track_caller]
pub fn assert_same(actual: &Triples, expected: &Triples, case: &str) {
    if let Some(difference) = difference(actual, expected) {
        panic!("{case}\n{difference}");
    }
}

/// A graph in a form that is equal for two graphs that differ only in blank node labels.
pub fn canonical(triples: impl IntoIterator<Item = oxrdf::Triple>) -> BTreeSet<String> {
    let mut graph: oxrdf::Graph = triples.into_iter().collect();
    graph.canonicalize(oxrdf::graph::CanonicalizationAlgorithm::Unstable);
    graph.iter().map(|triple| triple.to_string()).collect()
}

/// The same for a dataset.
pub fn canonical_quads(quads: impl IntoIterator<Item = oxrdf::Quad>) -> BTreeSet<String> {
    let mut dataset: oxrdf::Dataset = quads.into_iter().collect();
    dataset.canonicalize(oxrdf::graph::CanonicalizationAlgorithm::Unstable);
    dataset.iter().map(|quad| quad.to_string()).collect()
}

/// The same for N-Triples or N-Quads, as oxttl reads them.
pub fn canonical_lines(text: impl AsRef<[u8]>) -> BTreeSet<String> {
    let quads = oxttl::NQuadsParser::new().for_slice(text.as_ref());
    canonical_quads(quads.map(Result::unwrap))
}

/// `:C0` below `:C1`, and so on up to `:C{length}`.
pub fn chain(length: usize) -> String {
    (0..length)
        .map(|n| format!(":C{n} rdfs:subClassOf :C{} .\n", n + 1))
        .collect()
}
