//! `rhodf+`: extensional RDFS, after Franconi and others, "The Logic of Extensional RDFS".

use super::definition::{Definition, RuleTable, SemanticCondition};
use super::{mrdf, rhodf};
use crate::logic::rules::notation::rule;

pub static REGIME: Definition = Definition {
    name: "rhodf+",
    summary: "rhodf, and domains and ranges pass down to subproperties and up to superclasses",
    tables: &[&mrdf::RULES, &rhodf::RULES, &INHERITANCE, &WIDENING],
};

/// Domains and ranges pass down to subproperties. `rdfs+` has these too.
#[rustfmt::skip]
pub static INHERITANCE: RuleTable = RuleTable {
    rules: &[
        rule("domain-inherit", "Extensional RDFS, rule 3b", "A sp B . B dom C => A dom C"),
        rule("range-inherit",  "Extensional RDFS, rule 4b", "A sp B . B range C => A range C"),
    ],
    suits_direct_strategy: true,
    ..RuleTable::EMPTY
};

/// Domains and ranges pass up to superclasses.
#[rustfmt::skip]
pub static WIDENING: RuleTable = RuleTable {
    rules: &[
        rule("domain-widen", "Extensional RDFS, rule 3c", "A dom B . B sc C => A dom C"),
        rule("range-widen",  "Extensional RDFS, rule 4c", "A range B . B sc C => A range C"),
        rule("type-domain",  "Extensional RDFS, rule 7",  "a sp A . A dom B . X sc X => X sc B"),
    ],
    conditions: &[SemanticCondition::Extensional],
    suits_direct_strategy: true,
    ..RuleTable::EMPTY
};
