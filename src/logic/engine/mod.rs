//! Runs rules to their fixpoint. It knows rules by their shape, and no regime by its name.

mod compiled;
mod equality;
mod fixpoint;
pub mod join;
mod merging;
mod plan;
mod procedure;
mod rederive;
mod trace;
mod transitive;

pub use equality::Equality;
pub use fixpoint::{Engine, Program};
pub use plan::AtomFilter;
pub use procedure::{Conclusion, Facts, Inferences, Procedure, Stage};
pub use trace::{Reason, Trace};
