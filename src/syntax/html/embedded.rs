//! The JSON-LD of a web page, as one document (JSON-LD 1.1, section 7).

use crate::model::error::Result;
use crate::syntax::bytes::compression::Compression;
use crate::syntax::bytes::encoding::Encoding;
use std::path::Path;

/// What a page holds for the JSON-LD reader.
pub struct Embedded {
    /// An array of all the scripts, each on the lines that it has in the page. So messages and
    /// proofs name the right line, and a blank node label means one node in all scripts.
    pub json: String,
    /// The `href` of the first `base` element that has one.
    pub base: Option<String>,
}

impl Embedded {
    /// `None` if `page` has no JSON-LD `script` element with anything in it.
    #[cfg(feature = "html")]
    pub fn in_page(page: &str) -> Result<Option<Self>> {
        let found = super::scripts::find(page);
        let mut json = String::new();
        let mut line = 1;
        for script in &found.scripts {
            if script.text.trim().is_empty() {
                continue;
            }
            json.push(if json.is_empty() { '[' } else { ',' });
            while line < script.line {
                json.push('\n');
                line += 1;
            }
            json += &script.text;
            line += crate::model::error::count_line_ends(script.text.as_bytes());
        }
        if json.is_empty() {
            return Ok(None);
        }
        json.push(']');
        let base = found.base;
        Ok(Some(Self { json, base }))
    }

    /// Fails if `page` may have JSON-LD, which this build cannot get at.
    #[cfg(not(feature = "html"))]
    pub fn in_page(page: &str) -> Result<Option<Self>> {
        if !page.to_ascii_lowercase().contains("application/ld+json") {
            return Ok(None);
        }
        let missing = crate::model::error::Cause::MissingFeature {
            what: "JSON-LD in a web page",
            feature: "html",
        };
        Err(missing.into())
    }
}

/// The encoding that a page which starts with `head` declares, if it is a known one.
#[cfg(feature = "html")]
pub fn declared_encoding(head: &[u8]) -> Option<Encoding> {
    let name = super::scripts::find(&String::from_utf8_lossy(head)).charset?;
    name.parse().ok()
}

#[cfg(not(feature = "html"))]
pub fn declared_encoding(_head: &[u8]) -> Option<Encoding> {
    None
}

/// Whether `name` ends in `.html` or `.htm`, or in one of them and the extension of a compression.
pub fn is_named_as_page(name: &str) -> bool {
    let mut path = Path::new(name).to_path_buf();
    if Compression::of_path(&path).is_some() {
        path.set_extension("");
    }
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("html") || extension.eq_ignore_ascii_case("htm")
}
