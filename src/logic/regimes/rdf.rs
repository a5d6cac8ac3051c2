//! `rdf`: RDF entailment, as in the W3C's RDF 1.1 Semantics and the RDF 1.2 draft.

use super::definition::{Definition, RuleTable, SemanticCondition, TermFamily, for_each};
use crate::logic::rules::notation::rule;

pub static REGIME: Definition = Definition {
    name: "rdf",
    summary: "W3C RDF entailment: predicates are properties, literals have values",
    tables: &[&RULES],
};

#[rustfmt::skip]
pub static RULES: RuleTable = RuleTable {
    rules: &[
        rule("rdfD2", "RDF 1.1 Semantics, rdfD2", "X A Y => A a Property"),
        rule("axiom", "RDF 1.2 Semantics, RDF axioms",
            "=> nil a List . a a Property . subject a Property . predicate a Property . \
            object a Property . reifies a Property . first a Property . rest a Property . \
            value a Property"),
    ],
    axiom_schemes: &[
        for_each(TermFamily::MembershipProperty, "axiom", "=> X a Property"),
        for_each(TermFamily::PredicateOfTripleTerm, "triple-term-predicate", "=> X a Property"),
    ],
    conditions: &[SemanticCondition::Datatypes],
    suits_direct_strategy: true,
    ..RuleTable::EMPTY
};
