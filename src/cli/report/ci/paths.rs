//! The paths that a CI knows files by: relative to the checkout, and with `/` on every system.

use std::path::{Component, Path, PathBuf};

/// Where GitHub Actions and GitLab CI say that the checkout is.
const CHECKOUT_VARIABLES: [&str; 2] = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"];

/// The folder that paths start from.
pub struct Root(PathBuf);

impl Root {
    /// The checkout if the program runs somewhere inside it, and else the current folder.
    pub fn find() -> Self {
        let current = Path::new(".").canonicalize().unwrap_or_default();
        let checkout = CHECKOUT_VARIABLES
            .into_iter()
            .filter_map(|variable| Path::new(&std::env::var_os(variable)?).canonicalize().ok())
            .find(|checkout| current.starts_with(checkout));
        Self(checkout.unwrap_or(current))
    }

    /// `None` unless `file` is a regular file.
    pub fn relative(&self, file: &str) -> Option<String> {
        let file = Path::new(file);
        if !file.is_file() {
            return None;
        }
        // A file that is a link keeps its own name, or two checks could get the same.
        let folder = std::path::absolute(file).ok()?.parent()?.canonicalize();
        let whole = folder.ok()?.join(file.file_name()?);
        let pairs = whole.components().zip(self.0.components());
        let shared = pairs.take_while(|(own, of_root)| own == of_root).count();

        let up = self.0.components().skip(shared);
        let steps = (up.map(|_| Component::ParentDir)).chain(whole.components().skip(shared));
        let names: Vec<_> = steps
            .map(|step| step.as_os_str().to_string_lossy())
            .collect();
        Some(names.join("/"))
    }
}
