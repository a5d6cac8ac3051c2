//! What each element of RDF/XML stands for, and which attributes it may have.
//!
//! Only those mistakes are checked here that oxrdfxml would pass over, losing triples, or would
//! word badly.

use crate::model::terms::vocab::RDF;
use crate::model::xml::{Element, Name, XML_NAMESPACE};

/// The Internationalization Tag Set, whose attribute `dir` gives the direction of a text.
pub const ITS_NAMESPACE: &str = "http://www.w3.org/2005/11/its";

/// RDF/XML once allowed these attributes without a prefix.
pub const UNPREFIXED: [&str; 5] = ["about", "ID", "resource", "parseType", "type"];

/// What an element stands for. Below the root, node elements and property elements alternate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ElementKind {
    /// `rdf:RDF`.
    Root,
    Node,
    Property,
}

impl ElementKind {
    /// The kind of the children of `element`, which is of this kind.
    pub fn of_children(self, element: &Element<'_>) -> Self {
        if self == Self::Node || rdf_attribute(element, "parseType") == Some("Resource") {
            Self::Property
        } else {
            Self::Node
        }
    }
}

/// Which RDF a document is in. It is 1.2 from its first `rdf:version` on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RdfVersion {
    Rdf11,
    Rdf12,
}

/// The value of the attribute `rdf:local`, or of its old form without a prefix.
pub fn rdf_attribute<'a>(element: &'a Element<'_>, local: &str) -> Option<&'a str> {
    for (name, value) in &element.attributes {
        if name.is(RDF, local) || (name.is("", local) && UNPREFIXED.contains(&local)) {
            return Some(value);
        }
    }
    None
}

/// The names of the attributes that identify a node or say something of one, as they are written.
pub fn describing_attributes<'a>(element: &'a Element<'_>) -> impl Iterator<Item = String> + 'a {
    let names = element.attributes.iter().map(|(name, _)| name);
    names
        .filter(|name| !is_only_syntax(name))
        .map(Name::as_written)
}

fn is_only_syntax(name: &Name<'_>) -> bool {
    const RDF_NAMES: [&str; 5] = [
        "ID",
        "parseType",
        "annotation",
        "annotationNodeID",
        "version",
    ];
    match &*name.namespace {
        RDF | "" if RDF_NAMES.contains(&name.local) => true,
        XML_NAMESPACE | ITS_NAMESPACE => true,
        // XML reserves all names that start so.
        _ => name.as_written().to_ascii_lowercase().starts_with("xml"),
    }
}

/// Checks that `element` may have its attributes. The error is the message.
pub fn check_attributes(
    element: &Element<'_>,
    kind: ElementKind,
    version: RdfVersion,
) -> Result<(), String> {
    for name in describing_attributes(element) {
        if !name.contains(':') && !UNPREFIXED.contains(&name.as_str()) {
            return Err(format!(
                "the attribute `{name}` has no namespace, so it names no property"
            ));
        }
    }
    match kind {
        ElementKind::Root => Ok(()),
        ElementKind::Node => check_node(element),
        ElementKind::Property => check_property(element, version),
    }
}

fn check_node(element: &Element<'_>) -> Result<(), String> {
    for local in ["resource", "datatype", "parseType"] {
        if rdf_attribute(element, local).is_some() {
            return Err(format!(
                "<{}> stands where a node is expected, and a node has no rdf:{local}; \
                 rdf:about names one",
                element.name.as_written()
            ));
        }
    }
    Ok(())
}

fn check_property(element: &Element<'_>, version: RdfVersion) -> Result<(), String> {
    if rdf_attribute(element, "about").is_some() {
        return Err(format!(
            "<{}> stands where a property is expected, and a property has no rdf:about; \
             rdf:resource names its value",
            element.name.as_written()
        ));
    }
    let Some(parse_type) = rdf_attribute(element, "parseType") else {
        return Ok(());
    };
    if parse_type == "Triple" && version == RdfVersion::Rdf11 {
        return Err("rdf:parseType=\"Triple\" needs rdf:version=\"1.2\" on rdf:RDF".into());
    }
    if let Some(name) = describing_attributes(element).next() {
        return Err(format!(
            "an element with rdf:parseType may not have `{name}`"
        ));
    }
    Ok(())
}
