//! `rhodf` (ρdf): minimal RDFS, and each class and property is below itself.

use super::definition::{Definition, RuleTable};
use super::mrdf;
use crate::logic::rules::notation::rule;

pub static REGIME: Definition = Definition {
    name: "rhodf",
    summary: "mrdf, and each class and property is below itself",
    tables: &[&mrdf::RULES, &RULES],
};

#[rustfmt::skip]
pub static RULES: RuleTable = RuleTable {
    rules: &[
        rule("predicate-reflexive", "Minimal RDFS, rule 6a",
            "X A Y => A sp A"),
        rule("sp-reflexive", "Minimal RDFS, rule 6b",
            "A sp B => A sp A . B sp B"),
        rule("vocabulary-reflexive", "Minimal RDFS, rule 6",
            "=> a sp a . sc sp sc . sp sp sp . dom sp dom . range sp range"),
        rule("domain-reflexive", "Minimal RDFS, rules 6 and 7",
            "A dom B => A sp A . B sc B"),
        rule("range-reflexive", "Minimal RDFS, rules 6 and 7",
            "A range B => A sp A . B sc B"),
        rule("sc-reflexive", "Minimal RDFS, rule 7a",
            "A sc B => A sc A . B sc B"),
        rule("type-reflexive", "Minimal RDFS, rule 7",
            "X a B => B sc B"),
    ],
    suits_direct_strategy: true,
    ..RuleTable::EMPTY
};
