//! The text that is being read, and the reports of what is wrong with it.

use crate::model::error::{Error, Result};
use crate::syntax::common::document::Document;
use crate::syntax::common::fault::Fault;
use crate::syntax::common::repair::Repair;
use crate::syntax::jsonld::json::{Json, Parser, Tree, Window};
use foldhash::HashSet;

/// How many ignored words are remembered. A later one is counted each time that it occurs.
const MOST_IGNORED: usize = 1 << 12;

/// Why a part of a document was not expanded.
pub enum Stop {
    /// It is malformed. If errors may be skipped, the other parts are still read.
    Malformed(Fault),
    /// Reading cannot go on.
    Fatal(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

pub fn malformed<T>(part: Json<'_>, message: impl Into<String>) -> Result<T, Stop> {
    Err(Stop::Malformed(Fault::new(part.offset(), message)))
}

pub struct Input<'a, 'options> {
    pub parser: Parser,
    pub document: &'a mut Document<'options>,
    /// The words that have had their warning.
    ignored: HashSet<Box<str>>,
}

impl<'a, 'options> Input<'a, 'options> {
    pub fn new(window: Window, document: &'a mut Document<'options>) -> Self {
        Self {
            parser: Parser::new(window),
            document,
            ignored: HashSet::default(),
        }
    }

    /// See [`Parser::next_item`].
    pub fn next_item(&mut self, item: &mut Tree) -> Result<bool> {
        self.parser.next_item(item, self.document)
    }

    pub fn error(&self, fault: Fault) -> Error {
        self.parser.error(fault, self.document)
    }

    pub(super) fn is_strict(&self) -> bool {
        self.document.options.strict
    }

    pub(super) fn skip_or_fail(&mut self, fault: Fault) -> Result<()> {
        let locate = |offset| self.parser.window().place(offset);
        self.document.skip_or_fail(fault, &locate)
    }

    /// Reports a malformed part, and fails unless errors may be skipped.
    pub(super) fn recover(&mut self, outcome: Result<(), Stop>) -> Result<()> {
        match outcome {
            Ok(()) => Ok(()),
            Err(Stop::Malformed(fault)) => self.skip_or_fail(fault),
            Err(Stop::Fatal(error)) => Err(error),
        }
    }

    /// Whether the `original` text, which comes from `part`, may be repaired. If it may not, that is
    /// an error or is skipped.
    pub(super) fn permits(
        &mut self,
        repair: Repair,
        part: Json<'_>,
        original: &str,
    ) -> Result<bool> {
        let locate = |offset| self.parser.window().place(offset);
        match self
            .document
            .permit_repair(repair, part.offset(), original, &locate)
        {
            Ok(()) => Ok(true),
            Err(fault) => self.skip_or_fail(fault).map(|()| false),
        }
    }

    /// Warns, once for each text, that `word` gives no triple. `role` is what to call it.
    pub(super) fn warn_ignored(&mut self, role: &str, word: Json<'_>, reason: &str) {
        let text = word.text();
        if self.ignored.contains(text) {
            return;
        }
        if self.ignored.len() < MOST_IGNORED {
            self.ignored.insert(text.into());
        }
        let message = format!("the {role} `{text}` gives no triple: {reason}");
        self.warn_at(word, message);
    }

    pub(super) fn warn_free_list(&mut self, list: Json<'_>) {
        self.warn_at(
            list,
            "this list gives no triple: it belongs to no property".into(),
        );
    }

    fn warn_at(&mut self, part: Json<'_>, message: String) {
        let locate = |offset| self.parser.window().place(offset);
        self.document
            .warn_ignored(Fault::new(part.offset(), message), &locate);
    }
}
