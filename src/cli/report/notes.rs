//! Notes on standard error about what the data has and the run leaves aside.

use rdfs_reason::Graph;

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
