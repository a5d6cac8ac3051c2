//! Rules over lists, which become plain clauses once their list is known.
//!
//! `:C owl:intersectionOf (:A :B)` becomes the clause `X a :A . X a :B => X a :C`, which then runs
//! as fast as if a user had written it. `list` reads the cells, `expand` makes the clauses, and
//! `readers` has a list read again when a rule or an equality changes it.

mod expand;
mod list;
mod readers;

pub use list::{List, Reading, Stride};
pub use readers::Readers;
