//! SPARQL over a closure. spargebra parses, and all the rest is done here, on term ids.
//!
//! | Step | Where |
//! |---|---|
//! | the text becomes spargebra's algebra | `query`, with `size`, `rewrite`, `dry_run`, `grouped`, `as_written` and `messages` |
//! | the algebra becomes a tree of operators on numbered variables | `plan` |
//! | the closure is made ready for the terms that the query names | `closing` |
//! | rows are matched, joined, grouped and sorted | `evaluate`, on the graphs of `dataset` |
//! | expressions compute | `xpath` |
//! | rows reach the caller as oxrdf's terms | `answer`, `results` |

mod answer;
mod as_written;
mod closing;
mod dataset;
mod dry_run;
mod evaluate;
mod flow;
mod grouped;
mod messages;
mod plan;
mod query;
mod results;
mod rewrite;
mod size;
mod terms;
mod worker;
mod xpath;

pub use answer::QueryAnswer;
pub use query::Query;
pub use results::{QueryResults, Solution, Solutions};
