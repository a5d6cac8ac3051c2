//! Where the rules are known to derive less than the regime's models would allow.

use crate::logic::closure::Materialization;
use crate::logic::rules::SemanticCondition;
use crate::model::datatypes::DatatypeSet;
use crate::model::terms::vocab::{FIRST, LIST, NIL, REST, RHO, TYPE};
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};

/// The reasons for which "not entailed" may not be the last word.
pub fn incomplete_because(
    closed: &Materialization,
    query: &[Triple],
    terms: &Dictionary,
) -> Vec<&'static str> {
    let regime = &closed.theory.regime;
    let is_blank = |term: TermId| terms.kind(term).is_blank();
    let is_extensional = regime.has(SemanticCondition::Extensional);
    let describes_vocabulary = |triple: &Triple| RHO.contains(&triple.s) || RHO.contains(&triple.o);
    let has_blank_class = |triple: &Triple| {
        RHO.contains(&triple.p) && (is_blank(triple.o) || (triple.p != TYPE && is_blank(triple.s)))
    };
    let asks_about_lists = query
        .iter()
        .any(|triple| is_blank(triple.s) || is_blank(triple.o))
        && query
            .iter()
            .flat_map(|triple| triple.terms())
            .any(|term| [FIRST, REST, NIL].contains(&term));
    let has_undecided_list = || {
        let [type_predicate, list, first, rest] =
            [TYPE, LIST, FIRST, REST].map(|term| Some(closed.name_of(term)));
        let mut lists = closed
            .store
            .matching([None, type_predicate, list])
            .map(|typing| typing.s)
            .filter(|&list| is_blank(list));
        lists.any(|list| {
            [first, rest]
                .iter()
                .all(|&part| closed.store.count([Some(list), part, None]) == 0)
        })
    };
    let is_one_of_few = |&(term, types): &(TermId, DatatypeSet)| {
        !(types & DatatypeSet::FINITE).is_empty()
            && terms.kind(term) != TermKind::Unnamed
            && closed.values_of(term, terms).is_empty()
    };
    [
        (
            is_extensional && closed.stated.iter().chain(query).any(describes_vocabulary),
            "rhodf+ is not complete when the RDFS vocabulary is itself a subject or object",
        ),
        (
            is_extensional && regime.has(SemanticCondition::Denotation),
            "rhodf+ is not complete together with the axioms of rdf and above, which describe the vocabulary",
        ),
        (
            is_extensional && query.iter().any(has_blank_class),
            "rhodf+ does not reason by cases about a blank class or property in the query",
        ),
        (
            regime.has(SemanticCondition::WholeLists) && asks_about_lists && has_undecided_list(),
            "a blank list with no first and no rest may or may not be rdf:nil, and the rules do not try both cases",
        ),
        (closed.engine.lacks_witnesses(), "a witness would have needed a witness of its own, and none is made"),
        (
            closed.datatype_memberships().iter().any(is_one_of_few),
            "a term is in a datatype with finitely many values, and the rules do not try each",
        ),
    ]
    .into_iter()
    .filter_map(|(applies, reason)| applies.then_some(reason))
    .collect()
}
