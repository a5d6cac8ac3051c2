//! Runs a reader for a unit test, and shows what it read as text.

use super::batch::{Batch, BatchSink};
use super::document::Document;
use super::options::ReadOptions;
use crate::model::error::Result;
use crate::syntax::bytes::input::Source;

#[derive(Debug)]
pub struct Reading {
    /// As [`show`] gives them.
    pub triples: Vec<String>,
    pub warnings: Vec<String>,
}

/// Gives `reader` a sink, and a document with the name `test` and the base `x:/`.
pub fn run_reader(
    options: ReadOptions,
    reader: impl FnOnce(&mut Document<'_>, &mut BatchSink<'_>) -> Result<()>,
) -> Result<Reading> {
    let options = ReadOptions {
        base: Some("x:/".into()),
        ..options
    };
    let mut document = Document::new(&Source::from_text("test", ""), &options)?;
    let mut triples = Vec::new();
    reader(&mut document, &mut |batch| {
        triples.extend(show(batch));
        Ok(())
    })?;
    let warnings = document
        .warnings()
        .iter()
        .map(ToString::to_string)
        .collect();
    Ok(Reading { triples, warnings })
}

pub fn skipping_errors() -> ReadOptions {
    ReadOptions {
        skip_errors: true,
        ..ReadOptions::default()
    }
}

/// Each triple as `line: subject predicate object`. An anonymous node shows as its number.
pub fn show(batch: &Batch) -> Vec<String> {
    let mut shown = Vec::new();
    for (triple, line) in batch.triples.iter().zip(batch.lines()) {
        let terms = triple.terms().map(|id| batch.terms.ntriples(id)).join(" ");
        shown.push(match line {
            Some(line) => format!("{line}: {terms}"),
            None => terms,
        });
    }
    shown
}
