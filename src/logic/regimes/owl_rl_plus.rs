//! `owl-rl+`: OWL 2 RL, and sound rules for what ontologies often write and the profile leaves out.

use super::definition::{Definition, RuleTable};
use super::owl_rl::{CLASSES, DATATYPES, EQUALITY, PROPERTIES, SCHEMA};
use crate::logic::rules::ClashKind;
use crate::logic::rules::notation::rule;

pub static REGIME: Definition = Definition {
    name: "owl-rl+",
    summary: "owl-rl, and exact cardinalities, hasSelf, disjoint unions and reflexive properties",
    tables: &[
        &EQUALITY,
        &PROPERTIES,
        &CLASSES,
        &DATATYPES,
        &SCHEMA,
        &RULES,
    ],
};

const SOURCE: &str = "our addition: sound by the OWL 2 Direct Semantics";

/// Two rules have one name where they differ only in a word.
#[rustfmt::skip]
pub static RULES: RuleTable = RuleTable {
    rules: &[
        rule("exact-c1", SOURCE, "R cardinality 0 . R onProperty P . X a R . X P Y => false")
            .clash(ClashKind::ZeroCardinality, "X P Y"),
        rule("exact-c2", SOURCE,
            "R cardinality 1 . R onProperty P . X a R . X P Y . X P Z => Y = Z"),
        rule("exact-qc1", SOURCE,
            "R qualifiedCardinality 0 . R onProperty P . R onClass C . X a R . X P Y . Y a C \
            => false")
            .clash(ClashKind::ZeroCardinality, "X P Y"),
        rule("exact-qc1", SOURCE,
            "R qualifiedCardinality 0 . R onProperty P . R onDataRange C . X a R . X P Y . \
            Y a C => false")
            .clash(ClashKind::ZeroCardinality, "X P Y"),
        rule("exact-qc2", SOURCE,
            "R qualifiedCardinality 0 . R onProperty P . R onClass Thing . X a R . X P Y \
            => false")
            .clash(ClashKind::ZeroCardinality, "X P Y"),
        rule("exact-qc2", SOURCE,
            "R qualifiedCardinality 0 . R onProperty P . R onDataRange Thing . X a R . X P Y \
            => false")
            .clash(ClashKind::ZeroCardinality, "X P Y"),
        rule("exact-qc3", SOURCE,
            "R qualifiedCardinality 1 . R onProperty P . R onClass C . X a R . X P Y . Y a C . \
            X P Z . Z a C => Y = Z"),
        rule("exact-qc3", SOURCE,
            "R qualifiedCardinality 1 . R onProperty P . R onDataRange C . X a R . X P Y . \
            Y a C . X P Z . Z a C => Y = Z"),
        rule("exact-qc4", SOURCE,
            "R qualifiedCardinality 1 . R onProperty P . R onClass Thing . X a R . X P Y . \
            X P Z => Y = Z"),
        rule("exact-qc4", SOURCE,
            "R qualifiedCardinality 1 . R onProperty P . R onDataRange Thing . X a R . X P Y . \
            X P Z => Y = Z"),
        rule("min-one", SOURCE, "R minCardinality 1 . R onProperty P . X P Y => X a R"),
        rule("min-one", SOURCE,
            "R minQualifiedCardinality 1 . R onProperty P . R onClass C . X P Y . Y a C \
            => X a R"),
        rule("has-self", SOURCE, "R hasSelf true . R onProperty P . X a R => X P X"),
        rule("is-self", SOURCE, "R hasSelf true . R onProperty P . X P X => X a R"),
        rule("disjoint-union", SOURCE, "C disjointUnionOf L [D in L] => D sc C"),
        rule("disjoint-union", SOURCE, "U disjointUnionOf L . X a C . X a D [C D in L] => false")
            .clash(ClashKind::DisjointClasses, "X C D"),
        rule("named-thing", SOURCE, "X a NamedIndividual => X a Thing"),
        rule("key-thing", SOURCE, "Thing hasKey L . X P Y [P in L] => X a Thing"),
        rule("reflexive", SOURCE, "P a ReflexiveProperty . X a Thing => X P X"),
        rule("bottom", SOURCE, "X bottomObjectProperty Y => false")
            .clash(ClashKind::EmptyProperty, "X bottomObjectProperty Y"),
        rule("bottom", SOURCE, "X bottomDataProperty Y => false")
            .clash(ClashKind::EmptyProperty, "X bottomDataProperty Y"),
    ],
    ..RuleTable::EMPTY
};
