//! URLs that an input needs, and for which no local file is known.

use super::diagnostic::Location;
use super::printable::Printable;

/// A URL that an input needs, and for which no local file is known. See
/// [`Error::unresolved`](crate::Error::unresolved).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnresolvedUrl {
    url: String,
    kind: UrlKind,
    location: Location,
}

/// What an [`UnresolvedUrl`] should lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UrlKind {
    /// A JSON-LD context.
    Context,
    /// An ontology that `owl:imports` names.
    Import,
}

impl UnresolvedUrl {
    pub(crate) fn new(url: String, kind: UrlKind, location: Location) -> Self {
        Self {
            url,
            kind,
            location,
        }
    }

    /// The URL, made absolute.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// What it should lead to.
    pub fn kind(&self) -> UrlKind {
        self.kind
    }

    /// The file that asks for it, and the line if that is known.
    pub fn location(&self) -> Location {
        self.location.clone()
    }
}

/// The message that lists `urls`, and the faults of catalogs that might have known them.
pub(super) fn list(urls: &[UnresolvedUrl], catalog_faults: &[String]) -> String {
    let mut message = match urls.len() {
        1 => "no local file is known for this URL:".to_owned(),
        count => format!("no local file is known for these {count} URLs:"),
    };
    for unresolved in urls {
        let what = match unresolved.kind {
            UrlKind::Context => "a JSON-LD context",
            UrlKind::Import => "an import",
        };
        let (url, location) = (Printable(&unresolved.url), &unresolved.location);
        message += &format!("\n  {url} ({what} of {location})");
    }
    for fault in catalog_faults {
        message += &format!("\n  note: a catalog was passed over: {fault}");
    }
    message + "\n  help: name a copy with --map URL=FILE, or download it with `reason fetch`"
}
