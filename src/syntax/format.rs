//! The syntaxes and compressions, by name and by file name.

use crate::model::error::{Cause, Error};
use std::path::Path;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Turtle,
    NTriples,
    NQuads,
    TriG,
    RdfXml,
    JsonLd,
}

impl Format {
    fn from_extension(extension: &str) -> Option<Self> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "turtle" | "ttl" | "n3" => Self::Turtle,
            "ntriples" | "n-triples" | "nt" => Self::NTriples,
            "nquads" | "n-quads" | "nq" => Self::NQuads,
            "trig" => Self::TriG,
            "rdfxml" | "rdf/xml" | "rdf" | "xml" | "owl" | "rdfs" => Self::RdfXml,
            "jsonld" | "json-ld" | "json" => Self::JsonLd,
            _ => return None,
        })
    }

    /// What the name of a file suggests, seen through a compression's extension.
    pub fn of_path(path: &Path) -> Option<Self> {
        let name = if Compression::of_path(path).is_some() {
            Path::new(path.file_stem()?)
        } else {
            path
        };
        Self::from_extension(name.extension()?.to_str()?)
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::from_extension(name.trim_start_matches('.')).ok_or_else(|| {
            let choices = "choose turtle, ntriples, nquads, trig, rdfxml or jsonld".into();
            Cause::UnknownName {
                what: "format",
                name: name.into(),
                choices,
            }
            .into()
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    Gzip,
    Zstd,
    Bzip2,
    Xz,
}

impl Compression {
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(
            match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
                "gz" | "gzip" => Self::Gzip,
                "zst" | "zstd" => Self::Zstd,
                "bz2" | "bzip2" => Self::Bzip2,
                "xz" => Self::Xz,
                _ => return None,
            },
        )
    }

    pub fn of_content(head: &[u8]) -> Option<Self> {
        Some(match head {
            [0x1F, 0x8B, ..] => Self::Gzip,
            // The second form is a skippable frame, with which pzstd starts.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::Zstd,
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Self::Bzip2,
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Self::Xz,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
        }
    }
}
