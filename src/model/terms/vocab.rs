//! The terms that the built-in regimes name. They have the same ids in every graph.

use super::TermId;

pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

macro_rules! vocabulary {
    ($($namespace:literal { $($name:ident $local:literal)* })*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($($name,)*)* }
        $($(#[allow(dead_code)] pub const $name: TermId = TermId::from_index(Position::$name as usize);)*)*
        pub const TEXTS: &[&str] = &[$($(concat!("<", $namespace, $local, ">"),)*)*];
        pub const LOCAL_NAMES: &[&str] = &[$($($local,)*)*];
    };
}

vocabulary! {
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#" {
        TYPE "type" PROPERTY "Property" LIST "List" FIRST "first" REST "rest" NIL "nil"
        STATEMENT "Statement" SUBJECT "subject" PREDICATE "predicate" OBJECT "object"
        REIFIES "reifies" VALUE "value" ALT "Alt" BAG "Bag" SEQ "Seq" FIRST_PLACE "_1"
    }
    "http://www.w3.org/2000/01/rdf-schema#" {
        SC "subClassOf" SP "subPropertyOf" DOMAIN "domain" RANGE "range"
        RESOURCE "Resource" CLASS "Class" LITERAL "Literal" DATATYPE "Datatype"
        PROPOSITION "Proposition" CONTAINER "Container" MEMBER "member"
        MEMBERSHIP "ContainerMembershipProperty"
        COMMENT "comment" LABEL "label" SEE_ALSO "seeAlso" IS_DEFINED_BY "isDefinedBy"
    }
    "http://www.w3.org/2002/07/owl#" {
        SAME_AS "sameAs" FUNCTIONAL "FunctionalProperty" SYMMETRIC "SymmetricProperty" IMPORTS "imports"
    }
}

/// The ρdf vocabulary.
pub const RHO: [TermId; 5] = [TYPE, SC, SP, DOMAIN, RANGE];

/// The digits of n, if `text` is the IRI `rdf:` + `stem` + n, for an n from 1 without a leading zero.
pub fn numbered<'a>(text: &'a str, stem: &str) -> Option<&'a str> {
    let digits = text
        .strip_prefix('<')?
        .strip_prefix(RDF)?
        .strip_prefix(stem)?
        .strip_suffix('>')?;
    let is_number = !digits.is_empty()
        && !digits.starts_with('0')
        && digits.bytes().all(|b| b.is_ascii_digit());
    is_number.then_some(digits)
}
