//! Cuts texts to the sizes that a CI accepts.

use crate::report::words::counted;

/// `text`, or as much of its start as fits `most_bytes` together with a `…`.
pub fn line(text: &str, most_bytes: usize) -> String {
    if text.len() <= most_bytes {
        return text.into();
    }
    let end = text.floor_char_boundary(most_bytes.saturating_sub('…'.len_utf8()));
    format!("{}…", &text[..end])
}

/// The first lines of `text` that fit about `most_bytes`, and the number of the others.
pub fn lines(text: &str, most_bytes: usize) -> String {
    const LONGEST_LINE: usize = 1000;
    let mut kept = String::new();
    let mut rest = text.lines();
    while let Some(next) = rest.next() {
        let next = line(next, LONGEST_LINE);
        if kept.len() + next.len() > most_bytes {
            return format!("{kept}… and {}\n", counted(1 + rest.count(), "more line"));
        }
        kept += &next;
        kept.push('\n');
    }
    kept
}
