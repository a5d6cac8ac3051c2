//! A W3C test manifest.

use oxrdf::{Graph, NamedNodeRef, NamedOrBlankNodeRef, TermRef};
use std::path::{Path, PathBuf};

pub struct Manifest {
    pub folder: PathBuf,
    graph: Graph,
}

/// A node of a manifest, whose properties are known by their local names.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    manifest: &'a Manifest,
    term: TermRef<'a>,
}

/// Stands for the manifest's folder.
const HERE: &str = "http://suite.invalid/";

fn local_name(iri: NamedNodeRef<'_>) -> &str {
    iri.as_str().rsplit(['#', '/']).next().unwrap()
}

impl Manifest {
    pub fn read(folder: &Path) -> Self {
        let text = std::fs::read(folder.join("manifest.ttl")).unwrap();
        let parser = oxttl::TurtleParser::new()
            .with_base_iri(format!("{HERE}manifest.ttl"))
            .unwrap();
        Self {
            folder: folder.into(),
            graph: parser.for_slice(&text).map(Result::unwrap).collect(),
        }
    }

    pub fn root(&self) -> Node<'_> {
        let entries = self
            .graph
            .iter()
            .find(|triple| local_name(triple.predicate) == "entries")
            .unwrap();
        Node {
            manifest: self,
            term: entries.subject.into(),
        }
    }
}

impl<'a> Node<'a> {
    pub fn get(self, name: &str) -> Option<Self> {
        self.all(name).next()
    }

    /// Each value of the property `name`.
    pub fn all(self, name: &str) -> impl Iterator<Item = Self> {
        let subject: Option<NamedOrBlankNodeRef<'_>> = match self.term {
            TermRef::NamedNode(iri) => Some(iri.into()),
            TermRef::BlankNode(node) => Some(node.into()),
            _ => None,
        };
        let triples = subject.map(|subject| self.manifest.graph.triples_for_subject(subject));
        (triples.into_iter().flatten())
            .filter(move |triple| local_name(triple.predicate) == name)
            .map(move |triple| Self {
                term: triple.object,
                ..self
            })
    }

    /// The members of a list, or else the node itself.
    pub fn items(self) -> Vec<Self> {
        let cells = std::iter::successors(Some(self), |cell| cell.get("rest"));
        let is_list = self.get("first").is_some() || self.name() == "nil";
        if is_list {
            cells.filter_map(|cell| cell.get("first")).collect()
        } else {
            vec![self]
        }
    }

    /// A literal's text, an IRI, or the path of a file from the manifest's folder.
    pub fn text(self) -> &'a str {
        match self.term {
            TermRef::NamedNode(iri) => iri.as_str().trim_start_matches(HERE),
            TermRef::Literal(literal) => literal.value(),
            _ => "",
        }
    }

    pub fn name(self) -> &'a str {
        self.text().rsplit(['#', '/']).next().unwrap()
    }

    pub fn folder(self) -> &'a Path {
        &self.manifest.folder
    }

    pub fn content(self) -> Vec<u8> {
        std::fs::read(self.folder().join(self.text())).unwrap()
    }
}
