//! Regimes and users' rules, as data.

mod builtin;
mod export;
mod n3;
mod regime;
mod rule;

pub use builtin::{Family, REGIMES, SemanticCondition};
pub use export::{RuleSyntax, export};
pub use regime::Regime;
pub use rule::{Atom, Binding, Head, Rule, RuleName, Slot, Variable};
