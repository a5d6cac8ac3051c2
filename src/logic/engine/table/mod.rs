//! Rules with one data atom, compiled against the schema into a look-up table.
//!
//! Once its schema atoms are joined, such a rule is a *step*: "a triple with this predicate, or
//! this class, gives that template". Steps compose, so each *key* (a predicate, or `rdf:type` and a
//! class) has a fixed set of consequences. Say that `:teaches` has the domain `:Teacher`, which is
//! below `:Person`:
//!
//! ```text
//! steps:    S :teaches O  →  S a :Teacher       S a :Teacher  →  S a :Person
//! actions:  S :teaches O  →  S a :Teacher . S a :Person
//! ```
//!
//! The data then takes one parallel pass of look-ups, however deep the hierarchies are. Nearly all
//! of RDFS runs this way.

mod actions;
mod pass;
mod steps;
mod template;

pub use actions::Table;
pub use steps::Step;
pub use template::PLACEHOLDERS;
