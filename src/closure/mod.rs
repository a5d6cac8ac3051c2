//! A regime applied to a graph: its axioms for the terms at hand, the closure, and its clashes.

mod clashes;
mod names;
mod places;
mod procedures;
mod select;
mod setting;
mod values;

pub use clashes::{Clash, ClashKind};
pub use select::{Selection, Wanted, is_legal};
pub use setting::{Goal, Setting};
pub use values::Values;

use crate::engine::{Engine, Equality};
use crate::store::{Run, Store};
use crate::terms::{TermId, Triple};
use std::sync::Arc;

/// Everything that follows from some triples, with one name for each value and each class of equals.
pub struct Closed {
    pub setting: Arc<Setting>,
    pub stated: Arc<Run>,
    pub engine: Engine,
    pub store: Store,
    /// Whether the literals' own types had to be spelled out.
    pub has_literal_types: bool,
}

impl Closed {
    pub fn equality(&self) -> &Equality {
        self.engine.equality()
    }

    /// The name under which the store has `term`.
    pub fn name_of(&self, term: TermId) -> TermId {
        self.equality().representative(self.setting.values.spelling(term))
    }

    pub fn holds(&self, triple: Triple) -> bool {
        self.store.contains(triple.map(|term| self.name_of(term)))
    }
}
