//! Well-formed XML as events, with entities and namespaces resolved.

mod canonical;
mod entities;
mod events;

pub use canonical::{canonical_fragment, push_attribute, push_text, write_content};
pub use events::{Element, Event, Events, Name, XML_NAMESPACE};

/// Why a document was refused, and at which byte.
#[derive(Debug)]
pub struct XmlError {
    pub offset: usize,
    pub message: String,
    pub is_limit: bool,
}

impl XmlError {
    pub fn malformed(offset: usize, message: impl Into<String>) -> Self {
        Self {
            offset,
            message: message.into(),
            is_limit: false,
        }
    }

    pub fn limit(offset: usize, message: impl Into<String>) -> Self {
        Self {
            is_limit: true,
            ..Self::malformed(offset, message)
        }
    }
}

pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}
