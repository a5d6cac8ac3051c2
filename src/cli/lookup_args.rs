//! The options that say which local files stand for the URLs of imports and contexts.

use clap::Args;
use rdfs_reason::Reader;
use std::path::PathBuf;

#[derive(Args)]
#[command(next_help_heading = "Imports and contexts")]
pub struct LookupArgs {
    /// Read FILE where an import or a JSON-LD context names URL; repeatable
    #[arg(long, value_name = "URL=FILE", value_parser = mapping)]
    map: Vec<Mapping>,
}

#[derive(Clone)]
struct Mapping {
    url: String,
    file: PathBuf,
}

impl LookupArgs {
    /// Has `reader` look URLs up as these options say.
    pub fn apply_to(&self, mut reader: Reader) -> Reader {
        for Mapping { url, file } in &self.map {
            reader = reader.with_map(url, file);
        }
        reader
    }
}

/// Splits at the last `=`, since a URL often has one and a file name seldom.
fn mapping(text: &str) -> Result<Mapping, &'static str> {
    match text.rsplit_once('=') {
        Some((url, file)) if !url.is_empty() && !file.is_empty() => Ok(Mapping {
            url: url.into(),
            file: file.into(),
        }),
        _ => Err("write URL=FILE, as in https://schema.org/=context.jsonld"),
    }
}
