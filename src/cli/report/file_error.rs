//! Faults that the program itself finds in files, kept with their places for the reports of CI.

use rdfs_reason::Printable;
use std::fmt;
use std::path::Path;

#[derive(Debug, thiserror::Error)]
pub struct FileError {
    pub file: String,
    pub line: Option<u64>,
    /// Safe for a terminal.
    message: String,
}

/// Several at once, so that one run shows all that has to be mended.
#[derive(Debug, thiserror::Error)]
pub struct FileErrors(pub Vec<FileError>);

impl FileError {
    pub fn new(file: &Path, message: impl fmt::Display) -> Self {
        Self {
            file: file.display().to_string(),
            line: None,
            message: Printable(&message.to_string()).to_string(),
        }
    }

    pub fn on_line(self, line: Option<u64>) -> Self {
        Self { line, ..self }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        write!(f, "{}{line}: {}", Printable(&self.file), self.message)
    }
}

impl fmt::Display for FileErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.0.iter().map(FileError::to_string).collect();
        f.write_str(&lines.join("\nerror: "))
    }
}
