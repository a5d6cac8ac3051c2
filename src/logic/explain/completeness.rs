//! Where the rules are known to derive less than the regime's models would allow.

use crate::logic::closure::Materialization;
use crate::logic::regimes::SemanticCondition;
use crate::model::datatypes::DatatypeSet;
use crate::model::terms::vocab::{FIRST, LIST, NIL, REST, RHO, TYPE};
use crate::model::terms::{Dictionary, TermKind, Triple};

/// A reason for which "not entailed" or "consistent" may not be the last word. "Entailed" always is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Incompleteness {
    /// Under `rhodf+`, `rdf:type` or one of the four schema properties is a subject or object.
    DescribedVocabulary,
    /// `rhodf+` is combined with `rdf` or above, whose axioms describe that vocabulary.
    ExtensionalWithAxioms,
    /// Under `rhodf+`, the query has a blank class or property, which would need cases.
    BlankClass,
    /// A blank list with no first and no rest may or may not be `rdf:nil`.
    UndecidedList,
    /// A witness would have needed a witness of its own.
    MissingWitness,
    /// A term is in a datatype with finitely many values, which would need cases.
    FiniteDatatype,
    /// The regime is one of OWL, of whose consequences rules find only a part.
    OwlRules,
}

pub fn incomplete_because(
    closed: &Materialization,
    query: &[Triple],
    terms: &Dictionary,
) -> Vec<Incompleteness> {
    let semantics = &closed.theory.semantics;
    let mut reasons = Vec::new();
    if semantics.has(SemanticCondition::Extensional) {
        if closed
            .stated
            .iter()
            .chain(query.iter().copied())
            .any(describes_vocabulary)
        {
            reasons.push(Incompleteness::DescribedVocabulary);
        }
        if semantics.has(SemanticCondition::Datatypes) {
            reasons.push(Incompleteness::ExtensionalWithAxioms);
        }
        if query.iter().any(|&triple| has_blank_class(triple, terms)) {
            reasons.push(Incompleteness::BlankClass);
        }
    }
    if semantics.has(SemanticCondition::WholeLists)
        && asks_about_lists(query, terms)
        && has_undecided_list(closed, terms)
    {
        reasons.push(Incompleteness::UndecidedList);
    }
    if closed.engine.lacks_witnesses() {
        reasons.push(Incompleteness::MissingWitness);
    }
    if has_unknown_value_of_few(closed, terms) {
        reasons.push(Incompleteness::FiniteDatatype);
    }
    if semantics.has(SemanticCondition::Owl) {
        reasons.push(Incompleteness::OwlRules);
    }
    reasons
}

/// The same for "consistent". Without datatypes, a regime's own rules can find no clash to miss.
pub fn may_miss_a_clash_because(
    closed: &Materialization,
    terms: &Dictionary,
) -> Vec<Incompleteness> {
    if !closed.theory.semantics.has(SemanticCondition::Datatypes) {
        return Vec::new();
    }
    incomplete_because(closed, &[], terms)
}

fn describes_vocabulary(triple: Triple) -> bool {
    RHO.contains(&triple.s) || RHO.contains(&triple.o)
}

fn has_blank_class(triple: Triple, terms: &Dictionary) -> bool {
    let is_blank = |term| terms.kind(term).is_blank();
    RHO.contains(&triple.p) && (is_blank(triple.o) || (triple.p != TYPE && is_blank(triple.s)))
}

fn asks_about_lists(query: &[Triple], terms: &Dictionary) -> bool {
    let query_terms = || query.iter().flat_map(|triple| triple.terms());
    query_terms().any(|term| terms.kind(term).is_blank())
        && query_terms().any(|term| [FIRST, REST, NIL].contains(&term))
}

fn has_undecided_list(closed: &Materialization, terms: &Dictionary) -> bool {
    let lacks = |list, part| {
        closed
            .matching([Some(list), Some(part), None])
            .next()
            .is_none()
    };
    closed
        .matching([None, Some(TYPE), Some(LIST)])
        .map(|typing| typing.s)
        .any(|list| terms.kind(list).is_blank() && lacks(list, FIRST) && lacks(list, REST))
}

fn has_unknown_value_of_few(closed: &Materialization, terms: &Dictionary) -> bool {
    closed
        .datatype_memberships()
        .into_iter()
        .any(|(term, types)| {
            !(types & DatatypeSet::FINITE).is_empty()
                && terms.kind(term) != TermKind::Unnamed
                && closed.values_of(term, terms).is_empty()
        })
}
