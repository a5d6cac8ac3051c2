//! How a built-in rule asks for a literal by its value.
//!
//! A cardinality of one may be written `1`, `"01"^^xsd:int` or `1.0`, whichever datatypes are
//! recognized. So a rule that wants it has a variable for the literal, and the atom
//! `literal HAS_VALUE ONE`. A closure starts with one such triple for each literal that fits.
//! These terms are auxiliary: no output and no proof shows them.

use crate::model::terms::TermId;

pub const HAS_VALUE: TermId = TermId::auxiliary(0);
pub const ZERO: TermId = TermId::auxiliary(1);
pub const ONE: TermId = TermId::auxiliary(2);
pub const TRUE: TermId = TermId::auxiliary(3);

/// How many auxiliary terms are taken here and by [`membership`](super::membership).
pub const RESERVED: usize = 7;

/// Each value with its word in the notation.
pub const VALUES: [(&str, TermId); 3] = [("0", ZERO), ("1", ONE), ("true", TRUE)];
