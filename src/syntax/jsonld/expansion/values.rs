//! What a scalar or a value object stands for.

use super::input::{Input, Stop, malformed};
use super::object::Object;
use super::output::RdfTerm;
use super::terms::{Annotation, Terms};
use crate::model::error::Result;
use crate::syntax::jsonld::context::{Coercion, Context, Direction, Expanded, Term};
use crate::syntax::jsonld::json::{Json, Kind};
use crate::syntax::jsonld::keyword::Keyword;

/// Each term is `None` if it is not well-formed. Unlike null, it still takes a cell of a list.
pub enum Value {
    Null,
    Node(Option<RdfTerm>),
    Literal(Option<RdfTerm>),
}

impl Value {
    pub fn into_term(self) -> Option<RdfTerm> {
        match self {
            Self::Null => None,
            Self::Node(term) | Self::Literal(term) => term,
        }
    }

    /// A string, a number or a boolean, as a value of the property that `term` defines.
    pub fn of_scalar(
        json: Json<'_>,
        context: &Context,
        term: Option<&Term>,
        terms: &mut Terms,
        input: &mut Input<'_, '_>,
    ) -> Result<Self> {
        let coercion = term.and_then(|term| term.coercion.as_ref());
        let annotation = match (coercion, json.as_str()) {
            (Some(Coercion::Id), Some(_)) => {
                return Ok(Self::Node(terms.id(json, context, input)?));
            }
            (Some(Coercion::Vocab), Some(_)) => {
                return Ok(Self::Node(terms.word(json, context, input)?));
            }
            (Some(Coercion::Datatype(datatype)), _) => Annotation::Datatype(datatype),
            _ => match context.language_for(term) {
                Some(language) => Annotation::Language(language, context.direction_for(term)),
                None => Annotation::None,
            },
        };
        Ok(Self::Literal(terms.literal(json, annotation, input)?))
    }

    /// An `object` that has this `value` as its `@value`.
    pub fn of_object(
        object: &Object<'_>,
        value: Json<'_>,
        terms: &mut Terms,
        input: &mut Input<'_, '_>,
    ) -> Result<Self, Stop> {
        let get = |keyword| Some(object.get(keyword)?.value).filter(|json| !json.is_null());
        let (language, direction) = (get(Keyword::Language), get(Keyword::Direction));
        let written_type = get(Keyword::Type);
        if let Some(written_type) = written_type
            && language.or(direction).is_some()
        {
            return malformed(
                written_type,
                "a value with a @type has no @language or @direction",
            );
        }
        let expanded_type = written_type.and_then(Json::as_str);
        let expanded_type = expanded_type.map(|word| object.for_types.expand_word(word));
        if expanded_type == Some(Expanded::Keyword(Keyword::Json)) {
            return Ok(Self::Literal(terms.json_literal(value, input)?));
        }
        match value.kind() {
            Kind::Null => return Ok(Self::Null),
            Kind::String => {}
            Kind::Number | Kind::Boolean if language.is_none() => {}
            Kind::Number | Kind::Boolean => {
                return malformed(value, "only a string can have a @language");
            }
            Kind::Array | Kind::Object | Kind::Gap => {
                return malformed(
                    value,
                    "@value must be a string, a number, a boolean or null",
                );
            }
        }

        let datatype;
        let annotation = match (written_type, expanded_type, language) {
            (Some(_), Some(Expanded::Iri(iri)), _) if !iri.starts_with("_:") => {
                datatype = object.for_types.resolve(iri, input.document.base.as_str());
                Annotation::Datatype(&datatype)
            }
            (Some(other), ..) => return malformed(other, "the @type of a value must be one IRI"),
            (None, _, Some(language)) => {
                let direction = direction.and_then(|json| Direction::parse(json).ok().flatten());
                Annotation::Language(language.text(), direction)
            }
            (None, _, None) => Annotation::None,
        };
        Ok(Self::Literal(terms.literal(value, annotation, input)?))
    }
}
