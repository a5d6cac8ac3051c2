//! Between our terms and oxrdf's, which stay at the edge of the program.

use super::literal::{self, Literal};
use super::{Dictionary, TermId, Triple};
use oxrdf::{BaseDirection, BlankNode, NamedNode, NamedOrBlankNode, Term, TermRef};

impl Dictionary {
    /// Interns an oxrdf term. `blank` gives the id for a blank node's label.
    pub fn intern_term(
        &mut self,
        mut term: TermRef<'_>,
        blank: &mut impl FnMut(&mut Self, &str) -> TermId,
    ) -> TermId {
        let mut outer = Vec::new();
        let innermost = loop {
            match term {
                TermRef::NamedNode(iri) => break self.intern(&["<", iri.as_str(), ">"].concat()),
                TermRef::BlankNode(node) => break blank(self, node.as_str()),
                TermRef::Literal(literal) => break self.intern(&literal_text(literal)),
                TermRef::Triple(triple) => {
                    let s = self.intern_term(triple.subject.as_ref().into(), blank);
                    outer.push((s, self.intern_term(triple.predicate.as_ref().into(), blank)));
                    term = triple.object.as_ref();
                }
            }
        };
        outer.into_iter().rev().fold(innermost, |o, (s, p)| {
            self.intern_triple(Triple::new(s, p, o))
        })
    }

    /// The id of an oxrdf term, if it is known.
    pub fn get_term(&self, term: TermRef<'_>) -> Option<TermId> {
        match term {
            TermRef::Triple(triple) => self.get_triple(Triple::new(
                self.get_term(triple.subject.as_ref().into())?,
                self.get_term(triple.predicate.as_ref().into())?,
                self.get_term(triple.object.as_ref())?,
            )),
            TermRef::Literal(literal) => self.get(&literal_text(literal)),
            _ => self.get(&term.to_string()),
        }
    }

    pub fn to_term(&self, id: TermId) -> Term {
        if let Some(parts) = self.parts(id) {
            return self.to_triple(parts).into();
        }
        let Some(literal) = Literal::parse(self.text(id)) else {
            return self.to_node(id).into();
        };
        let value = literal.lexical_form();
        match (literal.language, literal.direction) {
            (Some(language), Some(direction)) => {
                let direction = if direction == "rtl" {
                    BaseDirection::Rtl
                } else {
                    BaseDirection::Ltr
                };
                oxrdf::Literal::new_directional_language_tagged_literal_unchecked(
                    value, language, direction,
                )
            }
            (Some(language), None) => {
                oxrdf::Literal::new_language_tagged_literal_unchecked(value, language)
            }
            (None, _) => {
                oxrdf::Literal::new_typed_literal(value, NamedNode::new_unchecked(literal.datatype))
            }
        }
        .into()
    }

    /// `triple` must be legal RDF.
    pub fn to_triple(&self, triple: Triple) -> oxrdf::Triple {
        let predicate = NamedNode::new_unchecked(self.iri(triple.p).unwrap_or_default());
        oxrdf::Triple::new(self.to_node(triple.s), predicate, self.to_term(triple.o))
    }

    fn to_node(&self, id: TermId) -> NamedOrBlankNode {
        match self.iri(id) {
            Some(iri) => NamedNode::new_unchecked(iri).into(),
            None => BlankNode::new_unchecked(self.text(id).strip_prefix("_:").unwrap_or_default())
                .into(),
        }
    }
}

pub fn literal_text(literal: oxrdf::LiteralRef<'_>) -> String {
    let mut text = String::with_capacity(literal.value().len() + 80);
    text.push('"');
    literal::push_escaped(literal.value(), &mut text);
    text.push('"');
    if let Some(language) = literal.language() {
        text.extend(["@", &language.to_ascii_lowercase()]);
        text.extend(
            literal
                .direction()
                .map(|direction| format!("--{direction}")),
        );
    } else if literal.datatype().as_str() != literal::XSD_STRING {
        text.extend(["^^<", literal.datatype().as_str(), ">"]);
    }
    text
}
