//! Turtle gives the same graph wherever a block ends in it.

#![no_main]

#[allow(dead_code)]
#[path = "../../reason/support/readers.rs"]
mod readers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| readers::blocks_do_not_matter(bytes));
