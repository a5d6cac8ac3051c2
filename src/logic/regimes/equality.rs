//! The meaning of `owl:sameAs`, which `rdfcc` and `rdfr` share. It is no regime of its own.
//!
//! "Containers paper" is Bry, Furche and Linse, "Model Theory and Entailment Rules for RDF
//! Containers, Collections and Reification".

use super::definition::{RuleTable, SemanticCondition};
use crate::logic::rules::Equation;
use crate::logic::rules::notation::rule;

#[rustfmt::skip]
pub static RULES: RuleTable = RuleTable {
    rules: &[
        rule("same-reflexive", "our addition: owl:sameAs is identity",
            "X A Y => X = X . A = A . Y = Y"),
        rule("functional", "Containers paper, rule 17",
            "P a FunctionalProperty . X P Y . X P Z => Y = Z")
            .equation(Equation::FunctionalValues),
        rule("symmetric", "Containers paper, rule 21",
            "P a SymmetricProperty . X P Y => Y P X"),
        rule("axiom", "Containers paper, definition 6",
            "=> = a SymmetricProperty"),
    ],
    conditions: &[SemanticCondition::Equality],
    ..RuleTable::EMPTY
};
