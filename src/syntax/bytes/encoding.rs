//! Finds the character encoding of an input, and turns it into UTF-8.

use super::stream::{BUFFER_BYTES, ByteStream, peek};
use crate::model::error::{Cause, Error};
use encoding_rs::{Decoder, DecoderResult, UTF_8, UTF_16BE, UTF_16LE};
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::str::FromStr;

/// Enough of an input to hold its XML declaration.
const HEAD_BYTES: usize = 256;

/// A byte that UTF-8 never has.
const INVALID_UTF8: u8 = 0xFF;

/// A character encoding of the WHATWG Encoding Standard.
///
/// It is parsed from a name such as `utf-8`, `utf-16le`, `latin-1` or `shift_jis`, in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    /// People write `latin-1` where the standard has `latin1`, so both spellings are tried.
    fn named(name: &[u8]) -> Option<Self> {
        let look_up = encoding_rs::Encoding::for_label_no_replacement;
        let mut without_dashes = name.to_vec();
        without_dashes.retain(|byte| !b"-_".contains(byte));
        look_up(name).or_else(|| look_up(&without_dashes)).map(Self)
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let choices = "use a name such as utf-8, utf-16le, windows-1252, iso-8859-2 or shift_jis";
        let unknown = || Cause::UnknownName {
            what: "encoding",
            name: name.into(),
            choices: choices.into(),
        };
        Ok(Self::named(name.as_bytes()).ok_or_else(unknown)?)
    }
}

/// `stream` as UTF-8, without a byte-order mark.
///
/// A mark outranks the encoding that the user `named`, which outranks an XML declaration.
pub fn decode(mut stream: ByteStream, named: Option<Encoding>) -> io::Result<ByteStream> {
    let head = peek(&mut stream, HEAD_BYTES)?;
    if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] = head[..] {
        let message = "this is UTF-32; convert it: iconv -f UTF-32 -t UTF-8";
        return Err(io::Error::other(message));
    }
    let encoding = if let Some((marked, mark_len)) = encoding_rs::Encoding::for_bom(&head) {
        stream.read_exact(&mut vec![0; mark_len])?;
        marked
    } else if let Some(Encoding(named)) = named {
        named
    } else {
        detect(&head)?
    };
    if encoding == UTF_8 {
        return Ok(stream);
    }
    Ok(Box::new(Transcoder {
        source: BufReader::with_capacity(BUFFER_BYTES, stream),
        decoder: Some(encoding.new_decoder_without_bom_handling()),
        decoded: Cursor::default(),
    }))
}

/// The encoding of a text that starts with `head`, and has no byte-order mark.
fn detect(head: &[u8]) -> io::Result<&'static encoding_rs::Encoding> {
    // In UTF-16, every other byte of ASCII text is zero.
    match head {
        [1..0x80, 0, 1..0x80, 0, ..] => return Ok(UTF_16LE),
        [0, 1..0x80, 0, 1..0x80, ..] => return Ok(UTF_16BE),
        _ => {}
    }
    let Some(name) = declared_name(head) else {
        return Ok(UTF_8);
    };
    let Some(Encoding(declared)) = Encoding::named(name) else {
        let name = name.escape_ascii();
        return Err(io::Error::other(format!(
            "its declared encoding `{name}` is unknown; name it with --encoding"
        )));
    };
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says. This turns
    // UTF-16 into UTF-8, and leaves the other encodings as they are.
    Ok(declared.output_encoding())
}

/// The `name` in `<?xml version="1.0" encoding="name"?>`.
fn declared_name(head: &[u8]) -> Option<&[u8]> {
    let rest = head.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = rest.split(|&byte| byte == b'>').next()?;
    let attribute = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    attribute.split(|byte| b"\"'".contains(byte)).nth(1)
}

/// A stream in another encoding, read as UTF-8.
struct Transcoder {
    source: BufReader<ByteStream>,
    /// `None` after the end of the source.
    decoder: Option<Decoder>,
    /// What is decoded and not yet read.
    decoded: Cursor<Vec<u8>>,
}

impl Read for Transcoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let source = self.source.fill_buf()?;
            let is_last = source.is_empty();
            let mut text = vec![0; BUFFER_BYTES];
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(source, &mut text, is_last);
            self.source.consume(read);
            text.truncate(written);
            // The error is left for the parser to find, because it can name the line.
            if let DecoderResult::Malformed(..) = result {
                text.push(INVALID_UTF8);
            }
            self.decoded = Cursor::new(text);
            if is_last {
                self.decoder = None;
            }
        }
        self.decoded.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &'static [u8], named: Option<Encoding>) -> String {
        io::read_to_string(decode(Box::new(bytes), named).unwrap()).unwrap()
    }

    #[test]
    fn a_byte_order_mark_outranks_the_named_encoding() {
        let latin1 = "latin-1".parse().ok();
        assert_eq!(decoded(b"\xC3\xA9", latin1), "Ã©");
        assert_eq!(decoded(b"\xEF\xBB\xBF\xC3\xA9", latin1), "é");
    }

    #[test]
    fn an_xml_declaration_names_the_encoding() {
        assert!(decoded(b"<?xml version='1.0' encoding='latin1'?>\xE9", None).ends_with('é'));
    }
}
