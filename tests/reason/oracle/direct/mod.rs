//! OWL by its Direct Semantics, with no rules: small ontologies as trees, and their finite models.

mod models;
mod rdf;

pub use models::{Claim, has_model};
pub use rdf::{declarations, triples};

use crate::support::text::Term;

pub const CLASSES: [Term; 4] = [":A", ":B", ":C", ":D"];
pub const OBJECT_PROPERTIES: [Term; 3] = [":p", ":q", ":r"];
pub const DATA_PROPERTIES: [Term; 2] = [":d", ":e"];
pub const INDIVIDUALS: [Term; 3] = [":a", ":b", ":c"];
pub const LITERALS: [Term; 4] = [
    "\"1\"^^xsd:integer",
    "\"2\"^^xsd:integer",
    "\"s\"",
    "\"true\"^^xsd:boolean",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Property {
    Named(Term),
    Inverse(Term),
}

impl Property {
    pub fn is_data(self) -> bool {
        matches!(self, Self::Named(name) if DATA_PROPERTIES.contains(&name))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    Min,
    Max,
    Exactly,
}

/// A class expression, or a datatype.
#[derive(Clone, Debug, PartialEq)]
pub enum Class {
    Named(Term),
    And(Vec<Class>),
    Or(Vec<Class>),
    Not(Box<Class>),
    OneOf(Vec<Term>),
    Some(Property, Box<Class>),
    Only(Property, Box<Class>),
    Value(Property, Term),
    HasSelf(Property),
    Count(Bound, usize, Property, Option<Box<Class>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Characteristic {
    Functional,
    InverseFunctional,
    Symmetric,
    Asymmetric,
    Transitive,
    Reflexive,
    Irreflexive,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Axiom {
    SubClass(Class, Class),
    Equivalent(Class, Class),
    /// An equivalence as OWL 1 writes it, with the name in place of the expression's blank node.
    Definition(Term, Class),
    Disjoint(Vec<Class>),
    DisjointUnion(Term, Vec<Class>),
    SubProperty(Property, Property),
    EquivalentProperties(Property, Property),
    InverseProperties(Term, Term),
    DisjointProperties(Vec<Property>),
    Domain(Property, Class),
    Range(Property, Class),
    Chain(Property, Vec<Property>),
    Key(Class, Vec<Property>),
    Is(Property, Characteristic),
    Member(Term, Class),
    Related(Term, Term, Term),
    Unrelated(Term, Term, Term),
    Same(Term, Term),
    Different(Vec<Term>),
}
