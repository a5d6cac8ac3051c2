//! What makes data inconsistent, as callers see it.

use super::proof::Proof;
use super::reasoned::Reasoned;
use super::triples::GeneralizedTriple;
use crate::logic::closure as logic;
use crate::logic::explain::{self, Incompleteness};
use crate::logic::rules::ClashKind;
use crate::model::error::Result;
use crate::model::terms::Prefixes;
use oxrdf::Term;
use std::fmt;
use std::sync::Arc;

/// Whether a graph is consistent, and if not, why. [`Reasoner::check`](crate::Reasoner::check)
/// gives it.
///
/// ```
/// use rdfs_reason::{ClashKind, Graph, Reasoner};
///
/// let data = Graph::parse(
///     r#"<urn:ann> <urn:born> "2019-02-29"^^<http://www.w3.org/2001/XMLSchema#date> ."#,
/// )?;
/// let consistency = Reasoner::default().check(data)?;
/// assert!(!consistency.is_consistent());
///
/// let clash = consistency.clashes().iter().next().unwrap();
/// assert_eq!(clash.kind(), ClashKind::IllTyped);
/// assert_eq!(clash.proof()?.inputs().len(), 1);
/// # Ok::<(), rdfs_reason::Error>(())
/// ```
pub struct Consistency(pub(super) Arc<Reasoned>);

impl Consistency {
    /// Whether there is no clash.
    pub fn is_consistent(&self) -> bool {
        self.clashes().is_empty()
    }

    /// Whether the verdict is the last word. Only "consistent" can fail to be.
    pub fn is_complete(&self) -> bool {
        self.incomplete_because().is_empty()
    }

    /// Why the graph may be inconsistent by the regime's semantics though its rules find no clash.
    pub fn incomplete_because(&self) -> Vec<Incompleteness> {
        if !self.is_consistent() {
            return Vec::new();
        }
        explain::may_miss_a_clash_because(&self.0.deduction.closed, &self.0.graph.terms)
    }

    /// Every clash.
    pub fn clashes(&self) -> Clashes<'_> {
        Clashes(&self.0)
    }
}

impl fmt::Debug for Consistency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Consistency").field(&self.clashes()).finish()
    }
}

/// All clashes of a graph, sorted by kind.
#[derive(Clone, Copy)]
pub struct Clashes<'a>(pub(super) &'a Reasoned);

impl<'a> Clashes<'a> {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.0.deduction.clashes.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.0.deduction.clashes.is_empty()
    }

    /// Each clash.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Clash<'a>> + use<'a> {
        let reasoned = self.0;
        reasoned
            .deduction
            .clashes
            .iter()
            .map(move |clash| Clash { reasoned, clash })
    }

    /// One proof of the triples of all of them.
    pub fn proof(&self) -> Result<Proof> {
        let clashes = self.0.deduction.clashes.iter();
        let facts: Vec<_> = clashes.flat_map(|clash| &clash.facts).copied().collect();
        self.0.prove(&facts)
    }

    /// The prefixes of the graph, to show their terms with.
    pub fn prefixes(&self) -> Prefixes {
        self.0.graph.prefixes.with_standard()
    }
}

impl fmt::Debug for Clashes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// Triples that follow from a graph, and cannot all be true.
#[derive(Clone, Copy)]
pub struct Clash<'a> {
    reasoned: &'a Reasoned,
    clash: &'a logic::Clash,
}

impl<'a> Clash<'a> {
    /// In which way they cannot.
    pub fn kind(&self) -> ClashKind {
        self.clash.kind
    }

    /// The name of the rule that concludes `false`, if a rule found it.
    pub fn rule(&self) -> Option<&'a str> {
        self.clash.rule.as_deref()
    }

    /// The terms at fault. Each [`ClashKind`] says which they are.
    pub fn terms(&self) -> Vec<Term> {
        self.clash
            .terms
            .iter()
            .map(|&term| self.reasoned.graph.terms.to_term(term))
            .collect()
    }

    /// The triples that cannot all be true. They may be derived ones.
    pub fn triples(&self) -> Vec<GeneralizedTriple> {
        let terms = &self.reasoned.graph.terms;
        self.clash
            .facts
            .iter()
            .map(|&fact| GeneralizedTriple::of(fact, terms))
            .collect()
    }

    /// How those triples follow. Its [inputs](Proof::inputs) are the lines to look at.
    pub fn proof(&self) -> Result<Proof> {
        self.reasoned.prove(&self.clash.facts)
    }
}

impl fmt::Debug for Clash<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Clash")
            .field("kind", &self.kind())
            .field("terms", &self.terms())
            .finish()
    }
}
