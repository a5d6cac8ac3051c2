//! References to characters and entities, such as `&#65;`, `&amp;` and `&owl;`.
//!
//! An entity may refer to others, so a few lines can stand for gigabytes of text. Each expansion is
//! therefore charged to an allowance that depends on the size of the document.

use super::error::XmlError;
use super::whitespace::{TextContext, push_normalized};
use crate::model::limits;
use foldhash::HashMap;
use xmlparser::{EntityDefinition, StrSpan, XmlCharExt};

/// The entities that a document declares.
pub struct Entities<'a> {
    definitions: HashMap<&'a str, EntityDefinition<'a>>,
    /// How many more bytes of replacement text may be read.
    allowance: usize,
}

impl<'a> Entities<'a> {
    /// No entities yet, for a document of `document_size` bytes.
    pub fn new(document_size: usize) -> Self {
        Self {
            definitions: HashMap::default(),
            allowance: limits::entity_bytes(document_size),
        }
    }

    /// Declares an entity. As XML demands, the first declaration of a name wins.
    pub fn declare(&mut self, name: &'a str, definition: EntityDefinition<'a>) {
        self.definitions.entry(name).or_insert(definition);
    }

    /// Appends `span` to `out`, with references resolved and white space normalized.
    pub fn expand(
        &mut self,
        span: StrSpan<'a>,
        context: TextContext,
        out: &mut String,
    ) -> Result<(), XmlError> {
        // What is left to read of the span, and above it of each entity that is being expanded.
        let mut unread = vec![span.as_str()];
        while let Some(text) = unread.pop() {
            if out.len() > limits::TERM_BYTES {
                let message = "this text is longer than the limit of 256 MiB";
                return Err(XmlError::limit(span.start(), message));
            }
            // A fault inside an entity is reported at the point that the span has been read to.
            let rest_of_span = unread.first().unwrap_or(&text);
            let offset = span.end() - rest_of_span.len();

            let Some((plain, reference)) = text.split_once('&') else {
                push_normalized(text, context, out);
                continue;
            };
            push_normalized(plain, context, out);
            let (name, rest) = split_reference(reference, offset)?;
            unread.push(rest);
            if let Some(c) = referenced_character(name) {
                out.push(c);
                continue;
            }

            let replacement = self.replacement_text(name, offset)?;
            // If expansions nest deeper than there are entities, one of them is inside itself.
            if unread.len() > self.definitions.len() {
                let message = format!("the entity `&{name};` refers to itself");
                return Err(XmlError::malformed(offset, message));
            }
            self.charge(replacement.len(), offset)?;
            unread.push(replacement);
        }
        Ok(())
    }

    fn replacement_text(&self, name: &str, offset: usize) -> Result<&'a str, XmlError> {
        let message = match self.definitions.get(name) {
            Some(EntityDefinition::EntityValue(value)) => {
                if !value.contains('<') {
                    return Ok(value.as_str());
                }
                format!("the entity `&{name};` holds markup; write it out")
            }
            Some(EntityDefinition::ExternalId(_)) => {
                format!("`&{name};` is an external entity, which is never fetched")
            }
            None => format!("`&{name};` is no character and no declared entity"),
        };
        Err(XmlError::malformed(offset, message))
    }

    fn charge(&mut self, bytes: usize, offset: usize) -> Result<(), XmlError> {
        if bytes > self.allowance {
            let message =
                "XML entities expand past the limit: 100 times the file's size, and 1 MiB";
            return Err(XmlError::limit(offset, message));
        }
        self.allowance -= bytes;
        Ok(())
    }
}

/// Splits the text after a `&` into the name of the reference and what follows its `;`.
fn split_reference(text: &str, offset: usize) -> Result<(&str, &str), XmlError> {
    if let Some((name, rest)) = text.split_once(';')
        && name.chars().all(|c| c == '#' || c.is_xml_name())
    {
        return Ok((name, rest));
    }
    let message = "`&` starts no reference here; write it as `&amp;`";
    Err(XmlError::malformed(offset, message))
}

/// The character that `&name;` stands for without any declaration.
fn referenced_character(name: &str) -> Option<char> {
    match name {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "amp" => Some('&'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => numbered_character(name.strip_prefix('#')?),
    }
}

/// `number` is decimal, or hexadecimal after an `x`.
fn numbered_character(number: &str) -> Option<char> {
    let code = match number.strip_prefix('x') {
        Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16).ok()?,
        None => number.parse().ok()?,
    };
    char::from_u32(code).filter(XmlCharExt::is_xml_char)
}
