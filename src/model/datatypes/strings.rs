use super::{Datatype, DatatypeSet};
use xmlparser::XmlCharExt;

pub fn any(text: &str, key: &mut String, datatype: Datatype) -> Option<DatatypeSet> {
    key.push_str(text);
    Some(datatype.into())
}

fn is_xsd_text(text: &str) -> bool {
    memchr::memchr2(0, 0xEF, text.as_bytes()).is_none()
        || !text.contains(['\0', '\u{FFFE}', '\u{FFFF}'])
}

pub fn string(text: &str, key: &mut String) -> Option<DatatypeSet> {
    if !is_xsd_text(text) {
        return None;
    }
    key.push_str(text);
    let is_nm_token = !text.is_empty() && text.chars().all(|c| c.is_xml_name());
    let is_normalized =
        is_nm_token || memchr::memchr3(b'\t', b'\n', b'\r', text.as_bytes()).is_none();
    let is_token = is_nm_token
        || (is_normalized
            && !text.starts_with(' ')
            && !text.ends_with(' ')
            && !text.contains("  "));
    let is_name = is_nm_token && text.starts_with(|c: char| c.is_xml_name_start());
    let is_subtag = |(position, subtag): (usize, &[u8])| {
        (1..=8).contains(&subtag.len())
            && subtag
                .iter()
                .all(|b| b.is_ascii_alphabetic() || (position > 0 && b.is_ascii_digit()))
    };
    Some(
        DatatypeSet::from(Datatype::String)
            .with_if(is_normalized, Datatype::NormalizedString)
            .with_if(is_token, Datatype::Token)
            .with_if(is_nm_token, Datatype::NmToken)
            .with_if(is_name, Datatype::Name)
            .with_if(is_name && !text.contains(':'), Datatype::NcName)
            .with_if(
                is_name
                    && text
                        .as_bytes()
                        .split(|&b| b == b'-')
                        .enumerate()
                        .all(is_subtag),
                Datatype::Language,
            ),
    )
}

/// XSD 1.1 asks nothing of the form of a URI.
pub fn any_uri(text: &str, key: &mut String) -> Option<DatatypeSet> {
    any(text, key, Datatype::AnyUri).filter(|_| is_xsd_text(text))
}

pub fn hex_binary(text: &str, key: &mut String) -> Option<DatatypeSet> {
    key.push_str(&text.to_ascii_uppercase());
    (text.len().is_multiple_of(2) && text.bytes().all(|b| b.is_ascii_hexdigit()))
        .then_some(Datatype::HexBinary.into())
}

/// One space may follow any character but the last, and the bits that padding leaves over are zero.
pub fn base64_binary(text: &str, key: &mut String) -> Option<DatatypeSet> {
    key.extend(text.split(' '));
    let digits = key.trim_end_matches('=');
    let ends_well = match key.len() - digits.len() {
        0 => true,
        1 => digits.ends_with(|c| "AEIMQUYcgkosw048".contains(c)),
        2 => digits.ends_with(['A', 'Q', 'g', 'w']),
        _ => false,
    };
    let is_spaced_well = text.is_empty() || !text.split(' ').any(str::is_empty);
    let is_base64 = key.len().is_multiple_of(4)
        && digits
            .bytes()
            .all(|b| b.is_ascii_alphanumeric() || b == b'+' || b == b'/');
    (ends_well && is_spaced_well && is_base64).then_some(Datatype::Base64Binary.into())
}
