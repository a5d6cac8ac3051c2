//! No query and no regular expression causes a panic.

#![no_main]

use oxrdf::Literal;
use rdfs_reason::{Graph, Query, QueryResults, Reasoner};
use std::time::{Duration, Instant};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let pattern = Literal::new_simple_literal(text);
    let as_pattern = format!("SELECT (REPLACE('ab\\n', {pattern}, '$1', 'mi') AS ?r) {{}}");
    for query in [text, &as_pattern] {
        let data = Graph::parse("<urn:a> <urn:p> <urn:a>, 1, 'b'@en .").unwrap();
        let reasoner = Reasoner::new("simple".parse().unwrap())
            .with_deadline(Instant::now() + Duration::from_secs(1));
        let results = Query::parse(query, "urn:base", &data.prefixes())
            .and_then(|query| reasoner.query(data, &query)?.into_results());
        if let Ok(QueryResults::Solutions(rows)) = results {
            rows.for_each(drop);
        }
    }
});
