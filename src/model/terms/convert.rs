//! Conversions between ids and oxrdf's terms, which parsers, SPARQL and callers use.
//!
//! Triple terms may nest thousands deep, but only in their objects. So each conversion goes down
//! the objects in a loop, and builds its result from the innermost term outwards.

use super::dictionary::Dictionary;
use super::id::TermId;
use super::literal::{self, Literal};
use super::triple::Triple;
use oxrdf::{BaseDirection, BlankNode, LiteralRef, NamedNode, NamedOrBlankNode, Term, TermRef};

impl Dictionary {
    /// Interns an oxrdf term. `blank` gives the id for a blank node's label, which has no `_:`.
    pub fn intern_term(
        &mut self,
        mut term: TermRef<'_>,
        blank: &mut impl FnMut(&mut Self, &str) -> TermId,
    ) -> TermId {
        let mut enclosing = Vec::new();
        let mut id = loop {
            match term {
                TermRef::NamedNode(iri) => break self.intern(&["<", iri.as_str(), ">"].concat()),
                TermRef::BlankNode(node) => break blank(self, node.as_str()),
                TermRef::Literal(literal) => break self.intern(&literal_text(literal)),
                TermRef::Triple(triple) => {
                    let subject = self.intern_term(triple.subject.as_ref().into(), blank);
                    let predicate = self.intern_term(triple.predicate.as_ref().into(), blank);
                    enclosing.push((subject, predicate));
                    term = triple.object.as_ref();
                }
            }
        };
        while let Some((subject, predicate)) = enclosing.pop() {
            id = self.intern_triple(Triple::new(subject, predicate, id));
        }
        id
    }

    /// The id of an oxrdf term, if it has one.
    pub fn get_term(&self, mut term: TermRef<'_>) -> Option<TermId> {
        let mut enclosing = Vec::new();
        let mut id = loop {
            match term {
                TermRef::NamedNode(_) | TermRef::BlankNode(_) => {
                    break self.get(&term.to_string())?;
                }
                TermRef::Literal(literal) => break self.get(&literal_text(literal))?,
                TermRef::Triple(triple) => {
                    let subject = self.get_term(triple.subject.as_ref().into())?;
                    let predicate = self.get_term(triple.predicate.as_ref().into())?;
                    enclosing.push((subject, predicate));
                    term = triple.object.as_ref();
                }
            }
        };
        while let Some((subject, predicate)) = enclosing.pop() {
            id = self.get_triple(Triple::new(subject, predicate, id))?;
        }
        Some(id)
    }

    /// The oxrdf term for `id`.
    pub fn to_term(&self, mut id: TermId) -> Term {
        let mut enclosing = Vec::new();
        while let Some(parts) = self.parts(id) {
            enclosing.push(parts);
            id = parts.o;
        }
        let mut term: Term = match Literal::parse(self.text(id)) {
            Some(literal) => to_literal(&literal).into(),
            None => self.to_node(id).into(),
        };
        while let Some(parts) = enclosing.pop() {
            term = self.to_triple_with_object(parts, term).into();
        }
        term
    }

    /// The oxrdf triple for `triple`, which must be [legal](Self::is_legal).
    pub fn to_triple(&self, triple: Triple) -> oxrdf::Triple {
        self.to_triple_with_object(triple, self.to_term(triple.o))
    }

    fn to_triple_with_object(&self, triple: Triple, object: Term) -> oxrdf::Triple {
        let predicate = NamedNode::new_unchecked(self.iri(triple.p).unwrap_or_default());
        oxrdf::Triple::new(self.to_node(triple.s), predicate, object)
    }

    /// The name of a graph, or that of the default graph.
    pub fn to_graph_name(&self, name: Option<TermId>) -> oxrdf::GraphName {
        name.map_or(oxrdf::GraphName::DefaultGraph, |id| self.to_node(id).into())
    }

    /// The oxrdf term for an IRI or a blank node.
    pub fn to_node(&self, id: TermId) -> NamedOrBlankNode {
        if let Some(iri) = self.iri(id) {
            return NamedNode::new_unchecked(iri).into();
        }
        let label = self.text(id).strip_prefix("_:").unwrap_or_default();
        BlankNode::new_unchecked(label).into()
    }
}

fn to_literal(literal: &Literal<'_>) -> oxrdf::Literal {
    let value = literal.lexical_form();
    let Some(language) = literal.language else {
        let datatype = NamedNode::new_unchecked(literal.datatype);
        return oxrdf::Literal::new_typed_literal(value, datatype);
    };
    let direction = match literal.direction {
        None => return oxrdf::Literal::new_language_tagged_literal_unchecked(value, language),
        Some("rtl") => BaseDirection::Rtl,
        Some(_) => BaseDirection::Ltr,
    };
    oxrdf::Literal::new_directional_language_tagged_literal_unchecked(value, language, direction)
}

/// An oxrdf literal in canonical N-Triples.
pub fn literal_text(literal: LiteralRef<'_>) -> String {
    /// Enough for the quotes and for the IRI of most datatypes.
    const ROOM_FOR_SUFFIX: usize = 80;

    let mut text = String::with_capacity(literal.value().len() + ROOM_FOR_SUFFIX);
    text.push('"');
    literal::push_escaped(literal.value(), &mut text);
    text.push('"');
    push_literal_suffix(literal, &mut text, |iri, out| out.extend(["<", iri, ">"]));
    text
}

/// Appends what follows the closing quote of `literal`: its language and direction, its datatype,
/// or nothing. `push_iri` spells the datatype.
pub fn push_literal_suffix(
    literal: LiteralRef<'_>,
    out: &mut String,
    push_iri: impl FnOnce(&str, &mut String),
) {
    if let Some(language) = literal.language() {
        out.push('@');
        out.push_str(&language.to_ascii_lowercase());
        match literal.direction() {
            Some(BaseDirection::Ltr) => out.push_str("--ltr"),
            Some(BaseDirection::Rtl) => out.push_str("--rtl"),
            None => {}
        }
    } else if literal.datatype().as_str() != literal::XSD_STRING {
        out.push_str("^^");
        push_iri(literal.datatype().as_str(), out);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_term_survives_the_way_through_oxrdf() {
        let mut terms = Dictionary::default();
        let subject = terms.intern("_:a");
        let predicate = terms.intern("<urn:p>");
        for text in [r#""a\n""#, r#""a"@en"#, r#""a"@ar--rtl"#, r#""1"^^<urn:t>"#] {
            let object = terms.intern(text);
            let inner = terms.intern_triple(Triple::new(subject, predicate, object));
            terms.intern_triple(Triple::new(predicate, predicate, inner));
        }

        let mut by_label =
            |terms: &mut Dictionary, label: &str| terms.intern(&format!("_:{label}"));
        for id in terms.ids() {
            let term = terms.to_term(id);
            assert_eq!(terms.get_term(term.as_ref()), Some(id), "{term}");
            assert_eq!(terms.intern_term(term.as_ref(), &mut by_label), id);
        }
    }
}
