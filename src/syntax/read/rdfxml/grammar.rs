//! The slips that oxrdfxml would pass over, losing triples, or would word badly.

use crate::model::terms::vocab::RDF;
use crate::model::xml::{Element, Name, XML_NAMESPACE};

/// What an element is in RDF/XML's stripes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stripe {
    Root,
    Node,
    Property,
}

/// RDF/XML once allowed these attributes without a prefix.
pub const UNPREFIXED: [&str; 5] = ["about", "ID", "resource", "parseType", "type"];

pub fn attribute<'a>(element: &'a Element<'_>, local: &str) -> Option<&'a str> {
    let found = element.attributes.iter().find(|(name, _)| {
        name.is(RDF, local) || (name.is("", local) && UNPREFIXED.contains(&local))
    });
    found.map(|(_, value)| value.as_str())
}

impl Stripe {
    /// That of the children of `element`.
    pub fn inside(self, element: &Element<'_>) -> Self {
        let holds_properties =
            self == Self::Node || attribute(element, "parseType") == Some("Resource");
        if holds_properties {
            Self::Property
        } else {
            Self::Node
        }
    }
}

/// The attributes that name a node or say something of one.
pub fn describing<'a>(element: &'a Element<'_>) -> impl Iterator<Item = String> + 'a {
    let is_syntax = |name: &Name<'_>| match &*name.namespace {
        RDF | ""
            if matches!(
                name.local,
                "ID" | "parseType" | "annotation" | "annotationNodeID" | "version"
            ) =>
        {
            true
        }
        XML_NAMESPACE | "http://www.w3.org/2005/11/its" => true,
        _ => name.as_written().to_ascii_lowercase().starts_with("xml"),
    };
    element
        .attributes
        .iter()
        .filter(move |(name, _)| !is_syntax(name))
        .map(|(name, _)| name.as_written())
}

/// `knows_triple_terms` is whether an `rdf:version` has been seen.
pub fn slip(element: &Element<'_>, stripe: Stripe, knows_triple_terms: bool) -> Option<String> {
    let has = |local| attribute(element, local).is_some();
    if let Some(name) =
        describing(element).find(|name| !name.contains(':') && !UNPREFIXED.contains(&name.as_str()))
    {
        return Some(format!(
            "the attribute `{name}` has no namespace, so it names no property"
        ));
    }
    match stripe {
        Stripe::Node => ["resource", "datatype", "parseType"].into_iter().find(|&local| has(local)).map(|local| {
            format!(
                "<{}> stands where a node is expected, and a node has no rdf:{local}; rdf:about names one",
                element.name.as_written()
            )
        }),
        Stripe::Property if has("about") => Some(format!(
            "<{}> stands where a property is expected, and a property has no rdf:about; rdf:resource names its value",
            element.name.as_written()
        )),
        Stripe::Property if attribute(element, "parseType") == Some("Triple") && !knows_triple_terms => {
            Some("rdf:parseType=\"Triple\" needs rdf:version=\"1.2\" on rdf:RDF".into())
        }
        Stripe::Property if has("parseType") => {
            describing(element).next().map(|name| format!("an element with rdf:parseType may not have `{name}`"))
        }
        _ => None,
    }
}
