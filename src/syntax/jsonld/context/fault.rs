//! What can be wrong with a context.
//!
//! Processing goes on after a fault, without the faulty part. The faults are kept with the result,
//! and each document that uses it decides whether they are errors.

use super::files::ContextText;
use crate::model::error::Location;
use crate::syntax::jsonld::json::Json;

#[derive(Clone)]
pub struct ContextFault {
    pub message: String,
    pub severity: Severity,
    /// Its file and line, unless it is in the document itself.
    pub location: Option<Location>,
    /// The [`Json::index`] of the faulty part.
    pub index: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    /// It does no harm unless the term is used. Only strict reading refuses it.
    Slip,
    Malformed,
    /// The context is too large or too deep.
    Limit,
}

impl ContextFault {
    /// The `part` of `text` is malformed.
    pub(super) fn new(text: &ContextText, part: Json<'_>, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            severity: Severity::Malformed,
            location: text.location_of(part),
            index: part.index(),
        }
    }

    pub(super) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }
}
