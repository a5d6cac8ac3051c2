//! Notes on standard error about what the data has and the run leaves aside.

use rdfs_reason::oxrdf::NamedNode;
use rdfs_reason::{Compression, Prefixes, Printable, UnknownIri};
use std::path::Path;

/// Says that the data uses these terms of OWL, and the regime does not.
pub fn ignored_owl(ignored: &[NamedNode]) -> Option<String> {
    if ignored.is_empty() {
        return None;
    }
    let local_names = ignored
        .iter()
        .filter_map(|iri| iri.as_str().rsplit('#').next());
    let names: Vec<_> = local_names.map(|name| format!("owl:{name}")).collect();
    Some(format!(
        "this regime gives no meaning to {}; to reason with OWL, use --regime owl-rl",
        names.join(", ")
    ))
}

/// Says that an IRI of a query may be a typo.
pub fn unknown_iri(unknown: &UnknownIri, prefixes: &Prefixes) -> String {
    let name = |iri: &NamedNode| prefixes.abbreviate(iri.into());
    let mut hint = format!("the data never uses {}", name(&unknown.iri));
    if let Some(suggestion) = &unknown.suggestion {
        hint += &format!("; did you mean {}?", name(suggestion));
    }
    hint
}

/// Says that the name of an `output` without `--to` promises a syntax that is not written.
pub fn foreign_extension(output: &Path) -> Option<String> {
    const FOREIGN: [&str; 6] = ["owx", "ofn", "omn", "obo", "trix", "hdt"];
    let name = match Compression::of_path(output) {
        Some(_) => Path::new(output.file_stem()?),
        None => output,
    };
    let extension = name.extension()?.to_str()?.to_ascii_lowercase();
    FOREIGN.contains(&extension.as_str()).then(|| {
        format!("the syntax of .{extension} files is not written; --to names those that are")
    })
}

/// Says that the `unmet` imports were not read.
pub fn imports(unmet: &[String]) -> Option<String> {
    let (first, others) = unmet.split_first()?;
    let mut list = Printable(first).to_string();
    if !others.is_empty() {
        list += &format!(" and {} more", others.len());
    }
    Some(format!(
        "owl:imports is not followed ({list}); to reason with the imports, use --imports"
    ))
}
