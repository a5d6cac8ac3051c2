//! `rdfcc-bags`: `rdfcc`, where `X rdf:card_n Y` says that Y is in the bag X n times.

use super::definition::{Definition, RuleTable, SemanticCondition, TermFamily, for_each};
use super::{equality, rdf, rdfcc, rdfs};

pub static REGIME: Definition = Definition {
    name: "rdfcc-bags",
    summary: "rdfcc, and rdf:card_n counts the members of a bag",
    tables: &[
        &rdfs::RULES,
        &rdf::RULES,
        &equality::RULES,
        &rdfcc::RULES,
        &RULES,
    ],
};

#[rustfmt::skip]
pub static RULES: RuleTable = RuleTable {
    axiom_schemes: &[
        for_each(TermFamily::CountProperty, "axiom", "=> X dom Bag"),
    ],
    conditions: &[SemanticCondition::BagCounts],
    ..RuleTable::EMPTY
};
