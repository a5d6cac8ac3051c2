//! Keeps downloads: a file in the folder, and an entry in the catalog.
//!
//! Each is written under a temporary name and then renamed, the file before its entry. So whenever
//! a run is interrupted, the catalog is whole, and so is every file that it lists.

use crate::model::error::{Cause, Error, Result};
use crate::model::xml::{Event, Events};
use crate::syntax::Source;
use crate::syntax::lookup::catalog::{self, Catalog, Entry, FETCHED_ID, NAMESPACE};
use crate::syntax::lookup::file_url::{self, document_url};
use oxiri::Iri;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// How much of a URL goes into the name of its file.
const LONGEST_STEM: usize = 80;

pub struct Store {
    catalog: PathBuf,
    folder: PathBuf,
    /// The entries that the catalog had at the start.
    entries: Vec<Entry>,
}

impl Store {
    /// Writes nothing yet, but fails if there is a catalog that could not be added to.
    pub fn open(catalog: PathBuf, folder: PathBuf) -> Result<Self> {
        let mut entries = Vec::new();
        if catalog.exists() {
            entries = Catalog::read(&catalog)?.entries;
        }
        Ok(Self {
            catalog,
            folder,
            entries,
        })
    }

    /// The files of earlier downloads.
    pub fn fetched(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.is_fetched)
    }

    /// The file of an earlier download of `url`, if it is still there.
    pub fn copy_of(&self, url: &str) -> Option<PathBuf> {
        let url = document_url(url);
        let mut copies = self.fetched().filter(|entry| entry.url == url);
        Some(copies.find(|entry| entry.file.is_file())?.file.clone())
    }

    pub fn is_in_folder(&self, file: &Path) -> bool {
        let real = |folder: &Path| folder.canonicalize().ok();
        let parent = file.parent().and_then(real);
        parent.is_some() && parent == real(&self.folder)
    }

    /// Keeps `bytes` as the file for `url`, and returns its path.
    pub fn keep(&self, url: &str, extension: &str, bytes: &[u8]) -> Result<PathBuf> {
        let folder = std::fs::create_dir_all(&self.folder)
            .and_then(|()| self.folder.canonicalize())
            .map_err(|cause| write_error(&self.folder, cause))?;
        let name = document_url(url);
        let is_earlier_copy = |entry: &&Entry| entry.url == name && self.is_in_folder(&entry.file);
        if let Some(entry) = self.fetched().find(is_earlier_copy) {
            replace(&entry.file, bytes)?;
            return Ok(file_url::shortened(entry.file.clone()));
        }
        let file = self.unused_path(&folder, &stem(url), extension);
        let listing = self.catalog_with(url, &file)?;
        replace(&file, bytes)?;
        replace(&self.catalog, listing.as_bytes())?;
        Ok(file_url::shortened(file))
    }

    /// The folder may also hold the user's own files. And a path that an entry leads to is taken
    /// even if its file is gone, or that entry would come to stand for the wrong document.
    fn unused_path(&self, folder: &Path, stem: &str, extension: &str) -> PathBuf {
        let mut path = folder.join(format!("{stem}.{extension}"));
        let is_listed = |path: &Path| {
            let mut files = self.entries.iter().map(|entry| &entry.file);
            files.any(|file| file.file_name() == path.file_name())
        };
        let mut number = 1;
        while path.symlink_metadata().is_ok() || is_listed(&path) {
            number += 1;
            path = folder.join(format!("{stem}-{number}.{extension}"));
        }
        path
    }

    /// The text of the catalog as it is now, with one more entry.
    fn catalog_with(&self, url: &str, file: &Path) -> Result<String> {
        let text = match std::fs::read_to_string(&self.catalog) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => format!(
                "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n\
                 <catalog prefer=\"public\" xmlns=\"{NAMESPACE}\">\n</catalog>\n"
            ),
            text => text.map_err(|cause| write_error(&self.catalog, cause))?,
        };
        let file_url = Source::File(file.into()).url();
        with_entry(&text, catalog::url_of(&self.catalog), url, &file_url).ok_or_else(|| {
            let cause = io::Error::other("it is not well-formed XML");
            write_error(&self.catalog, cause)
        })
    }
}

/// The catalog `text` with a `uri` element before its end tag. All else stays as it is written.
fn with_entry(text: &str, own_url: String, url: &str, file_url: &str) -> Option<String> {
    let mut events = Events::document(text.as_bytes());
    while events.next().ok()?? != Event::Start {}
    let root = events.element();
    let base = catalog::base_inside(root, &Iri::parse_unchecked(own_url));
    let root_name = root.name().written.to_owned();
    let prefix = root_name.strip_suffix(root.name().local)?;
    let root_start = events.offset();
    let mut depth = 1;
    while depth > 0 {
        match events.next().ok()?? {
            Event::Start => depth += 1,
            Event::End => depth -= 1,
            _ => {}
        }
    }

    let target = file_url::relative(base.as_str(), file_url).unwrap_or_else(|| file_url.into());
    let entry = format!(
        "\n    <{prefix}uri id=\"{FETCHED_ID}\" name=\"{}\" uri=\"{}\"/>\n",
        escaped(url),
        escaped(&target)
    );
    if events.offset() > root_start {
        let (content, end) = text.split_at_checked(offset_as_written(text, events.offset()))?;
        return Some(format!("{}{entry}{end}", content.trim_end()));
    }
    // The root is written as `<catalog/>`, so it needs an end tag.
    let (start, rest) = text.split_at(end_of_empty_tag(text, offset_as_written(text, root_start))?);
    let rest = rest.strip_prefix("/>")?;
    Some(format!("{start}>{entry}</{root_name}>{rest}"))
}

/// The byte of `text` for an `offset` from the XML parser, which counts a CRLF as one byte.
fn offset_as_written(text: &str, mut offset: usize) -> usize {
    for (at, _) in text.match_indices("\r\n") {
        if at < offset {
            offset += 1;
        }
    }
    offset
}

/// Where the `/>` is of the tag that opens at `start`.
fn end_of_empty_tag(text: &str, start: usize) -> Option<usize> {
    let mut quote = None;
    let is_end = |next: char| {
        match quote {
            None if next == '"' || next == '\'' => quote = Some(next),
            None => return next == '/',
            Some(open) if next == open => quote = None,
            Some(_) => {}
        }
        false
    };
    Some(start + text.get(start..)?.find(is_end)?)
}

/// `text` as the value of an attribute, in ASCII, which suits any encoding that the catalog declares.
fn escaped(text: &str) -> String {
    let escape = |next: char| match next {
        '&' => "&amp;".into(),
        '!' | '#'..=';' | '=' | '?'..='~' => next.to_string(),
        _ => format!("&#{};", u32::from(next)),
    };
    text.chars().map(escape).collect()
}

/// A name for the file of `url` that is harmless on any system: its host and path, in few letters.
fn stem(url: &str) -> String {
    let after_scheme = url.split_once("://").map_or(url, |(_, rest)| rest);
    let words = after_scheme.split(|next: char| !next.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let mut stem = words.join("-").to_ascii_lowercase();
    stem.truncate(LONGEST_STEM);
    stem
}

/// Gives `path` the content `bytes`, whole or not at all. A link there is replaced, not followed.
fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        // The crate's own way to make a file would leave it unreadable for other users.
        let mut file = tempfile::Builder::new()
            .prefix(".reason-")
            .make_in(path.with_file_name("."), |name| {
                std::fs::File::create_new(name)
            })?;
        if let Ok(old) = path.metadata() {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.write_all(bytes)?;
        file.as_file().sync_data()?;
        file.persist(path)?;
        Ok(())
    };
    write().map_err(|cause| write_error(path, cause))
}

fn write_error(path: &Path, cause: io::Error) -> Error {
    let file = path.display().to_string();
    Cause::WriteFile { file, cause }.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn added_to(text: &str) -> String {
        let own_url = "file:///a/catalog.xml".into();
        with_entry(text, own_url, "x:?é&\"", "file:///a/imports/x.ttl").unwrap()
    }

    #[test]
    fn an_entry_goes_before_the_end_tag_and_respects_the_root() {
        assert_eq!(
            added_to(
                "<c:catalog xmlns:c='x:' xml:base='b/'><c:group/></c:catalog><!--</c:catalog>-->"
            ),
            "<c:catalog xmlns:c='x:' xml:base='b/'><c:group/>\n    \
             <c:uri id=\"reason fetch\" name=\"x:?&#233;&amp;&#34;\" uri=\"../imports/x.ttl\"/>\n\
             </c:catalog><!--</c:catalog>-->"
        );
    }

    #[test]
    fn line_ends_of_two_bytes_do_not_move_the_entry() {
        let text = added_to("\u{FEFF}<catalog>\r\n\r\n\r\n<group/>\r\n</catalog>\r\n");
        assert!(text.contains("<group/>\n    <uri "), "{text}");
        assert!(text.ends_with("/>\n</catalog>\r\n"), "{text}");
    }

    #[test]
    fn an_empty_root_gets_an_end_tag() {
        let text = added_to("<catalog id='/>'/>\n");
        assert!(text.starts_with("<catalog id='/>'>\n    <uri "), "{text}");
        assert!(
            text.ends_with("\"imports/x.ttl\"/>\n</catalog>\n"),
            "{text}"
        );
    }

    #[test]
    fn a_url_cannot_choose_the_place_of_its_file() {
        assert_eq!(stem("http://Example.org/../%2F.a?b"), "example-org-2f-a-b");
    }
}
