//! Terms as small ids, and their text.

mod convert;
mod dictionary;
mod index;
pub mod literal;
mod names;
pub mod vocab;

pub use convert::literal_text;
pub use dictionary::{Dictionary, Piece};
pub use names::{Names, Prefixes, well_known_prefix};

/// A term of one [`Dictionary`] dictionary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(u32);

impl TermId {
    pub const MIN: Self = Self(0);
    pub const MAX: Self = Self(u32::MAX);
    /// Dictionaries stay far enough below `MAX` to leave ids for placeholders and one more batch.
    pub const CAPACITY: usize = 4_000_000_000;

    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermKind {
    Iri,
    /// A blank node that has a label in its file.
    Blank,
    /// A blank node that has none, such as `[]` or a list cell.
    Anonymous,
    Literal,
    /// An RDF 1.2 triple term.
    Triple,
    /// A blank node made for a value that must exist.
    Witness,
    /// A member of a class that cannot be empty. It is reasoned with and never written.
    Unnamed,
}

impl TermKind {
    pub fn is_blank(self) -> bool {
        matches!(
            self,
            Self::Blank | Self::Anonymous | Self::Witness | Self::Unnamed
        )
    }
}

/// A generalized triple: any term may stand anywhere. Ordered by subject, predicate, object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Triple {
    pub s: TermId,
    pub p: TermId,
    pub o: TermId,
}

impl Triple {
    pub const fn new(s: TermId, p: TermId, o: TermId) -> Self {
        Self { s, p, o }
    }

    pub fn terms(self) -> [TermId; 3] {
        [self.s, self.p, self.o]
    }

    pub fn map(self, mut f: impl FnMut(TermId) -> TermId) -> Self {
        Self::new(f(self.s), f(self.p), f(self.o))
    }

    /// One number, so that a comparison has no branches.
    #[inline]
    fn key(self) -> u128 {
        u128::from(self.s.0) << 64 | u128::from(self.p.0) << 32 | u128::from(self.o.0)
    }
}

impl From<[TermId; 3]> for Triple {
    fn from([s, p, o]: [TermId; 3]) -> Self {
        Self { s, p, o }
    }
}

impl Ord for Triple {
    #[inline]
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for Triple {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }

    #[inline]
    fn lt(&self, other: &Self) -> bool {
        self.key() < other.key()
    }
}
