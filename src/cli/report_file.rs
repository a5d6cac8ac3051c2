//! The file that `--report FORMAT=FILE` names.

use crate::destination::stdout;
use crate::ending::{self};
use crate::output_file::{OutputFile, behind_links, cannot_write, folder, names_a_descriptor};
use anyhow::{Context, Result};
use std::cell::Cell;
use std::fs::Metadata;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The file of a report. Each write replaces the last, but a device or a pipe takes only one.
pub struct ReportFile {
    path: PathBuf,
    is_stream: bool,
    is_written: Cell<bool>,
}

impl ReportFile {
    /// Nothing is opened yet, since that may wait for the reader of a FIFO.
    pub fn at(path: &Path) -> Self {
        let is_special = |file: Metadata| !file.is_file() && !file.is_dir();
        Self {
            path: path.into(),
            is_stream: path.metadata().is_ok_and(is_special)
                || behind_links(path).is_ok_and(|target| names_a_descriptor(&target)),
            is_written: Cell::new(false),
        }
    }

    pub fn can_be_replaced(&self) -> bool {
        !self.is_stream
    }

    /// Whether it takes the place of the file at `other`. Neither has to exist yet.
    pub fn replaces(&self, other: &Path) -> bool {
        let resolved = |path: &Path| {
            let in_its_folder = || Some(folder(path)?.join(path.file_name()?));
            path.canonicalize().ok().or_else(in_its_folder)
        };
        self.can_be_replaced() && resolved(other).is_some_and(|o| Some(o) == resolved(&self.path))
    }

    pub fn write(&self, report: &str) -> Result<()> {
        self.write_bytes(report.as_bytes())
            .with_context(|| cannot_write(&self.path))
    }

    fn write_bytes(&self, bytes: &[u8]) -> io::Result<()> {
        if self.is_written.replace(true) && self.is_stream {
            return Ok(());
        }
        match OutputFile::at(&self.path)? {
            OutputFile::Stdout => stdout().write_all(bytes),
            OutputFile::Special(mut file) => file.write_all(bytes),
            OutputFile::Replacement(mut replacement) => {
                replacement.write_all(bytes)?;
                let unchanged = ending::fallback().status;
                replacement.commit(unchanged)
            }
        }
    }
}
