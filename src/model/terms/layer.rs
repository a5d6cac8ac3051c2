//! The texts of a stretch of consecutive ids. A dictionary is one such layer, or a few.

use super::id::{TermId, TermKind};
use super::index::HashIndex;

/// How many terms [`Layer::warm`] takes: about as many reads of memory as a core can wait for at
/// once.
pub const WARMED_TOGETHER: usize = 48;

#[derive(Clone, Default)]
pub struct Layer {
    /// The index of its first id.
    start: usize,
    /// The texts of all its terms, one after another.
    text: String,
    /// By id: where the term's text is.
    entries: Vec<TextEntry>,
    /// By id. The kinds are apart from the entries so that more of them fit into the cache.
    kinds: Vec<TermKind>,
    by_text: HashIndex,
}

/// The place of one term in the text of a layer, with the hash of what stands there.
#[derive(Clone, Copy, Default)]
struct TextEntry {
    start: usize,
    len: u32,
    hash: u32,
}

impl TextEntry {
    #[inline]
    fn end(self) -> usize {
        self.start + self.len as usize
    }
}

impl Layer {
    /// An empty layer whose ids follow those of `below`.
    pub fn after(below: &Self) -> Self {
        Self {
            start: below.end(),
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The index of the next id.
    #[inline]
    pub fn end(&self) -> usize {
        self.start + self.entries.len()
    }

    /// Whether `id` is in this layer or a later one.
    #[inline]
    pub fn starts_by(&self, id: TermId) -> bool {
        self.start <= id.index()
    }

    /// Forgets every term and keeps the memory.
    pub fn clear(&mut self) {
        self.start = 0;
        self.text.clear();
        self.entries.clear();
        self.kinds.clear();
        self.by_text.clear();
    }

    /// Takes in the terms of the layer that follows this one.
    pub fn append(&mut self, next: &Self) {
        for id in (next.start..next.end()).map(TermId::from_index) {
            self.push(next.text(id), next.kind(id));
            if next.find(next.text(id), next.hash(id)) == Some(id) {
                self.index(id, next.hash(id));
            }
        }
    }

    #[inline]
    fn entry(&self, id: TermId) -> TextEntry {
        self.entries[id.index() - self.start]
    }

    #[inline]
    pub fn kind(&self, id: TermId) -> TermKind {
        self.kinds[id.index() - self.start]
    }

    #[inline]
    pub fn text(&self, id: TermId) -> &str {
        let entry = self.entry(id);
        &self.text[entry.start..entry.end()]
    }

    #[inline]
    pub fn bytes(&self, id: TermId) -> &[u8] {
        let entry = self.entry(id);
        &self.text.as_bytes()[entry.start..entry.end()]
    }

    /// The hash under which the term is [indexed](Self::index).
    #[inline]
    pub fn hash(&self, id: TermId) -> u32 {
        self.entry(id).hash
    }

    /// The hashes of `id` and of the terms after it.
    #[inline]
    pub fn hashes_from(&self, id: TermId) -> impl Iterator<Item = u32> {
        let entries = self.entries[id.index() - self.start..].iter();
        entries.map(|entry| entry.hash)
    }

    #[inline]
    pub fn find(&self, text: &str, hash: u32) -> Option<TermId> {
        self.by_text
            .find(hash, |id| self.bytes(id) == text.as_bytes())
    }

    /// The id that [`Self::find`] will most likely give. It may be any id.
    #[inline]
    pub fn guess(&self, hash: u32) -> TermId {
        self.by_text.guess(hash)
    }

    /// Adds a term that no look-up finds until it is [indexed](Self::index).
    #[inline]
    pub fn push(&mut self, text: &str, kind: TermKind) -> TermId {
        let id = TermId::from_index(self.end());
        let entry = self.store_text(text);
        self.entries.push(entry);
        self.kinds.push(kind);
        id
    }

    /// Lets a term be found by its text, which has this `hash`.
    #[inline]
    pub fn index(&mut self, id: TermId, hash: u32) {
        self.entries[id.index() - self.start].hash = hash;
        self.by_text.insert(hash, id);
    }

    /// Replaces the text of a term that is not indexed.
    pub fn set_text(&mut self, id: TermId, text: &str) {
        self.entries[id.index() - self.start] = self.store_text(text);
    }

    pub fn set_kind(&mut self, id: TermId, kind: TermKind) {
        self.kinds[id.index() - self.start] = kind;
    }

    #[inline]
    fn store_text(&mut self, text: &str) -> TextEntry {
        let start = self.text.len();
        self.text.push_str(text);
        TextEntry {
            start,
            len: text.len() as u32,
            hash: 0,
        }
    }

    /// Prefetches the texts of the first [`WARMED_TOGETHER`] of `ids`, which need not be its own.
    ///
    /// Reading a term of a large layer misses the cache twice, for its entry and then for its text.
    /// This reads all the entries and then both ends of all the texts. No read in either loop
    /// depends on an earlier one, so their misses overlap.
    #[inline]
    pub fn warm(&self, ids: impl Iterator<Item = TermId>) {
        let mut entries = [TextEntry::default(); WARMED_TOGETHER];
        for (entry, id) in entries.iter_mut().zip(ids) {
            let position = id.index().wrapping_sub(self.start);
            *entry = self.entries.get(position).copied().unwrap_or_default();
        }
        let byte_at = |at: usize| self.text.as_bytes().get(at).copied().unwrap_or_default();
        let mut checksum = 0;
        for entry in &entries {
            checksum ^= byte_at(entry.start) ^ byte_at(entry.end());
        }
        // Without this the compiler would remove the reads, since nothing uses their result.
        std::hint::black_box(checksum);
    }
}
