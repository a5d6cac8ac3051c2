//! A start tag and the names in it, with their namespaces resolved.

use std::rc::Rc;

/// The start tag of an element.
pub struct Element<'a> {
    /// The element's name.
    pub name: Name<'a>,
    /// Each attribute with its value, in the order of the document, without namespace declarations.
    pub attributes: Vec<(Name<'a>, String)>,
    /// Each prefix that the tag declares, with its namespace. The default one has an empty prefix.
    pub declarations: Vec<(&'a str, Rc<str>)>,
}

/// The name of an element or an attribute.
pub struct Name<'a> {
    /// The part before the colon. It is empty if there is none.
    pub prefix: &'a str,
    /// The part after the colon.
    pub local: &'a str,
    /// The namespace. It is empty if there is none.
    pub namespace: Rc<str>,
}

impl Name<'_> {
    /// Whether this is the name `local` in `namespace`, whatever its prefix.
    pub fn is(&self, namespace: &str, local: &str) -> bool {
        self.local == local && &*self.namespace == namespace
    }

    /// The name as the document spells it.
    pub fn as_written(&self) -> String {
        let Self { prefix, local, .. } = *self;
        QName { prefix, local }.as_written()
    }
}

/// A name whose prefix has not been resolved.
#[derive(Clone, Copy, PartialEq)]
pub struct QName<'a> {
    /// The part before the colon. It is empty if there is none.
    pub prefix: &'a str,
    /// The part after the colon.
    pub local: &'a str,
}

impl<'a> QName<'a> {
    /// The name with these parts, as the tokenizer gives them.
    pub fn new(prefix: xmlparser::StrSpan<'a>, local: xmlparser::StrSpan<'a>) -> Self {
        Self {
            prefix: prefix.as_str(),
            local: local.as_str(),
        }
    }

    /// The name that this is if its prefix stands for `namespace`.
    pub fn in_namespace(self, namespace: Rc<str>) -> Name<'a> {
        Name {
            prefix: self.prefix,
            local: self.local,
            namespace,
        }
    }

    /// The name as the document spells it.
    pub fn as_written(self) -> String {
        if self.prefix.is_empty() {
            self.local.into()
        } else {
            format!("{}:{}", self.prefix, self.local)
        }
    }
}
