//! The reader of RDF/XML takes any bytes, and agrees with oxrdfxml where that can judge.

#![no_main]

#[allow(dead_code)]
#[path = "../../reason/support/readers.rs"]
mod readers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| readers::rdfxml_agrees(bytes));
