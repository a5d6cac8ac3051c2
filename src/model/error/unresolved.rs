//! The URLs of imports and contexts for which there is no local file.

use super::diagnostic::Location;
use super::printable::Printable;
use std::fmt;

/// A URL that an input needs, and for which no local file stands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UnresolvedUrl {
    pub url: String,
    pub need: Need,
    pub asked_by: Location,
}

/// What an input needs a URL for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Need {
    Import,
    #[cfg_attr(not(feature = "json-ld"), allow(dead_code))]
    Context,
}

/// All that a reading could not find.
#[derive(Clone, Debug, Default)]
pub struct Unresolved {
    pub urls: Vec<UnresolvedUrl>,
    /// Why catalogs that might have known them could not be used, ready to be shown.
    pub catalog_faults: Vec<String>,
}

impl fmt::Display for UnresolvedUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let need = match self.need {
            Need::Import => "import",
            Need::Context => "context",
        };
        write!(f, "{}: the {need} {}", self.asked_by, Printable(&self.url))
    }
}

impl fmt::Display for Unresolved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = &self.urls[..] {
            write!(f, "{only} has no local file")?;
        } else {
            f.write_str("these URLs have no local file")?;
            for url in &self.urls {
                write!(f, "\n  {url}")?;
            }
        }
        for fault in &self.catalog_faults {
            write!(f, "\n  note: a catalog was passed over: {fault}")?;
        }
        f.write_str(
            "\n  help: name a copy with --map URL=FILE, or download with `reason fetch DATA...`",
        )
    }
}
