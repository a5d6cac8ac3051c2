//! The regimes once more, as plainly as they can be written. Nothing here uses the library.

pub mod closure;
pub mod matching;
pub mod proof;
pub mod rules;
mod values;
