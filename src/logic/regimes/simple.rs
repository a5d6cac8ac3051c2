//! `simple`: no rules. A query has to match the data as it stands.

use super::definition::Definition;

pub static REGIME: Definition = Definition {
    name: "simple",
    summary: "no rules: the query must match the data as it stands",
    tables: &[],
};
