//! Refuses a text that would make oxttl use unbounded memory or stack.

use super::tokens::{TokenKind, tokens};
use crate::model::limits::{NESTING, TERM_BYTES};
use crate::syntax::common::fault::Fault;

/// The longest term, with its quotes or angle brackets.
const LONGEST_TOKEN: usize = TERM_BYTES + 2;

/// Fails at the first token of `text` that is too long or nested too deep.
pub fn check_limits(text: &str) -> Result<(), Fault> {
    // Each level of nesting takes a byte, so a short text cannot pass either limit.
    if text.len() <= NESTING {
        return Ok(());
    }
    let mut depth = 0_usize;
    for token in tokens(text) {
        match token.kind {
            TokenKind::Open => depth += 1,
            TokenKind::Close => depth = depth.saturating_sub(1),
            _ if token.text == "." => depth = 0,
            _ => {}
        }
        if depth > NESTING {
            let message = "brackets nest deeper than the limit of 10,000";
            return Err(Fault::limit(token.start, message));
        }
        if token.text.len() > LONGEST_TOKEN {
            let message = "this term is longer than the limit of 256 MiB";
            return Err(Fault::limit(token.start, message));
        }
    }
    Ok(())
}
