//! Rules as data. The engine runs them, proofs cite them, and `reason rules` prints them.

mod atom;
mod label;
pub mod notation;
mod rule;

pub use atom::{Atom, Binding, Slot, Variable};
pub use label::{ClashKind, Equation, Label};
pub use rule::{Head, Rule, VariableNames};
