//! The terms that the built-in regimes name.
//!
//! Every graph's dictionary starts with these terms, in this order. So they have the same ids in
//! every graph, and code can compare a term with a constant such as [`TYPE`].

use super::id::TermId;

/// The namespace `rdf:`.
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/// The namespace `rdfs:`.
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
/// The namespace `owl:`.
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
/// The namespace `xsd:`.
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// Defines a constant id for each term, and the lists `TEXTS` and `LOCAL_NAMES`.
macro_rules! vocabulary {
    ($($namespace:literal { $($name:ident = $local:literal,)* })*) => {
        /// The compiler numbers the variants of an enum, and these numbers are the ids.
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Numbering { $($($name,)*)* }

        $($(
            #[doc = concat!("`<", $namespace, $local, ">`")]
            // A rule may name a term by its local name, so some constants are never used.
            #[allow(dead_code)]
            pub const $name: TermId = TermId::from_index(Numbering::$name as usize);
        )*)*

        /// Each term in N-Triples, by id.
        pub const TEXTS: &[&str] = &[$($(concat!("<", $namespace, $local, ">"),)*)*];

        /// Each term without its namespace, by id.
        pub const LOCAL_NAMES: &[&str] = &[$($($local,)*)*];
    };
}

// Triples are written in the order of their ids, so a change of this order changes the output.
vocabulary! {
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#" {
        TYPE = "type",
        PROPERTY = "Property",
        LIST = "List",
        FIRST = "first",
        REST = "rest",
        NIL = "nil",
        STATEMENT = "Statement",
        SUBJECT = "subject",
        PREDICATE = "predicate",
        OBJECT = "object",
        REIFIES = "reifies",
        VALUE = "value",
        ALT = "Alt",
        BAG = "Bag",
        SEQ = "Seq",
        FIRST_PLACE = "_1",
    }
    "http://www.w3.org/2000/01/rdf-schema#" {
        SC = "subClassOf",
        SP = "subPropertyOf",
        DOMAIN = "domain",
        RANGE = "range",
        RESOURCE = "Resource",
        CLASS = "Class",
        LITERAL = "Literal",
        DATATYPE = "Datatype",
        PROPOSITION = "Proposition",
        CONTAINER = "Container",
        MEMBER = "member",
        MEMBERSHIP = "ContainerMembershipProperty",
        COMMENT = "comment",
        LABEL = "label",
        SEE_ALSO = "seeAlso",
        IS_DEFINED_BY = "isDefinedBy",
    }
    "http://www.w3.org/2002/07/owl#" {
        SAME_AS = "sameAs",
        FUNCTIONAL = "FunctionalProperty",
        SYMMETRIC = "SymmetricProperty",
        IMPORTS = "imports",
    }
}

/// The vocabulary of ρdf, the minimal fragment of RDFS.
pub const RHO: [TermId; 5] = [TYPE, SC, SP, DOMAIN, RANGE];

/// The digits of n, if `text` is the IRI `rdf:` + `stem` + n in N-Triples.
///
/// With the stem `_`, `rdf:_12` gives `12`. The number counts from 1 and has no leading zero. It
/// is left as text because it may have any size.
pub fn numbered<'a>(text: &'a str, stem: &str) -> Option<&'a str> {
    let local_name = text.strip_prefix('<')?.strip_prefix(RDF)?;
    let digits = local_name.strip_prefix(stem)?.strip_suffix('>')?;
    let is_number = !digits.is_empty()
        && !digits.starts_with('0')
        && digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_number { Some(digits) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_numbered_iri_counts_from_one_without_leading_zeros() {
        assert_eq!(numbered(&format!("<{RDF}_12>"), "_"), Some("12"));
        for local_name in ["_", "_0", "_01", "_1a", "card_1"] {
            assert_eq!(numbered(&format!("<{RDF}{local_name}>"), "_"), None);
        }
    }
}
