use super::{Stream, peek};
use crate::model::error::{Cause, Error};
use encoding_rs::{Decoder, DecoderResult, UTF_8, UTF_16BE, UTF_16LE};
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::str::FromStr;

#[derive(Clone, Copy, Debug)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    fn named(label: &[u8]) -> Option<Self> {
        let without_dashes: Vec<u8> = label
            .iter()
            .copied()
            .filter(|b| !b"-_".contains(b))
            .collect();
        [label, &without_dashes]
            .into_iter()
            .find_map(encoding_rs::Encoding::for_label_no_replacement)
            .map(Self)
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named(name.as_bytes()).ok_or_else(|| {
            let choices =
                "use a name such as utf-8, utf-16le, windows-1252, iso-8859-2 or shift_jis".into();
            Cause::UnknownName {
                what: "encoding",
                name: name.into(),
                choices,
            }
            .into()
        })
    }
}

/// `stream` as UTF-8, without a byte-order mark. A mark outranks `named`, which outranks a declaration.
pub fn decode(stream: Stream, named: Option<Encoding>) -> io::Result<Stream> {
    let (head, mut stream) = peek(stream, 256)?;
    if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] = head[..] {
        return Err(io::Error::other(
            "this is UTF-32; convert it: iconv -f UTF-32 -t UTF-8",
        ));
    }
    let encoding = match (encoding_rs::Encoding::for_bom(&head), named) {
        (Some((marked, len)), _) => {
            stream.read_exact(&mut [0; 3][..len])?;
            marked
        }
        (None, Some(Encoding(named))) => named,
        (None, None) => unmarked(&head)?,
    };
    if encoding == UTF_8 {
        return Ok(stream);
    }
    let decoder = Some(encoding.new_decoder_without_bom_handling());
    Ok(Box::new(Transcoder {
        source: BufReader::with_capacity(1 << 16, stream),
        decoder,
        ready: Cursor::default(),
    }))
}

fn unmarked(head: &[u8]) -> io::Result<&'static encoding_rs::Encoding> {
    match head {
        [1..0x80, 0, 1..0x80, 0, ..] => return Ok(UTF_16LE),
        [0, 1..0x80, 0, 1..0x80, ..] => return Ok(UTF_16BE),
        _ => {}
    }
    let Some(label) = declared(head) else {
        return Ok(UTF_8);
    };
    let unknown = || {
        io::Error::other(format!(
            "its declared encoding `{}` is unknown; name it with --encoding",
            label.escape_ascii()
        ))
    };
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Ok(Encoding::named(label)
        .ok_or_else(unknown)?
        .0
        .output_encoding())
}

fn declared(head: &[u8]) -> Option<&[u8]> {
    let declaration = head
        .trim_ascii_start()
        .strip_prefix(b"<?xml")?
        .split(|&b| b == b'>')
        .next()?;
    let from_name = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    from_name.split(|b| b"\"'".contains(b)).nth(1)
}

struct Transcoder {
    source: BufReader<Stream>,
    /// `None` after the end.
    decoder: Option<Decoder>,
    ready: Cursor<Vec<u8>>,
}

impl Read for Transcoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let source = self.source.fill_buf()?;
            let is_last = source.is_empty();
            let mut text = vec![0; 1 << 16];
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(source, &mut text, is_last);
            self.source.consume(read);
            text.truncate(written);
            // A byte that is never UTF-8 lets the parser name the line.
            text.extend(matches!(result, DecoderResult::Malformed(..)).then_some(0xFF));
            self.ready = Cursor::new(text);
            if is_last {
                self.decoder = None;
            }
        }
        self.ready.read(buffer)
    }
}
