//! The number that stands for a term, and the kinds of term.

/// A term, as its position in a dictionary. It means nothing in any other dictionary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(u32);

impl TermId {
    /// The id of a dictionary's first term.
    pub const MIN: Self = Self(0);
    /// An id that no term has.
    pub const MAX: Self = Self(u32::MAX);
    /// How many terms a dictionary may hold. The ids above are left for the batch of terms that
    /// is added before the size is checked, and for [auxiliary](Self::auxiliary) terms.
    pub const CAPACITY: usize = 4_000_000_000;
    const FIRST_AUXILIARY: usize = 4_100_000_000;

    /// The id of the term at `index` in its dictionary.
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// A term that is in no dictionary. Reasoning names its own relations and placeholders so.
    pub const fn auxiliary(number: usize) -> Self {
        Self::from_index(Self::FIRST_AUXILIARY + number)
    }

    /// Whether this comes from [`Self::auxiliary`].
    #[inline]
    pub const fn is_auxiliary(self) -> bool {
        self.index() >= Self::FIRST_AUXILIARY
    }

    /// The term's position in its dictionary. Ids are dense, so a vector can stand in for a map.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a term is. Blank nodes come in five kinds, by where they come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermKind {
    /// An IRI.
    Iri,
    /// A blank node that has a label in its file.
    Blank,
    /// A blank node that has no label in its file, such as `[]` or a list cell.
    Anonymous,
    /// A literal.
    Literal,
    /// An RDF 1.2 triple term.
    Triple,
    /// A blank node that reasoning made for a value that must exist.
    Witness,
    /// A blank node that stands for some member of a class that cannot be empty. It is reasoned
    /// with, and never written.
    Unnamed,
    /// A blank node that names a class expression, an inverse or a list of a query. It is that one
    /// thing, and does not stand for any term as the query's own blank nodes do.
    Expression,
}

impl TermKind {
    /// Whether this is one of the kinds of blank node.
    pub fn is_blank(self) -> bool {
        matches!(
            self,
            Self::Blank | Self::Anonymous | Self::Witness | Self::Unnamed | Self::Expression
        )
    }
}
