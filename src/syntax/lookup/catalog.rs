//! Reads an OASIS XML catalog, as Protégé and ROBOT write them.
//!
//! ```xml
//! <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
//!     <uri name="http://example.org/toys" uri="imports/toys.ttl"/>
//!     <group xml:base="vendor/">
//!         <rewriteURI uriStartString="http://example.org/lib/" rewritePrefix="lib/"/>
//!     </group>
//!     <nextCatalog catalog="../catalog-v001.xml"/>
//! </catalog>
//! ```

use super::file_url;
use crate::model::error::{Cause, Diagnostic, Place, Result};
use crate::model::xml::{Element, Event, Events, XML_NAMESPACE, XmlError};
use crate::syntax::bytes::blocks::Blocks;
use crate::syntax::bytes::input::Source;
use oxiri::Iri;
use std::cmp::Reverse;
use std::path::{Path, PathBuf};

pub const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/// The `id` of the entries that `fetch` makes. Only their files may it ever replace.
pub const FETCHED_ID: &str = "reason fetch";

/// Where Protégé keeps the catalog for `file`.
pub fn beside(file: &Path) -> PathBuf {
    file.with_file_name("catalog-v001.xml")
}

/// The base of the catalog at `path`. Links in its folder are followed, so that `..` in an entry
/// means what it means to the system.
pub fn url_of(path: &Path) -> String {
    let real_folder = path.with_file_name(".").canonicalize();
    match (real_folder, path.file_name()) {
        (Ok(folder), Some(name)) => Source::File(folder.join(name)).url(),
        _ => Source::File(path.into()).url(),
    }
}

/// The entries of one catalog file that lead to local files.
#[derive(Clone, Default)]
pub struct Catalog {
    pub entries: Vec<Entry>,
    /// Those with the longest start come first.
    rewrites: Vec<Rewrite>,
    next_catalogs: Vec<PathBuf>,
}

/// A `uri` element.
#[derive(Clone)]
pub struct Entry {
    /// In the spelling of [`document_url`](file_url::document_url).
    pub url: String,
    pub file: PathBuf,
    #[cfg_attr(not(feature = "fetch"), allow(dead_code))]
    pub is_fetched: bool,
}

/// A `rewriteURI` element: in a URL that has this `start`, it is replaced by the URL `prefix`.
#[derive(Clone)]
struct Rewrite {
    start: String,
    prefix: String,
}

impl Catalog {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = Blocks::open(&Source::File(path.into()), None, None)?.into_bytes()?;
        // The offset of a fault counts a CRLF as one byte.
        let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
        Self::parse(&text, url_of(path)).map_err(|error| {
            let diagnostic = Diagnostic {
                file: path.display().to_string(),
                place: Some(Place::at(&text, error.offset, 1)),
                message: error.message,
                help: None,
            };
            Cause::Syntax(diagnostic).into()
        })
    }

    fn parse(text: &str, url: String) -> Result<Self, XmlError> {
        let mut catalog = Self::default();
        let mut events = Events::document(text.as_bytes());
        // The base outside the root, and then that inside each open element.
        let mut bases = vec![Iri::parse_unchecked(url)];
        let mut has_root = false;
        while let Some(event) = events.next()? {
            match (event, bases.last()) {
                (Event::Start, Some(outer_base)) => {
                    let element = events.element();
                    if !has_root && !is_named(element, "catalog") {
                        break;
                    }
                    has_root = true;
                    let base = base_inside(element, outer_base);
                    catalog.add(element, &base);
                    bases.push(base);
                }
                (Event::End, _) => _ = bases.pop(),
                _ => {}
            }
        }
        if !has_root {
            let message = "this is no XML catalog, which starts with <catalog>";
            return Err(XmlError::malformed(events.offset(), message));
        }
        let rewrites = &mut catalog.rewrites;
        rewrites.sort_by_key(|rewrite| Reverse(rewrite.start.len()));
        Ok(catalog)
    }

    /// Adds what `element` says, if it is an entry that leads to something local.
    fn add(&mut self, element: &Element, base: &Iri<String>) {
        let text = |name| element.attribute("", name);
        let url = |name| Some(resolve(base, text(name)?).into_inner());
        let file = |name| file_url::path_of(&url(name)?);
        if is_named(element, "uri")
            && let (Some(name), Some(file)) = (text("name"), file("uri"))
        {
            self.entries.push(Entry {
                url: file_url::document_url(name),
                file,
                is_fetched: text("id") == Some(FETCHED_ID),
            });
        } else if is_named(element, "rewriteURI")
            && let (Some(start), Some(prefix)) = (text("uriStartString"), url("rewritePrefix"))
        {
            let start = start.into();
            self.rewrites.push(Rewrite { start, prefix });
        } else if is_named(element, "nextCatalog") {
            self.next_catalogs.extend(file("catalog"));
        }
    }

    /// The files that may stand for `url`, the best first. They need not exist.
    pub fn files_for(&self, url: &str) -> impl Iterator<Item = PathBuf> {
        let exact = self.entries.iter().filter(move |entry| entry.url == url);
        let rewritten = self.rewrites.iter().filter_map(move |rule| rule.apply(url));
        exact.map(|entry| entry.file.clone()).chain(rewritten)
    }

    /// The catalogs to ask after this one. A pipe or a device is none, as it may never end.
    pub fn next_catalogs(&self) -> impl DoubleEndedIterator<Item = PathBuf> {
        let paths = self.next_catalogs.iter().cloned();
        paths.filter(|path| path.is_file() || !path.exists())
    }
}

impl Rewrite {
    fn apply(&self, url: &str) -> Option<PathBuf> {
        let rest = url.strip_prefix(&self.start)?;
        let file = file_url::path_of(&format!("{}{rest}", self.prefix))?;
        // A URL comes from data, which must not reach out of the folder that the rule names.
        let climbs = file.components().any(|part| part.as_os_str() == "..");
        (!climbs).then_some(file)
    }
}

/// Catalogs that people write themselves often lack the namespace.
fn is_named(element: &Element, name: &str) -> bool {
    element.name().is(NAMESPACE, name) || element.name().is("", name)
}

/// The base that holds for the attributes and the content of `element`.
pub fn base_inside(element: &Element, outer_base: &Iri<String>) -> Iri<String> {
    match element.attribute(XML_NAMESPACE, "base") {
        Some(reference) => resolve(outer_base, reference),
        None => outer_base.clone(),
    }
}

/// File names with spaces are written as they are, so `reference` is not checked.
fn resolve(base: &Iri<String>, reference: &str) -> Iri<String> {
    base.resolve_unchecked(reference)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn files(entries: &str, url: &str) -> Vec<PathBuf> {
        let text = format!("<catalog xmlns='{NAMESPACE}'>{entries}</catalog>");
        let catalog = Catalog::parse(&text, "file:///home/catalog.xml".into()).unwrap();
        catalog.files_for(url).collect()
    }

    #[test]
    fn an_exact_entry_comes_before_the_longest_rewrite() {
        let entries = "<rewriteURI uriStartString='x:' rewritePrefix='short/'/>
                       <rewriteURI uriStartString='x:a/' rewritePrefix='long/'/>
                       <uri name='x:a/b' uri='my b.ttl'/>";
        let expected = ["/home/my b.ttl", "/home/long/b", "/home/short/a/b"];
        assert_eq!(files(entries, "x:a/b"), expected.map(PathBuf::from));
    }

    #[test]
    fn a_base_ends_with_its_element() {
        let entries = "<group xml:base='a/'><uri name='x:' xml:base='b/' uri='1'/></group>
                       <uri name='x:' uri='../2'/>";
        let expected = ["/home/a/b/1", "/2"];
        assert_eq!(files(entries, "x:"), expected.map(PathBuf::from));
    }

    #[test]
    fn a_rewritten_url_stays_in_its_folder() {
        let entries = "<rewriteURI uriStartString='x:/' rewritePrefix='lib/'/>";
        for url in ["x:/../a", "x:/%2e%2E/a", "x:/a%2F..%2F..%2Fb"] {
            assert!(files(entries, url).is_empty(), "{url}");
        }
    }
}
