//! Why a verdict is what it is, for people and as JSON.

mod clashes;
mod completeness;
mod misspelling;
mod proof;
mod tree;

pub use clashes::{ClashReport, warning};
pub use completeness::incomplete_because;
pub use misspelling::unknown_iris;
pub use proof::{Basis, Proof};

use crate::model::error::Printable;
use crate::model::graph::{Graph, Origin};
use crate::model::terms::{Dictionary, Triple};
use serde_json::{Value, json};

pub fn triple_json(triple: Triple, terms: &Dictionary) -> Value {
    json!(triple.terms().map(|term| terms.ntriples(term)))
}

pub fn triples_json(triples: &[Triple], terms: &Dictionary) -> Value {
    triples
        .iter()
        .map(|&triple| triple_json(triple, terms))
        .collect()
}

/// `file:line`, as far as it is known.
fn origin_text(triple: Triple, graph: &Graph) -> Option<String> {
    let Origin { file, line } = graph.origin(triple)?;
    Some(format!(
        "{}{}",
        Printable(&graph.files[file]),
        line.map_or(String::new(), |line| format!(":{line}"))
    ))
}

fn origin_json(triple: Triple, graph: &Graph) -> [(String, Value); 2] {
    let origin = graph.origin(triple);
    [
        (
            "file".into(),
            json!(origin.map(|origin| &graph.files[origin.file])),
        ),
        ("line".into(), json!(origin.and_then(|origin| origin.line))),
    ]
}

/// A count with its thousands set off, and its noun in the right number.
pub fn counted(count: usize, noun: &str) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    let plural = if count == 1 {
        ""
    } else if noun.ends_with("sh") {
        "es"
    } else {
        "s"
    };
    format!("{} {noun}{plural}", groups.join(","))
}
