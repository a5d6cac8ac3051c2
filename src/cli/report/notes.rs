//! Notes on standard error about what the data has and the run leaves aside.

use rdfs_reason::Graph;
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

/// Says that the ontologies which `graph` imports were not read.
pub fn imports(graph: &Graph) -> Option<String> {
    let imports = graph.imports();
    let (first, others) = imports.split_first()?;
    let mut list = graph.prefixes().abbreviate(first.as_ref());
    if !others.is_empty() {
        list += &format!(" and {} more", others.len());
    }
    Some(format!(
        "owl:imports is never fetched ({list}); to reason with an import, name its file too"
    ))
}
