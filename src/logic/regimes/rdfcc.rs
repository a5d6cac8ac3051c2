//! `rdfcc`: RDFS with equality, and the meaning of containers and lists.

use super::definition::{Definition, RuleTable, SemanticCondition, TermFamily, for_each};
use super::{equality, rdf, rdfs};
use crate::logic::rules::ClashKind;
use crate::logic::rules::notation::rule;

pub static REGIME: Definition = Definition {
    name: "rdfcc",
    summary: "rdfs with equality, and the meaning of containers and lists",
    tables: &[&rdfs::RULES, &rdf::RULES, &equality::RULES, &RULES],
};

#[rustfmt::skip]
pub static RULES: RuleTable = RuleTable {
    rules: &[
        rule("axiom", "Containers paper, definitions 5 and 6",
            "=> member dom Container . first a FunctionalProperty . \
            rest a FunctionalProperty"),
        rule("container-kinds", "Containers paper, definition 5",
            "X a Bag . X a Seq => false")
            .clash(ClashKind::ContainerKinds, "X Bag Seq"),
        rule("container-kinds", "Containers paper, definition 5",
            "X a Bag . X a Alt => false")
            .clash(ClashKind::ContainerKinds, "X Bag Alt"),
        rule("container-kinds", "Containers paper, definition 5",
            "X a Bag . X a List => false")
            .clash(ClashKind::ContainerKinds, "X Bag List"),
        rule("container-kinds", "Containers paper, definition 5",
            "X a Seq . X a Alt => false")
            .clash(ClashKind::ContainerKinds, "X Seq Alt"),
        rule("container-kinds", "Containers paper, definition 5",
            "X a Seq . X a List => false")
            .clash(ClashKind::ContainerKinds, "X Seq List"),
        rule("container-kinds", "Containers paper, definition 5",
            "X a Alt . X a List => false")
            .clash(ClashKind::ContainerKinds, "X Alt List"),
        rule("nil-not-empty", "our addition: rdf:nil is the empty list",
            "nil first X => false")
            .clash(ClashKind::NilNotEmpty, "nil X"),
        rule("nil-not-empty", "our addition: rdf:nil is the empty list",
            "nil rest X => false")
            .clash(ClashKind::NilNotEmpty, "nil X"),
    ],
    axiom_schemes: &[
        for_each(TermFamily::MembershipProperty, "axiom", "=> X dom Container"),
    ],
    conditions: &[
        SemanticCondition::SeqPlaces,
        SemanticCondition::AltPlaces,
        SemanticCondition::NoGaps,
        SemanticCondition::WholeLists,
    ],
    ..RuleTable::EMPTY
};
