//! What a file is, told from its first bytes.

use crate::syntax::format::Format;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// N-Triples, N-Quads, Turtle or TriG, which the parser tells apart as it goes.
    Text,
    Xml,
    Json,
}

impl Family {
    pub fn of(format: Format) -> Self {
        match format {
            Format::RdfXml => Self::Xml,
            Format::JsonLd => Self::Json,
            Format::Turtle | Format::NTriples | Format::NQuads | Format::TriG => Self::Text,
        }
    }
}

pub const HTML: &str = "this is an HTML page, not RDF. If you downloaded it, ask for the data: \
                        curl -L -H 'Accept: text/turtle, application/rdf+xml' URL";
pub const OWL_XML: &str = "this is OWL/XML, which is not RDF. Save it as Turtle or RDF/XML in Protégé, \
                           or run: robot convert --input FILE --output out.ttl";
const OWL_FUNCTIONAL: &str = "this is OWL functional syntax, which is not RDF. Save it as Turtle in Protégé, \
                              or run: robot convert --input FILE --output out.ttl";
const MANCHESTER: &str = "this is OWL Manchester syntax, which is not RDF. Save it as Turtle in Protégé, \
                          or run: robot convert --input FILE --output out.ttl";
const OBO: &str = "this is an OBO file, which is not RDF. Convert it: robot convert --input FILE --output out.ttl";

/// No RDF document starts with one of these.
const FOREIGN_STARTS: &[(&[u8], &str)] = &[
    (b"Prefix(", OWL_FUNCTIONAL),
    (b"Ontology(", OWL_FUNCTIONAL),
    (b"Prefix: ", MANCHESTER),
    (b"Ontology:", MANCHESTER),
    (b"format-version:", OBO),
    (b"[Term]", OBO),
    (
        b"version https://git-lfs",
        "this is a Git LFS pointer, not the data. Fetch the file: git lfs pull",
    ),
    (
        b"PK\x03\x04",
        "this is a zip archive. Unpack it, or pipe one member in: unzip -p FILE MEMBER",
    ),
    (b"7z\xBC\xAF", "this is a 7z archive. Unpack it first"),
    (
        b"$HDT",
        "this is an HDT file. Convert it: hdt2rdf FILE out.nt",
    ),
    (
        b"%PDF-",
        "this is a PDF document, not RDF. For its metadata: exiftool -xmp -b FILE",
    ),
    (
        b"\x89PNG",
        "this is a PNG image, not RDF. For its metadata: exiftool -xmp -b FILE",
    ),
    (
        b"\xFF\xD8\xFF",
        "this is a JPEG image, not RDF. For its metadata: exiftool -xmp -b FILE",
    ),
];

/// The error names what the file is instead, and how to convert it.
pub fn family(head: &[u8], suggested: Option<Format>) -> Result<Family, &'static str> {
    let start = head.trim_ascii_start();
    let code = skip_comments(start);
    if let Some((_, what)) = FOREIGN_STARTS
        .iter()
        .find(|(magic, _)| code.starts_with(magic))
    {
        return Err(what);
    }
    if head.get(257..262) == Some(b"ustar") && head[..257].contains(&0) {
        return Err("this is a tar archive. Unpack it, or pipe its members in: tar -xOf FILE");
    }
    let second = start.get(1..).unwrap_or_default().trim_ascii_start();
    match (start.first(), second.first()) {
        (Some(b'<'), _) if is_html(start) => Err(HTML),
        (Some(b'<'), _) if is_xml(start, suggested == Some(Format::RdfXml)) => Ok(Family::Xml),
        (Some(b'{'), Some(b'"')) | (Some(b'['), Some(b'{')) => Ok(Family::Json),
        (Some(b'['), Some(b']')) if second.trim_ascii_end().len() == 1 => Ok(Family::Json),
        (Some(b'<' | b'#' | b'@' | b'_' | b'[' | b'(' | b'{' | b':'), _) => Ok(Family::Text),
        _ if start
            .iter()
            .take(64)
            .take_while(|b| !b"\"'#".contains(b))
            .any(|&b| b == 0) =>
        {
            Err("this is a binary file, not RDF")
        }
        _ if is_table(start) => Err(
            "this looks like a CSV or TSV table, not RDF. Map it to RDF first, with CSVW or RML",
        ),
        _ => Ok(Family::Text),
    }
}

fn skip_comments(mut text: &[u8]) -> &[u8] {
    while text.starts_with(b"#") {
        text = text[memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())..].trim_ascii_start();
    }
    text
}

fn starts_with_any_case(text: &[u8], start: &[u8]) -> bool {
    text.get(..start.len())
        .is_some_and(|head| head.eq_ignore_ascii_case(start))
}

/// XHTML that holds `rdf:RDF` is left to the XML reader.
fn is_html(text: &[u8]) -> bool {
    let is_tag = |name: &[u8]| starts_with_any_case(text, name) && is_xml(text, false);
    (starts_with_any_case(text, b"<!doctype html") || is_tag(b"<html"))
        && memchr::memmem::find(text, b":RDF").is_none()
}

/// A tag and an IRI both start with `<`.
fn is_xml(text: &[u8], is_suggested: bool) -> bool {
    if text.starts_with(b"<!--")
        || starts_with_any_case(text, b"<!doctype ")
        || text.starts_with(b"<!DOCTYPE\n")
    {
        return true;
    }
    let name_start = if text.starts_with(b"<?") { 2 } else { 1 };
    let is_name = |b: &&u8| b.is_ascii_alphanumeric() || b":-_.".contains(b) || !b.is_ascii();
    let (name, rest) =
        text[name_start..].split_at(text[name_start..].iter().take_while(is_name).count());
    let tag_rest = &rest[..memchr::memchr(b'>', rest).unwrap_or(rest.len())];
    let has_attribute = tag_rest.contains(&b'=') && tag_rest.iter().any(|b| b"\"'".contains(b));
    let holds = |needle: &[u8]| memchr::memmem::find(rest, needle).is_some();
    match rest.first() {
        Some(b) if b.is_ascii_whitespace() => has_attribute || name_start == 2,
        Some(b'>') => holds(&[b"</", name, b">"].concat()) || (is_suggested && holds(b" xmlns")),
        _ => false,
    }
}

fn is_table(text: &[u8]) -> bool {
    let line = &text[..memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())];
    let is_directive = [&b"prefix"[..], b"base", b"version", b"graph"]
        .iter()
        .any(|word| starts_with_any_case(line, word));
    !is_directive
        && !line.iter().any(|b| b":<".contains(b))
        && line.iter().any(|b| b",;\t".contains(b))
}
