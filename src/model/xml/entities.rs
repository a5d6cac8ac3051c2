use super::XmlError;
use crate::model::limits;
use foldhash::HashMap;
use xmlparser::{StrSpan, XmlCharExt};

/// The entities that a document declares, and how much text they may still produce.
pub struct Entities<'a> {
    /// `None` for an external one, which is never fetched.
    values: HashMap<&'a str, Option<&'a str>>,
    allowance: usize,
}

/// Where text stands, which decides what becomes of its white space.
#[derive(Clone, Copy, PartialEq)]
pub enum Context {
    Content,
    Attribute,
}

impl<'a> Entities<'a> {
    pub fn new(document_size: usize) -> Self {
        Self {
            values: HashMap::default(),
            allowance: limits::entity_bytes(document_size),
        }
    }

    pub fn declare(&mut self, name: &'a str, value: Option<&'a str>) {
        self.values.entry(name).or_insert(value);
    }

    /// Appends `span` to `out`, with references resolved and line ends normalized.
    pub fn expand(
        &mut self,
        span: StrSpan<'a>,
        context: Context,
        out: &mut String,
    ) -> Result<(), XmlError> {
        let mut open = vec![span.as_str()];
        while let Some(text) = open.pop() {
            let offset = span.end() - open.first().unwrap_or(&text).len();
            let malformed = |message: String| XmlError::malformed(offset, message);
            if out.len() > limits::TERM_BYTES {
                return Err(XmlError::limit(
                    span.start(),
                    "this text is longer than the limit of 256 MiB",
                ));
            }
            let Some((plain, reference)) = text.split_once('&') else {
                push_normalized(text, context, out);
                continue;
            };
            push_normalized(plain, context, out);
            let (name, rest) = reference
                .split_once(';')
                .filter(|(name, _)| !name.contains(|c: char| c != '#' && !c.is_xml_name()))
                .ok_or_else(|| {
                    malformed("`&` starts no reference here; write it as `&amp;`".into())
                })?;
            open.push(rest);
            if let Some(c) = character(name) {
                out.push(c);
                continue;
            }
            let value = match self.values.get(name) {
                Some(Some(value)) if !value.contains('<') => *value,
                Some(Some(_)) => {
                    return Err(malformed(format!(
                        "the entity `&{name};` holds markup; write it out"
                    )));
                }
                Some(None) => {
                    return Err(malformed(format!(
                        "`&{name};` is an external entity, which is never fetched"
                    )));
                }
                None => {
                    return Err(malformed(format!(
                        "`&{name};` is no character and no declared entity"
                    )));
                }
            };
            if open.len() > self.values.len() {
                return Err(malformed(format!("the entity `&{name};` refers to itself")));
            }
            self.allowance = self.allowance.checked_sub(value.len()).ok_or_else(|| {
                XmlError::limit(
                    offset,
                    "XML entities expand past the limit: 100 times the file's size, and 1 MiB",
                )
            })?;
            open.push(value);
        }
        Ok(())
    }
}

fn character(name: &str) -> Option<char> {
    let code = match name {
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "amp" => return Some('&'),
        "quot" => return Some('"'),
        "apos" => return Some('\''),
        _ => match name.strip_prefix("#x") {
            Some(hex) => u32::from_str_radix(hex, 16),
            None => name.strip_prefix('#')?.parse(),
        },
    };
    char::from_u32(code.ok()?).filter(XmlCharExt::is_xml_char)
}

pub fn push_normalized(text: &str, context: Context, out: &mut String) {
    let mut text = std::borrow::Cow::Borrowed(text);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if context == Context::Attribute && memchr::memchr2(b'\n', b'\t', text.as_bytes()).is_some() {
        text = text.replace(['\n', '\t'], " ").into();
    }
    out.push_str(&text);
}
