//! A pull parser for XML.
//!
//! The crate `xmlparser` only splits a text into tokens. This adds the rest of well-formedness: end
//! tags match their start tags, prefixes and entities are declared, and no attribute is repeated.

use super::element::{Element, Name, QName};
use super::entities::Entities;
use super::error::XmlError;
use super::namespaces::NamespaceScopes;
use super::whitespace::{TextContext, push_normalized};
use crate::model::limits;
use crate::model::terms::well_known_prefix;
use std::rc::Rc;
use xmlparser::{ElementEnd, TextPos, Token, Tokenizer};

/// One step through a document.
pub enum Event<'a> {
    /// An element starts.
    Start(Element<'a>),
    /// The innermost open element ends. `<a/>` gives this event too.
    End,
    /// Character data or a CDATA section, with references resolved. It is never empty.
    Text(String),
    /// A comment or a processing instruction, as written.
    Aside(&'a str),
}

/// The events of a text, one at a time.
pub struct Events<'a> {
    text: &'a str,
    tokens: Tokenizer<'a>,
    entities: Entities<'a>,
    namespaces: NamespaceScopes<'a>,
    /// The elements that have started and not ended, the outermost first.
    open: Vec<OpenTag<'a>>,
    /// Whether the last event was the start of an element like `<a/>`, whose end is still due.
    in_empty_element: bool,
    /// The byte at which the last event began.
    pub offset: usize,
}

/// What has to be known of a start tag when its element ends.
struct OpenTag<'a> {
    name: QName<'a>,
    declared_prefixes: Vec<&'a str>,
}

/// The attributes of a start tag. Their prefixes can be resolved only when all have been read,
/// because a declaration may follow its use.
#[derive(Default)]
struct UnresolvedAttributes<'a> {
    ordinary: Vec<(QName<'a>, String)>,
    declarations: Vec<(&'a str, Rc<str>)>,
}

impl<'a> Events<'a> {
    /// The events of a whole document, which may have a prolog and declare entities.
    pub fn document(text: &'a str) -> Self {
        Self::new(text, Tokenizer::from(text))
    }

    /// The events of what may stand between a start tag and its end tag.
    pub fn fragment(text: &'a str) -> Self {
        Self::new(text, Tokenizer::from_fragment(text, 0..text.len()))
    }

    fn new(text: &'a str, tokens: Tokenizer<'a>) -> Self {
        Self {
            text,
            tokens,
            entities: Entities::new(text.len()),
            namespaces: NamespaceScopes::new(),
            open: Vec::new(),
            in_empty_element: false,
            offset: 0,
        }
    }

    /// The next event, or `None` at the end of the text.
    pub fn next(&mut self) -> Result<Option<Event<'a>>, XmlError> {
        if self.in_empty_element {
            self.in_empty_element = false;
            self.close_element();
            return Ok(Some(Event::End));
        }
        while let Some(token) = self.next_token()? {
            self.offset = token.span().start();
            if let Some(event) = self.event_of(token)? {
                return Ok(Some(event));
            }
        }
        match self.open.last() {
            Some(open) => Err(self.cut_off(open.name)),
            None => Ok(None),
        }
    }

    fn next_token(&mut self) -> Result<Option<Token<'a>>, XmlError> {
        let token = self.tokens.next().transpose();
        token.map_err(|error| tokenizer_error(self.text, error))
    }

    /// The event that starts with `token`. Declarations and empty texts give none.
    fn event_of(&mut self, token: Token<'a>) -> Result<Option<Event<'a>>, XmlError> {
        let event = match token {
            Token::ElementStart { prefix, local, .. } => {
                Event::Start(self.start_tag(QName::new(prefix, local))?)
            }
            Token::ElementEnd {
                end: ElementEnd::Close(prefix, local),
                ..
            } => {
                self.end_tag(QName::new(prefix, local))?;
                Event::End
            }
            Token::Text { text: span } => {
                let mut text = String::new();
                self.entities
                    .expand(span, TextContext::Content, &mut text)?;
                Event::Text(text)
            }
            Token::Cdata { text: span, .. } => {
                let mut text = String::new();
                push_normalized(span.as_str(), TextContext::Content, &mut text);
                Event::Text(text)
            }
            Token::Comment { span, .. } | Token::ProcessingInstruction { span, .. } => {
                Event::Aside(span.as_str())
            }
            Token::EntityDeclaration {
                name, definition, ..
            } => {
                self.entities.declare(name.as_str(), definition);
                return Ok(None);
            }
            _ => return Ok(None),
        };
        match event {
            Event::Text(text) if text.is_empty() => Ok(None),
            event => Ok(Some(event)),
        }
    }

    /// Reads the rest of the start tag that begins with `name`, and opens its element.
    fn start_tag(&mut self, name: QName<'a>) -> Result<Element<'a>, XmlError> {
        if self.open.len() > limits::NESTING {
            let message = "elements nest deeper than the limit of 10,000";
            return Err(XmlError::limit(self.offset, message));
        }
        let unresolved = self.read_attributes(name)?;
        self.open_element(name, &unresolved.declarations);
        let attributes = self.resolve_attributes(unresolved.ordinary)?;
        self.check_distinct(&attributes)?;
        Ok(Element {
            name: self.resolve(name)?,
            attributes,
            declarations: unresolved.declarations,
        })
    }

    /// Reads up to the `>` or `/>` that ends the start tag of `element`.
    fn read_attributes(
        &mut self,
        element: QName<'a>,
    ) -> Result<UnresolvedAttributes<'a>, XmlError> {
        let mut attributes = UnresolvedAttributes::default();
        loop {
            match self.next_token()? {
                Some(Token::Attribute {
                    prefix,
                    local,
                    value: span,
                    ..
                }) => {
                    let mut value = String::new();
                    self.entities
                        .expand(span, TextContext::Attribute, &mut value)?;
                    attributes.add(QName::new(prefix, local), value);
                }
                Some(Token::ElementEnd {
                    end: ElementEnd::Empty,
                    ..
                }) => {
                    self.in_empty_element = true;
                    return Ok(attributes);
                }
                Some(_) => return Ok(attributes),
                None => return Err(self.cut_off(element)),
            }
        }
    }

    fn resolve_attributes(
        &self,
        attributes: Vec<(QName<'a>, String)>,
    ) -> Result<Vec<(Name<'a>, String)>, XmlError> {
        let mut resolved = Vec::with_capacity(attributes.len());
        for (name, value) in attributes {
            // The default namespace does not apply to attributes.
            let name = if name.prefix.is_empty() {
                name.in_namespace("".into())
            } else {
                self.resolve(name)?
            };
            resolved.push((name, value));
        }
        Ok(resolved)
    }

    fn resolve(&self, name: QName<'a>) -> Result<Name<'a>, XmlError> {
        let prefix = name.prefix;
        if let Some(namespace) = self.namespaces.get(prefix) {
            return Ok(name.in_namespace(namespace));
        }
        let suggestion = well_known_prefix(prefix).unwrap_or("…");
        Err(self.malformed(format!(
            "the prefix `{prefix}:` is not declared; add xmlns:{prefix}=\"{suggestion}\""
        )))
    }

    fn check_distinct(&self, attributes: &[(Name<'a>, String)]) -> Result<(), XmlError> {
        let mut names: Vec<_> = attributes.iter().map(|(name, _)| name).collect();
        names.sort_unstable_by_key(|&name| (name.local, &*name.namespace));
        for [name, next] in names.array_windows() {
            if name.is(&next.namespace, next.local) {
                let message = format!("the attribute `{}` is given twice", name.local);
                return Err(self.malformed(message));
            }
        }
        Ok(())
    }

    fn end_tag(&mut self, name: QName<'a>) -> Result<(), XmlError> {
        let Some(open) = self.open.last() else {
            return Err(self.malformed("this end tag closes nothing"));
        };
        if open.name != name {
            return Err(self.malformed(format!("expected </{}>", open.name.as_written())));
        }
        self.close_element();
        Ok(())
    }

    fn open_element(&mut self, name: QName<'a>, declarations: &[(&'a str, Rc<str>)]) {
        let mut declared_prefixes = Vec::with_capacity(declarations.len());
        for (prefix, namespace) in declarations {
            self.namespaces.declare(prefix, namespace.clone());
            declared_prefixes.push(*prefix);
        }
        self.open.push(OpenTag {
            name,
            declared_prefixes,
        });
    }

    fn close_element(&mut self) {
        if let Some(open) = self.open.pop() {
            for prefix in open.declared_prefixes {
                self.namespaces.end_declaration(prefix);
            }
        }
    }

    fn malformed(&self, message: impl Into<String>) -> XmlError {
        XmlError::malformed(self.offset, message)
    }

    fn cut_off(&self, element: QName<'_>) -> XmlError {
        let name = element.as_written();
        let message = format!("the file ends inside <{name}>; is it cut off?");
        XmlError::malformed(self.text.trim_end().len(), message)
    }
}

impl<'a> UnresolvedAttributes<'a> {
    fn add(&mut self, name: QName<'a>, value: String) {
        match (name.prefix, name.local) {
            ("xmlns", prefix) => self.declarations.push((prefix, value.into())),
            ("", "xmlns") => self.declarations.push(("", value.into())),
            _ => self.ordinary.push((name, value)),
        }
    }
}

fn tokenizer_error(text: &str, error: xmlparser::Error) -> XmlError {
    let detail = match error {
        xmlparser::Error::InvalidElement(cause, _)
        | xmlparser::Error::InvalidAttribute(cause, _)
        | xmlparser::Error::InvalidCharData(cause, _) => cause.to_string(),
        _ => error.to_string(),
    };
    let offset = byte_offset(text, error.pos());
    XmlError::malformed(offset, format!("malformed XML: {detail}"))
}

/// The tokenizer counts lines, and characters within a line, both from 1.
fn byte_offset(text: &str, position: TextPos) -> usize {
    let lines_before = text.split_inclusive('\n').take(position.row as usize - 1);
    let line_start: usize = lines_before.map(str::len).sum();
    let chars_before = text[line_start..].chars().take(position.col as usize - 1);
    line_start + chars_before.map(char::len_utf8).sum::<usize>()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each event of a document as a short text.
    fn read(document: &str) -> Result<Vec<String>, XmlError> {
        let mut events = Events::document(document);
        let mut seen = Vec::new();
        while let Some(event) = events.next()? {
            seen.push(match event {
                Event::Start(Element { name, .. }) => format!("<{}{}>", name.namespace, name.local),
                Event::End => "</>".into(),
                Event::Text(text) => text,
                Event::Aside(text) => text.into(),
            });
        }
        Ok(seen)
    }

    #[test]
    fn entities_and_prefixes_are_resolved() {
        let document = "<!DOCTYPE a [<!ENTITY e 'urn:&#101;:'>]>\
                        <a xmlns='&e;'><b xmlns=''/><c>1 &lt; 2</c></a>";
        let expected = [
            "<urn:e:a>",
            "<b>",
            "</>",
            "<urn:e:c>",
            "1 < 2",
            "</>",
            "</>",
        ];
        assert_eq!(read(document).unwrap(), expected);
    }

    #[test]
    fn a_fault_has_its_place() {
        let error = read("<a><b></a>").unwrap_err();
        assert_eq!(error.message, "expected </b>");
        assert_eq!(error.offset, "<a><b>".len());
    }

    #[test]
    fn an_entity_may_not_hold_itself() {
        let error = read("<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>").unwrap_err();
        assert_eq!(error.message, "the entity `&e;` refers to itself");
    }
}
