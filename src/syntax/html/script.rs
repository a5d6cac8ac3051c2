//! What a page hands to the JSON-LD reader.

/// The JSON in one `script` element.
#[cfg_attr(not(feature = "json-ld"), allow(dead_code))]
pub struct Script {
    /// The line of the page on which the text starts.
    pub line: u64,
    pub text: String,
}
