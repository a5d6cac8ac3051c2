//! Proofs from a finished closure.
//!
//! Rules record no reasons as they run, only the round in which each triple came. A proof is
//! found backwards: a rule whose head fits the triple, and whose body matches triples of earlier
//! rounds. Such a match exists, since that is how the triple came about, and rounds only fall, so
//! the search ends. The idea is that of Zhao, Subotić and Scholz, "Debugging Large-scale Datalog".
//!
//! `instances` finds one step in the `past`, `trace` puts the steps and the replacements of equals together, and
//! `blame` uses one step to name the axiom behind a closure that grows too large.

mod blame;
mod built_ins;
mod instances;
mod past;
mod trace;

pub use past::Past;
pub use trace::{Reason, Trace};
