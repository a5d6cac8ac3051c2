//! `rdfs`: RDFS entailment, as in the W3C's RDF 1.1 Semantics and the RDF 1.2 draft.

use super::definition::{Definition, RuleTable, SemanticCondition, TermFamily, for_each};
use super::rdf;
use crate::logic::rules::notation::rule;

pub static REGIME: Definition = Definition {
    name: "rdfs",
    summary: "W3C RDFS entailment, with datatypes (the default)",
    tables: &[&RULES, &rdf::RULES],
};

#[rustfmt::skip]
pub static RULES: RuleTable = RuleTable {
    rules: &[
        rule("rdfs2", "RDF 1.1 Semantics, rdfs2",
            "A dom B . X A Y => X a B"),
        rule("rdfs3", "RDF 1.1 Semantics, rdfs3",
            "A range B . X A Y => Y a B"),
        rule("rdfs4", "RDF 1.1 Semantics, rdfs4a and rdfs4b",
            "X A Y => X a Resource . A a Resource . Y a Resource"),
        rule("rdfs5", "RDF 1.1 Semantics, rdfs5",
            "A sp B . B sp C => A sp C"),
        rule("rdfs6", "RDF 1.1 Semantics, rdfs6",
            "A a Property => A sp A"),
        rule("rdfs7", "RDF 1.1 Semantics, rdfs7",
            "A sp B . X A Y => X B Y"),
        rule("rdfs8", "RDF 1.1 Semantics, rdfs8",
            "A a Class => A sc Resource"),
        rule("rdfs9", "RDF 1.1 Semantics, rdfs9",
            "A sc B . X a A => X a B"),
        rule("rdfs10", "RDF 1.1 Semantics, rdfs10",
            "A a Class => A sc A"),
        rule("rdfs11", "RDF 1.1 Semantics, rdfs11",
            "A sc B . B sc C => A sc C"),
        rule("rdfs12", "RDF 1.1 Semantics, rdfs12",
            "A a ContainerMembershipProperty => A sp member"),
        rule("rdfs13", "RDF 1.1 Semantics, rdfs13",
            "A a Datatype => A sc Literal"),
        rule("axiom", "RDF 1.2 Semantics, RDFS axioms", "=> \
            a dom Resource .           a range Class . \
            dom dom Property .         dom range Class . \
            range dom Property .       range range Class . \
            sp dom Property .          sp range Property . \
            sc dom Class .             sc range Class . \
            subject dom Statement .    subject range Resource . \
            predicate dom Statement .  predicate range Resource . \
            object dom Statement .     object range Resource . \
            first dom List .           first range Resource . \
            rest dom List .            rest range List . \
            reifies dom Resource .     reifies range Proposition . \
            comment dom Resource .     comment range Literal . \
            label dom Resource .       label range Literal . \
            member dom Resource .      member range Resource . \
            seeAlso dom Resource .     seeAlso range Resource . \
            isDefinedBy dom Resource . isDefinedBy range Resource . \
            value dom Resource .       value range Resource . \
            Alt sc Container . Bag sc Container . Seq sc Container . \
            ContainerMembershipProperty sc Property . Datatype sc Class . Proposition sc Resource . \
            isDefinedBy sp seeAlso"),
    ],
    axiom_schemes: &[
        for_each(TermFamily::MembershipProperty, "axiom",
            "=> X a ContainerMembershipProperty . X dom Resource . X range Resource"),
        for_each(TermFamily::RecognizedDatatype, "rdfs1", "=> X a Datatype"),
        for_each(TermFamily::QueryTerm, "rdfs4", "=> X a Resource"),
        for_each(TermFamily::PartOfTripleTerm, "rdfs4", "=> X a Resource"),
        for_each(TermFamily::TripleTerm, "rdfs14", "=> X a Proposition"),
        for_each(TermFamily::SomeProposition, "unnamed-member", "=> X a Proposition"),
    ],
    conditions: &[SemanticCondition::Resources],
    suits_direct_strategy: true,
    ..RuleTable::EMPTY
};
