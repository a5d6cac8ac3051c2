//! `rdfr`: RDFS with equality, and a cautious reading of reification.

use super::definition::{Definition, RuleTable, SemanticCondition};
use super::{equality, rdf, rdfs};
use crate::logic::rules::notation::rule;

pub static REGIME: Definition = Definition {
    name: "rdfr",
    summary: "rdfs with equality, and a statement has one subject, predicate and object",
    tables: &[&rdfs::RULES, &rdf::RULES, &equality::RULES, &RULES],
};

#[rustfmt::skip]
pub static RULES: RuleTable = RuleTable {
    rules: &[
        rule("axiom", "Containers paper, definition 8",
            "=> subject a FunctionalProperty . predicate a FunctionalProperty . \
            object a FunctionalProperty"),
    ],
    conditions: &[SemanticCondition::WholeStatements],
    ..RuleTable::EMPTY
};
