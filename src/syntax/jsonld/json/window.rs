//! The part of a text that is in memory. Offsets count from the start of the whole text.

use crate::model::error::{Place, Result, count_line_ends};
use crate::syntax::bytes::blocks::Blocks;

/// How much is read, and how much is forgotten, at once. It is small enough for a core's own cache.
const STEP_BYTES: usize = 1 << 18;

pub struct Window {
    /// What has not been read yet. It is `None` after the end.
    rest: Option<Blocks>,
    current: Stretch,
    /// The start of the text, if it was to be kept.
    kept: Option<Stretch>,
}

/// Some bytes of the text, and where they start.
struct Stretch {
    bytes: Vec<u8>,
    offset: usize,
    line: u64,
    /// How many characters of that line come before.
    chars_before: usize,
}

impl Window {
    pub fn of_input(blocks: Blocks) -> Self {
        Self {
            rest: Some(blocks),
            ..Self::of_text("")
        }
    }

    pub fn of_text(text: &str) -> Self {
        Self::of_excerpt(text, 1)
    }

    /// A `text` that starts on this `line` of its file.
    pub fn of_excerpt(text: &str, line: u64) -> Self {
        let current = Stretch {
            bytes: text.into(),
            offset: 0,
            line,
            chars_before: 0,
        };
        Self {
            rest: None,
            current,
            kept: None,
        }
    }

    /// The line on which the bytes in memory start.
    pub(super) fn first_line(&self) -> u64 {
        self.current.line
    }

    /// What has been read from `offset` on.
    pub(super) fn bytes_from(&self, offset: usize) -> &[u8] {
        &self.current.bytes[offset - self.current.offset..]
    }

    pub(super) fn has_reached_end(&self) -> bool {
        self.rest.is_none()
    }

    /// Reads on. It at least doubles what follows `offset`, so that a long token that starts there
    /// is scanned only a few times.
    pub(super) fn extend_from(&mut self, offset: usize) -> Result<()> {
        let wanted = self.bytes_from(offset).len().max(STEP_BYTES);
        if let Some(rest) = &mut self.rest
            && rest.append_to(&mut self.current.bytes, wanted)? == 0
        {
            self.rest = None;
        }
        Ok(())
    }

    /// Keeps what precedes `offset` for good, so that a message can still show it.
    pub(super) fn keep_before(&mut self, offset: usize) {
        self.kept = Some(Stretch {
            bytes: self.current.bytes[..offset - self.current.offset].into(),
            ..self.current
        });
    }

    /// Allows what precedes `offset` to be forgotten. A token must end there.
    pub(super) fn release_before(&mut self, offset: usize) {
        let current = &mut self.current;
        let (released, rest) = current.bytes.split_at(offset - current.offset);
        // Moving the rest must not take longer than it took to parse what is released.
        if released.len() < STEP_BYTES.max(rest.len()) {
            return;
        }
        current.line += count_line_ends(released);
        current.chars_before = match memchr::memrchr2(b'\n', b'\r', released) {
            Some(line_end) => count_chars(&released[line_end + 1..]),
            None => current.chars_before + count_chars(released),
        };
        current.bytes.drain(..offset - current.offset);
        current.offset = offset;
    }

    /// The place of `offset`, unless it has been forgotten.
    pub fn place(&self, offset: usize) -> Option<Place> {
        if offset >= self.current.offset {
            return Some(self.current.place(offset));
        }
        let kept = self.kept.as_ref()?;
        (offset < kept.bytes.len()).then(|| kept.place(offset))
    }
}

impl Stretch {
    fn place(&self, offset: usize) -> Place {
        let text = String::from_utf8_lossy(&self.bytes);
        let mut place = Place::at(&text, offset - self.offset, self.line);
        if place.line == self.line {
            place.column += self.chars_before;
        }
        place
    }
}

fn count_chars(utf8: &[u8]) -> usize {
    let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
    utf8.iter().filter(|&&byte| !is_continuation(byte)).count()
}
