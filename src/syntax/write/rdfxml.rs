//! RDF/XML. oxrdfxml's writer is not used: it loses CRs, and writes what XML cannot hold.

use super::{Out, put, put_if_long, unwritable};
use crate::model::error::Result;
use crate::model::graph::Graph;
use crate::model::terms::literal::{Literal, XSD_STRING};
use crate::model::terms::vocab::RDF;
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use crate::model::xml::{XML_NAMESPACE, push_attribute, push_text};
use foldhash::HashMap;
use std::collections::BTreeMap;
use xmlparser::XmlCharExt;

const SYNTAX_NAMES: [&str; 12] = [
    "RDF",
    "ID",
    "about",
    "parseType",
    "resource",
    "nodeID",
    "datatype",
    "Description",
    "li",
    "bagID",
    "aboutEach",
    "aboutEachPrefix",
];

/// `triples` are grouped by subject.
pub fn write(triples: &[Triple], graph: &Graph, out: &mut Out<'_>) -> Result<()> {
    let mut writer = Writer {
        terms: &graph.terms,
        namespaces: BTreeMap::new(),
        elements: HashMap::default(),
        is_rdf12: false,
    };
    writer.namespaces.insert(RDF, "rdf".into());
    for &triple in triples {
        let mut inward = std::iter::successors(Some(triple), |outer| graph.terms.parts(outer.o));
        inward
            .try_for_each(|part| writer.prepare(part, graph))
            .map_err(|reason| unwritable("RDF/XML", triple, graph, reason))?;
    }
    let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    for (namespace, prefix) in &writer.namespaces {
        text.push_str("\n   ");
        push_attribute(&format!("xmlns:{prefix}"), namespace, &mut text);
    }
    if writer.is_rdf12 {
        text.push_str("\n    xmlns:its=\"http://www.w3.org/2005/11/its\" its:version=\"2.0\" rdf:version=\"1.2\"");
    }
    text.push_str(">\n");
    for group in triples.chunk_by(|a, b| a.s == b.s) {
        text.push_str("  ");
        writer.open_node(group[0].s, &mut text);
        for &triple in group {
            text.push_str("\n    ");
            writer.property(triple, &mut text);
            put_if_long(&mut text, out)?;
        }
        text.push_str("\n  </rdf:Description>\n");
    }
    put(text + "</rdf:RDF>\n", out)
}

struct Writer<'a> {
    terms: &'a Dictionary,
    namespaces: BTreeMap<&'a str, String>,
    /// The element name of each predicate.
    elements: HashMap<TermId, String>,
    is_rdf12: bool,
}

impl Writer<'_> {
    /// Checks `triple` before anything is written, and names its predicate.
    fn prepare(&mut self, triple: Triple, graph: &Graph) -> Result<(), &'static str> {
        let literal = Literal::parse(self.terms.text(triple.o));
        if literal
            .as_ref()
            .is_some_and(|literal| !literal.lexical_form().chars().all(|c| c.is_xml_char()))
        {
            return Err("its literal has a control character, which XML forbids");
        }
        self.is_rdf12 |= self.terms.kind(triple.o) == TermKind::Triple
            || literal.is_some_and(|literal| literal.direction.is_some());
        if self.elements.contains_key(&triple.p) {
            return Ok(());
        }
        let iri = self.terms.iri(triple.p).unwrap_or_default();
        let tail = &iri[iri
            .trim_end_matches(|c: char| c != ':' && c.is_xml_name())
            .len()..];
        let local = tail.trim_start_matches(|c: char| !c.is_xml_name_start());
        let namespace = &iri[..iri.len() - local.len()];
        if local.is_empty() || [XML_NAMESPACE, "http://www.w3.org/2000/xmlns/"].contains(&namespace)
        {
            return Err(
                "its predicate does not end in an XML name, so it cannot be split into a namespace and an element",
            );
        }
        if namespace == RDF && SYNTAX_NAMES.contains(&local) {
            return Err("its predicate is a keyword of RDF/XML");
        }
        let is_free = |name: &&str| {
            !["", "rdf", "its"].contains(name)
                && !name.to_lowercase().starts_with("xml")
                && !name.starts_with("ns")
        };
        let made_up = format!("ns{}", self.namespaces.len());
        let prefix = self.namespaces.entry(namespace).or_insert_with(|| {
            graph
                .prefixes
                .with_standard()
                .name_of(namespace)
                .filter(is_free)
                .map_or(made_up, String::from)
        });
        self.elements.insert(triple.p, format!("{prefix}:{local}"));
        Ok(())
    }

    fn open_node(&self, subject: TermId, out: &mut String) {
        out.push_str("<rdf:Description");
        self.reference("rdf:about", subject, out);
        out.push('>');
    }

    fn reference(&self, attribute: &str, node: TermId, out: &mut String) {
        if let Some(iri) = self.terms.iri(node) {
            return push_attribute(attribute, iri, out);
        }
        // A name may not start with a digit. Those that start with `_` make room for them.
        let label = &self.terms.text(node)[2..];
        let lead = if label.starts_with(|c: char| c.is_ascii_digit() || c == '_') {
            "_"
        } else {
            ""
        };
        push_attribute("rdf:nodeID", &[lead, label].concat(), out);
    }

    fn property(&self, mut triple: Triple, out: &mut String) {
        let mut open = Vec::new();
        while let Some(inner) = self.terms.parts(triple.o) {
            out.extend(["<", &self.elements[&triple.p], " rdf:parseType=\"Triple\">"]);
            self.open_node(inner.s, out);
            open.push(std::mem::replace(&mut triple, inner).p);
        }
        let element = &self.elements[&triple.p];
        out.extend(["<", element]);
        if let Some(literal) = Literal::parse(self.terms.text(triple.o)) {
            let datatype = Some(literal.datatype)
                .filter(|&datatype| literal.language.is_none() && datatype != XSD_STRING);
            for (name, value) in [
                ("xml:lang", literal.language),
                ("its:dir", literal.direction),
                ("rdf:datatype", datatype),
            ] {
                value
                    .into_iter()
                    .for_each(|value| push_attribute(name, value, out));
            }
            out.push('>');
            push_text(&literal.lexical_form(), out);
            out.extend(["</", element, ">"]);
        } else {
            self.reference("rdf:resource", triple.o, out);
            out.push_str("/>");
        }
        open.iter().rev().for_each(|predicate| {
            out.extend(["</rdf:Description></", &self.elements[predicate], ">"])
        });
    }
}
