//! A well-formed file is read alike with and without the name of its format.

#![no_main]

#[allow(dead_code)]
#[path = "../../reason/support/readers.rs"]
mod readers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| readers::detection_agrees(bytes));
