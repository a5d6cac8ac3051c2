//! Finds the terms of OWL in some data to which the chosen regime gives no meaning.

use super::definition::SemanticCondition;
use super::owl_rl::DECLARATIONS;
use super::owl_rl_plus;
use super::regime::Regime;
use super::semantics::Semantics;
use crate::logic::rules::Rule;
use crate::model::store::sorted;
use crate::model::terms::{Dictionary, TermId, Triple, vocab};
use oxrdf::NamedNode;

/// The terms of OWL that `data` has as a predicate or an object, that the rules of OWL read, and
/// that no rule of `semantics` names. They are in the order of those rules.
pub fn ignored_owl_terms(
    data: &[Triple],
    terms: &Dictionary,
    semantics: &Semantics,
) -> Vec<NamedNode> {
    if semantics.has(SemanticCondition::Owl) {
        return Vec::new();
    }
    let mut of_rules = Dictionary::with_vocabulary();
    let own_rules = semantics.rules(&mut of_rules);
    let mut passed: Vec<_> = own_rules.iter().flat_map(Rule::constants).collect();
    let owl_rules = Regime::of(&owl_rl_plus::REGIME).rules(&mut of_rules);

    let mut candidates = Vec::new();
    for term in owl_rules
        .iter()
        .filter(|rule| !rule.body.is_empty())
        .flat_map(Rule::constants)
    {
        let name = of_rules
            .iri(term)
            .and_then(|iri| iri.strip_prefix(vocab::OWL));
        if name.is_some_and(|name| !DECLARATIONS.contains(&name)) && !passed.contains(&term) {
            passed.push(term);
            candidates.extend(terms.get(of_rules.text(term)));
        }
    }
    let used_in = |chunk: &[Triple]| -> Vec<TermId> {
        let is_used = |&term: &TermId| chunk.iter().any(|t| t.p == term || t.o == term);
        candidates.iter().copied().filter(is_used).collect()
    };
    let used = sorted::concat(sorted::map_pieces(
        data.chunks(sorted::CHUNK).collect(),
        used_in,
    ));
    candidates.retain(|term| used.contains(term));
    let iris = candidates.into_iter().filter_map(|term| terms.iri(term));
    iris.map(NamedNode::new_unchecked).collect()
}
