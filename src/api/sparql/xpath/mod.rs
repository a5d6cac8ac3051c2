//! The values that SPARQL computes with, and the functions on them that it takes from XPath.
//!
//! Nothing here knows of rows or term ids. A function gives `None` where XPath raises an error.
//! Whether a lexical form is valid is for `model::datatypes` to say, so a literal is a number to a
//! query exactly when it is one to the reasoner.

mod atomic;
mod cast;
mod duration;
mod moment;
mod number;
mod operators;
mod regex;
pub mod strings;

pub use atomic::{Atomic, Text};
pub use cast::{can_cast_to, cast};
pub use duration::Duration;
pub use moment::Moment;
pub use number::{Arithmetic, Number, Rounding};
pub use operators::{Comparison, calculate, compare};
pub use regex::Regex;
