//! `rdfs+`: RDFS, and domains and ranges pass down to subproperties.

use super::definition::Definition;
use super::{rdf, rdfs, rhodf_plus};

pub static REGIME: Definition = Definition {
    name: "rdfs+",
    summary: "rdfs, and domains and ranges pass down to subproperties",
    tables: &[&rdfs::RULES, &rdf::RULES, &rhodf_plus::INHERITANCE],
};
