//! Rules with one data atom, compiled against the schema into "this predicate, or this class,
//! gives these triples". The data is then one parallel pass of look-ups.

mod pass;
mod table;

pub use table::Table;
