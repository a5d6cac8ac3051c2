//! A bzip2 file that is cut into blocks gives the text that one decoder gives.

#![no_main]

use rdfs_reason::{Input, Reader};
use std::io::Read;
use std::sync::LazyLock;

static READER: LazyLock<Reader> = LazyLock::new(Reader::new);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read = |bytes: &[u8]| READER.read_text(&Input::bytes("input", bytes)).ok();
    // Without the mark of a first block, the bytes would be taken for plain text.
    let packed = [b"BZh91AY&SY", bytes].concat();
    let actual = read(&packed);

    let mut content = Vec::new();
    let outcome = bzip2::bufread::MultiBzDecoder::new(&packed[..]).read_to_end(&mut content);
    // We skip zeros after a member, where that decoder stops with an error.
    let may_be_padded = packed.ends_with(b"\0") || packed.windows(4).any(|four| four == b"\0BZh");
    match outcome {
        Ok(_) => assert_eq!(actual, read(&content)),
        Err(_) => assert!(actual.is_none() || may_be_padded),
    }
});
