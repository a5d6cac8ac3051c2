//! A quick test of whether some atom could match a triple.

use crate::logic::rules::Atom;
use crate::model::shared::SharedSet;
use crate::model::store::Pattern;
use crate::model::terms::{TermId, Triple};

/// A predicate, perhaps with an object.
type Entry = (TermId, Option<TermId>);

/// Lets through each triple that has the predicate and the object of one of some atoms. Its time
/// does not depend on how many there are.
#[derive(Clone)]
pub struct AtomFilter {
    admits_everything: bool,
    entries: SharedSet<Entry>,
    /// A Bloom filter of the entries, which spares most triples a look-up.
    bits: [u64; Self::WORDS],
}

impl Default for AtomFilter {
    fn default() -> Self {
        Self {
            admits_everything: false,
            entries: SharedSet::default(),
            bits: [0; Self::WORDS],
        }
    }
}

impl AtomFilter {
    const WORDS: usize = 64;

    pub fn of(atoms: impl IntoIterator<Item = Atom>) -> Self {
        let mut filter = Self::default();
        for atom in atoms {
            filter.insert(atom.constant_pattern());
        }
        filter
    }

    /// Lets the triples through that fit `pattern`. Returns whether some of them are new to it.
    pub fn insert(&mut self, pattern: Pattern) -> bool {
        if self.covers(pattern) {
            return false;
        }
        let [_, Some(predicate), object] = pattern else {
            self.admits_everything = true;
            return true;
        };
        let (word, bit) = Self::place_of((predicate, object));
        self.bits[word] |= bit;
        self.entries.insert((predicate, object))
    }

    pub fn admits_everything(&self) -> bool {
        self.admits_everything
    }

    pub fn admits_nothing(&self) -> bool {
        !self.admits_everything && self.entries.is_empty()
    }

    /// Whether it lets through all triples that fit `pattern`.
    #[inline]
    pub fn covers(&self, [_, predicate, object]: Pattern) -> bool {
        let has_entry = |p| self.has((p, None)) || (object.is_some() && self.has((p, object)));
        self.admits_everything || predicate.is_some_and(has_entry)
    }

    #[inline]
    pub fn admits(&self, triple: Triple) -> bool {
        self.covers(triple.terms().map(Some))
    }

    #[inline]
    fn has(&self, entry: Entry) -> bool {
        let (word, bit) = Self::place_of(entry);
        self.bits[word] & bit != 0 && self.entries.contains(&entry)
    }

    #[inline]
    fn place_of((predicate, object): Entry) -> (usize, u64) {
        // The factor only keeps the objects of one predicate away from the other predicates.
        let offset = object.map_or(0, |object| object.index().wrapping_add(2048));
        let number = predicate.index().wrapping_mul(37).wrapping_add(offset);
        (number / 64 % Self::WORDS, 1 << (number % 64))
    }
}
