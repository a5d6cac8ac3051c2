//! Notes on standard error about what the data has and the run leaves aside.

use rdfs_reason::Printable;
use rdfs_reason::oxrdf::NamedNode;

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
