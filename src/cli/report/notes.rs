//! Notes on standard error about what the data has and the run leaves aside.

use rdfs_reason::{Graph, Reasoner};

/// Says that `graph` uses OWL, if `reasoner` does not.
pub fn ignored_owl(graph: &Graph, reasoner: &Reasoner) -> Option<String> {
    let ignored = reasoner.ignored_owl_terms(graph);
    if ignored.is_empty() {
        return None;
    }
    let prefixes = graph.prefixes();
    let names: Vec<_> = ignored
        .iter()
        .map(|iri| prefixes.abbreviate(iri.into()))
        .collect();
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
