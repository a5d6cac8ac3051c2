//! A triple whose object is still to be read, and what else is said of that triple.

use super::attributes::Attributes;
use super::scope::Scope;
use super::site::Site;
use super::terms::Terms;
use crate::model::terms::{TermId, Triple, vocab};
use crate::syntax::common::fault::Fault;

/// What the start tag of a property element says.
pub struct Statement {
    pub subject: TermId,
    pub predicate: TermId,
    pub line: u64,
    /// Few statements have any, so they are kept out of the way.
    pub reifiers: Option<Box<Reifiers>>,
}

/// The nodes that stand for a triple.
#[derive(Default)]
pub struct Reifiers {
    /// `rdf:ID` names an `rdf:Statement`.
    statement: Option<TermId>,
    /// `rdf:annotation` and `rdf:annotationNodeID` name what `rdf:reifies` the triple.
    annotations: Vec<TermId>,
}

impl Reifiers {
    /// Those that the `attributes` of a property element name, if they name any.
    #[inline]
    pub fn of(
        attributes: &Attributes<'_>,
        scope: &Scope,
        terms: &mut Terms,
        site: &mut Site<'_, '_, '_>,
    ) -> Result<Option<Box<Self>>, Fault> {
        let mut found: Option<Box<Self>> = None;
        if let Some(id) = attributes.id {
            found.get_or_insert_default().statement = Some(terms.identified(id, scope, site)?);
        }
        if let Some(reference) = attributes.annotation {
            let iri = terms.iri(reference, scope, site)?;
            found.get_or_insert_default().annotations.push(iri);
        }
        if let Some(label) = attributes.annotation_node_id {
            let node = terms.labelled_node(label);
            found.get_or_insert_default().annotations.push(node);
        }
        Ok(found)
    }

    fn add_triples(&self, triple: Triple, line: u64, terms: &mut Terms) {
        if let Some(statement) = self.statement {
            let description = [
                (vocab::TYPE, terms.vocabulary(vocab::STATEMENT)),
                (vocab::SUBJECT, triple.s),
                (vocab::PREDICATE, triple.p),
                (vocab::OBJECT, triple.o),
            ];
            for (constant, object) in description {
                let said = Triple::new(statement, terms.vocabulary(constant), object);
                terms.batch.push(said, line);
            }
        }
        for &reifier in &self.annotations {
            let reifies = terms.vocabulary(vocab::REIFIES);
            let said = Triple::new(reifier, reifies, terms.batch.terms.intern_triple(triple));
            terms.batch.push(said, line);
        }
    }
}

impl Statement {
    /// Adds the triple with this `object` to the batch.
    #[inline]
    pub fn complete(&self, object: TermId, terms: &mut Terms) {
        let triple = Triple::new(self.subject, self.predicate, object);
        terms.batch.push(triple, self.line);
        if let Some(reifiers) = &self.reifiers {
            reifiers.add_triples(triple, self.line, terms);
        }
    }

    /// All the ids that it holds.
    pub fn terms(&mut self) -> Vec<&mut TermId> {
        let mut terms = vec![&mut self.subject, &mut self.predicate];
        if let Some(reifiers) = &mut self.reifiers {
            terms.extend(&mut reifiers.statement);
            terms.extend(&mut reifiers.annotations);
        }
        terms
    }
}
