//! How much a report shows.

#[derive(Clone, Copy)]
pub struct Detail {
    /// Whether to show each step, and not only the input triples behind a result.
    pub proofs: bool,
    /// Whether the files and lines of the input's triples are known.
    pub origins: bool,
}
