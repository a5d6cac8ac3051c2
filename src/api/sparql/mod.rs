//! SPARQL over a closure, evaluated by spareval on our own store.

mod answer;
mod dataset;
mod query;
mod results;
mod text;

pub use answer::QueryAnswer;
pub use query::Query;
pub use results::{QueryResults, Solution, Solutions};
