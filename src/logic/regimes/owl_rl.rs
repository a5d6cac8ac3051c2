//! `owl-rl`: the OWL 2 RL/RDF rules of the W3C's "OWL 2 Profiles", section 4.3, under their names.

use super::definition::{Definition, RuleTable, SemanticCondition, TermFamily, for_each};
use crate::logic::rules::notation::rule;
use crate::logic::rules::{ClashKind, Equation, ReplacementNames};

pub static REGIME: Definition = Definition {
    name: "owl-rl",
    summary: "W3C OWL 2 RL: equality, kinds of property, class expressions and keys",
    tables: &[&EQUALITY, &PROPERTIES, &CLASSES, &DATATYPES, &SCHEMA],
};

/// The terms of OWL that only declare what a name is. Data with no others hardly needs this regime.
pub const DECLARATIONS: [&str; 5] = [
    "Class",
    "ObjectProperty",
    "DatatypeProperty",
    "NamedIndividual",
    "Thing",
];

const SOURCE: &str = "OWL 2 Profiles, section 4.3";

/// Equal terms are held under one name, which does the work of eq-sym, eq-trans and eq-rep.
#[rustfmt::skip]
pub static EQUALITY: RuleTable = RuleTable {
    rules: &[
        rule("eq-ref", SOURCE, "X A Y => X = X . A = A . Y = Y"),
        rule("eq-diff1", SOURCE, "X = Y . X differentFrom Y => false")
            .clash(ClashKind::SameAndDifferent, "X Y"),
        rule("eq-diff2", SOURCE, "N a AllDifferent . N members L . X = Y [X Y in L] => false")
            .clash(ClashKind::SameAndDifferent, "X Y"),
        rule("eq-diff3", SOURCE,
            "N a AllDifferent . N distinctMembers L . X = Y [X Y in L] => false")
            .clash(ClashKind::SameAndDifferent, "X Y"),
    ],
    axiom_schemes: &[
        for_each(TermFamily::QueryTerm, "eq-ref", "=> X = X"),
    ],
    conditions: &[SemanticCondition::Equality, SemanticCondition::Owl],
    replacement: Some(ReplacementNames {
        by_position: ["eq-rep-s", "eq-rep-p", "eq-rep-o"],
        symmetry: "eq-sym",
    }),
    ..RuleTable::EMPTY
};

/// What axioms about properties say of their triples.
#[rustfmt::skip]
pub static PROPERTIES: RuleTable = RuleTable {
    rules: &[
        rule("prp-ap", SOURCE,
            "=> label a AnnotationProperty . comment a AnnotationProperty . \
            seeAlso a AnnotationProperty . isDefinedBy a AnnotationProperty . \
            deprecated a AnnotationProperty . versionInfo a AnnotationProperty . \
            priorVersion a AnnotationProperty . backwardCompatibleWith a AnnotationProperty . \
            incompatibleWith a AnnotationProperty"),
        rule("prp-dom", SOURCE, "A dom B . X A Y => X a B"),
        rule("prp-rng", SOURCE, "A range B . X A Y => Y a B"),
        rule("prp-fp", SOURCE, "P a FunctionalProperty . X P Y . X P Z => Y = Z")
            .equation(Equation::FunctionalValues),
        rule("prp-ifp", SOURCE, "P a InverseFunctionalProperty . X P Z . Y P Z => X = Y"),
        rule("prp-irp", SOURCE, "P a IrreflexiveProperty . X P X => false")
            .clash(ClashKind::Irreflexive, "X P"),
        rule("prp-symp", SOURCE, "P a SymmetricProperty . X P Y => Y P X"),
        rule("prp-asyp", SOURCE, "P a AsymmetricProperty . X P Y . Y P X => false")
            .clash(ClashKind::Asymmetric, "X Y P"),
        rule("prp-trp", SOURCE, "P a TransitiveProperty . X P Y . Y P Z => X P Z"),
        rule("prp-spo1", SOURCE, "A sp B . X A Y => X B Y"),
        rule("prp-spo2", SOURCE, "P propertyChainAxiom L [X along L to Y] => X P Y"),
        rule("prp-eqp1", SOURCE, "P equivalentProperty Q . X P Y => X Q Y"),
        rule("prp-eqp2", SOURCE, "P equivalentProperty Q . X Q Y => X P Y"),
        rule("prp-pdw", SOURCE, "P propertyDisjointWith Q . X P Y . X Q Y => false")
            .clash(ClashKind::DisjointProperties, "X Y P Q"),
        rule("prp-adp", SOURCE,
            "N a AllDisjointProperties . N members L . X P Y . X Q Y [P Q in L] => false")
            .clash(ClashKind::DisjointProperties, "X Y P Q"),
        rule("prp-inv1", SOURCE, "P inverseOf Q . X P Y => Y Q X"),
        rule("prp-inv2", SOURCE, "P inverseOf Q . X Q Y => Y P X"),
        rule("prp-key", SOURCE, "C hasKey L . X a C . Y a C [each P in L: X P V . Y P V] => X = Y")
            .for_named_terms(),
        rule("prp-npa1", SOURCE,
            "N sourceIndividual X . N assertionProperty P . N targetIndividual Y . X P Y \
            => false")
            .clash(ClashKind::NegativeAssertion, "X P Y"),
        rule("prp-npa2", SOURCE,
            "N sourceIndividual X . N assertionProperty P . N targetValue Y . X P Y => false")
            .clash(ClashKind::NegativeAssertion, "X P Y"),
    ],
    ..RuleTable::EMPTY
};

/// What class expressions and axioms about classes say of their members.
#[rustfmt::skip]
pub static CLASSES: RuleTable = RuleTable {
    rules: &[
        rule("cls-thing", SOURCE, "=> Thing a owl:Class"),
        rule("cls-nothing1", SOURCE, "=> Nothing a owl:Class"),
        rule("cls-nothing2", SOURCE, "X a Nothing => false")
            .clash(ClashKind::EmptyClass, "X"),
        rule("cls-int1", SOURCE, "C intersectionOf L [each D in L: X a D] => X a C"),
        rule("cls-int2", SOURCE, "C intersectionOf L . X a C [D in L] => X a D"),
        rule("cls-uni", SOURCE, "C unionOf L . X a D [D in L] => X a C"),
        rule("cls-com", SOURCE, "C complementOf D . X a C . X a D => false")
            .clash(ClashKind::DisjointClasses, "X C D"),
        rule("cls-svf1", SOURCE, "R someValuesFrom C . R onProperty P . X P Y . Y a C => X a R"),
        rule("cls-svf2", SOURCE, "R someValuesFrom Thing . R onProperty P . X P Y => X a R"),
        rule("cls-avf", SOURCE, "R allValuesFrom C . R onProperty P . X a R . X P Y => Y a C"),
        rule("cls-hv1", SOURCE, "R hasValue Y . R onProperty P . X a R => X P Y"),
        rule("cls-hv2", SOURCE, "R hasValue Y . R onProperty P . X P Y => X a R"),
        rule("cls-maxc1", SOURCE, "R maxCardinality 0 . R onProperty P . X a R . X P Y => false")
            .clash(ClashKind::ZeroCardinality, "X P Y"),
        rule("cls-maxc2", SOURCE,
            "R maxCardinality 1 . R onProperty P . X a R . X P Y . X P Z => Y = Z"),
        rule("cls-maxqc1", SOURCE,
            "R maxQualifiedCardinality 0 . R onProperty P . R onClass C . X a R . X P Y . \
            Y a C => false")
            .clash(ClashKind::ZeroCardinality, "X P Y"),
        rule("cls-maxqc1", SOURCE,
            "R maxQualifiedCardinality 0 . R onProperty P . R onDataRange C . X a R . X P Y . \
            Y a C => false")
            .clash(ClashKind::ZeroCardinality, "X P Y"),
        rule("cls-maxqc2", SOURCE,
            "R maxQualifiedCardinality 0 . R onProperty P . R onClass Thing . X a R . X P Y \
            => false")
            .clash(ClashKind::ZeroCardinality, "X P Y"),
        rule("cls-maxqc2", SOURCE,
            "R maxQualifiedCardinality 0 . R onProperty P . R onDataRange Thing . X a R . \
            X P Y => false")
            .clash(ClashKind::ZeroCardinality, "X P Y"),
        rule("cls-maxqc3", SOURCE,
            "R maxQualifiedCardinality 1 . R onProperty P . R onClass C . X a R . X P Y . \
            Y a C . X P Z . Z a C => Y = Z"),
        rule("cls-maxqc3", SOURCE,
            "R maxQualifiedCardinality 1 . R onProperty P . R onDataRange C . X a R . X P Y . \
            Y a C . X P Z . Z a C => Y = Z"),
        rule("cls-maxqc4", SOURCE,
            "R maxQualifiedCardinality 1 . R onProperty P . R onClass Thing . X a R . X P Y . \
            X P Z => Y = Z"),
        rule("cls-maxqc4", SOURCE,
            "R maxQualifiedCardinality 1 . R onProperty P . R onDataRange Thing . X a R . \
            X P Y . X P Z => Y = Z"),
        rule("cls-oo", SOURCE, "C oneOf L [X in L] => X a C"),
        rule("cax-sco", SOURCE, "A sc B . X a A => X a B"),
        rule("cax-eqc1", SOURCE, "C equivalentClass D . X a C => X a D"),
        rule("cax-eqc2", SOURCE, "C equivalentClass D . X a D => X a C"),
        rule("cax-dw", SOURCE, "C disjointWith D . X a C . X a D => false")
            .clash(ClashKind::DisjointClasses, "X C D"),
        rule("cax-adc", SOURCE,
            "N a AllDisjointClasses . N members L . X a C . X a D [C D in L] => false")
            .clash(ClashKind::DisjointClasses, "X C D"),
    ],
    ..RuleTable::EMPTY
};

/// Literals are compared and typed by value, as in `rdf`.
#[rustfmt::skip]
pub static DATATYPES: RuleTable = RuleTable {
    axiom_schemes: &[
        for_each(TermFamily::RecognizedDatatype, "dt-type1", "=> X a Datatype"),
        for_each(TermFamily::Literal, "literal", "=> X a Literal"),
    ],
    conditions: &[SemanticCondition::Datatypes],
    ..RuleTable::EMPTY
};

/// Axioms that follow from axioms.
#[rustfmt::skip]
pub static SCHEMA: RuleTable = RuleTable {
    rules: &[
        rule("scm-cls", SOURCE,
            "C a owl:Class => C sc C . C equivalentClass C . C sc Thing . Nothing sc C"),
        rule("scm-sco", SOURCE, "A sc B . B sc C => A sc C"),
        rule("scm-eqc1", SOURCE, "C equivalentClass D => C sc D . D sc C"),
        rule("scm-eqc2", SOURCE, "C sc D . D sc C => C equivalentClass D"),
        rule("scm-op", SOURCE, "P a ObjectProperty => P sp P . P equivalentProperty P"),
        rule("scm-dp", SOURCE, "P a DatatypeProperty => P sp P . P equivalentProperty P"),
        rule("scm-spo", SOURCE, "A sp B . B sp C => A sp C"),
        rule("scm-eqp1", SOURCE, "P equivalentProperty Q => P sp Q . Q sp P"),
        rule("scm-eqp2", SOURCE, "P sp Q . Q sp P => P equivalentProperty Q"),
        rule("scm-dom1", SOURCE, "A dom B . B sc C => A dom C"),
        rule("scm-dom2", SOURCE, "A sp B . B dom C => A dom C"),
        rule("scm-rng1", SOURCE, "A range B . B sc C => A range C"),
        rule("scm-rng2", SOURCE, "A sp B . B range C => A range C"),
        rule("scm-hv", SOURCE,
            "C hasValue V . C onProperty P . D hasValue V . D onProperty Q . P sp Q => C sc D"),
        rule("scm-svf1", SOURCE,
            "C someValuesFrom A . C onProperty P . D someValuesFrom B . D onProperty P . \
            A sc B => C sc D"),
        rule("scm-svf2", SOURCE,
            "C someValuesFrom A . C onProperty P . D someValuesFrom A . D onProperty Q . \
            P sp Q => C sc D"),
        rule("scm-avf1", SOURCE,
            "C allValuesFrom A . C onProperty P . D allValuesFrom B . D onProperty P . A sc B \
            => C sc D"),
        rule("scm-avf2", SOURCE,
            "C allValuesFrom A . C onProperty P . D allValuesFrom A . D onProperty Q . P sp Q \
            => D sc C"),
        rule("scm-int", SOURCE, "C intersectionOf L [D in L] => C sc D"),
        rule("scm-uni", SOURCE, "C unionOf L [D in L] => D sc C"),
    ],
    ..RuleTable::EMPTY
};
