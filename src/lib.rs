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

mod api;
mod logic;
mod model;
mod syntax;

pub use api::{Closure, Verdict};
pub use logic::rules::Regime;
pub use model::error::{Error, Result};
pub use model::graph::Graph;

/// Everything that follows from `data` under `regime`.
pub fn closure(data: Graph, regime: &Regime) -> Result<Closure> {
    api::close(data, regime, Default::default(), Default::default())
}

/// Whether `query` follows from `data` under `regime`. The query's blank nodes stand for any term.
pub fn entails(data: Graph, query: &Graph, regime: &Regime) -> Result<Verdict> {
    Ok(api::Decision::new(data, query, regime, Default::default())?.verdict)
}

/// What the `reason` program and the tests use. This is not part of the API: it changes in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::api::*;
    pub use crate::logic::closure::TripleFilter;
    pub use crate::logic::explain::counted;
    pub use crate::logic::rules::{REGIMES, RuleSyntax, export};
    pub use crate::model::datatypes::DatatypeSet;
    pub use crate::model::error::{Cause, Printable};
    pub use crate::model::limits::{Budget, STACK_BYTES, most_threads, proc_bytes};
    pub use crate::syntax::{Compression, Format};
    pub use crate::syntax::{Encoding, Input, Loader, ReadOptions, Role, read_text};
    pub use crate::syntax::{Out, Syntax, WriteOptions, compressed, put};
}
