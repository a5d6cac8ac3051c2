use super::repair::Repair;
use super::{Input, ReadOptions};
use crate::model::error::{Cause, Diagnostic, Error, Place, Result, Warning, WarningKind};
use crate::model::terms::Prefixes;
use oxiri::Iri;
use std::collections::BTreeMap;

/// One input while it is read: its name, base and prefixes, and what was wrong with it.
pub struct Document<'a> {
    pub name: String,
    pub base: Iri<String>,
    pub prefixes: Prefixes,
    pub(super) options: &'a ReadOptions,
    shown: Vec<Warning>,
    counts: BTreeMap<Notice, u64>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Notice {
    Repaired(Repair),
    Skipped,
    Ignored,
}

impl Notice {
    fn kind(self) -> WarningKind {
        match self {
            Self::Repaired(_) => WarningKind::Repaired,
            Self::Skipped => WarningKind::Skipped,
            Self::Ignored => WarningKind::Ignored,
        }
    }
}

/// Something wrong at a byte of a text.
#[derive(Clone, Debug)]
pub struct Fault {
    pub offset: usize,
    pub message: String,
    pub help: Option<String>,
    pub is_limit: bool,
}

impl Fault {
    pub fn new(offset: usize, message: impl Into<String>) -> Self {
        Self {
            offset,
            message: message.into(),
            help: None,
            is_limit: false,
        }
    }

    pub fn limit(offset: usize, message: impl Into<String>) -> Self {
        Self {
            is_limit: true,
            ..Self::new(offset, message)
        }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    pub fn not_utf8(offset: usize) -> Self {
        Self::new(offset, "these bytes are not valid in the file's encoding (UTF-8 unless it is marked otherwise)")
            .with_help("name the encoding, as in --encoding windows-1252")
    }
}

impl From<crate::model::xml::XmlError> for Fault {
    fn from(error: crate::model::xml::XmlError) -> Self {
        Self {
            is_limit: error.is_limit,
            ..Self::new(error.offset, error.message)
        }
    }
}

/// Turns the offset of a fault into a place. It is called only for faults that are shown.
pub type Locate<'a> = &'a dyn Fn(usize) -> Option<Place>;

impl<'a> Document<'a> {
    const SHOWN_OF_A_KIND: u64 = 3;

    pub fn new(input: &Input, options: &'a ReadOptions) -> Result<Self> {
        let iri = options.base.clone().unwrap_or_else(|| input.url());
        let base = Iri::parse(iri.clone()).map_err(|error| Cause::BadBase {
            iri,
            reason: error.to_string(),
        })?;
        Ok(Self {
            name: input.name(),
            base,
            prefixes: Prefixes::default(),
            options,
            shown: Vec::new(),
            counts: BTreeMap::new(),
        })
    }

    pub(super) fn decode(&self, bytes: Vec<u8>) -> Result<String> {
        String::from_utf8(bytes).map_err(|error| {
            let fault = Fault::not_utf8(error.utf8_error().valid_up_to());
            self.error(fault, &|offset| {
                Some(Place::at(
                    &String::from_utf8_lossy(error.as_bytes()),
                    offset,
                    1,
                ))
            })
        })
    }

    pub fn error(&self, fault: Fault, locate: Locate<'_>) -> Error {
        let problem = if fault.is_limit {
            Cause::InputLimit
        } else {
            Cause::Syntax
        };
        problem(self.diagnostic(fault, locate)).into()
    }

    pub(super) fn unreadable(&self, reason: impl Into<String>) -> Error {
        Cause::Unreadable {
            file: self.name.clone(),
            reason: reason.into(),
        }
        .into()
    }

    /// A malformed statement: an error, or under `--skip-errors` a warning.
    pub(super) fn reject(&mut self, fault: Fault, locate: Locate<'_>) -> Result<()> {
        self.skip(fault, locate)
            .map_err(|fault| self.error(fault, locate))
    }

    /// Gives `fault` back unless it may be skipped.
    pub(super) fn skip(&mut self, fault: Fault, locate: Locate<'_>) -> Result<(), Fault> {
        if fault.is_limit || !self.options.skip_errors {
            return Err(fault);
        }
        self.note(
            Notice::Skipped,
            Fault::new(fault.offset, format!("skipped: {}", fault.message)),
            locate,
        );
        Ok(())
    }

    pub(super) fn repaired(
        &mut self,
        repair: Repair,
        offset: usize,
        original: &str,
        locate: Locate<'_>,
    ) {
        let (fault, remedy) = repair.wording();
        self.note(
            Notice::Repaired(repair),
            Fault::new(offset, format!("{fault}, {remedy}: {original}")),
            locate,
        );
    }

    /// The `repaired` text if there is one, or else the `original`.
    pub(super) fn mend(
        &mut self,
        repair: Repair,
        (original, repaired): (&str, Option<String>),
        offset: usize,
        locate: Locate<'_>,
    ) -> Result<String, Fault> {
        let Some(repaired) = repaired else {
            return Ok(original.into());
        };
        if self.options.strict {
            return Err(repair.refused(offset, original));
        }
        self.repaired(repair, offset, original, locate);
        Ok(repaired)
    }

    /// Something that the syntax allows, and that gives no triple.
    pub(super) fn ignored(&mut self, fault: Fault, locate: Locate<'_>) {
        self.note(Notice::Ignored, fault, locate);
    }

    fn note(&mut self, notice: Notice, fault: Fault, locate: Locate<'_>) {
        let count = self.counts.entry(notice).or_default();
        *count += 1;
        if *count <= Self::SHOWN_OF_A_KIND {
            self.shown
                .push(Warning::new(notice.kind(), self.diagnostic(fault, locate)));
        }
    }

    fn diagnostic(&self, fault: Fault, locate: Locate<'_>) -> Diagnostic {
        Diagnostic {
            file: self.name.clone(),
            place: locate(fault.offset),
            message: fault.message,
            help: fault.help,
        }
    }

    /// The first few notices of each kind, and then their count.
    pub fn warnings(&self) -> Vec<Warning> {
        let totals = self.counts.iter().filter_map(|(notice, &count)| {
            let message = match notice {
                Notice::Skipped => format!(
                    "skipped {count} malformed statement{}",
                    if count == 1 { "" } else { "s" }
                ),
                _ if count <= Self::SHOWN_OF_A_KIND => return None,
                Notice::Ignored => format!("{count} keys in all give no triple"),
                Notice::Repaired(repair) => {
                    let (fault, remedy) = repair.wording();
                    format!("{count} times in all: {fault}, {remedy}")
                }
            };
            Some(Warning::new(
                notice.kind(),
                self.diagnostic(Fault::new(0, message), &|_| None),
            ))
        });
        self.shown.iter().cloned().chain(totals).collect()
    }
}
