//! Every way to read JSON-LD gives the same graph, and none panics.

#![no_main]

#[allow(dead_code)]
#[path = "../../reason/support/readers.rs"]
mod readers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| readers::jsonld_agrees(bytes));
