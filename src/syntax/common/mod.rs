//! What the readers and writers of all formats share.
//!
//! A reader is given [`options`], a [`document`] and a sink for its [`batch`]es. What is wrong with
//! its text is a [`fault`], which the document turns into an error or a warning. A few faults have
//! a [`repair`].

pub mod batch;
pub mod document;
pub mod fault;
pub mod foreign;
pub mod format;
pub mod graph_spans;
pub mod iri;
pub mod options;
pub mod repair;
#[cfg(test)]
pub mod testing;
pub mod unwritable;
