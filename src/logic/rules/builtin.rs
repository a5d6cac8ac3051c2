//! The built-in regimes. A single capital is a variable; any other word is a term of the vocabulary.

use super::rule::{Atom, Head, Rule, Slot, variable_named};
use crate::model::terms::{TermId, vocab};

/// A regime that can be chosen by name: the union of its layers.
pub struct Builtin {
    pub name: &'static str,
    pub summary: &'static str,
    pub(super) layers: &'static [&'static Layer],
}

pub(super) struct Layer {
    /// Name, source, and `body => head`.
    pub rules: &'static [[&'static str; 3]],
    /// What holds of each X in a family of terms, with the name that proofs give it.
    pub facts: &'static [(Family, &'static str, &'static str)],
    pub services: &'static [SemanticCondition],
}

/// Terms that no pattern can pick out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Each rdf:_n at hand.
    Place,
    /// Each rdf:card_n at hand.
    Count,
    RecognizedDatatype,
    QueryTerm,
    TripleTerm,
    PartOfTripleTerm,
    PredicateOfTripleTerm,
    /// One proposition that has no name.
    SomeProposition,
}

/// What a regime needs beyond plain patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SemanticCondition {
    /// Literals have types, datatypes have members, and tautologies are left out of a closure.
    Denotation,
    /// Makes the rules incomplete in known ways, which a verdict reports.
    Extensional,
    Equality,
    SeqPlaces,
    AltPlaces,
    NoGaps,
    WholeLists,
    WholeStatements,
    BagCounts,
}

impl Family {
    pub fn description(self) -> &'static str {
        match self {
            Self::Place => "each rdf:_n",
            Self::Count => "each rdf:card_n",
            Self::RecognizedDatatype => "each recognized datatype",
            Self::QueryTerm => "each IRI and literal of the query",
            Self::TripleTerm => "each triple term",
            Self::PartOfTripleTerm => "each part of a triple term",
            Self::PredicateOfTripleTerm => "each predicate of a triple term",
            Self::SomeProposition => "one unnamed thing",
        }
    }
}

impl SemanticCondition {
    /// What it does that plain rules cannot say.
    pub fn description(self) -> Option<&'static str> {
        Some(match self {
            Self::Denotation => "datatypes: literals match and are typed by value, and can clash",
            Self::Extensional => return None,
            Self::Equality => "owl:sameAs is identity: equal terms replace each other everywhere",
            Self::SeqPlaces => "seq-place: two members at one rdf:_n of a Seq are equal",
            Self::AltPlaces => "alt-place: each member of an Alt is at every place up to the last",
            Self::NoGaps => "no-gaps: an empty place before a filled one gets a witness",
            Self::WholeLists => {
                "whole-list: a list that is not rdf:nil gets a witness for a missing first or rest"
            }
            Self::WholeStatements => {
                "whole-statement: a statement gets a witness for a missing subject, predicate or object"
            }
            Self::BagCounts => "two-counts: one member with two different rdf:card_n is a clash",
        })
    }
}

pub static REGIMES: [Builtin; 11] = [
    Builtin {
        name: "simple",
        summary: "no rules: the query must match the data as it stands",
        layers: &[],
    },
    Builtin {
        name: "mrdf",
        summary: "minimal RDFS: subclasses, subproperties, domains and ranges",
        layers: &[&MINIMAL],
    },
    Builtin {
        name: "rhodf",
        summary: "mrdf, and each class and property is below itself",
        layers: &[&MINIMAL, &REFLEXIVE],
    },
    Builtin {
        name: "rhodf+",
        summary: "rhodf, and domains and ranges pass down to subproperties and up to superclasses",
        layers: &[&MINIMAL, &REFLEXIVE, &INHERITED, &EXTENSIONAL],
    },
    Builtin {
        name: "rdf",
        summary: "W3C RDF entailment: predicates are properties, literals have values",
        layers: &[&RDF],
    },
    Builtin {
        name: "rdfs",
        summary: "W3C RDFS entailment, with datatypes (the default)",
        layers: &[&RDF, &RDFS],
    },
    Builtin {
        name: "rdfs+",
        summary: "rdfs, and domains and ranges pass down to subproperties",
        layers: &[&RDF, &RDFS, &INHERITED],
    },
    Builtin {
        name: "rdfcc",
        summary: "rdfs with equality, and the meaning of containers and lists",
        layers: &[&RDF, &RDFS, &EQUALITY, &CONTAINERS],
    },
    Builtin {
        name: "rdfcc-bags",
        summary: "rdfcc, and rdf:card_n counts the members of a bag",
        layers: &[&RDF, &RDFS, &EQUALITY, &CONTAINERS, &BAGS],
    },
    Builtin {
        name: "rdfr",
        summary: "rdfs with equality, and a statement has one subject, predicate and object",
        layers: &[&RDF, &RDFS, &EQUALITY, &REIFICATION],
    },
    Builtin {
        name: "rdfr-brave",
        summary: "rdfr, and statements with the same three parts are the same",
        layers: &[&RDF, &RDFS, &EQUALITY, &REIFICATION, &BRAVE],
    },
];

/// Where two layers have one rule, the earlier layer names it.
pub(super) static LAYERS: [&Layer; 11] = [
    &RDFS,
    &RDF,
    &MINIMAL,
    &REFLEXIVE,
    &INHERITED,
    &EXTENSIONAL,
    &EQUALITY,
    &CONTAINERS,
    &BAGS,
    &REIFICATION,
    &BRAVE,
];

const NOTHING: Layer = Layer {
    rules: &[],
    facts: &[],
    services: &[],
};

#[rustfmt::skip]
static MINIMAL: Layer = Layer {
    rules: &[
        ["sp-trans",   "Minimal RDFS, rule 2a", "A sp B . B sp C => A sp C"],
        ["sp-inherit", "Minimal RDFS, rule 2b", "A sp B . X A Y => X B Y"],
        ["sc-trans",   "Minimal RDFS, rule 3a", "A sc B . B sc C => A sc C"],
        ["sc-inherit", "Minimal RDFS, rule 3b", "A sc B . X a A => X a B"],
        ["domain",     "Minimal RDFS, rule 4a", "A dom B . X A Y => X a B"],
        ["range",      "Minimal RDFS, rule 4b", "A range B . X A Y => Y a B"],
    ],
    ..NOTHING
};

#[rustfmt::skip]
static REFLEXIVE: Layer = Layer {
    rules: &[
        ["predicate-reflexive",  "Minimal RDFS, rule 6a",         "X A Y => A sp A"],
        ["sp-reflexive",         "Minimal RDFS, rule 6b",         "A sp B => A sp A . B sp B"],
        ["vocabulary-reflexive", "Minimal RDFS, rule 6",          "=> a sp a . sc sp sc . sp sp sp . dom sp dom . range sp range"],
        ["domain-reflexive",     "Minimal RDFS, rules 6 and 7", "A dom B => A sp A . B sc B"],
        ["range-reflexive",      "Minimal RDFS, rules 6 and 7", "A range B => A sp A . B sc B"],
        ["sc-reflexive",         "Minimal RDFS, rule 7a",         "A sc B => A sc A . B sc B"],
        ["type-reflexive",       "Minimal RDFS, rule 7",         "X a B => B sc B"],
    ],
    ..NOTHING
};

#[rustfmt::skip]
static INHERITED: Layer = Layer {
    rules: &[
        ["domain-inherit", "Extensional RDFS, rule 3b", "A sp B . B dom C => A dom C"],
        ["range-inherit",  "Extensional RDFS, rule 4b", "A sp B . B range C => A range C"],
    ],
    ..NOTHING
};

#[rustfmt::skip]
static EXTENSIONAL: Layer = Layer {
    rules: &[
        ["domain-widen", "Extensional RDFS, rule 3c", "A dom B . B sc C => A dom C"],
        ["range-widen",  "Extensional RDFS, rule 4c", "A range B . B sc C => A range C"],
        ["type-domain",  "Extensional RDFS, rule 7",  "a sp A . A dom B . X sc X => X sc B"],
    ],
    services: &[SemanticCondition::Extensional],
    ..NOTHING
};

#[rustfmt::skip]
static RDF: Layer = Layer {
    rules: &[
        ["rdfD2", "RDF 1.1 Semantics, rdfD2", "X A Y => A a Property"],
        ["axiom", "RDF 1.2 Semantics, RDF axioms", "=> nil a List . a a Property . subject a Property . \
            predicate a Property . object a Property . reifies a Property . first a Property . rest a Property . \
            value a Property"],
    ],
    facts: &[
        (Family::Place, "axiom", "X a Property"),
        (Family::PredicateOfTripleTerm, "triple-term-predicate", "X a Property"),
    ],
    services: &[SemanticCondition::Denotation],
};

#[rustfmt::skip]
static RDFS: Layer = Layer {
    rules: &[
        ["rdfs2",  "RDF 1.1 Semantics, rdfs2",  "A dom B . X A Y => X a B"],
        ["rdfs3",  "RDF 1.1 Semantics, rdfs3",  "A range B . X A Y => Y a B"],
        ["rdfs4",  "RDF 1.1 Semantics, rdfs4a and rdfs4b", "X A Y => X a Resource . A a Resource . Y a Resource"],
        ["rdfs5",  "RDF 1.1 Semantics, rdfs5",  "A sp B . B sp C => A sp C"],
        ["rdfs6",  "RDF 1.1 Semantics, rdfs6",  "A a Property => A sp A"],
        ["rdfs7",  "RDF 1.1 Semantics, rdfs7",  "A sp B . X A Y => X B Y"],
        ["rdfs8",  "RDF 1.1 Semantics, rdfs8",  "A a Class => A sc Resource"],
        ["rdfs9",  "RDF 1.1 Semantics, rdfs9",  "A sc B . X a A => X a B"],
        ["rdfs10", "RDF 1.1 Semantics, rdfs10", "A a Class => A sc A"],
        ["rdfs11", "RDF 1.1 Semantics, rdfs11", "A sc B . B sc C => A sc C"],
        ["rdfs12", "RDF 1.1 Semantics, rdfs12", "A a ContainerMembershipProperty => A sp member"],
        ["rdfs13", "RDF 1.1 Semantics, rdfs13", "A a Datatype => A sc Literal"],
        ["axiom",  "RDF 1.2 Semantics, RDFS axioms", "=> \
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
            isDefinedBy sp seeAlso"],
    ],
    facts: &[
        (Family::Place, "axiom", "X a ContainerMembershipProperty . X dom Resource . X range Resource"),
        (Family::RecognizedDatatype, "rdfs1", "X a Datatype"),
        (Family::QueryTerm, "rdfs4", "X a Resource"),
        (Family::PartOfTripleTerm, "rdfs4", "X a Resource"),
        (Family::TripleTerm, "rdfs14", "X a Proposition"),
        (Family::SomeProposition, "unnamed-member", "X a Proposition"),
    ],
    services: &[],
};

#[rustfmt::skip]
static EQUALITY: Layer = Layer {
    rules: &[
        ["same-reflexive", "our addition: owl:sameAs is identity", "X A Y => X = X . A = A . Y = Y"],
        ["functional", "Containers paper, rule 17", "P a FunctionalProperty . X P Y . X P Z => Y = Z"],
        ["symmetric",  "Containers paper, rule 21", "P a SymmetricProperty . X P Y => Y P X"],
        ["axiom",      "Containers paper, definition 6", "=> = a SymmetricProperty"],
    ],
    services: &[SemanticCondition::Equality],
    ..NOTHING
};

#[rustfmt::skip]
static CONTAINERS: Layer = Layer {
    rules: &[
        ["axiom", "Containers paper, definitions 5 and 6", "=> member dom Container . first a FunctionalProperty . rest a FunctionalProperty"],
        ["container-kinds", "Containers paper, definition 5", "X a Bag . X a Seq => false"],
        ["container-kinds", "Containers paper, definition 5", "X a Bag . X a Alt => false"],
        ["container-kinds", "Containers paper, definition 5", "X a Bag . X a List => false"],
        ["container-kinds", "Containers paper, definition 5", "X a Seq . X a Alt => false"],
        ["container-kinds", "Containers paper, definition 5", "X a Seq . X a List => false"],
        ["container-kinds", "Containers paper, definition 5", "X a Alt . X a List => false"],
        ["nil-not-empty",   "our addition: rdf:nil is the empty list", "nil first X => false"],
        ["nil-not-empty",   "our addition: rdf:nil is the empty list", "nil rest X => false"],
    ],
    facts: &[(Family::Place, "axiom", "X dom Container")],
    services: &[SemanticCondition::SeqPlaces, SemanticCondition::AltPlaces, SemanticCondition::NoGaps, SemanticCondition::WholeLists],
};

static BAGS: Layer = Layer {
    facts: &[(Family::Count, "axiom", "X dom Bag")],
    services: &[SemanticCondition::BagCounts],
    ..NOTHING
};

#[rustfmt::skip]
static REIFICATION: Layer = Layer {
    rules: &[
        ["axiom", "Containers paper, definition 8", "=> subject a FunctionalProperty . predicate a FunctionalProperty . object a FunctionalProperty"],
    ],
    services: &[SemanticCondition::WholeStatements],
    ..NOTHING
};

#[rustfmt::skip]
static BRAVE: Layer = Layer {
    rules: &[
        ["same-statement", "Containers paper, rule 23", "X subject S . X predicate P . X object O . \
            Y subject S . Y predicate P . Y object O => X = Y"],
    ],
    ..NOTHING
};

/// A test builds every rule above, so the panic here cannot reach a user.
pub(super) fn build(name: &str, source: &'static str, body: &str, head: &str) -> Rule {
    let mut variables = Vec::new();
    let mut atoms = |text: &str| -> Vec<Atom> {
        let slots: Vec<_> = text
            .split_ascii_whitespace()
            .filter(|word| *word != ".")
            .map(|word| slot(word, &mut variables))
            .collect();
        slots
            .chunks(3)
            .map(|atom| Atom([atom[0], atom[1], atom[2]]))
            .collect()
    };
    let body = atoms(body);
    let head = if head.trim() == "false" {
        Head::Clash
    } else {
        Head::Atoms(atoms(head))
    };
    Rule {
        name: name.into(),
        source: Some(source),
        body,
        head,
        variables,
    }
}

fn slot(word: &str, variables: &mut Vec<String>) -> Slot {
    Slot::Term(match word {
        "a" => vocab::TYPE,
        "sc" => vocab::SC,
        "sp" => vocab::SP,
        "dom" => vocab::DOMAIN,
        "=" => vocab::SAME_AS,
        _ if word.len() == 1 => return variable_named(word, variables),
        _ => TermId::from_index(
            vocab::LOCAL_NAMES
                .iter()
                .position(|name| *name == word)
                .expect("a word of the vocabulary"),
        ),
    })
}
