//! The four syntaxes that share Turtle's terms.
//!
//! Blocks are split into lines on all threads for as long as each line is a statement. From the
//! first line that is Turtle instead, one thread reads on in order, since prefixes make it unsafe
//! to start in the middle.

mod lines;
mod plain;
mod statement;
pub mod tokens;
mod turtle;
mod usual;

pub use plain::is_plain_iri;
pub use tokens::check_limits;

use super::document::Fault;
use super::input::{Block, Blocks};
use super::{Document, Sink};
use crate::model::error::{Place, Result};
use crate::model::pipeline::{self, Pool};
use crate::syntax::format::Format;
use lines::{Dialect, Lines};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use turtle::Turtle;

pub fn parse(
    mut blocks: Blocks,
    suggested: Option<Format>,
    document: &mut Document<'_>,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let named = document.options.format;
    let allows_graph_names = match (named, suggested) {
        (Some(format), _) => format == Format::NQuads,
        (None, Some(Format::NTriples | Format::Turtle | Format::TriG)) => {
            starts_with_quads(blocks.head()?)
        }
        (None, _) => true,
    };
    let dialect = Dialect {
        allows_graph_names,
        strict: document.options.strict,
    };
    let mut reader = Reader {
        document,
        sink,
        dialect,
        suggested,
        line: 1,
        turtle: None,
        seen: Seen::Nothing,
    };
    let (is_turtle, mut has_ended) = (AtomicBool::new(false), false);
    let buffers = Pool::<(Block, Lines)>::empty();
    pipeline::run(
        || {
            if has_ended {
                return Ok(None);
            }
            let (mut block, lines) = buffers.take();
            blocks.next(&mut block)?;
            has_ended = block.is_last;
            Ok(Some((block, lines)))
        },
        |(block, mut lines)| {
            lines.clear();
            if !is_turtle.load(Ordering::Relaxed) && !block.is_cut {
                // What to do about a bad line depends on all before it, so the sink decides.
                let _ = lines.read(block.bytes(), dialect, |_, _| Ok(ControlFlow::Break(())));
            }
            (block, lines)
        },
        |(block, mut lines)| {
            reader.take(&block, &mut lines)?;
            is_turtle.store(reader.turtle.is_some(), Ordering::Relaxed);
            buffers.give_back((block, lines));
            Ok(())
        },
    )
}

/// One stray fourth term among triples is a mistake, not a format.
fn starts_with_quads(head: &[u8]) -> bool {
    let head = String::from_utf8_lossy(head);
    let statements = head
        .split(['\n', '\r'])
        .filter(|line| tokens::tokens(line).next().is_some());
    let mut quads = statements.enumerate().filter(|(_, line)| {
        tokens::tokens(line).count() > 4
            && !tokens::tokens(line).any(|token| token.is_turtle_only())
            && statement::parse(line, statement::Grammar::NQuads, false)
                .is_ok_and(|parsed| parsed.has_graph_name)
    });
    quads
        .next()
        .is_some_and(|(position, _)| position == 0 || quads.next().is_some())
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Seen {
    Nothing,
    Triples,
    Quads,
}

impl Seen {
    fn and(self, lines: &Lines) -> Self {
        let is_empty = lines.batch.triples.is_empty();
        self.max(if lines.has_graph_names {
            Self::Quads
        } else if is_empty {
            Self::Nothing
        } else {
            Self::Triples
        })
    }
}

/// Takes the blocks in order.
struct Reader<'a, 'options, 'sink> {
    document: &'a mut Document<'options>,
    sink: &'a mut Sink<'sink>,
    dialect: Dialect,
    suggested: Option<Format>,
    /// The number of the next block's first line.
    line: u64,
    seen: Seen,
    turtle: Option<Turtle>,
}

impl Reader<'_, '_, '_> {
    fn take(&mut self, block: &Block, lines: &mut Lines) -> Result<()> {
        let bytes = block.bytes();
        if let Some(turtle) = &mut self.turtle {
            return turtle.feed(bytes, block.is_last, self.document, self.sink);
        }
        let first_line = self.line;
        let locate = |offset| Some(place_in(bytes, offset, first_line));
        if block.is_cut && self.is_named_lines() {
            return Err(self.document.error(
                Fault::limit(0, "this line is longer than the limit of 256 MiB"),
                &locate,
            ));
        }
        if !block.is_cut {
            lines.read(bytes, self.dialect, |lines, fault| {
                if !fault.is_limit
                    && self.is_turtle(&bytes[lines.offset..], block.is_last, self.seen.and(lines))
                {
                    return Ok(ControlFlow::Break(()));
                }
                self.document
                    .reject(fault, &locate)
                    .map(ControlFlow::Continue)
            })?;
        }
        for (repair, range) in lines.repairs.drain(..) {
            self.document.repaired(
                repair,
                range.start,
                &String::from_utf8_lossy(&bytes[range]),
                &locate,
            );
        }
        lines.batch.first_line = first_line;
        (self.sink)(&lines.batch)?;
        (self.line, self.seen) = (first_line + lines.line, self.seen.and(lines));
        if lines.offset < bytes.len() {
            let turtle = self.turtle.insert(self.new_turtle());
            turtle.feed(
                &bytes[lines.offset..],
                block.is_last,
                self.document,
                self.sink,
            )?;
        }
        Ok(())
    }

    fn new_turtle(&self) -> Turtle {
        Turtle::new(
            self.document.base.clone(),
            self.line,
            self.document.options.format != Some(Format::Turtle),
        )
    }

    fn is_named_lines(&self) -> bool {
        matches!(
            self.document.options.format,
            Some(Format::NTriples | Format::NQuads)
        )
    }

    /// Whether `rest`, whose first line is no line statement, is Turtle rather than a broken line.
    fn is_turtle(&self, rest: &[u8], is_last: bool, seen: Seen) -> bool {
        const LOOK_AHEAD: usize = 1 << 12;
        if self.is_named_lines() || seen == Seen::Quads {
            return false;
        }
        let is_whole = is_last && rest.len() <= LOOK_AHEAD;
        let text = String::from_utf8_lossy(&rest[..rest.len().min(LOOK_AHEAD)])
            + if is_whole { "\n" } else { "" };
        let len = turtle::statement_len(&text);
        let statement = &text[..len.unwrap_or(text.len())];
        // A statement too long to judge is no broken line.
        let is_valid = len.map_or(!is_whole, |_| {
            self.new_turtle().parse(statement, false).0.is_ok()
        });
        let judged = if is_valid {
            statement
        } else {
            &text[..tokens::line_len(text.as_bytes())]
        };
        let has_turtle_token = tokens::tokens(judged).any(|token| token.is_turtle_only());
        let is_directive = tokens::tokens(statement)
            .next()
            .is_some_and(|first| first.is_directive());
        let is_likely =
            is_valid || (has_turtle_token && (is_directive || !self.document.options.skip_errors));
        if self.document.options.format.is_none()
            && matches!(self.suggested, Some(Format::NTriples | Format::NQuads))
        {
            return is_likely && (is_directive || (has_turtle_token && seen == Seen::Nothing));
        }
        is_likely
    }
}

/// Only the line itself is decoded, since other lines of the block may not be UTF-8.
fn place_in(block: &[u8], offset: usize, first_line: u64) -> Place {
    let start = memchr::memrchr2(b'\n', b'\r', &block[..offset]).map_or(0, |end| end + 1);
    let line = &block[start..start + tokens::line_len(&block[start..])];
    Place::at(
        &String::from_utf8_lossy(line),
        offset - start,
        first_line + crate::model::error::count_line_ends(&block[..start]),
    )
}
