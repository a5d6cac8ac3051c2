//! Defines the terms of one context: the Create Term Definition algorithm of the JSON-LD 1.1 API.
//!
//! A term may use others of the same context, in any order. In `{"name": "ex:name", "ex": "urn:"}`,
//! defining `name` first defines `ex`.

use super::active::{Context, Expanded, split_compact_iri};
use super::cache::Rules;
use super::fault::{ContextFault, Severity};
use super::files::ContextText;
use super::term::{Coercion, Container, Direction, MapKind, ScopedContext, Target, Term};
use crate::syntax::common::iri;
use crate::syntax::jsonld::json::{Json, Kind, Member};
use crate::syntax::jsonld::keyword::{Keyword, is_reserved};
use crate::syntax::jsonld::reference::{has_scheme, is_absolute_or_blank};
use foldhash::HashMap;
use std::rc::Rc;

/// How many terms may wait for one another at once.
const LONGEST_CHAIN: usize = 100;

/// The keys that the definition of a term may have.
#[rustfmt::skip]
const KEYS: [&str; 11] = [
    "@id", "@reverse", "@container", "@context", "@direction", "@index", "@language", "@nest",
    "@prefix", "@protected", "@type",
];

/// A member of a context, and the text that it stands in.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub text: &'a Rc<ContextText>,
    member: Member<'a>,
}

impl<'a> Written<'a> {
    pub fn all_in(text: &'a Rc<ContextText>, object: Json<'a>) -> impl Iterator<Item = Self> {
        object.members().map(move |member| Self { text, member })
    }

    pub fn name(self) -> &'a str {
        self.member.key.text()
    }

    pub fn value(self) -> Json<'a> {
        self.member.value
    }

    /// What the definition has under `key`. One that is only a string or null is its own `@id`.
    fn get(self, key: &str) -> Option<Json<'a>> {
        match self.value().kind() {
            Kind::Object => self.value().get(key),
            _ => (key == "@id").then(|| self.value()),
        }
    }

    fn string(self, key: &str) -> Outcome<Option<&'a str>> {
        match self.get(key) {
            Some(value) if value.kind() != Kind::String => Err(format!("{key} must be a string")),
            value => Ok(value.map(Json::text)),
        }
    }

    fn flag(self, key: &str) -> Outcome<Option<bool>> {
        match self.get(key).map(Json::as_bool) {
            Some(None) => Err(format!("{key} must be true or false")),
            flag => Ok(flag.flatten()),
        }
    }
}

/// The error says what is wrong with a definition.
type Outcome<T> = Result<T, String>;

/// What defining the terms of a context gave, besides the terms.
#[derive(Default)]
pub struct Defined {
    pub has_changed_a_term: bool,
    pub scoped_contexts: Vec<ScopedContext>,
    pub faults: Vec<ContextFault>,
}

/// What holds for the terms of a context that do not say otherwise.
#[derive(Clone, Copy)]
pub struct Defaults {
    pub are_protected: bool,
    /// Whether a term that is defined by an object can be a prefix. JSON-LD 1.0 allowed that, and a
    /// context that has no `@version` may rely on it.
    pub objects_can_be_prefixes: bool,
}

pub struct Definer<'a> {
    draft: &'a mut Context,
    written: &'a [Written<'a>],
    /// The terms that have not been started on.
    waiting: HashMap<&'a str, Written<'a>>,
    /// The terms that are being defined. Each needs the next.
    chain: Vec<&'a str>,
    defaults: Defaults,
    rules: Rules,
    defined: Defined,
}

impl<'a> Definer<'a> {
    /// Of two definitions of one term in `written`, the later counts.
    pub fn new(
        draft: &'a mut Context,
        written: &'a [Written<'a>],
        defaults: Defaults,
        rules: Rules,
    ) -> Self {
        Self {
            draft,
            written,
            waiting: written.iter().map(|&term| (term.name(), term)).collect(),
            chain: Vec::new(),
            defaults,
            rules,
            defined: Defined::default(),
        }
    }

    pub fn define_all(mut self) -> Defined {
        for term in self.written {
            self.define(term.name());
        }
        self.defined
    }

    /// Defines `name`, if this context has it and has not done so yet.
    fn define(&mut self, name: &str) {
        let Some(written) = self.waiting.remove(name) else {
            return;
        };
        self.chain.push(written.name());
        let outcome = self.read(written);
        self.chain.pop();
        match outcome {
            Ok(Some(term)) => self.insert(written, term),
            Ok(None) => {}
            Err(problem) => {
                self.fault(written, &problem, Severity::Malformed);
                // If errors are skipped, the term must not fall back on another meaning.
                self.insert(written, Term::default());
            }
        }
    }

    fn insert(&mut self, written: Written<'a>, term: Term) {
        self.defined.scoped_contexts.extend(term.scoped.clone());
        if let Some(old) = self.draft.term(written.name()) {
            if old.is_protected && !self.rules.overrides_protected {
                let as_protected = Term {
                    is_protected: true,
                    ..term
                };
                if **old != as_protected {
                    self.fault(
                        written,
                        "it is protected, and cannot change",
                        Severity::Malformed,
                    );
                }
                return;
            }
            // The references in a scoped context depend on the file that it stands in.
            let is_at_home = |scoped: &ScopedContext| scoped.text.file == written.text.file;
            if **old == term && old.scoped.as_ref().is_none_or(is_at_home) {
                return;
            }
        }
        self.defined.has_changed_a_term = true;
        if term.is_prefix {
            self.draft.prefix_names.insert(written.name().into(), ());
        }
        self.draft.has_scoped_contexts |= term.scoped.is_some();
        self.draft
            .terms
            .insert(written.name().into(), Rc::new(term));
    }

    fn fault(&mut self, written: Written<'a>, problem: &str, severity: Severity) {
        let message = format!("the term `{}`: {problem}", written.name());
        let fault = ContextFault::new(written.text, written.member.key, message);
        self.defined.faults.push(fault.with_severity(severity));
    }

    /// The definition, or `None` if JSON-LD says to pass over it.
    fn read(&mut self, written: Written<'a>) -> Outcome<Option<Term>> {
        if is_reserved(written.name()) {
            return Ok(None);
        }
        check_form(written)?;
        let mut term = Term {
            is_protected: written
                .flag("@protected")?
                .unwrap_or(self.defaults.are_protected),
            is_reverse: written.get("@reverse").is_some(),
            coercion: self.coercion(written)?,
            ..Term::default()
        };
        let iri = written.get("@reverse").or(written.get("@id"));
        if iri.and_then(Json::as_str).is_some_and(is_reserved) {
            return Ok(None);
        }
        term.target = self.target(written)?;
        term.is_prefix = is_prefix(written, &term.target, self.defaults)?;
        self.read_container(written, &mut term)?;
        read_text_defaults(written, &mut term)?;
        term.scoped = written.get("@context").map(|context| ScopedContext {
            text: written.text.clone(),
            index: context.index(),
        });
        if let Some(nest) = written.string("@nest")? {
            if Keyword::parse(nest).is_some_and(|keyword| keyword != Keyword::Nest) {
                return Err("@nest must be a term or \"@nest\"".into());
            }
            term.nest = Some(nest.into());
        }
        Ok(Some(term))
    }

    /// Defines `name` first, as the current term needs it.
    fn require(&mut self, name: &str) -> Outcome<()> {
        if self.chain.contains(&name) {
            return Err(format!("it needs `{name}`, which is defined in a circle"));
        }
        if self.chain.len() > LONGEST_CHAIN && self.waiting.contains_key(name) {
            return Err("it ends a chain of more than 100 terms that each need the next".into());
        }
        self.define(name);
        Ok(())
    }

    fn require_prefix_of(&mut self, word: &str) -> Outcome<()> {
        match split_compact_iri(word) {
            Some((prefix, _)) => self.require(prefix),
            None => Ok(()),
        }
    }

    fn expand(&mut self, word: &str) -> Outcome<Expanded> {
        if Keyword::parse(word).is_none() {
            self.require(word)?;
            self.require_prefix_of(word)?;
        }
        Ok(self.draft.expand_word(word))
    }

    fn coercion(&mut self, written: Written<'a>) -> Outcome<Option<Coercion>> {
        let Some(word) = written.string("@type")? else {
            return Ok(None);
        };
        Ok(Some(match self.expand(word)? {
            Expanded::Keyword(Keyword::Id) => Coercion::Id,
            Expanded::Keyword(Keyword::Vocab) => Coercion::Vocab,
            Expanded::Keyword(Keyword::Json) => Coercion::Json,
            Expanded::Keyword(Keyword::None) => Coercion::None,
            Expanded::Iri(datatype) if !datatype.starts_with("_:") => {
                if !has_scheme(&datatype) {
                    let problem = format!("its @type `{word}` is no absolute IRI");
                    self.fault(written, &problem, Severity::Slip);
                }
                Coercion::Datatype(datatype)
            }
            _ => return Err("@type must be an IRI, @id, @vocab, @json or @none".into()),
        }))
    }

    fn target(&mut self, written: Written<'a>) -> Outcome<Target> {
        if let Some(word) = written.string("@reverse")? {
            let Expanded::Iri(iri) = self.expand(word)? else {
                return Err("@reverse must be an IRI".into());
            };
            if !iri.starts_with("_:") && !iri::is_absolute(&iri) {
                self.fault(
                    written,
                    &format!("`{word}` is no absolute IRI"),
                    Severity::Slip,
                );
            }
            return Ok(Target::Iri(iri));
        }
        if written.get("@id").is_some_and(Json::is_null) {
            return Ok(Target::Null);
        }
        match written.string("@id")? {
            Some(id) if id != written.name() => self.target_by_id(written, id),
            _ => self.target_by_name(written.name()),
        }
    }

    fn target_by_id(&mut self, written: Written<'a>, id: &str) -> Outcome<Target> {
        let target = match self.expand(id)? {
            Expanded::Keyword(Keyword::Context) => return Err("@context can have no alias".into()),
            Expanded::Keyword(keyword) => Target::Keyword(keyword),
            Expanded::Iri(iri) => Target::Iri(iri),
            Expanded::Null | Expanded::Reserved => Target::Null,
        };
        if let Target::Iri(iri) = &target
            && !is_absolute_or_blank(iri)
        {
            self.fault(
                written,
                &format!("`{id}` is no absolute IRI"),
                Severity::Slip,
            );
        }
        let name = written.name();
        if name.trim_matches(':').contains(':') || name.contains('/') {
            self.require_prefix_of(name)?;
            if target != Target::Iri(self.draft.expand_undefined(name)) {
                return Err("it looks like an IRI, so it cannot stand for another".into());
            }
        }
        Ok(target)
    }

    /// What a term without an `@id` stands for.
    fn target_by_name(&mut self, name: &str) -> Outcome<Target> {
        if name == "@type" {
            return Ok(Target::Keyword(Keyword::Type));
        }
        self.require_prefix_of(name)?;
        // Here any term can be the prefix, and not only one that is meant as a prefix.
        if let Some((prefix, suffix)) = split_compact_iri(name)
            && let Some(term) = self.draft.term(prefix)
            && let Target::Iri(namespace) = &term.target
        {
            return Ok(Target::Iri([namespace, suffix].concat().into()));
        }
        if name.trim_start_matches(':').contains(':') {
            return Ok(Target::Iri(name.into()));
        }
        match &self.draft.vocabulary {
            Some(vocabulary) => Ok(Target::Iri([vocabulary, name].concat().into())),
            None => Err("it stands for no IRI. Give it an @id, or the context a @vocab".into()),
        }
    }

    fn read_container(&mut self, written: Written<'a>, term: &mut Term) -> Outcome<()> {
        if let Some(value) = written.get("@container")
            && !value.is_null()
        {
            term.container = Container::parse(value).ok_or("JSON-LD has no such @container")?;
        }
        let Container {
            map,
            is_list,
            is_graph,
            ..
        } = term.container;
        if term.is_reverse && (is_list || is_graph || !matches!(map, None | Some(MapKind::Index))) {
            return Err("the @container of a reverse property must be @set or @index".into());
        }
        if map == Some(MapKind::Type) {
            let coercion = term.coercion.get_or_insert(Coercion::Id);
            if !matches!(coercion, Coercion::Id | Coercion::Vocab) {
                return Err("the @type of a type map must be @id or @vocab".into());
            }
        }
        if let Some(property) = written.string("@index")? {
            if map != Some(MapKind::Index) {
                return Err("@index needs a @container of @index".into());
            }
            // The property is expanded where the map is, and may then be this very term.
            if Keyword::parse(property).is_some() || is_reserved(property) {
                return Err("@index must be a property".into());
            }
            term.index_property = Some(property.into());
        }
        Ok(())
    }
}

/// Checks the name of a term, and which keys its definition has.
fn check_form(written: Written<'_>) -> Outcome<()> {
    let value = written.value();
    if written.name().is_empty() {
        return Err("a term cannot be empty".into());
    }
    if Keyword::parse(written.name()).is_some() && !is_refinement_of_type(written) {
        return Err("a keyword cannot be redefined".into());
    }
    match value.kind() {
        Kind::Null | Kind::String => return Ok(()),
        Kind::Object => {}
        _ => return Err("a definition must be a string, an object or null".into()),
    }
    for Member { key, .. } in value.members() {
        if !KEYS.contains(&key.text()) {
            return Err(format!("a definition cannot have the key `{}`", key.text()));
        }
    }
    if value.get("@reverse").is_some() && value.get("@id").or(value.get("@nest")).is_some() {
        return Err("a reverse property can have neither @id nor @nest".into());
    }
    Ok(())
}

/// Whether this only protects `@type` or makes it a set, which is all that a keyword allows.
fn is_refinement_of_type(written: Written<'_>) -> bool {
    let is_allowed = |member: Member<'_>| match member.key.text() {
        "@container" => member.value.as_str() == Some("@set"),
        key => key == "@protected",
    };
    let value = written.value();
    written.name() == "@type"
        && value.kind() == Kind::Object
        && value.members().next().is_some()
        && value.members().all(is_allowed)
}

/// Whether the term can start a compact IRI.
fn is_prefix(written: Written<'_>, target: &Target, defaults: Defaults) -> Outcome<bool> {
    const DELIMITERS: [char; 7] = [':', '/', '?', '#', '[', ']', '@'];
    let is_word = !written.name().contains([':', '/']);
    let has_form_of_prefix =
        written.value().kind() == Kind::String || defaults.objects_can_be_prefixes;
    match (written.flag("@prefix")?, target) {
        (Some(_), _) if !is_word => Err("a term with `:` or `/` cannot have @prefix".into()),
        (Some(true), Target::Keyword(_)) => Err("a keyword's alias cannot be a prefix".into()),
        (Some(flag), _) => Ok(flag),
        (None, Target::Iri(iri)) if is_word && has_form_of_prefix => {
            Ok(iri.ends_with(DELIMITERS) || iri.starts_with("_:"))
        }
        (None, _) => Ok(false),
    }
}

/// Reads the language and the direction of a term's strings. They count only without a `@type`.
fn read_text_defaults(written: Written<'_>, term: &mut Term) -> Outcome<()> {
    if written.get("@type").is_some() {
        return Ok(());
    }
    if let Some(language) = written.get("@language") {
        if !language.is_null() && language.kind() != Kind::String {
            return Err("@language must be a string or null".into());
        }
        term.language = Some(language.as_str().map(Rc::from));
    }
    if let Some(direction) = written.get("@direction") {
        term.direction = Some(Direction::parse(direction)?);
    }
    Ok(())
}
