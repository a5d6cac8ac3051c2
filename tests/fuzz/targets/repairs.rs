//! Repairs change no well-formed file, and come with a warning.

#![no_main]

#[allow(dead_code)]
#[path = "../../reason/support/readers.rs"]
mod readers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| readers::repairs_are_safe(bytes));
