//! Rewrites RDF/XML into the simple XML that oxrdfxml reads correctly.
//!
//! oxrdfxml has no limit on entities, keeps CRs, loses text around comments and CDATA, refuses an
//! empty `xml:lang` and a relative `xml:base`, and builds XML literals that are not canonical.
//! The XML written here has none of these, holds only the RDF, and has the repairs made.

use super::grammar::{self, ElementKind, RdfVersion, rdf_attribute};
use super::root::{RdfRoot, find_root};
use crate::model::error::Result;
use crate::model::limits::TERM_BYTES;
use crate::model::terms::literal::XSD_STRING;
use crate::model::terms::vocab::RDF;
use crate::model::xml::{self, Element, Event, Events, XML_NAMESPACE};
use crate::syntax::common::document::Document;
use crate::syntax::common::fault::{Fault, Locate};
use crate::syntax::common::repair::{self, Repair};
use foldhash::HashSet;
use oxiri::Iri;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

/// Stands for `xml:lang=""`. It is a private-use tag, so that the parser accepts it.
pub const NO_LANGUAGE: &str = "x-reason-no-language";

/// Our own prefix for the RDF namespace, since a document need not declare one.
const OWN_PREFIX: &str = "rdf-of-reason";

#[derive(Default)]
pub struct RewrittenXml {
    pub xml: String,
    /// The `rdf:nodeID`s that N-Triples can write as labels.
    pub labels: HashSet<String>,
    pub nodes: Vec<TopLevelNode>,
    /// One for each tag in `xml`, in order.
    tags: Vec<TagOffsets>,
}

/// A child of `rdf:RDF`, or the bare node that is the whole document.
pub struct TopLevelNode {
    /// Where it is in the rewritten XML.
    pub range: Range<usize>,
    /// Where the start tag of its `rdf:RDF` is. For a bare node this is empty, as is the end tag.
    pub root_start_tag: Range<usize>,
    pub root_end_tag: String,
    /// Why it is to be skipped.
    pub fault: Option<Fault>,
}

struct TagOffsets {
    /// Where the tag starts in the rewritten XML.
    rewritten: usize,
    /// Where its element starts in the original.
    original: usize,
}

impl RewrittenXml {
    /// Where the element starts in the original, whose tag ends at `offset` in the rewritten XML.
    pub fn original_offset(&self, offset: usize) -> usize {
        let count_before = self.tags.partition_point(|tag| tag.rewritten < offset);
        self.tags[..count_before]
            .last()
            .map_or(0, |tag| tag.original)
    }

    /// Notes that the next tag belongs to the element at `original`.
    fn mark_tag(&mut self, original: usize) {
        let rewritten = self.xml.len();
        self.tags.push(TagOffsets {
            rewritten,
            original,
        });
    }

    fn push_attribute(&mut self, name: &str, value: &str) {
        xml::push_attribute(name, value, &mut self.xml);
    }

    fn push_rdf_attribute(&mut self, local: &str, value: &str) {
        self.push_attribute(&format!("{OWN_PREFIX}:{local}"), value);
    }
}

/// Rewrites `text`, and tells `document` of its prefixes and repairs.
pub fn rewrite(
    text: &str,
    document: &mut Document<'_>,
    locate: Locate<'_>,
) -> Result<RewrittenXml> {
    let mut rewriter = XmlRewriter {
        root: find_root(text, document, locate)?,
        document,
        locate,
        out: RewrittenXml::default(),
        ancestors: Vec::new(),
        root_depth: None,
        version: RdfVersion::Rdf11,
        node_fault: None,
    };
    match rewriter.run(Events::document(text)) {
        Ok(()) => Ok(rewriter.out),
        Err(fault) => Err(rewriter.document.error(fault, locate)),
    }
}

/// An element whose end tag has not yet come.
struct Ancestor<'text> {
    name: String,
    /// Where it starts in the original.
    offset: usize,
    /// Where its start tag is in the rewritten XML.
    start_tag: Range<usize>,
    scope: XmlScope,
    declarations: Vec<(&'text str, Rc<str>)>,
    children: ElementKind,
    room: ChildRoom,
}

/// The `xml:base` and `xml:lang` that hold in an element.
#[derive(Clone)]
struct XmlScope {
    base: Rc<Iri<String>>,
    language: Option<Rc<str>>,
}

/// How many more children an element may have.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ChildRoom {
    Any,
    /// It is a property without `rdf:parseType`, and its value may be one node element.
    One,
    Full,
}

/// The text since the last tag, which comments and CDATA may have cut into several events.
struct TextRun {
    offset: usize,
    len: usize,
}

struct XmlRewriter<'a, 'text, 'options> {
    document: &'a mut Document<'options>,
    locate: Locate<'a>,
    out: RewrittenXml,
    ancestors: Vec<Ancestor<'text>>,
    root: RdfRoot,
    /// How many ancestors the root of the RDF has. While it is `None`, nothing is written.
    root_depth: Option<usize>,
    version: RdfVersion,
    /// The first fault in the current top-level node, if errors are skipped.
    node_fault: Option<Fault>,
}

impl<'text> XmlRewriter<'_, 'text, '_> {
    fn run(&mut self, mut events: Events<'text>) -> Result<(), Fault> {
        let mut text_run = None;
        while let Some(event) = events.next()? {
            match event {
                Event::Start(element) => {
                    text_run = None;
                    self.start(&element, events.offset)?;
                    if self.root_depth.is_some() && holds_xml_literal(&element) {
                        let mut literal = String::new();
                        xml::write_content(&mut events, &mut literal)?;
                        xml::push_text(&literal, &mut self.out.xml);
                        self.end();
                    }
                }
                Event::End => {
                    text_run = None;
                    self.end();
                }
                Event::Text(text) if self.root_depth.is_some() => {
                    let offset = events.offset;
                    let run = text_run.get_or_insert(TextRun { offset, len: 0 });
                    run.len += text.len();
                    if run.len > TERM_BYTES {
                        let message = "this text is longer than the limit of 256 MiB";
                        return Err(Fault::limit(run.offset, message));
                    }
                    self.text(&text, offset)?;
                }
                Event::Text(_) | Event::Aside(_) => {}
            }
        }
        Ok(())
    }

    fn text(&mut self, text: &str, offset: usize) -> Result<(), Fault> {
        let is_child_of_root = self.root_depth == Some(self.ancestors.len() - 1);
        if is_child_of_root && !text.chars().all(xml::is_space) {
            let offset = offset + text.len() - text.trim_start().len();
            let fault = Fault::new(offset, format!("unexpected text: {}", text.trim()));
            return self.document.try_skip(fault, self.locate);
        }
        xml::push_text(text, &mut self.out.xml);
        Ok(())
    }

    fn start(&mut self, element: &Element<'text>, offset: usize) -> Result<(), Fault> {
        let mut opened = Ancestor {
            name: element.name.as_written(),
            offset,
            start_tag: self.out.xml.len()..self.out.xml.len(),
            scope: self.scope_of(element, offset)?,
            declarations: element.declarations.clone(),
            children: ElementKind::Node,
            room: ChildRoom::Any,
        };
        let can_be_root = self.root == RdfRoot::BareNode || element.name.is(RDF, "RDF");
        if self.root_depth.is_none() && can_be_root {
            self.root_depth = Some(self.ancestors.len());
        }
        if self.root_depth.is_some() {
            let kind = self.check(element, offset)?;
            opened.children = kind.of_children(element);
            if kind == ElementKind::Property && rdf_attribute(element, "parseType").is_none() {
                opened.room = ChildRoom::One;
            }
            self.write_start_tag(element, &opened)?;
            opened.start_tag.end = self.out.xml.len();
        }
        self.ancestors.push(opened);
        Ok(())
    }

    /// Whether the element that is starting or ending is the root of the RDF.
    fn is_at_root(&self) -> bool {
        self.root_depth == Some(self.ancestors.len())
    }

    fn scope_of(&mut self, element: &Element<'text>, offset: usize) -> Result<XmlScope, Fault> {
        let mut scope = match self.ancestors.last() {
            Some(parent) => parent.scope.clone(),
            None => XmlScope {
                base: Rc::new(self.document.base.clone()),
                language: None,
            },
        };
        for (name, value) in &element.attributes {
            if name.is(XML_NAMESPACE, "base") {
                let base = scope.base.resolve(&self.repaired_iri(value, offset)?);
                let base =
                    base.map_err(|error| Fault::new(offset, format!("xml:base: {error}")))?;
                scope.base = Rc::new(base);
            } else if name.is(XML_NAMESPACE, "lang") {
                scope.language = Some(self.repaired_language(value, offset)?);
            }
        }
        Ok(scope)
    }

    /// Checks that `element` may stand here, and returns its kind.
    fn check(&mut self, element: &Element<'text>, offset: usize) -> Result<ElementKind, Fault> {
        if rdf_attribute(element, "version").is_some() {
            self.version = RdfVersion::Rdf12;
        }
        let mut kind = match self.root {
            RdfRoot::RdfElement => ElementKind::Root,
            RdfRoot::BareNode => ElementKind::Node,
        };
        let mut has_room = true;
        if !self.is_at_root()
            && let Some(parent) = self.ancestors.last_mut()
        {
            kind = parent.children;
            has_room = parent.room != ChildRoom::Full;
            if parent.room == ChildRoom::One {
                parent.room = ChildRoom::Full;
            }
        }
        let message = match grammar::check_attributes(element, kind, self.version) {
            Ok(()) if has_room => return Ok(kind),
            Ok(()) => "a property holds one node; repeat the property for another".into(),
            Err(message) => message,
        };
        let fault = Fault::new(offset, message);
        if kind == ElementKind::Root || !self.document.options.skip_errors {
            return Err(fault);
        }
        self.node_fault.get_or_insert(fault);
        Ok(kind)
    }

    fn write_start_tag(
        &mut self,
        element: &Element<'text>,
        opened: &Ancestor<'text>,
    ) -> Result<(), Fault> {
        let offset = opened.offset;
        self.out.mark_tag(offset);
        self.out.xml.extend(["<", &opened.name]);
        self.write_namespaces(element, offset)?;
        // The XML around the root is left out, so the root must carry what it inherits.
        if self.is_at_root() || xml_attribute(element, "base").is_some() {
            self.out
                .push_attribute("xml:base", opened.scope.base.as_str());
        }
        if let Some(language) = &opened.scope.language
            && (self.is_at_root() || xml_attribute(element, "lang").is_some())
        {
            self.out.push_attribute("xml:lang", language);
        }
        self.write_attributes(element, offset)?;
        // oxrdfxml does not see that a lone rdf:type makes a blank node of a property's value.
        if opened.room == ChildRoom::One
            && rdf_attribute(element, "type").is_some()
            && grammar::describing_attributes(element).count() == 1
        {
            self.out
                .push_rdf_attribute("nodeID", &format!("{OWN_PREFIX}-{offset}"));
        }
        self.out.xml.push('>');
        Ok(())
    }

    fn write_namespaces(&mut self, element: &Element<'text>, offset: usize) -> Result<(), Fault> {
        let mut namespaces = BTreeMap::new();
        if self.is_at_root() {
            for ancestor in &self.ancestors {
                namespaces.extend(ancestor.declarations.iter().cloned());
            }
        }
        namespaces.extend(element.declarations.iter().cloned());
        namespaces.remove("xml");
        for (prefix, namespace) in namespaces {
            let namespace = self.repaired_iri(&namespace, offset)?;
            if Iri::parse(namespace.as_str()).is_ok() {
                self.document.prefixes.declare(prefix, &namespace);
            }
            let name = format!("xmlns:{prefix}");
            self.out
                .push_attribute(name.trim_end_matches(':'), &namespace);
        }
        if self.is_at_root() {
            self.out.push_attribute(&format!("xmlns:{OWN_PREFIX}"), RDF);
        }
        Ok(())
    }

    fn write_attributes(&mut self, element: &Element<'text>, offset: usize) -> Result<(), Fault> {
        for (name, value) in &element.attributes {
            if is_unprefixed_rdf(name) {
                self.permit(Repair::UnprefixedAttribute, name.local, offset)?;
                self.write_rdf_attribute(element, name.local, value, offset)?;
            } else if &*name.namespace == RDF {
                self.write_rdf_attribute(element, name.local, value, offset)?;
            } else if &*name.namespace != XML_NAMESPACE {
                self.out.push_attribute(&name.as_written(), value);
            }
        }
        Ok(())
    }

    fn write_rdf_attribute(
        &mut self,
        element: &Element<'text>,
        local: &str,
        value: &str,
        offset: usize,
    ) -> Result<(), Fault> {
        match local {
            // The content will be written as text, in its canonical form.
            "parseType" if is_literal_parse_type(value) => {
                self.out
                    .push_rdf_attribute("datatype", &format!("{RDF}XMLLiteral"));
            }
            // Beside a language tag this datatype says nothing new, and is left out.
            "datatype" if repair::needs_language_tag(value) => {
                if xml_attribute(element, "lang").is_none_or(str::is_empty) {
                    self.permit(Repair::UntaggedLangString, value, offset)?;
                    self.out.push_rdf_attribute(local, XSD_STRING);
                }
            }
            "about" | "resource" | "datatype" | "type" => {
                let iri = self.repaired_iri(value, offset)?;
                self.out.push_rdf_attribute(local, &iri);
            }
            _ => {
                if matches!(local, "nodeID" | "annotationNodeID") && !value.ends_with('.') {
                    self.out.labels.insert(value.into());
                }
                self.out.push_rdf_attribute(local, value);
            }
        }
        Ok(())
    }

    fn end(&mut self) {
        let Some(closed) = self.ancestors.pop() else {
            return;
        };
        let Some(root_depth) = self.root_depth else {
            return;
        };
        self.out.mark_tag(closed.offset);
        self.out.xml.extend(["</", &closed.name, ">"]);
        let range = closed.start_tag.start..self.out.xml.len();
        match (self.root, &self.ancestors[root_depth..]) {
            (RdfRoot::BareNode, []) => self.out.nodes.push(TopLevelNode {
                range,
                root_start_tag: 0..0,
                root_end_tag: String::new(),
                fault: self.node_fault.take(),
            }),
            (RdfRoot::RdfElement, [root]) => self.out.nodes.push(TopLevelNode {
                range,
                root_start_tag: root.start_tag.clone(),
                root_end_tag: format!("</{}>", root.name),
                fault: self.node_fault.take(),
            }),
            _ => {}
        }
        if self.is_at_root() {
            self.root_depth = None;
        }
    }

    fn repaired_iri(&mut self, iri: &str, offset: usize) -> Result<String, Fault> {
        let Some(repaired) = repair::iri(iri) else {
            return Ok(iri.into());
        };
        self.permit(Repair::Iri, iri, offset)?;
        Ok(repaired)
    }

    fn repaired_language(&mut self, tag: &str, offset: usize) -> Result<Rc<str>, Fault> {
        if tag.is_empty() {
            return Ok(NO_LANGUAGE.into());
        }
        let Some(repaired) = repair::language_tag(tag) else {
            return Ok(tag.into());
        };
        self.permit(Repair::LanguageTag, tag, offset)?;
        Ok(repaired.into())
    }

    fn permit(&mut self, repair: Repair, original: &str, offset: usize) -> Result<(), Fault> {
        self.document
            .permit_repair(repair, offset, original, self.locate)
    }
}

/// The value of the attribute `xml:local`.
fn xml_attribute<'a>(element: &'a Element<'_>, local: &str) -> Option<&'a str> {
    let mut attributes = element.attributes.iter();
    let (_, value) = attributes.find(|(name, _)| name.is(XML_NAMESPACE, local))?;
    Some(value)
}

fn is_unprefixed_rdf(name: &xml::Name<'_>) -> bool {
    name.prefix.is_empty() && grammar::UNPREFIXED.contains(&name.local)
}

fn holds_xml_literal(element: &Element<'_>) -> bool {
    element.attributes.iter().any(|(name, value)| {
        let is_rdf = &*name.namespace == RDF || is_unprefixed_rdf(name);
        name.local == "parseType" && is_rdf && is_literal_parse_type(value)
    })
}

/// RDF/XML reads every `rdf:parseType` that it does not know as `Literal`.
fn is_literal_parse_type(value: &str) -> bool {
    !matches!(value, "Resource" | "Collection" | "Triple")
}
