//! Parses one statement with oxttl, exactly as it is written.
//!
//! Each statement gets a parser of its own, so that one that is malformed does not harm the next.

use super::tokens::{blank_labels, line_len, starts_with_directive, tokens};
use crate::model::error::count_line_ends;
use crate::syntax::common::batch::{AnonymousNodes, Batch};
use crate::syntax::common::fault::Fault;
use crate::syntax::common::repair::Repair;
use foldhash::{HashMap, HashSet};
use oxiri::{Iri, IriParseError};
use oxttl::turtle::LowLevelTurtleParser;
use oxttl::{NQuadsParser, NTriplesParser, TriGParser, TurtleParser, TurtleSyntaxError};
use std::ops::Range;

/// Follows each statement, because oxttl's lexer looks two bytes past a token.
const PADDING: &str = "\n\n";

/// What a statement is parsed as.
#[derive(Clone, Copy)]
pub enum Grammar<'a> {
    NTriples,
    NQuads,
    Turtle(&'a Directives),
    /// The name of a TriG graph, with the `{` after it.
    GraphHeader(&'a Directives),
}

/// How closely oxttl looks at a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Checks {
    All,
    /// IRIs and language tags are trusted. This is for a statement that has been judged already.
    GrammarOnly,
}

/// What the directives of a Turtle document have declared so far.
#[derive(Clone)]
pub struct Directives {
    pub base: Iri<String>,
    /// The namespace of each prefix.
    pub prefixes: HashMap<String, String>,
}

impl Directives {
    /// The prefixes that `text` uses, with their namespaces. A parser is told only these, since a
    /// document may declare thousands.
    fn used_in<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (&'a String, &'a String)> {
        let names = tokens(text).filter_map(|token| token.as_prefixed_name());
        let used: HashSet<_> = names.map(|name| name.prefix).collect();
        used.into_iter()
            .filter_map(|prefix| self.prefixes.get_key_value(prefix))
    }
}

/// What one statement says.
#[derive(Default)]
pub struct ParsedStatement {
    pub triples: Vec<TripleOnLine>,
    /// The graph of a quad, or the one that a header of TriG opens.
    pub graph: oxrdf::GraphName,
    /// If it is a directive, the prefix that it declares, with its namespace.
    pub prefixes: Vec<(String, String)>,
    /// If it is a directive, the base after it.
    pub base: Option<String>,
    /// What had to be repaired before it could be parsed.
    pub repairs: Vec<RepairedSpan>,
}

impl ParsedStatement {
    /// Adds its triples to `batch`. It was parsed from `text`, which starts on `first_line`.
    pub fn push_triples(
        &self,
        text: &str,
        first_line: u64,
        batch: &mut Batch,
        anonymous: &mut AnonymousNodes,
    ) {
        let labels = blank_labels(text);
        let is_in_document = |label: &str| labels.contains(label);
        for found in &self.triples {
            batch.push_oxrdf(
                &found.triple,
                first_line + found.line,
                anonymous,
                is_in_document,
            );
        }
        anonymous.forget_random_labels();
    }
}

pub struct TripleOnLine {
    pub triple: oxrdf::Triple,
    /// How many lines below the statement's first it stands.
    pub line: u64,
}

/// A repair, and the bytes of the original text that needed it.
pub struct RepairedSpan {
    pub repair: Repair,
    pub range: Range<usize>,
}

impl Grammar<'_> {
    pub fn parse(self, text: &str, checks: Checks) -> Result<ParsedStatement, Fault> {
        match self {
            Self::NTriples => parse_ntriples(text, checks),
            Self::NQuads => parse_nquads(text, checks),
            Self::Turtle(directives) => parse_turtle(text, directives, checks),
            Self::GraphHeader(directives) => parse_graph_header(text, directives, checks),
        }
    }
}

fn parse_ntriples(text: &str, checks: Checks) -> Result<ParsedStatement, Fault> {
    let parser = match checks {
        Checks::All => NTriplesParser::new(),
        Checks::GrammarOnly => NTriplesParser::new().lenient(),
    };
    let mut parsed = ParsedStatement::default();
    for triple in parser.for_slice(&[text, PADDING].concat()) {
        let triple = triple.map_err(|error| syntax_fault(&error, text))?;
        parsed.triples.push(TripleOnLine { triple, line: 0 });
    }
    Ok(parsed)
}

fn parse_nquads(text: &str, checks: Checks) -> Result<ParsedStatement, Fault> {
    let parser = match checks {
        Checks::All => NQuadsParser::new(),
        Checks::GrammarOnly => NQuadsParser::new().lenient(),
    };
    let mut parsed = ParsedStatement::default();
    for quad in parser.for_slice(&[text, PADDING].concat()) {
        let quad = quad.map_err(|error| syntax_fault(&error, text))?;
        parsed.graph = quad.graph_name.clone();
        let triple = quad.into();
        parsed.triples.push(TripleOnLine { triple, line: 0 });
    }
    Ok(parsed)
}

/// oxttl tells a graph's name only with a triple, so the header is given one.
fn parse_graph_header(
    text: &str,
    directives: &Directives,
    checks: Checks,
) -> Result<ParsedStatement, Fault> {
    let base = directives.base.as_str();
    let mut parser = TriGParser::new().with_base_iri(base).map_err(iri_fault)?;
    for (prefix, namespace) in directives.used_in(text) {
        parser = parser.with_prefix(prefix, namespace).map_err(iri_fault)?;
    }
    if checks == Checks::GrammarOnly {
        parser = parser.lenient();
    }
    let whole = [text, " _:s a _:o }\n"].concat();
    let mut quads = parser.for_slice(&whole);
    match (quads.next(), quads.next()) {
        (Some(Ok(quad)), None) => Ok(ParsedStatement {
            graph: quad.graph_name,
            ..ParsedStatement::default()
        }),
        (Some(Err(error)), _) => Err(syntax_fault(&error, text)),
        _ => Err(Fault::new(
            text.len() - 1,
            "a dot is expected before a graph",
        )),
    }
}

fn parse_turtle(
    text: &str,
    directives: &Directives,
    checks: Checks,
) -> Result<ParsedStatement, Fault> {
    let mut parser = turtle_parser(text, directives, checks).map_err(iri_fault)?;
    let mut parsed = ParsedStatement::default();
    let mut take_triples = |parser: &mut LowLevelTurtleParser, line| -> Result<(), Fault> {
        while let Some(triple) = parser.parse_next() {
            let triple = triple.map_err(|error| syntax_fault(&error, text))?;
            parsed.triples.push(TripleOnLine { triple, line });
        }
        Ok(())
    };
    // The parser gives no positions. Fed by the line, it shows on which one each triple ends.
    let mut line = 0;
    for piece in split_between_lines(text) {
        parser.extend_from_slice(piece.as_bytes());
        take_triples(&mut parser, line)?;
        line += count_line_ends(piece.as_bytes());
    }
    parser.extend_from_slice(PADDING.as_bytes());
    parser.end();
    take_triples(&mut parser, line)?;

    if starts_with_directive(text) {
        for (prefix, namespace) in parser.prefixes() {
            parsed.prefixes.push((prefix.into(), namespace.into()));
        }
        parsed.base = parser.base_iri().map(String::from);
    }
    Ok(parsed)
}

fn turtle_parser(
    text: &str,
    directives: &Directives,
    checks: Checks,
) -> Result<LowLevelTurtleParser, IriParseError> {
    let mut parser = TurtleParser::new().with_base_iri(directives.base.as_str())?;
    for (prefix, namespace) in directives.used_in(text) {
        parser = parser.with_prefix(prefix, namespace)?;
    }
    if checks == Checks::GrammarOnly {
        parser = parser.lenient();
    }
    Ok(parser.low_level())
}

/// Cuts `text` before each token that is the first on its line. A long string thus stays whole.
fn split_between_lines(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut piece_start = 0;
    let mut previous_end = 0;
    for token in tokens(text) {
        let gap = &text.as_bytes()[previous_end..token.start];
        if line_len(gap) < gap.len() {
            pieces.push(&text[piece_start..token.start]);
            piece_start = token.start;
        }
        previous_end = token.end();
    }
    pieces.push(&text[piece_start..]);
    pieces
}

/// An error in the padding is moved back to the end of `text`.
fn syntax_fault(error: &TurtleSyntaxError, text: &str) -> Fault {
    let offset = error.location().start.offset as usize;
    Fault::new(offset.min(text.trim_end().len()), error.message())
}

fn iri_fault(error: IriParseError) -> Fault {
    Fault::new(0, error.to_string())
}
