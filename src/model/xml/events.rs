use super::XmlError;
use super::entities::{Context, Entities, push_normalized};
use crate::model::limits;
use foldhash::HashMap;
use std::rc::Rc;
use xmlparser::{ElementEnd, EntityDefinition, Token, Tokenizer};

pub const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

pub struct Name<'a> {
    pub prefix: &'a str,
    pub local: &'a str,
    /// Empty if there is none.
    pub namespace: Rc<str>,
}

impl Name<'_> {
    pub fn is(&self, namespace: &str, local: &str) -> bool {
        self.local == local && &*self.namespace == namespace
    }

    pub fn as_written(&self) -> String {
        qualified(self.prefix, self.local)
    }
}

fn qualified(prefix: &str, local: &str) -> String {
    if prefix.is_empty() {
        local.into()
    } else {
        format!("{prefix}:{local}")
    }
}

pub struct Element<'a> {
    pub name: Name<'a>,
    /// Without the namespace declarations.
    pub attributes: Vec<(Name<'a>, String)>,
    pub declarations: Vec<(&'a str, Rc<str>)>,
}

pub enum Event<'a> {
    Start(Element<'a>),
    End,
    Text(String),
    /// A comment or a processing instruction, as written.
    Aside(&'a str),
}

/// A pull parser that checks what the tokenizer does not: nesting, prefixes, repeated attributes.
pub struct Events<'a> {
    text: &'a str,
    tokens: Tokenizer<'a>,
    entities: Entities<'a>,
    namespaces: HashMap<&'a str, Vec<Rc<str>>>,
    open: Vec<Open<'a>>,
    in_empty_element: bool,
    /// Where the last event began.
    pub offset: usize,
}

struct Open<'a> {
    prefix: &'a str,
    local: &'a str,
    declared: Vec<&'a str>,
}

impl<'a> Events<'a> {
    pub fn document(text: &'a str) -> Self {
        Self::new(text, Tokenizer::from(text))
    }

    pub fn fragment(text: &'a str) -> Self {
        Self::new(text, Tokenizer::from_fragment(text, 0..text.len()))
    }

    fn new(text: &'a str, tokens: Tokenizer<'a>) -> Self {
        let namespaces =
            [("xml", XML_NAMESPACE), ("", "")].map(|(prefix, iri)| (prefix, vec![iri.into()]));
        let (entities, namespaces) = (Entities::new(text.len()), namespaces.into_iter().collect());
        Self {
            text,
            tokens,
            entities,
            namespaces,
            open: Vec::new(),
            in_empty_element: false,
            offset: 0,
        }
    }

    pub fn next(&mut self) -> Result<Option<Event<'a>>, XmlError> {
        if std::mem::take(&mut self.in_empty_element) {
            return Ok(Some(self.close()));
        }
        while let Some(token) = self.token()? {
            self.offset = token.span().start();
            let mut text = String::new();
            match token {
                Token::ElementStart { prefix, local, .. } => {
                    return Ok(Some(Event::Start(
                        self.element(prefix.as_str(), local.as_str())?,
                    )));
                }
                Token::ElementEnd {
                    end: ElementEnd::Close(prefix, local),
                    ..
                } => {
                    return match self.open.last() {
                        Some(open) if open.prefix == prefix && open.local == local => {
                            Ok(Some(self.close()))
                        }
                        Some(open) => Err(self.malformed(format!(
                            "expected </{}>",
                            qualified(open.prefix, open.local)
                        ))),
                        None => Err(self.malformed("this end tag closes nothing")),
                    };
                }
                Token::Text { text: span } => {
                    self.entities.expand(span, Context::Content, &mut text)?
                }
                Token::Cdata { text: span, .. } => {
                    push_normalized(span.as_str(), Context::Content, &mut text)
                }
                Token::Comment { span, .. } | Token::ProcessingInstruction { span, .. } => {
                    return Ok(Some(Event::Aside(span.as_str())));
                }
                Token::EntityDeclaration {
                    name, definition, ..
                } => match definition {
                    EntityDefinition::EntityValue(value) => {
                        self.entities.declare(name.as_str(), Some(value.as_str()))
                    }
                    EntityDefinition::ExternalId(_) => self.entities.declare(name.as_str(), None),
                },
                _ => {}
            }
            if !text.is_empty() {
                return Ok(Some(Event::Text(text)));
            }
        }
        self.open
            .last()
            .map_or(Ok(None), |open| Err(self.cut_off(open.prefix, open.local)))
    }

    fn token(&mut self) -> Result<Option<Token<'a>>, XmlError> {
        self.tokens.next().transpose().map_err(|error| {
            let detail = match error {
                xmlparser::Error::InvalidElement(cause, _)
                | xmlparser::Error::InvalidAttribute(cause, _)
                | xmlparser::Error::InvalidCharData(cause, _) => cause.to_string(),
                _ => error.to_string(),
            };
            let position = error.pos();
            let line: usize = self
                .text
                .split_inclusive('\n')
                .take(position.row as usize - 1)
                .map(str::len)
                .sum();
            let column: usize = self.text[line..]
                .chars()
                .take(position.col as usize - 1)
                .map(char::len_utf8)
                .sum();
            XmlError::malformed(line + column, format!("malformed XML: {detail}"))
        })
    }

    fn element(&mut self, prefix: &'a str, local: &'a str) -> Result<Element<'a>, XmlError> {
        if self.open.len() > limits::NESTING {
            return Err(XmlError::limit(
                self.offset,
                "elements nest deeper than the limit of 10,000",
            ));
        }
        let (mut written, mut declarations) = (Vec::new(), Vec::<(&str, Rc<str>)>::new());
        loop {
            match self.token()?.ok_or_else(|| self.cut_off(prefix, local))? {
                Token::Attribute {
                    prefix,
                    local,
                    value,
                    ..
                } => {
                    let mut text = String::new();
                    self.entities.expand(value, Context::Attribute, &mut text)?;
                    match (prefix.as_str(), local.as_str()) {
                        ("xmlns", declared) => declarations.push((declared, text.into())),
                        ("", "xmlns") => declarations.push(("", text.into())),
                        (prefix, local) => written.push((prefix, local, text)),
                    }
                }
                token => {
                    self.in_empty_element = matches!(
                        token,
                        Token::ElementEnd {
                            end: ElementEnd::Empty,
                            ..
                        }
                    );
                    break;
                }
            }
        }
        for (prefix, namespace) in &declarations {
            self.namespaces
                .entry(prefix)
                .or_default()
                .push(namespace.clone());
        }
        self.open.push(Open {
            prefix,
            local,
            declared: declarations.iter().map(|(prefix, _)| *prefix).collect(),
        });
        let mut attributes = Vec::with_capacity(written.len());
        for (prefix, local, value) in written {
            let name = if prefix.is_empty() {
                Name {
                    prefix,
                    local,
                    namespace: "".into(),
                }
            } else {
                self.name(prefix, local)?
            };
            attributes.push((name, value));
        }
        let mut names: Vec<_> = attributes
            .iter()
            .map(|(name, _)| (name.local, &*name.namespace))
            .collect();
        names.sort_unstable();
        if let Some(pair) = names.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(self.malformed(format!("the attribute `{}` is given twice", pair[0].0)));
        }
        Ok(Element {
            name: self.name(prefix, local)?,
            attributes,
            declarations,
        })
    }

    fn name(&self, prefix: &'a str, local: &'a str) -> Result<Name<'a>, XmlError> {
        let namespace = self
            .namespaces
            .get(prefix)
            .and_then(|scopes| scopes.last())
            .ok_or_else(|| {
                let namespace = crate::model::terms::well_known_prefix(prefix).unwrap_or("…");
                self.malformed(format!(
                    "the prefix `{prefix}:` is not declared; add xmlns:{prefix}=\"{namespace}\""
                ))
            })?;
        Ok(Name {
            prefix,
            local,
            namespace: namespace.clone(),
        })
    }

    fn close(&mut self) -> Event<'a> {
        for prefix in self.open.pop().into_iter().flat_map(|open| open.declared) {
            self.namespaces.get_mut(prefix).and_then(Vec::pop);
        }
        Event::End
    }

    fn malformed(&self, message: impl Into<String>) -> XmlError {
        XmlError::malformed(self.offset, message)
    }

    fn cut_off(&self, prefix: &str, local: &str) -> XmlError {
        let message = format!(
            "the file ends inside <{}>; is it cut off?",
            qualified(prefix, local)
        );
        XmlError::malformed(self.text.trim_end().len(), message)
    }
}
