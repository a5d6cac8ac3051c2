//! A strict reader agrees with oxttl on any bytes.

#![no_main]

#[allow(dead_code)]
#[path = "../../reason/support/readers.rs"]
mod readers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| readers::parsers_agree(bytes));
