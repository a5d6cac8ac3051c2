//! Users' text, made safe for a terminal.

use std::fmt::{self, Write};

/// Displays text with the characters that a terminal would obey written as escapes.
///
/// The messages of this crate pass all file names and data through it.
///
/// ```
/// assert_eq!(rdfs_reason::Printable("a\u{1b}[2J").to_string(), "a\\u001B[2J");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for c in self.0.chars() {
            let changes_direction = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
            if c.is_control() || changes_direction {
                write!(f, "\\u{:04X}", u32::from(c))?;
            } else {
                f.write_char(c)?;
            }
        }
        Ok(())
    }
}
