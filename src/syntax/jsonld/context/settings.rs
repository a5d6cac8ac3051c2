//! Applies the members of a context that define no term, such as `@base` and `@vocab`.

use super::active::{Base, Context, Expanded};
use super::definition::Written;
use super::fault::ContextFault;
use super::term::Direction;
use crate::syntax::jsonld::json::{Json, Kind};
use crate::syntax::jsonld::reference::{has_scheme, is_absolute_or_blank};
use std::rc::Rc;

/// Their keys, in the order in which they take effect.
const SETTINGS: [&str; 8] = [
    "@version",
    "@import",
    "@base",
    "@vocab",
    "@language",
    "@direction",
    "@propagate",
    "@protected",
];

pub fn is_setting(name: &str) -> bool {
    SETTINGS.contains(&name)
}

/// What the settings of a context gave, besides their changes to it.
pub struct Settings<'a> {
    /// Whether its terms are protected, unless they say otherwise.
    pub protects: bool,
    /// Whether it has a `@version`, and so is not written for JSON-LD 1.0.
    pub has_version: bool,
    pub has_used_document_base: bool,
    pub faults: Vec<ContextFault>,
    document_base: &'a str,
}

/// The error says what is wrong with a value.
type Outcome = Result<(), &'static str>;

impl<'a> Settings<'a> {
    /// Applies the settings among `written` to `draft`.
    pub fn apply(draft: &mut Context, written: &[Written<'_>], document_base: &'a str) -> Self {
        let mut settings = Self {
            protects: false,
            has_version: written.iter().any(|member| member.name() == "@version"),
            has_used_document_base: false,
            faults: Vec::new(),
            document_base,
        };
        for name in SETTINGS {
            if let Some(setting) = written.iter().rfind(|member| member.name() == name)
                && let Err(message) = settings.set(draft, name, setting.value())
            {
                let fault = ContextFault::new(setting.text, setting.value(), message);
                settings.faults.push(fault);
            }
        }
        settings
    }

    fn set(&mut self, draft: &mut Context, name: &str, value: Json<'_>) -> Outcome {
        match name {
            "@version" if value.kind() != Kind::Number || value.text().parse() != Ok(1.1) => {
                return Err("@version must be the number 1.1");
            }
            "@base" if value.is_null() => draft.base = Base::Null,
            "@base" => self.set_base(draft, value)?,
            "@vocab" if value.is_null() => draft.vocabulary = None,
            "@vocab" => self.set_vocabulary(draft, value)?,
            "@language" if value.is_null() => draft.language = None,
            "@language" => {
                let language = value.as_str().ok_or("@language must be a string or null")?;
                draft.language = Some(language.into());
            }
            "@direction" => draft.direction = Direction::parse(value)?,
            "@propagate" if value.kind() != Kind::Boolean => {
                return Err("@propagate must be true or false");
            }
            "@protected" => {
                self.protects = value.as_bool().ok_or("@protected must be true or false")?;
            }
            _ => {}
        }
        Ok(())
    }

    fn set_base(&mut self, draft: &mut Context, value: Json<'_>) -> Outcome {
        let written = value.as_str().ok_or("@base must be a string or null")?;
        let base = self.resolve(draft, written.into());
        if !has_scheme(&base) {
            return Err("@base is relative, and there is no base to resolve it against");
        }
        draft.base = Base::Iri(base);
        Ok(())
    }

    fn set_vocabulary(&mut self, draft: &mut Context, value: Json<'_>) -> Outcome {
        let Some(Expanded::Iri(iri)) = value.as_str().map(|word| draft.expand_word(word)) else {
            return Err("@vocab must be an IRI or null");
        };
        let vocabulary = self.resolve(draft, iri);
        if !is_absolute_or_blank(&vocabulary) {
            return Err("@vocab is relative, and there is no base to resolve it against");
        }
        draft.vocabulary = Some(vocabulary);
        Ok(())
    }

    fn resolve(&mut self, draft: &Context, iri: Rc<str>) -> Rc<str> {
        self.has_used_document_base |=
            draft.base == Base::OfDocument && !is_absolute_or_blank(&iri);
        draft.resolve(iri, self.document_base)
    }
}
