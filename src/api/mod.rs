//! What each command does, from graphs to results.

mod check;
mod close;
mod diff;
mod entail;
mod entail_report;
mod reduce;
mod sparql;
mod stream;

pub use check::{Check, Strategy};
pub use close::{Closure, close, imports_note};
pub use diff::Diff;
pub use entail::{Decision, EntailOptions, Verdict};
pub use entail_report::Report;
pub use reduce::reduce;
pub use sparql::{Answered, Results, Sparql};
pub use stream::{Streamed, stream};
