//! Finds where the RDF of an XML document is, or says what the document is instead.

use crate::model::error::Result;
use crate::model::terms::vocab::{OWL, RDF};
use crate::model::xml::{Element, Event, Events};
use crate::syntax::common::document::Document;
use crate::syntax::common::fault::Locate;
use crate::syntax::common::foreign;
use crate::syntax::common::format::Format;

const SPARQL_RESULTS_NAMESPACE: &str = "http://www.w3.org/2005/sparql-results#";

/// The roots of formats that often use RDF's names, and are no node elements.
const FOREIGN_ROOTS: [&str; 4] = ["svg", "sbml", "xmpmeta", "feed"];

/// Where the RDF of a document is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RdfRoot {
    /// In its `rdf:RDF` elements, which may stand inside other XML.
    RdfElement,
    /// The whole document is one node element.
    BareNode,
}

/// The signs of RDF in a document without `rdf:RDF`.
#[derive(Default)]
struct RdfSigns {
    declares_namespace: bool,
    has_attribute: bool,
}

pub fn find_root(text: &str, document: &Document<'_>, locate: Locate<'_>) -> Result<RdfRoot> {
    let mut events = Events::document(text);
    let mut outermost = None;
    let mut signs = RdfSigns::default();
    let malformed = loop {
        match events.next() {
            Ok(Some(Event::Start(element))) => {
                if element.name.is(RDF, "RDF") {
                    return Ok(RdfRoot::RdfElement);
                }
                signs.declares_namespace |= declares_rdf(&element);
                signs.has_attribute |= has_rdf_attribute(&element);
                outermost.get_or_insert(element);
            }
            Ok(Some(_)) => {}
            Ok(None) => break None,
            Err(error) => break Some(error),
        }
    };
    // HTML is seldom well-formed XML, and it helps more to say that it is HTML.
    if let Some(element) = &outermost
        && element.name.local.eq_ignore_ascii_case("html")
    {
        return Err(document.unreadable(foreign::HTML));
    }
    if let Some(error) = malformed {
        return Err(document.error(error.into(), locate));
    }
    let Some(outermost) = outermost else {
        return Err(document.unreadable("this XML document has no element"));
    };
    if let Some(reason) = known_other_format(&outermost) {
        return Err(document.unreadable(reason));
    }
    if document.options.format == Some(Format::RdfXml) || looks_like_node(&outermost, &signs) {
        return Ok(RdfRoot::BareNode);
    }
    Err(document.unreadable(format!(
        "this is XML (<{}>) with no rdf:RDF element in it, so not RDF/XML. \
         If it is one bare node: --from rdfxml",
        outermost.name.local
    )))
}

/// What to say if the `outermost` element shows a format that is often taken for RDF/XML.
fn known_other_format(outermost: &Element<'_>) -> Option<String> {
    match (&*outermost.name.namespace, outermost.name.local) {
        (OWL, "Ontology") if !has_rdf_attribute(outermost) => Some(foreign::OWL_XML.into()),
        (SPARQL_RESULTS_NAMESPACE, _) => Some(foreign::SPARQL_RESULTS.into()),
        (_, "TriX" | "trix") => Some(foreign::TRIX.into()),
        (namespace, "RDF") => Some(format!(
            "the namespace of its RDF element is `{namespace}`, and must be `{RDF}`"
        )),
        _ => None,
    }
}

fn looks_like_node(outermost: &Element<'_>, signs: &RdfSigns) -> bool {
    let name = &outermost.name;
    if name.namespace.is_empty() || FOREIGN_ROOTS.contains(&name.local) {
        return false;
    }
    signs.has_attribute || (signs.declares_namespace && name.namespace.ends_with(['/', '#']))
}

fn declares_rdf(element: &Element<'_>) -> bool {
    element
        .declarations
        .iter()
        .any(|(_, namespace)| &**namespace == RDF)
}

fn has_rdf_attribute(element: &Element<'_>) -> bool {
    element
        .attributes
        .iter()
        .any(|(name, _)| &*name.namespace == RDF)
}
