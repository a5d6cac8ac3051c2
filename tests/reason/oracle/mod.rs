//! The regimes once more, as plainly as they can be written. Nothing here uses the library.
//!
//! [`closure`] is the naive evaluator, and [`proof`] is the proof checker. Both take their rules
//! from [`regimes`] and [`owl`]. The checker leaves proofs by supposition to [`suppositions`].
//! [`direct`] has no rules, and looks for models. [`sparql`] evaluates queries.

pub mod closure;
pub mod datatypes;
pub mod direct;
pub mod lists;
pub mod matching;
pub mod owl;
pub mod proof;
pub mod regimes;
pub mod rules;
pub mod sparql;
pub mod suppositions;
mod tests;
pub mod values;
pub mod witnesses;
