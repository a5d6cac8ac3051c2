//! Finds where a statement of Turtle or TriG ends, without parsing it.
//!
//! This must also work for a malformed statement, since skipping one should cost as little of what
//! follows as possible. The start of a graph, up to its `{`, counts as a statement, and so does
//! what ends in its `}`.

use crate::model::limits::TERM_BYTES;
use crate::syntax::common::fault::Fault;
use crate::syntax::turtle_family::tokens::{TokenKind, line_len, tokens};

/// The length of the statement that `text` starts with. `None` if it may go on after `text`.
pub fn statement_len(text: &str) -> Option<usize> {
    let mut tokens = tokens(text).peekable();
    let is_undotted = tokens.peek()?.is_undotted_directive();
    for token in tokens {
        // The last token may be incomplete: more text could turn `.` into `.5`.
        if token.end() == text.len() {
            return None;
        }
        let ends_statement = match token.kind {
            // A statement with an unclosed token is lost. Ending it there saves the next one.
            TokenKind::Unclosed => true,
            TokenKind::Iri | TokenKind::String => is_undotted,
            _ => matches!(token.text, "." | "{" | "}"),
        };
        if ends_statement {
            return Some(token.end());
        }
    }
    None
}

/// How much to give up of `text`, which is the rest of the file and has no complete statement.
///
/// A long string that never closes costs its line, and not the rest of the file.
pub fn unfinished_statement_len(text: &str) -> usize {
    for token in tokens(text) {
        if token.kind == TokenKind::Unclosed && token.text.len() <= TERM_BYTES {
            return token.start + line_len(token.text.as_bytes());
        }
    }
    text.len()
}

/// Whether `fault` is that a line of `text` lacks its dot. If so, the next statement starts at the
/// fault, and can be saved.
pub fn is_missing_dot(text: &str, fault: &Fault) -> bool {
    let Some(before) = text.get(..fault.offset) else {
        return false;
    };
    let starts_a_line = before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
    starts_a_line && fault.message.to_lowercase().contains("a dot")
}
