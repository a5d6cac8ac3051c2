//! A JSON object with its keys expanded, and what kind of JSON-LD object that makes it.

use super::input::{Input, Stop, malformed};
use super::scopes::{ObjectScope, Scopes};
use crate::syntax::jsonld::context::{Context, Direction, Expanded, Scope, Term};
use crate::syntax::jsonld::json::{Json, Kind, Member};
use crate::syntax::jsonld::keyword::Keyword;
use std::rc::Rc;

/// A member whose key means something.
pub struct Entry<'a, Meaning> {
    pub key: Json<'a>,
    pub value: Json<'a>,
    pub meaning: Meaning,
    /// The context of its key. Inside a `@nest`, that need not be the object's.
    pub context: Rc<Context>,
}

/// What the key of a property stands for.
pub struct Property {
    pub iri: Rc<str>,
    pub term: Option<Rc<Term>>,
}

pub struct Object<'a> {
    pub json: Json<'a>,
    pub for_types: Rc<Context>,
    pub keywords: Vec<Entry<'a, Keyword>>,
    pub properties: Vec<Entry<'a, Property>>,
}

/// What an object stands for.
pub enum Shape<'o, 'a> {
    Node,
    /// A literal, with its `@value`.
    Value(Json<'a>),
    List(&'o Entry<'a, Keyword>),
    Set(&'o Entry<'a, Keyword>),
    /// It has only a `@language`.
    Nothing,
}

impl<'a> Object<'a> {
    /// Expands the keys of `json` and of the objects that it has under `@nest`.
    pub fn read(
        json: Json<'a>,
        scope: ObjectScope,
        scopes: &mut Scopes<'_>,
        input: &mut Input<'_, '_>,
    ) -> Result<Self, Stop> {
        let mut object = Self {
            json,
            for_types: scope.for_types,
            keywords: Vec::new(),
            properties: Vec::new(),
        };
        let mut nests = Vec::new();
        object.add_members(json, &scope.context, &mut nests, input)?;
        while let Some(nest) = nests.pop() {
            let term = nest.context.term(nest.key.text());
            let applied =
                scopes.apply_scoped(&nest.context, term, Scope::Property, nest.key, input)?;
            let Some(context) = applied else {
                continue;
            };
            let is_value =
                |member: Member<'_>| context.keyword_of(member.key.text()) == Some(Keyword::Value);
            for nested in nest.value.items() {
                if nested.kind() != Kind::Object || nested.members().any(is_value) {
                    return malformed(nested, "@nest must hold objects with properties");
                }
                object.add_members(nested, &context, &mut nests, input)?;
            }
        }
        Ok(object)
    }

    fn add_members(
        &mut self,
        json: Json<'a>,
        context: &Rc<Context>,
        nests: &mut Vec<Entry<'a, Keyword>>,
        input: &mut Input<'_, '_>,
    ) -> Result<(), Stop> {
        for member in json.members() {
            let term = context.term(member.key.text());
            let reason = match context.expand_as(member.key.text(), term) {
                // A term that is null is the author's way to leave a key out.
                Expanded::Keyword(Keyword::Context) | Expanded::Null => continue,
                Expanded::Keyword(Keyword::Nest) => {
                    nests.push(Entry::new(member, Keyword::Nest, context));
                    continue;
                }
                Expanded::Keyword(keyword) if keyword.is_key_of_data() => {
                    self.add_keyword(Entry::new(member, keyword, context))?;
                    continue;
                }
                Expanded::Iri(iri) if iri.contains(':') => {
                    let term = term.cloned();
                    self.properties
                        .push(Entry::new(member, Property { iri, term }, context));
                    continue;
                }
                Expanded::Iri(_) => "the @context maps it to no IRI",
                Expanded::Keyword(_) => "this keyword means nothing here",
                Expanded::Reserved => "it looks like a keyword, and is none",
            };
            input.warn_ignored("key", member.key, reason);
        }
        Ok(())
    }

    fn add_keyword(&mut self, entry: Entry<'a, Keyword>) -> Result<(), Stop> {
        // JSON may repeat a key, but two aliases of most keywords would contradict each other.
        if !matches!(entry.meaning, Keyword::Type | Keyword::Included)
            && let Some(earlier) = self.get(entry.meaning)
            && earlier.key.text() != entry.key.text()
        {
            let (first, second) = (earlier.key.text(), entry.key.text());
            return malformed(
                entry.key,
                format!("`{first}` and `{second}` are the same keyword"),
            );
        }
        if let Err(problem) = check_value(entry.meaning, entry.value) {
            return malformed(entry.value, problem);
        }
        self.keywords.push(entry);
        Ok(())
    }

    /// The last entry for `keyword`.
    pub fn get(&self, keyword: Keyword) -> Option<&Entry<'a, Keyword>> {
        self.keywords.iter().rfind(|entry| entry.meaning == keyword)
    }

    /// The first key that gives something, and is none of the `allowed` keywords.
    pub fn key_besides(&self, allowed: &[Keyword]) -> Option<Json<'a>> {
        let keyword = self
            .keywords
            .iter()
            .find(|entry| !allowed.contains(&entry.meaning));
        let property = || self.properties.iter().find(|entry| !entry.value.is_null());
        keyword
            .map(|entry| entry.key)
            .or_else(|| Some(property()?.key))
    }

    /// Whether it is a graph and nothing else.
    pub fn is_graph(&self) -> bool {
        let allowed = [Keyword::Graph, Keyword::Id, Keyword::Index];
        self.get(Keyword::Graph).is_some() && self.key_besides(&allowed).is_none()
    }

    pub fn shape(&self) -> Result<Shape<'_, 'a>, Stop> {
        use Keyword::{Direction, Index, Language, List, Set, Type, Value};
        if let Some(entry) = self.get(Value) {
            self.allow_only(entry, &[Value, Type, Language, Direction, Index])?;
            return Ok(Shape::Value(entry.value));
        }
        if let Some(entry) = self.get(List) {
            self.allow_only(entry, &[List, Index, Type])?;
            return Ok(Shape::List(entry));
        }
        if let Some(entry) = self.get(Set) {
            self.allow_only(entry, &[Set, Index, Type])?;
            return Ok(Shape::Set(entry));
        }
        if self.get(Language).is_some() && self.key_besides(&[Language]).is_none() {
            return Ok(Shape::Nothing);
        }
        Ok(Shape::Node)
    }

    fn allow_only(&self, main: &Entry<'a, Keyword>, allowed: &[Keyword]) -> Result<(), Stop> {
        let Some(other) = self.key_besides(allowed) else {
            return Ok(());
        };
        let (main_key, other_key) = (main.key.text(), other.text());
        malformed(
            other,
            format!("an object with `{main_key}` cannot have `{other_key}`"),
        )
    }
}

impl<'a, Meaning> Entry<'a, Meaning> {
    fn new(member: Member<'a>, meaning: Meaning, context: &Rc<Context>) -> Self {
        Self {
            key: member.key,
            value: member.value,
            meaning,
            context: context.clone(),
        }
    }
}

/// Checks that `keyword` has the kind of value that it takes.
fn check_value(keyword: Keyword, value: Json<'_>) -> Result<(), &'static str> {
    let is_string = |json: Json<'_>| json.kind() == Kind::String;
    match keyword {
        Keyword::Id if !is_string(value) => Err("@id must be a string"),
        Keyword::Index if !is_string(value) => Err("@index must be a string"),
        Keyword::Language if !is_string(value) && !value.is_null() => {
            Err("@language must be a string")
        }
        Keyword::Type if !value.items().all(is_string) => {
            Err("@type must be a string, or an array of strings")
        }
        Keyword::Reverse if value.kind() != Kind::Object => Err("@reverse must be an object"),
        Keyword::Direction => Direction::parse(value).map(|_| ()),
        _ => Ok(()),
    }
}
