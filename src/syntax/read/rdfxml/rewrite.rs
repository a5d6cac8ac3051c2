//! oxrdfxml has no limit on entities, keeps CRs, loses text around comments and CDATA, refuses an
//! empty `xml:lang` and a relative `xml:base`, and builds XML literals that are not canonical.
//! The XML written here has none of these, holds only the RDF, and has the repairs made.

use super::grammar::{self, Stripe};
use crate::model::error::Result;
use crate::model::terms::literal::XSD_STRING;
use crate::model::terms::vocab::{OWL, RDF};
use crate::model::xml::{self, Element, Event, Events, XML_NAMESPACE};
use crate::syntax::format::Format;
use crate::syntax::read::document::{Fault, Locate};
use crate::syntax::read::repair::{self, Repair};
use crate::syntax::read::{Document, detect};
use foldhash::HashSet;
use oxiri::Iri;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

/// Stands for `xml:lang=""`. It is a private-use tag, so that the parser accepts it.
pub const NO_LANGUAGE: &str = "x-reason-no-language";

#[derive(Default)]
pub struct Rewritten {
    pub xml: String,
    /// The `rdf:nodeID`s that N-Triples can write.
    pub labels: HashSet<String>,
    pub nodes: Vec<TopNode>,
    /// For each tag written: where it starts, and where its element does in the original.
    offsets: Vec<(usize, usize)>,
}

/// A child of `rdf:RDF`, with that element's two tags.
pub struct TopNode {
    pub header: Range<usize>,
    pub range: Range<usize>,
    pub footer: String,
    /// Why it is to be skipped.
    pub fault: Option<Fault>,
}

impl Rewritten {
    /// The start of the element whose tag ends at `offset`.
    pub fn original_offset(&self, offset: usize) -> usize {
        let tags = self.offsets.partition_point(|&(start, _)| start < offset);
        tags.checked_sub(1).map_or(0, |last| self.offsets[last].1)
    }
}

struct Open<'a> {
    name: String,
    offset: usize,
    written_at: Range<usize>,
    base: Rc<Iri<String>>,
    language: Option<Rc<str>>,
    declarations: Vec<(&'a str, Rc<str>)>,
    /// The stripe of its children.
    inside: Stripe,
    /// For a property that takes one node: whether it has it.
    has_value: Option<bool>,
}

pub fn rewrite(text: &str, document: &mut Document<'_>, locate: Locate<'_>) -> Result<Rewritten> {
    let is_bare_node = is_bare_node(text, document, locate)?;
    let mut rewriter = Rewriter {
        document,
        locate,
        out: Rewritten::default(),
        open: Vec::new(),
        root: None,
        is_bare_node,
        fault: None,
        has_version: false,
    };
    rewriter
        .run(Events::document(text))
        .map_err(|fault| rewriter.document.error(fault, locate))?;
    Ok(rewriter.out)
}

/// Whether the document is one node element without `rdf:RDF`. An error if it is other XML.
fn is_bare_node(text: &str, document: &Document<'_>, locate: Locate<'_>) -> Result<bool> {
    let (mut events, mut root, mut mentions_rdf, mut uses_rdf) =
        (Events::document(text), None, false, false);
    let outcome = loop {
        match events.next() {
            Ok(Some(Event::Start(element))) if element.name.is(RDF, "RDF") => return Ok(false),
            Ok(Some(Event::Start(element))) => {
                mentions_rdf |= element
                    .declarations
                    .iter()
                    .any(|(_, namespace)| &**namespace == RDF);
                uses_rdf |= element
                    .attributes
                    .iter()
                    .any(|(name, _)| &*name.namespace == RDF);
                root.get_or_insert(element);
            }
            Ok(Some(_)) => {}
            other => break other.map(|_| ()),
        }
    };
    if root
        .as_ref()
        .is_some_and(|root| root.name.local.eq_ignore_ascii_case("html"))
    {
        return Err(document.unreadable(detect::HTML));
    }
    outcome.map_err(|error| document.error(error.into(), locate))?;
    let Some(root) = root else {
        return Err(document.unreadable("this XML document has no element"));
    };
    let has_rdf_attribute = root
        .attributes
        .iter()
        .any(|(name, _)| &*name.namespace == RDF);
    let reason = match (&*root.name.namespace, root.name.local) {
        (OWL, "Ontology") if !has_rdf_attribute => detect::OWL_XML.into(),
        ("http://www.w3.org/2005/sparql-results#", _) => {
            "this is a table of SPARQL results, not a graph. Run a CONSTRUCT query".into()
        }
        (_, "TriX" | "trix") => "this is TriX. Convert it: riot --output=nquads FILE".into(),
        (namespace, "RDF") => {
            format!("the namespace of its RDF element is `{namespace}`, and must be `{RDF}`")
        }
        _ if document.options.format == Some(Format::RdfXml) => return Ok(true),
        (namespace, name)
            if !namespace.is_empty()
                && !matches!(name, "svg" | "sbml" | "xmpmeta" | "feed")
                && (uses_rdf || (mentions_rdf && namespace.ends_with(['/', '#']))) =>
        {
            return Ok(true);
        }
        (_, name) => format!(
            "this is XML (<{name}>) with no rdf:RDF element in it, so not RDF/XML. If it is one bare node: --from rdfxml"
        ),
    };
    Err(document.unreadable(reason))
}

struct Rewriter<'a, 'text, 'options> {
    document: &'a mut Document<'options>,
    locate: Locate<'a>,
    out: Rewritten,
    open: Vec<Open<'text>>,
    /// The depth of the element at which the RDF that is being written began.
    root: Option<usize>,
    is_bare_node: bool,
    /// The first slip in the current top-level node, under `--skip-errors`.
    fault: Option<Fault>,
    has_version: bool,
}

impl<'text> Rewriter<'_, 'text, '_> {
    fn run(&mut self, mut events: Events<'text>) -> Result<(), Fault> {
        let mut text_start = None;
        while let Some(event) = events.next()? {
            match event {
                Event::Start(element) => {
                    text_start = None;
                    if self.start(element, events.offset)? {
                        let mut literal = String::new();
                        xml::write_content(&mut events, &mut literal)?;
                        xml::push_text(&literal, &mut self.out.xml);
                        self.end();
                    }
                }
                Event::End => {
                    text_start = None;
                    self.end();
                }
                Event::Text(text) if self.root.is_some() => {
                    let (offset, len) = text_start.get_or_insert((events.offset, 0));
                    *len += text.len();
                    if *len > crate::model::limits::TERM_BYTES {
                        return Err(Fault::limit(
                            *offset,
                            "this text is longer than the limit of 256 MiB",
                        ));
                    }
                    if self.root == Some(self.open.len() - 1) && !text.chars().all(xml::is_space) {
                        let offset = events.offset + text.len() - text.trim_start().len();
                        self.document.skip(
                            Fault::new(offset, format!("unexpected text: {}", text.trim())),
                            self.locate,
                        )?;
                    } else {
                        xml::push_text(&text, &mut self.out.xml);
                    }
                }
                Event::Text(_) | Event::Aside(_) => {}
            }
        }
        Ok(())
    }

    /// Says whether the element's content is an XML literal.
    fn start(&mut self, element: Element<'text>, offset: usize) -> Result<bool, Fault> {
        let parent = self.open.last();
        let mut open = Open {
            name: element.name.as_written(),
            offset,
            written_at: self.out.xml.len()..0,
            base: parent.map_or_else(
                || Rc::new(self.document.base.clone()),
                |parent| parent.base.clone(),
            ),
            language: parent.and_then(|parent| parent.language.clone()),
            declarations: element.declarations.clone(),
            inside: Stripe::Node,
            has_value: None,
        };
        let (mut sets_base, mut sets_language) = (false, false);
        for (name, value) in &element.attributes {
            if name.is(XML_NAMESPACE, "base") {
                let base = open.base.resolve(&self.iri(value, offset)?);
                (open.base, sets_base) = (
                    Rc::new(base.map_err(|e| Fault::new(offset, format!("xml:base: {e}")))?),
                    true,
                );
            } else if name.is(XML_NAMESPACE, "lang") {
                let repaired = self.repair(
                    Repair::LanguageTag,
                    value,
                    repair::language_tag(value),
                    offset,
                )?;
                (open.language, sets_language) = (
                    Some(if value.is_empty() {
                        NO_LANGUAGE.into()
                    } else {
                        repaired.into()
                    }),
                    true,
                );
            }
        }
        let is_root = self.root.is_none() && (self.is_bare_node || element.name.is(RDF, "RDF"));
        if is_root {
            self.root = Some(self.open.len());
        }
        let mut is_literal = false;
        if self.root.is_some() {
            let stripe = self.check(&element, is_root, offset)?;
            open.inside = stripe.inside(&element);
            open.has_value = (stripe == Stripe::Property
                && grammar::attribute(&element, "parseType").is_none())
            .then_some(false);
            self.out.offsets.push((self.out.xml.len(), offset));
            self.out.xml.extend(["<", &open.name]);
            self.write_namespaces(&element, is_root, offset)?;
            if is_root || sets_base {
                xml::push_attribute("xml:base", open.base.as_str(), &mut self.out.xml);
            }
            if let Some(language) = open.language.as_ref().filter(|_| is_root || sets_language) {
                xml::push_attribute("xml:lang", language, &mut self.out.xml);
            }
            is_literal = self.write_attributes(&element, offset)?;
            // oxrdfxml does not see that a lone rdf:type makes a blank node of the value.
            if open.has_value.is_some()
                && grammar::attribute(&element, "type").is_some()
                && grammar::describing(&element).count() == 1
            {
                xml::push_attribute(
                    &format!("{OWN_PREFIX}:nodeID"),
                    &format!("{OWN_PREFIX}-{offset}"),
                    &mut self.out.xml,
                );
            }
            self.out.xml.push('>');
        }
        open.written_at.end = self.out.xml.len();
        self.open.push(open);
        Ok(is_literal)
    }

    /// Gives the stripe of `element`.
    fn check(
        &mut self,
        element: &Element<'text>,
        is_root: bool,
        offset: usize,
    ) -> Result<Stripe, Fault> {
        self.has_version |= grammar::attribute(element, "version").is_some();
        let (stripe, is_second) = match self.open.last_mut().filter(|_| !is_root) {
            Some(parent) => (
                parent.inside,
                parent
                    .has_value
                    .as_mut()
                    .is_some_and(|has| std::mem::replace(has, true)),
            ),
            None => (
                if self.is_bare_node {
                    Stripe::Node
                } else {
                    Stripe::Root
                },
                false,
            ),
        };
        let second = || {
            is_second.then(|| "a property holds one node; repeat the property for another".into())
        };
        match grammar::slip(element, stripe, self.has_version)
            .or_else(second)
            .map(|message| Fault::new(offset, message))
        {
            Some(fault) if stripe == Stripe::Root || !self.document.options.skip_errors => {
                return Err(fault);
            }
            fault => self.fault = self.fault.take().or(fault),
        }
        Ok(stripe)
    }

    fn write_namespaces(
        &mut self,
        element: &Element<'text>,
        is_root: bool,
        offset: usize,
    ) -> Result<(), Fault> {
        let inherited = self
            .open
            .iter()
            .take(if is_root { usize::MAX } else { 0 })
            .flat_map(|open| &open.declarations);
        let declarations: BTreeMap<_, _> =
            inherited.chain(&element.declarations).cloned().collect();
        for (prefix, namespace) in declarations
            .into_iter()
            .filter(|(prefix, _)| *prefix != "xml")
        {
            let namespace = self.iri(&namespace, offset)?;
            if Iri::parse(namespace.as_str()).is_ok() {
                self.document.prefixes.declare(prefix, &namespace);
            }
            xml::push_attribute(
                ["xmlns:", prefix].concat().trim_end_matches(':'),
                &namespace,
                &mut self.out.xml,
            );
        }
        if is_root {
            xml::push_attribute(&format!("xmlns:{OWN_PREFIX}"), RDF, &mut self.out.xml);
        }
        Ok(())
    }

    fn write_attributes(&mut self, element: &Element<'text>, offset: usize) -> Result<bool, Fault> {
        let mut is_literal = false;
        for (name, value) in element
            .attributes
            .iter()
            .filter(|(name, _)| &*name.namespace != XML_NAMESPACE)
        {
            let is_unprefixed = name.prefix.is_empty() && grammar::UNPREFIXED.contains(&name.local);
            if is_unprefixed {
                self.repair(
                    Repair::UnprefixedAttribute,
                    name.local,
                    Some(String::new()),
                    offset,
                )?;
            } else if &*name.namespace != RDF {
                xml::push_attribute(&name.as_written(), value, &mut self.out.xml);
                continue;
            }
            let (local, value) = match name.local {
                "parseType" if !matches!(value.as_str(), "Resource" | "Collection" | "Triple") => {
                    is_literal = true;
                    ("datatype", format!("{RDF}XMLLiteral"))
                }
                "datatype" if repair::needs_language_tag(value) => {
                    if element
                        .attributes
                        .iter()
                        .any(|(name, tag)| name.is(XML_NAMESPACE, "lang") && !tag.is_empty())
                    {
                        continue;
                    }
                    (
                        "datatype",
                        self.repair(
                            Repair::UntaggedLangString,
                            value,
                            Some(XSD_STRING.into()),
                            offset,
                        )?,
                    )
                }
                "about" | "resource" | "datatype" | "type" => {
                    (name.local, self.iri(value, offset)?)
                }
                local => {
                    if matches!(local, "nodeID" | "annotationNodeID") && !value.ends_with('.') {
                        self.out.labels.insert(value.clone());
                    }
                    (local, value.clone())
                }
            };
            xml::push_attribute(&format!("{OWN_PREFIX}:{local}"), &value, &mut self.out.xml);
        }
        Ok(is_literal)
    }

    fn end(&mut self) {
        let Some(open) = self.open.pop() else { return };
        let Some(root) = self.root else { return };
        self.out.offsets.push((self.out.xml.len(), open.offset));
        self.out.xml.extend(["</", &open.name, ">"]);
        let range = open.written_at.start..self.out.xml.len();
        if self.is_bare_node && self.open.is_empty() {
            self.out.nodes.push(TopNode {
                header: 0..0,
                range,
                footer: String::new(),
                fault: self.fault.take(),
            });
        } else if let [parent] = &self.open[root..]
            && !self.is_bare_node
        {
            self.out.nodes.push(TopNode {
                header: parent.written_at.clone(),
                range,
                footer: format!("</{}>", parent.name),
                fault: self.fault.take(),
            });
        }
        if self.open.len() == root {
            self.root = None;
        }
    }

    fn iri(&mut self, text: &str, offset: usize) -> Result<String, Fault> {
        self.repair(Repair::Iri, text, repair::iri(text), offset)
    }

    fn repair(
        &mut self,
        repair: Repair,
        original: &str,
        repaired: Option<String>,
        offset: usize,
    ) -> Result<String, Fault> {
        self.document
            .mend(repair, (original, repaired), offset, self.locate)
    }
}

/// Our own prefix for the RDF namespace, since a document need not declare one.
const OWN_PREFIX: &str = "rdf-of-reason";
