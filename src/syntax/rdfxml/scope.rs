//! What an element inherits from its ancestors: base, language, direction and version.

use super::attributes::ScopedAttributes;
use super::site::Site;
use crate::syntax::common::fault::Fault;
use crate::syntax::common::repair::{self, Repair, TagForm};
use oxiri::Iri;
use std::rc::Rc;

/// The value of `rdf:version`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RdfVersion {
    Rdf11,
    /// It has directions of text, but no triple terms.
    Rdf12Basic,
    Rdf12,
}

/// What holds in an element.
#[derive(Clone)]
pub struct Scope {
    pub base: Rc<Iri<String>>,
    /// It is in lower case.
    pub language: Option<Rc<str>>,
    /// `ltr` or `rtl`.
    pub direction: Option<&'static str>,
    pub version: RdfVersion,
}

impl Scope {
    /// What holds outside all elements.
    pub fn new(base: Iri<String>) -> Self {
        Self {
            base: Rc::new(base),
            language: None,
            direction: None,
            version: RdfVersion::Rdf11,
        }
    }

    /// The scope of a child that has these `attributes`. Its language is not yet checked.
    #[inline]
    pub fn of_child(
        self: &Rc<Self>,
        attributes: &ScopedAttributes<'_>,
        site: &mut Site<'_, '_, '_>,
    ) -> Result<Rc<Self>, Fault> {
        if *attributes == ScopedAttributes::default() {
            return Ok(self.clone());
        }
        let mut scope = Self::clone(self);
        scope.change(attributes, site)?;
        Ok(Rc::new(scope))
    }

    fn change(
        &mut self,
        attributes: &ScopedAttributes<'_>,
        site: &mut Site<'_, '_, '_>,
    ) -> Result<(), Fault> {
        if let Some(base) = attributes.base {
            let base = self.base.resolve(&site.repaired_iri(base)?);
            self.base = Rc::new(base.map_err(|error| site.fault(format!("xml:base: {error}")))?);
        }
        if let Some(tag) = attributes.language {
            self.language = language(tag, site)?;
        }
        if let Some(value) = attributes.version {
            self.version = version(value).ok_or_else(|| {
                site.fault(format!(
                    "rdf:version is `{value}`, and must be 1.1, 1.2 or 1.2-basic"
                ))
            })?;
        }
        if let Some(value) = attributes.direction
            && self.version != RdfVersion::Rdf11
        {
            self.direction = match value {
                "ltr" => Some("ltr"),
                "rtl" => Some("rtl"),
                "" => None,
                _ => {
                    return Err(site.fault(format!("its:dir is `{value}`, and must be ltr or rtl")));
                }
            };
        }
        Ok(())
    }

    /// Checks that a literal can have the language. The XML around the RDF may have any.
    pub fn check_language(&self, site: &mut Site<'_, '_, '_>) -> Result<(), Fault> {
        let Some(tag) = &self.language else {
            return Ok(());
        };
        match TagForm::of(tag) {
            TagForm::WellFormed => Ok(()),
            TagForm::Irregular => site.permit(Repair::IrregularTag, tag),
            TagForm::Malformed => Err(site.fault(format!("`{tag}` is no language tag"))),
        }
    }
}

fn language(tag: &str, site: &mut Site<'_, '_, '_>) -> Result<Option<Rc<str>>, Fault> {
    if tag.is_empty() {
        return Ok(None);
    }
    let repaired = repair::language_tag(tag);
    if repaired.is_some() {
        site.permit(Repair::LanguageTag, tag)?;
    }
    let tag = repaired.as_deref().unwrap_or(tag);
    Ok(Some(tag.to_ascii_lowercase().into()))
}

fn version(value: &str) -> Option<RdfVersion> {
    match value {
        "1.1" => Some(RdfVersion::Rdf11),
        "1.2-basic" => Some(RdfVersion::Rdf12Basic),
        "1.2" => Some(RdfVersion::Rdf12),
        _ => None,
    }
}
