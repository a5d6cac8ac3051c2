//! One statement through oxttl: all that is unusual or malformed comes here.

use super::tokens::{self, Token, TokenKind, check_limits, tokens};
use crate::model::error::count_line_ends;
use crate::model::terms::{literal, well_known_prefix};
use crate::syntax::read::document::Fault;
use crate::syntax::read::repair::{self, Repair};
use foldhash::{HashMap, HashSet};
use oxiri::Iri;
use oxttl::{NQuadsParser, NTriplesParser, TriGParser, TurtleParser, TurtleSyntaxError};
use std::ops::Range;

/// What directives have declared so far.
#[derive(Clone)]
pub struct Environment {
    pub base: Iri<String>,
    pub prefixes: HashMap<String, String>,
}

#[derive(Clone, Copy)]
pub enum Grammar<'a> {
    NTriples,
    NQuads,
    Turtle(&'a Environment),
    /// The name of a TriG graph, with the `{` after it.
    GraphHeader(&'a Environment),
}

#[derive(Default)]
pub struct Parsed {
    /// Each with how many lines below the statement's first it stands.
    pub triples: Vec<(oxrdf::Triple, u64)>,
    pub has_graph_name: bool,
    pub prefixes: Vec<(String, String)>,
    pub base: Option<String>,
    pub repairs: Vec<(Repair, Range<usize>)>,
}

struct Edit {
    repair: Repair,
    range: Range<usize>,
    replacement: String,
}

/// Only a statement that oxttl refuses is repaired, and oxttl then judges the result.
pub fn parse(text: &str, grammar: Grammar<'_>, strict: bool) -> Result<Parsed, Fault> {
    check_limits(text)?;
    let fault = match parse_as_written(text, grammar) {
        Ok(parsed) => return Ok(parsed),
        Err(fault) => fault,
    };
    let edits = edits(text, grammar);
    let Some(first) = edits.first() else {
        return Err(explain(fault, text, grammar));
    };
    let (mut repaired, mut copied) = (String::new(), 0);
    for edit in &edits {
        repaired.extend([&text[copied..edit.range.start], &edit.replacement]);
        copied = edit.range.end;
    }
    repaired.push_str(&text[copied..]);
    match parse_as_written(&repaired, grammar) {
        Ok(_) if strict => Err(first
            .repair
            .refused(first.range.start, &text[first.range.clone()])),
        Ok(parsed) => Ok(Parsed {
            repairs: edits
                .into_iter()
                .map(|edit| (edit.repair, edit.range))
                .collect(),
            ..parsed
        }),
        Err(fault) => Err(explain(
            Fault {
                offset: original_offset(fault.offset, &edits),
                ..fault
            },
            text,
            grammar,
        )),
    }
}

pub fn labels(text: &str) -> HashSet<&str> {
    tokens(text)
        .filter(|token| token.kind == TokenKind::BlankLabel)
        .map(|token| &token.text[2..])
        .collect()
}

fn parse_as_written(text: &str, grammar: Grammar<'_>) -> Result<Parsed, Fault> {
    let fault = |error: TurtleSyntaxError| {
        Fault::new(
            (error.location().start.offset as usize).min(text.trim_end().len()),
            error.message(),
        )
    };
    let unusable = |error: oxiri::IriParseError| Fault::new(0, error.to_string());
    let mut parsed = Parsed::default();
    match grammar {
        Grammar::NTriples => {
            for triple in NTriplesParser::new().for_slice(&[text, "\n\n"].concat()) {
                parsed.triples.push((triple.map_err(fault)?, 0));
            }
        }
        Grammar::NQuads => {
            for quad in NQuadsParser::new().for_slice(&[text, "\n\n"].concat()) {
                let quad = quad.map_err(fault)?;
                parsed.has_graph_name = !quad.graph_name.is_default_graph();
                parsed.triples.push((quad.into(), 0));
            }
        }
        Grammar::GraphHeader(environment) => {
            let parser = TriGParser::new().with_base_iri(environment.base.as_str());
            let parser = used_prefixes(text, environment)
                .fold(parser, |parser, (name, iri)| parser?.with_prefix(name, iri));
            if let Some(item) = parser
                .map_err(unusable)?
                .for_slice(&[text, " }\n"].concat())
                .next()
            {
                return Err(item.map_or_else(fault, |_| {
                    Fault::new(text.len() - 1, "a dot is expected before a graph")
                }));
            }
        }
        Grammar::Turtle(environment) => {
            let parser = TurtleParser::new().with_base_iri(environment.base.as_str());
            let parser = used_prefixes(text, environment)
                .fold(parser, |parser, (name, iri)| parser?.with_prefix(name, iri));
            let mut parser = parser.map_err(unusable)?.low_level();
            let mut line = 0;
            // Fed by the line, the parser shows on which one each triple ends.
            for piece in lines_of_tokens(text).map(Some).chain([None]) {
                // Its lexer looks two bytes past a token.
                parser.extend_from_slice(piece.unwrap_or("\n\n").as_bytes());
                if piece.is_none() {
                    parser.end();
                }
                while let Some(triple) = parser.parse_next() {
                    parsed.triples.push((triple.map_err(fault)?, line));
                }
                line += count_line_ends(piece.unwrap_or_default().as_bytes());
            }
            if tokens(text)
                .next()
                .is_some_and(|first| first.is_directive())
            {
                parsed.prefixes = parser
                    .prefixes()
                    .map(|(name, iri)| (name.into(), iri.into()))
                    .collect();
                parsed.base = parser.base_iri().map(String::from);
            }
        }
    }
    Ok(parsed)
}

/// Cuts `text` before each token that is the first on its line.
fn lines_of_tokens(text: &str) -> impl Iterator<Item = &str> {
    let (mut previous_end, mut cut) = (0, 0);
    let starts = tokens(text).filter_map(move |token| {
        let gap = &text.as_bytes()[std::mem::replace(&mut previous_end, token.end())..token.start];
        (tokens::line_len(gap) < gap.len()).then_some(token.start)
    });
    starts
        .chain([text.len()])
        .map(move |end| &text[std::mem::replace(&mut cut, end)..end])
}

fn prefix_of<'a>(token: &Token<'a>) -> Option<(&'a str, &'a str)> {
    token
        .text
        .split_once(':')
        .filter(|_| token.kind == TokenKind::Word)
}

fn used_prefixes<'a>(
    text: &'a str,
    environment: &'a Environment,
) -> impl Iterator<Item = (&'a String, &'a String)> {
    let used: HashSet<_> = tokens(text)
        .filter_map(|token| Some(prefix_of(&token)?.0))
        .collect();
    used.into_iter()
        .filter_map(|name| environment.prefixes.get_key_value(name))
}

fn edits(text: &str, grammar: Grammar<'_>) -> Vec<Edit> {
    let iri_of = |token: &Token<'_>| match (prefix_of(token), grammar) {
        (Some((name, local)), Grammar::Turtle(environment)) => {
            Some([environment.prefixes.get(name)?, local].concat())
        }
        _ => (token.kind == TokenKind::Iri)
            .then(|| unescape_iri(&token.text[1..token.text.len() - 1])),
    };
    let mut previous = None::<Token<'_>>;
    let edit = |token| {
        let before = previous.replace(token);
        let range = token.start..token.end();
        if let Some(marker) = before.filter(|before| before.text == "^^")
            && iri_of(&token).is_some_and(|iri| repair::needs_language_tag(&iri))
        {
            return Some(Edit {
                repair: Repair::UntaggedLangString,
                range: marker.start..range.end,
                replacement: " ".into(),
            });
        }
        let (repair, replacement) = match token.kind {
            // A second `<` more likely means that a `>` is missing.
            TokenKind::Iri if !token.text[1..].contains('<') => {
                (Repair::Iri, format!("<{}>", repair::iri(&iri_of(&token)?)?))
            }
            TokenKind::At if before?.kind == TokenKind::String => (
                Repair::LanguageTag,
                format!("@{}", repair::language_tag(&token.text[1..])?),
            ),
            _ => return None,
        };
        Some(Edit {
            repair,
            range,
            replacement,
        })
    };
    tokens(text).filter_map(edit).collect()
}

/// Resolves `\u` escapes. Any other backslash stands for itself.
fn unescape_iri(mut text: &str) -> String {
    let mut iri = String::new();
    while let Some(at) = text.find('\\') {
        let (c, len) = literal::read_escape(&text[at..])
            .filter(|&(_, len)| len > 2)
            .unwrap_or(('\\', 1));
        iri.push_str(&text[..at]);
        iri.push(c);
        text = &text[at + len..];
    }
    iri + text
}

fn original_offset(mut offset: usize, edits: &[Edit]) -> usize {
    for edit in edits {
        if offset < edit.range.start + edit.replacement.len() {
            return offset.min(edit.range.start);
        }
        offset = offset - edit.replacement.len() + edit.range.len();
    }
    offset
}

/// Adds the way out, where the tokens at the fault show one.
fn explain(fault: Fault, text: &str, grammar: Grammar<'_>) -> Fault {
    let Some(token) =
        tokens(text).find(|token| token.end() > fault.offset || token.kind == TokenKind::Unclosed)
    else {
        return match grammar {
            Grammar::Turtle(_) if fault.message.starts_with("Unexpected end") => {
                Fault::new(fault.offset, "the last statement has no end")
                    .with_help("add the `.`, or check that the file is whole")
            }
            Grammar::NQuads => Fault {
                message: fault.message.replace("Quads must", "Statements must"),
                ..fault
            },
            _ => fault,
        };
    };
    if token.kind == TokenKind::Unclosed
        || (token.kind == TokenKind::Iri && token.text[1..].contains('<'))
    {
        let what = if token.text.starts_with('<') {
            "this IRI has no closing `>`"
        } else {
            "this string has no closing quote"
        };
        return Fault::new(token.start, what);
    }
    match (grammar, prefix_of(&token)) {
        (Grammar::Turtle(known) | Grammar::GraphHeader(known), Some((name, _)))
            if !known.prefixes.contains_key(name) && fault.message.contains("not been declared") =>
        {
            let namespace = well_known_prefix(name).unwrap_or("…");
            Fault::new(token.start, format!("the prefix `{name}:` is not declared"))
                .with_help(format!("add this line above: @prefix {name}: <{namespace}> ."))
        }
        (Grammar::Turtle(_) | Grammar::GraphHeader(_), _)
            if matches!(token.text, "=>" | "?" | "{" | "@forAll" | "@forSome") =>
        {
            fault.with_help("only plain Turtle and TriG are data; N3 rules go in a file given with --rules")
        }
        (Grammar::NTriples, _) if NQuadsParser::new().for_slice(text).all(|quad| quad.is_ok()) => {
            fault.with_help("a fourth term makes this N-Quads: --from nquads")
        }
        (Grammar::NTriples | Grammar::NQuads, _) if token.is_turtle_only() || fault.message.contains("No scheme") => {
            fault.with_help(
                "N-Triples has only absolute IRIs, blank nodes and quoted literals; for Turtle: --from turtle",
            )
        }
        _ => fault,
    }
}
