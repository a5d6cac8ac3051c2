//! Holds our readers to oxttl, on any bytes. The fuzz targets use this file too.

use oxrdf::{NamedOrBlankNode, Term, Triple};
use oxttl::{NQuadsParser, NTriplesParser, TriGParser, TurtleParser};
use rdfs_reason::Graph;
use rdfs_reason::unstable::{Format, Input, ReadOptions};
use std::collections::HashSet;

const BASE: &str = "http://example.org/base/";
const FORMATS: [Format; 4] = [
    Format::NTriples,
    Format::NQuads,
    Format::Turtle,
    Format::TriG,
];

/// The triples in order, without their blank node labels, and the number of blank nodes.
/// A full canonical form can take exponential time.
#[derive(Debug, PartialEq)]
struct Shape(Vec<String>, usize);

fn shape(triples: HashSet<Triple>) -> Shape {
    fn show(triple: &Triple, blanks: &mut HashSet<String>) -> String {
        let terms = [
            triple.subject.clone().into(),
            triple.predicate.clone().into(),
            triple.object.clone(),
        ];
        let shown = terms.map(|term| match term {
            Term::BlankNode(node) => {
                blanks.insert(NamedOrBlankNode::from(node).to_string());
                "[]".into()
            }
            Term::Triple(inner) => format!("({})", show(&inner, blanks)),
            other => other.to_string(),
        });
        shown.join(" ")
    }
    let mut blanks = HashSet::new();
    let mut lines: Vec<_> = triples
        .iter()
        .map(|triple| show(triple, &mut blanks))
        .collect();
    lines.sort();
    Shape(lines, blanks.len())
}

fn theirs(bytes: &[u8], format: Format) -> Option<Shape> {
    // oxttl skips comments unread, and its lexer needs two bytes after the last token.
    let text = [str::from_utf8(bytes).ok()?, "\n\n"].concat();
    let triples: Result<_, _> = match format {
        Format::NTriples => NTriplesParser::new().for_slice(&text).collect(),
        Format::NQuads => NQuadsParser::new()
            .for_slice(&text)
            .map(|quad| quad.map(Triple::from))
            .collect(),
        Format::Turtle => TurtleParser::new()
            .with_base_iri(BASE)
            .unwrap()
            .for_slice(&text)
            .collect(),
        _ => TriGParser::new()
            .with_base_iri(BASE)
            .unwrap()
            .for_slice(&text)
            .map(|quad| quad.map(Triple::from))
            .collect(),
    };
    triples.ok().map(shape)
}

/// The graph, and whether there was a warning.
fn ours(bytes: &[u8], options: ReadOptions) -> Option<(Shape, bool)> {
    let options = ReadOptions {
        base: Some(BASE.into()),
        ..options
    };
    let graph = Graph::load(&[Input::Bytes("input".into(), bytes.into())], &options)
        .inspect_err(|e| drop(e.to_string()))
        .ok()?;
    let (has_warning, mut written) = (!graph.warnings().is_empty(), Vec::new());
    let closure = rdfs_reason::unstable::close(
        graph,
        &"simple".parse().unwrap(),
        Default::default(),
        options.limit,
    );
    closure.unwrap().write_ntriples(&mut written).unwrap();
    // Lenient, since oxttl lets a prefixed name make an IRI that it would refuse in brackets.
    Some((
        shape(
            NTriplesParser::new()
                .lenient()
                .for_slice(&written)
                .map(Result::unwrap)
                .collect(),
        ),
        has_warning,
    ))
}

fn options(format: Option<Format>, strict: bool) -> ReadOptions {
    thread_local!(static DEFAULT: ReadOptions = ReadOptions::default());
    ReadOptions {
        format,
        strict,
        ..DEFAULT.with(Clone::clone)
    }
}

/// False where we may see an archive or another encoding, which oxttl does not.
fn is_plain_text(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(4)];
    !head
        .iter()
        .any(|b| matches!(b, 0 | 0x18 | 0x1F | 0xB5 | 0xEF | 0xFD..))
        && !bytes.trim_ascii_start().starts_with(b"<?xml")
}

pub fn parsers_agree(bytes: &[u8]) {
    for format in FORMATS.into_iter().filter(|_| is_plain_text(bytes)) {
        let actual = ours(bytes, options(Some(format), true)).map(|(shape, _)| shape);
        assert_eq!(
            actual,
            theirs(bytes, format),
            "{format:?}: {}",
            bytes.escape_ascii()
        );
    }
}

/// A well-formed file is read alike without its format's name, and no other causes a panic.
pub fn detection_agrees(bytes: &[u8]) {
    let actual = ours(bytes, options(None, false));
    if let Some(expected) = FORMATS
        .into_iter()
        .find_map(|format| theirs(bytes, format))
        .filter(|_| is_plain_text(bytes))
    {
        assert_eq!(actual, Some((expected, false)), "{}", bytes.escape_ascii());
    }
}

/// A well-formed file is neither changed nor warned about, and no other is read in silence.
pub fn repairs_are_safe(bytes: &[u8]) {
    for format in FORMATS.into_iter().filter(|_| is_plain_text(bytes)) {
        for skip_errors in [false, true] {
            let actual = ours(
                bytes,
                ReadOptions {
                    skip_errors,
                    ..options(Some(format), false)
                },
            );
            match theirs(bytes, format) {
                Some(expected) => assert_eq!(
                    actual,
                    Some((expected, false)),
                    "{format:?}: {}",
                    bytes.escape_ascii()
                ),
                None => {
                    assert!(
                        actual.is_none_or(|(_, has_warning)| has_warning),
                        "{format:?}: {}",
                        bytes.escape_ascii()
                    )
                }
            }
        }
    }
}
