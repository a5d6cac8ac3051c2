//! What makes data inconsistent, as callers see it.

use super::notation::Notation;
use super::proof::Proof;
use super::reasoned::Reasoned;
use super::triples::GeneralizedTriple;
use crate::logic::closure as logic;
use crate::logic::rules::ClashKind;
use crate::model::error::Result;
use crate::model::terms::Prefixes;
use oxrdf::Term;
use std::fmt;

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
        self.0.prove_clashes(&self.0.deduction.clashes)
    }

    /// The prefixes of the graph, to show their terms with.
    pub fn prefixes(&self) -> Prefixes {
        self.0.graph.prefixes.with_standard()
    }

    /// Shows the graph's terms with those prefixes, and its class expressions as people write them.
    pub fn notation(&self) -> Notation {
        self.0
            .described(self.0.graph.clone(), Vec::new())
            .notation()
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

    /// The triples that cannot all be true. They may be derived ones. A clash by cases has
    /// the one triple `owl:Thing rdfs:subClassOf owl:Nothing`.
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
        self.reasoned
            .prove_clashes(std::slice::from_ref(self.clash))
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
