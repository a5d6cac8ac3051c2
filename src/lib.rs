//! An RDFS reasoner and entailment checker. Read a [`Graph`], choose a [`Regime`], and ask for its
//! [`closure`] or whether it [`entails`] another.
//!
//! ```
//! use rdfs_reason::{Graph, Regime, Verdict, closure, entails};
//!
//! let data = Graph::parse(
//!     "@prefix : <http://example.org/> .
//!      :Pilot <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Person .
//!      :ann a :Pilot .",
//! )?;
//! let query = Graph::parse("[] a <http://example.org/Person> .")?;
//! let regime: Regime = "mrdf".parse()?;
//! assert_eq!(entails(data.clone(), &query, &regime)?, Verdict::Entailed);
//! assert_eq!(closure(data, &regime)?.len(), 3);
//! # Ok::<(), rdfs_reason::Error>(())
//! ```

// In the order of their imports: each uses only those above it.
mod error;

mod format;
mod limits;
mod pipeline;
mod terms;

mod store;
mod xml;

mod datatypes;
mod read;

mod rules;

mod engine;

mod closure;

mod matching;
mod write;

mod explain;

mod jobs;

pub use error::{Error, Result};
pub use jobs::{Closure, Verdict};
pub use rules::Regime;
pub use store::Graph;

/// Everything that follows from `data` under `regime`.
pub fn closure(data: Graph, regime: &Regime) -> Result<Closure> {
    jobs::close(data, regime, Default::default(), Default::default())
}

/// Whether `query` follows from `data` under `regime`. The query's blank nodes stand for any term.
pub fn entails(data: Graph, query: &Graph, regime: &Regime) -> Result<Verdict> {
    Ok(jobs::Decision::new(data, query, regime, Default::default())?.verdict)
}

/// What the `reason` program and the tests use. This is not part of the API: it changes in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::closure::Wanted;
    pub use crate::datatypes::DatatypeSet;
    pub use crate::error::{Printable, Problem};
    pub use crate::explain::counted;
    pub use crate::format::{Compression, Format};
    pub use crate::jobs::*;
    pub use crate::limits::{STACK_BYTES, TripleLimit, most_threads, proc_bytes};
    pub use crate::read::{Encoding, Input, Loader, ReadOptions, Role, read_text};
    pub use crate::rules::{REGIMES, RuleSyntax, export};
    pub use crate::write::{Out, Syntax, WriteOptions, compressed, put};
}
