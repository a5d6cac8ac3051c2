//! What a context says about one term.

use super::files::ContextText;
use crate::syntax::jsonld::json::{Json, canonical};
use crate::syntax::jsonld::keyword::Keyword;
use std::rc::Rc;

/// What the specification calls a term definition. By default the term stands for nothing.
#[derive(Clone, Default, PartialEq)]
pub struct Term {
    pub(super) target: Target,
    pub(super) is_prefix: bool,
    pub(super) is_protected: bool,
    /// Whether its values are the subjects of their triples.
    pub is_reverse: bool,
    pub coercion: Option<Coercion>,
    pub container: Container,
    /// The property that the keys of its index map are values of.
    pub index_property: Option<Rc<str>>,
    pub scoped: Option<ScopedContext>,
    /// What replaces the context's language, be it none.
    pub language: Option<Option<Rc<str>>>,
    /// What replaces the context's direction, be it none.
    pub direction: Option<Option<Direction>>,
    /// This changes no triple, but a protected term must keep it.
    pub(super) nest: Option<Rc<str>>,
}

impl Term {
    /// The IRI that it stands for, if it can be the prefix of a compact IRI.
    pub(super) fn namespace(&self) -> Option<&str> {
        match &self.target {
            Target::Iri(iri) if self.is_prefix => Some(iri),
            _ => None,
        }
    }
}

/// What a term stands for.
#[derive(Clone, Default, PartialEq)]
pub(super) enum Target {
    #[default]
    Null,
    Keyword(Keyword),
    Iri(Rc<str>),
}

/// How the plain values of a term are read: its `@type`.
#[derive(Clone, PartialEq)]
pub enum Coercion {
    /// A string is like the value of an `@id`.
    Id,
    /// A string is like the value of an `@type`.
    Vocab,
    /// The whole value is one JSON literal.
    Json,
    /// They are read as if the term had no `@type`.
    None,
    Datatype(Rc<str>),
}

/// How the values of a term are arranged: its `@container`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Container {
    /// What the keys are, if the values may stand in an object.
    pub map: Option<MapKind>,
    pub is_list: bool,
    /// Whether each value is a graph of its own.
    pub is_graph: bool,
    /// This changes no triple, but a protected term must keep it.
    pub(super) is_set: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MapKind {
    Id,
    Index,
    Language,
    Type,
}

impl Container {
    /// The container that `value` names, if JSON-LD has that combination.
    pub(super) fn parse(value: Json<'_>) -> Option<Self> {
        let mut container = Self::default();
        let mut maps = Vec::new();
        for item in value.items() {
            match Keyword::parse(item.as_str()?)? {
                Keyword::Set => container.is_set = true,
                Keyword::List => container.is_list = true,
                Keyword::Graph => container.is_graph = true,
                Keyword::Id => maps.push(MapKind::Id),
                Keyword::Index => maps.push(MapKind::Index),
                Keyword::Language => maps.push(MapKind::Language),
                Keyword::Type => maps.push(MapKind::Type),
                _ => return None,
            }
        }
        container.map = maps.pop();
        let is_valid = if container.is_list {
            value.items().count() == 1
        } else if container.is_graph {
            matches!(container.map, None | Some(MapKind::Id | MapKind::Index))
        } else {
            true
        };
        (is_valid && maps.is_empty()).then_some(container)
    }
}

/// The base direction of a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    LeftToRight,
    RightToLeft,
}

impl Direction {
    /// Reads the value of an `@direction`, which may be null. The error says what is wrong.
    pub fn parse(value: Json<'_>) -> Result<Option<Self>, &'static str> {
        match value.as_str() {
            Some("ltr") => Ok(Some(Self::LeftToRight)),
            Some("rtl") => Ok(Some(Self::RightToLeft)),
            None if value.is_null() => Ok(None),
            _ => Err("@direction must be \"ltr\", \"rtl\" or null"),
        }
    }
}

/// The `@context` of a term. It is processed where the term is used.
#[derive(Clone)]
pub struct ScopedContext {
    pub(super) text: Rc<ContextText>,
    /// Where it is in the tree of `text`.
    pub(super) index: usize,
}

impl ScopedContext {
    pub(super) fn json(&self) -> Json<'_> {
        self.text.tree.at(self.index)
    }
}

impl PartialEq for ScopedContext {
    /// They are equal if they are the same JSON, in whatever order and file.
    fn eq(&self, other: &Self) -> bool {
        let is_same = Rc::ptr_eq(&self.text, &other.text) && self.index == other.index;
        is_same || canonical(self.json()) == canonical(other.json())
    }
}
