//! Rules as data. The engine runs them, proofs cite them, and `reason rules` prints them.

mod atom;
mod built_in;
mod label;
mod list;
pub mod membership;
pub mod notation;
mod rule;
pub mod value;

pub use atom::{Atom, Binding, Slot, Variable};
pub use built_in::{BuiltIn, BuiltInKind, OrderTest, TextTest};
pub use label::{ClashKind, Equation, Label, ReplacementNames};
pub use list::{ListCondition, ListUse};
pub use rule::{Head, Rule, VariableNames};
