//! The kinds of compression, and how each is recognized.

use std::path::Path;

/// A way in which a file is compressed.
///
/// An input's compression is told from its content, so this is needed only for writing. Without
/// the Cargo feature `compression`, reading or writing any of them is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compression {
    /// gzip: `.gz` or `.gzip`.
    Gzip,
    /// Zstandard: `.zst` or `.zstd`.
    Zstd,
    /// bzip2: `.bz2` or `.bzip2`.
    Bzip2,
    /// XZ: `.xz`.
    Xz,
}

impl Compression {
    /// How many bytes [`Self::of_content`] needs.
    pub(crate) const LONGEST_MAGIC: usize = 6;

    /// The compression that the last extension of `path` suggests, whatever its case.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        match extension.as_str() {
            "gz" | "gzip" => Some(Self::Gzip),
            "zst" | "zstd" => Some(Self::Zstd),
            "bz2" | "bzip2" => Some(Self::Bzip2),
            "xz" => Some(Self::Xz),
            _ => None,
        }
    }

    /// The compression whose magic number `head` starts with.
    pub(crate) fn of_content(head: &[u8]) -> Option<Self> {
        match head {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => Some(Self::Zstd),
            // This is a skippable frame, with which pzstd starts.
            [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Some(Self::Zstd),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            _ => None,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
        }
    }

    #[cfg(not(feature = "compression"))]
    pub(crate) fn missing_feature(self) -> crate::model::error::Error {
        let cause = crate::model::error::Cause::MissingFeature {
            what: self.name(),
            feature: "compression",
        };
        cause.into()
    }
}
