//! `rdfr-brave`: `rdfr`, and a statement is nothing but its three parts.

use super::definition::{Definition, RuleTable};
use super::{equality, rdf, rdfr, rdfs};
use crate::logic::rules::Equation;
use crate::logic::rules::notation::rule;

pub static REGIME: Definition = Definition {
    name: "rdfr-brave",
    summary: "rdfr, and statements with the same three parts are the same",
    tables: &[
        &rdfs::RULES,
        &rdf::RULES,
        &equality::RULES,
        &rdfr::RULES,
        &RULES,
    ],
};

#[rustfmt::skip]
pub static RULES: RuleTable = RuleTable {
    rules: &[
        rule("same-statement", "Containers paper, rule 23",
            "X subject S . X predicate P . X object O . Y subject S . Y predicate P . \
            Y object O => X = Y")
            .equation(Equation::SameStatement),
    ],
    ..RuleTable::EMPTY
};
