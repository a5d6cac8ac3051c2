//! Why XML is refused.

/// Why a document was refused, and where.
#[derive(Debug)]
pub struct XmlError {
    /// The place of the fault, in bytes from the start of the text.
    pub offset: usize,
    /// What is wrong, for people.
    pub message: String,
    /// Whether a limit on size was reached, so that the document may be well-formed after all.
    pub is_limit: bool,
}

impl XmlError {
    /// The document is not well-formed, or uses a part of XML that is not supported.
    pub fn malformed(offset: usize, message: impl Into<String>) -> Self {
        Self {
            offset,
            message: message.into(),
            is_limit: false,
        }
    }

    /// The document is too large or too deep to be read.
    pub fn limit(offset: usize, message: impl Into<String>) -> Self {
        Self {
            offset,
            message: message.into(),
            is_limit: true,
        }
    }
}
