//! What follows from a graph, as a closure or as walks that stand in for one.

use super::closure::{Clash, Materialization, Purpose, Theory};
use super::direct::{self, Rounds};
use super::matching::Matcher;
use super::regimes::Semantics;
use crate::model::error::{ErrorKind, Result};
use crate::model::store::Run;
use crate::model::terms::Dictionary;
use std::sync::Arc;

/// How a verdict is reached. All strategies give the same verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// `Direct` where that is exact, and else `Closure`.
    #[default]
    Auto,
    /// Compute all that follows.
    Closure,
    /// Walk the class and property hierarchies, which stays linear where a closure is quadratic.
    /// It fails with [`ErrorKind::Inexact`] where walks cannot give the exact verdict.
    Direct,
}

pub struct Deduction {
    /// What the engine derived. With `walks`, that is not the whole closure.
    pub closed: Materialization,
    pub walks: Option<Rounds>,
    /// Sorted by kind.
    pub clashes: Vec<Clash>,
}

impl Deduction {
    pub fn new(
        terms: &mut Dictionary,
        data: &Arc<Run>,
        semantics: &Semantics,
        purpose: Purpose<'_>,
        strategy: Strategy,
    ) -> Result<Self> {
        if strategy != Strategy::Closure {
            match direct::deduce(terms, data, semantics, purpose) {
                Ok(Some((closed, rounds))) => {
                    return Ok(Self {
                        walks: Some(rounds),
                        ..Self::of(closed, terms)
                    });
                }
                Ok(None) => {}
                Err(error) if strategy == Strategy::Auto && error.kind() == ErrorKind::Inexact => {}
                Err(error) => return Err(error),
            }
        }
        let theory = Theory::new(terms, data, semantics, &purpose)?;
        Ok(Self::of(theory.close(terms, data)?, terms))
    }

    /// `closed` is a whole closure.
    pub fn of(closed: Materialization, terms: &Dictionary) -> Self {
        Self {
            clashes: closed.clashes(terms),
            closed,
            walks: None,
        }
    }

    /// A matcher against the whole closure.
    pub fn matcher<'a>(&'a self, terms: &'a Dictionary) -> Matcher<'a> {
        match &self.walks {
            Some(rounds) => self.closed.matcher_on(rounds.view(), terms),
            None => self.closed.matcher(terms),
        }
    }
}
