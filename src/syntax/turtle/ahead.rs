//! Reads the middle of a block of Turtle before the blocks in front of it have been read.
//!
//! That takes two guesses: that a statement starts after the block's first line that ends in a dot,
//! and that the prefixes and the base are the last that were seen. The reader checks both when the
//! block has its turn. If the line was inside a long string, the work is dropped. If only the
//! directives have changed, the reader does it again, so that the result never depends on timing.

use super::fast_path::{TermBuffers, TurtleFastPath};
use super::statement_end::statement_len;
use crate::model::error::count_line_ends;
use crate::syntax::common::batch::{AnonymousNodes, Batch};
use crate::syntax::common::repair::Strictness;
use crate::syntax::turtle_family::grammar::{Directives, Grammar};
use crate::syntax::turtle_family::statement;
use crate::syntax::turtle_family::tokens::starts_with_directive;
use std::ops::Range;
use std::sync::Arc;

/// A longer block is one long line. It is read in order, and so not held as a single batch.
pub const LONGEST_BLOCK: usize = 1 << 21;

/// The statements in the middle of one block. It can be used again for another.
#[derive(Default)]
pub struct ReadAhead {
    /// Its lines count from the start of `range`.
    pub(super) batch: Batch,
    /// Where in the block the statements are.
    pub(super) range: Range<usize>,
    /// How many line ends there are in `range`.
    pub(super) lines: u64,
    /// What it was read under. `None` if it has not been read.
    directives: Option<Arc<Directives>>,
    /// The position of the block in its file, which keeps its anonymous nodes apart from all others.
    block_number: u64,
    buffers: TermBuffers,
}

impl ReadAhead {
    /// Makes it ready for the next block.
    pub fn reset(&mut self, block_number: u64) {
        self.block_number = block_number;
        self.directives = None;
    }

    /// Reads `block` under these `directives`, unless it has done so already.
    pub fn read(&mut self, block: &[u8], directives: &Arc<Directives>) {
        if self
            .directives
            .as_ref()
            .is_some_and(|own| Arc::ptr_eq(own, directives))
        {
            return;
        }
        self.directives = Some(directives.clone());
        self.batch.clear();
        self.range = 0..0;
        if block.len() <= LONGEST_BLOCK
            && let Some(start) = likely_start(block)
            && let Ok(text) = simdutf8::basic::from_utf8(block)
        {
            self.read_from(start, text, directives);
        }
    }

    /// Stops at the first statement that is incomplete or malformed, or is a directive or a graph.
    fn read_from(&mut self, start: usize, text: &str, directives: &Directives) {
        let mut fast_path = TurtleFastPath {
            text,
            at: start,
            line: 0,
            directives,
            batch: &mut self.batch,
            anonymous: &mut AnonymousNodes::of_block(self.block_number),
            buffers: &mut self.buffers,
        };
        loop {
            let (at, line) = fast_path.read_while(|_| true);
            let rest = &text[at..];
            let of_triples = statement_len(rest)
                .map(|len| &rest[..len])
                .filter(|text| text.ends_with('.') && !starts_with_directive(text));
            let parse =
                |text| statement::parse(text, Grammar::Turtle(directives), Strictness::Strict).ok();
            let Some((statement, parsed)) = of_triples.zip(of_triples.and_then(parse)) else {
                (self.range, self.lines) = (start..at, line);
                return;
            };
            parsed.push_triples(statement, line, fast_path.batch, fast_path.anonymous);
            fast_path.at = at + statement.len();
            fast_path.line = line + count_line_ends(statement.as_bytes());
        }
    }
}

/// Where the line starts that follows the first one that ends in a dot, or in a dot and a space.
pub fn likely_start(block: &[u8]) -> Option<usize> {
    let follows_a_dot =
        |&end: &usize| matches!(block[..end], [.., b'.'] | [.., b'.', b'\r' | b' ']);
    Some(memchr::memchr_iter(b'\n', block).find(follows_a_dot)? + 1)
}
