//! What N-Triples, N-Quads, Turtle and TriG share: their tokens, terms and statements.
//!
//! The readers of these formats have two paths. The *fast path* parses the common kinds of
//! statement straight into ids, with the help of [`fast_terms`]. It never reports a fault: it gives
//! up, and the *slow path* in [`statement`] gives that one statement to oxttl. So oxttl alone says
//! what is malformed, and the fast path must only be right about what it accepts.

mod edits;
pub mod fast_terms;
pub mod grammar;
mod hints;
pub mod limits;
pub mod statement;
pub mod tokens;
