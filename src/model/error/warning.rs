//! Faults in an input that did not stop it from being read.

use super::diagnostic::{Diagnostic, Location};
use std::fmt;

/// Something wrong with an input that did not stop it from being read. It displays as one line.
#[derive(Clone, Debug)]
pub struct Warning {
    kind: WarningKind,
    diagnostic: Diagnostic,
}

/// What was done about the fault that a [`Warning`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// A malformed term was mended.
    Repaired,
    /// A malformed statement was left out.
    Skipped,
    /// Something that the syntax allows gave no triple.
    Ignored,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, diagnostic: Diagnostic) -> Self {
        Self { kind, diagnostic }
    }

    /// What was done about the fault.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// Where the fault is. A warning that sums up many faults of one kind has no line.
    pub fn location(&self) -> Location {
        self.diagnostic.location()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.diagnostic.headline())
    }
}
