//! Reads one block of N-Triples or N-Quads. It needs nothing from any other block.
//!
//! The fast path takes as many lines as it can, the slow path takes the one that stopped it, and so
//! on in turns.

use super::fast_path::{LineFastPath, line_end_len};
use crate::model::error::{Place, Result, count_line_ends};
use crate::syntax::common::batch::{AnonymousNodes, Batch};
use crate::syntax::common::fault::Fault;
use crate::syntax::common::repair::Strictness;
use crate::syntax::turtle_family::grammar::{Grammar, RepairedSpan};
use crate::syntax::turtle_family::statement;
use crate::syntax::turtle_family::tokens::{has_no_token, last_line_start, line_len, tokens};
use std::ops::ControlFlow;

/// Which lines are accepted.
#[derive(Clone, Copy)]
pub struct LineDialect {
    pub allows_graph_names: bool,
    pub strictness: Strictness,
}

/// How far a block has been read, and what it gave. It can be cleared and used for another.
#[derive(Default)]
pub struct LineReader {
    pub batch: Batch,
    /// Where the first line that has not been read starts.
    pub offset: usize,
    /// How many line ends there are before `offset`.
    pub line: u64,
    pub has_graph_names: bool,
    /// Their ranges are in the block.
    pub repairs: Vec<RepairedSpan>,
    /// Where the fast path builds a literal.
    scratch: String,
}

impl LineReader {
    pub fn clear(&mut self) {
        self.batch.clear();
        self.offset = 0;
        self.line = 0;
        self.has_graph_names = false;
        self.repairs.clear();
    }

    /// Reads on in `block`, and stops before the first malformed line.
    pub fn read_well_formed(&mut self, block: &[u8], dialect: LineDialect) {
        // Only the callback can make reading fail, and this one does not.
        let _ = self.read(block, dialect, |_, _| Ok(ControlFlow::Break(())));
    }

    /// Reads on in `block`. For each malformed line, `on_fault` says whether to continue after it
    /// or to break before it.
    pub fn read(
        &mut self,
        block: &[u8],
        dialect: LineDialect,
        mut on_fault: impl FnMut(&Self, Fault) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        while self.offset < block.len() {
            let start = self.offset;
            let valid = ValidLines::at_start_of(&block[start..]);
            loop {
                self.read_fast(&valid.text[self.offset - start..], dialect);
                let rest = &valid.text[self.offset - start..];
                if rest.is_empty() {
                    break;
                }
                if let Err(fault) = self.read_slow(&rest[..line_len(rest.as_bytes())], dialect)
                    && on_fault(self, fault)?.is_break()
                {
                    return Ok(());
                }
                self.skip_line(block);
            }
            if let Some(at) = valid.first_invalid_byte {
                if on_fault(self, Fault::not_utf8(start + at))?.is_break() {
                    return Ok(());
                }
                self.skip_line(block);
            }
        }
        Ok(())
    }

    /// Takes the lines that `text` starts with, for as long as the fast path can.
    fn read_fast(&mut self, text: &str, dialect: LineDialect) {
        let mut fast_path = LineFastPath {
            batch: &mut self.batch,
            scratch: &mut self.scratch,
            allows_graph_names: dialect.allows_graph_names,
            has_graph_names: self.has_graph_names,
            line: self.line,
        };
        self.offset += fast_path.read(text);
        self.has_graph_names = fast_path.has_graph_names;
        self.line = fast_path.line;
    }

    /// Parses `line`, which is at `self.offset`, and does not move on.
    fn read_slow(&mut self, line: &str, dialect: LineDialect) -> Result<(), Fault> {
        if has_no_token(line) {
            return Ok(());
        }
        let grammar = if dialect.allows_graph_names {
            Grammar::NQuads
        } else {
            Grammar::NTriples
        };
        let parsed = statement::parse(line, grammar, dialect.strictness).map_err(|mut fault| {
            fault.offset += self.offset;
            fault
        })?;
        self.batch.enter_oxrdf(&parsed.graph);
        for found in &parsed.triples {
            // In these formats every blank node has its label in the document.
            let mut anonymous = AnonymousNodes::default();
            self.batch
                .push_oxrdf(&found.triple, self.line, &mut anonymous, |_| true);
        }
        self.has_graph_names |= !parsed.graph.is_default_graph();
        for mut repaired in parsed.repairs {
            repaired.range.start += self.offset;
            repaired.range.end += self.offset;
            self.repairs.push(repaired);
        }
        Ok(())
    }

    fn skip_line(&mut self, block: &[u8]) {
        self.offset += line_len(&block[self.offset..]);
        if let Some(len) = line_end_len(&block[self.offset..]) {
            self.offset += len;
            self.line += 1;
        }
    }
}

/// The whole lines before the first byte that is not UTF-8.
struct ValidLines<'a> {
    text: &'a str,
    /// If there is one, it is on the line after `text`.
    first_invalid_byte: Option<usize>,
}

impl<'a> ValidLines<'a> {
    fn at_start_of(bytes: &'a [u8]) -> Self {
        match simdutf8::compat::from_utf8(bytes) {
            Ok(text) => Self {
                text,
                first_invalid_byte: None,
            },
            Err(error) => {
                let end = last_line_start(&bytes[..error.valid_up_to()]);
                Self {
                    text: std::str::from_utf8(&bytes[..end]).unwrap_or_default(),
                    first_invalid_byte: Some(error.valid_up_to()),
                }
            }
        }
    }
}

/// Whether a file that starts with `head` is N-Quads: its first statement is a quad, or two are.
/// One stray fourth term among triples is a mistake, not a format.
pub fn starts_with_quads(head: &[u8]) -> bool {
    let head = String::from_utf8_lossy(head);
    let mut statements = head.split(['\n', '\r']).filter(|line| !has_no_token(line));
    if statements.next().is_some_and(is_quad) {
        return true;
    }
    statements.filter(|line| is_quad(line)).nth(1).is_some()
}

fn is_quad(line: &str) -> bool {
    const TOKENS_OF_A_TRIPLE: usize = 4;
    tokens(line).count() > TOKENS_OF_A_TRIPLE
        && !tokens(line).any(|token| token.is_turtle_only())
        && statement::parse(line, Grammar::NQuads, Strictness::Lenient)
            .is_ok_and(|parsed| !parsed.graph.is_default_graph())
}

/// The place of `offset` in a block whose first line has the number `first_line`.
pub fn place_in_block(block: &[u8], offset: usize, first_line: u64) -> Place {
    // Only the line itself is decoded, since other lines of the block may not be UTF-8.
    let (before, rest) = block.split_at(last_line_start(&block[..offset]));
    let line = String::from_utf8_lossy(&rest[..line_len(rest)]);
    Place::at(
        &line,
        offset - before.len(),
        first_line + count_line_ends(before),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::common::testing::show;

    const NQUADS: LineDialect = LineDialect {
        allows_graph_names: true,
        strictness: Strictness::Lenient,
    };

    fn read_well_formed(block: &[u8]) -> LineReader {
        let mut reader = LineReader::default();
        reader.batch.first_line = 1;
        reader.read_well_formed(block, NQUADS);
        reader
    }

    #[test]
    fn both_paths_give_the_same_canonical_terms() {
        // The comment sends the second line to the slow path.
        let reader = read_well_formed(b"_:s <x:p> \"\\u0041\"@EN .\n_:s <x:p> \"A\"@en . # slow\n");
        assert_eq!(
            show(&reader.batch),
            ["1: _:s <x:p> \"A\"@en", "2: _:s <x:p> \"A\"@en"]
        );
        assert_eq!(reader.batch.terms.len(), 3);
    }

    #[test]
    fn a_graph_name_is_kept_apart_from_the_terms() {
        let reader = read_well_formed(b"<x:s> <x:p> <x:o> <x:g> .\n");
        assert_eq!(show(&reader.batch), ["1: <x:s> <x:p> <x:o>"]);
        assert!(reader.has_graph_names);
        assert_eq!(reader.batch.terms.len(), 3);
        assert!(reader.batch.graphs.names.get("<x:g>").is_some());
    }

    #[test]
    fn reading_stops_at_a_malformed_line_and_can_go_on() {
        let block = b"<x:s> <x:p> <x:a> .\nnonsense\n\xFF\n<x:s> <x:p> <x:b> .\n";
        let mut reader = read_well_formed(block);
        assert!(block[reader.offset..].starts_with(b"nonsense"));

        let mut skipped = Vec::new();
        let skip = |_: &LineReader, fault: Fault| {
            skipped.push(place_in_block(block, fault.offset, 1).line);
            Ok(ControlFlow::Continue(()))
        };
        reader.read(block, NQUADS, skip).unwrap();
        assert_eq!(skipped, [2, 3]);
        assert_eq!(
            show(&reader.batch),
            ["1: <x:s> <x:p> <x:a>", "4: <x:s> <x:p> <x:b>"]
        );
    }
}
