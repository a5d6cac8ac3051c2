//! The namespace that each prefix stands for at one point of a document.

use foldhash::HashMap;
use std::rc::Rc;

/// The namespace of the prefix `xml`, which needs no declaration.
pub const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// For each prefix, the stack of its declarations in the open elements. So a look-up takes the
/// same time however deep the document is.
pub struct NamespaceScopes<'a>(HashMap<&'a str, Vec<Rc<str>>>);

impl<'a> NamespaceScopes<'a> {
    /// What holds outside all elements: `xml` is declared, and the default namespace is empty.
    pub fn new() -> Self {
        let mut scopes = Self(HashMap::default());
        scopes.declare("xml", XML_NAMESPACE.into());
        scopes.declare("", "".into());
        scopes
    }

    /// Binds `prefix`, and hides what it stood for until [`Self::end_declaration`].
    pub fn declare(&mut self, prefix: &'a str, namespace: Rc<str>) {
        self.0.entry(prefix).or_default().push(namespace);
    }

    /// Takes back the last declaration of `prefix`.
    pub fn end_declaration(&mut self, prefix: &str) {
        if let Some(declarations) = self.0.get_mut(prefix) {
            declarations.pop();
        }
    }

    /// The namespace of `prefix`, if it is declared.
    pub fn get(&self, prefix: &str) -> Option<Rc<str>> {
        self.0.get(prefix)?.last().cloned()
    }
}
