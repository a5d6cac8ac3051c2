//! The places in which a URL is looked up, in their order.

use super::file_url;
use foldhash::HashMap;
use std::path::PathBuf;

/// Knows which local file stands for a URL.
#[derive(Clone, Default)]
pub struct Lookup {
    mapped: HashMap<String, PathBuf>,
}

impl Lookup {
    /// Has `file` stand for `url`. Of two files for one URL, the later counts.
    pub fn map(&mut self, url: String, file: PathBuf) {
        self.mapped.insert(url, file);
    }

    /// The file for the absolute `url`, which is to be read with `url` as its base.
    ///
    /// A `file:` URL that nothing maps stands for its own file, if that is a regular one.
    pub fn file_for(&self, url: &str) -> Option<PathBuf> {
        if let Some(file) = self.mapped.get(url) {
            return Some(file.clone());
        }
        file_url::path_of(url).filter(|path| path.is_file())
    }
}
