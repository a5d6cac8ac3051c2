//! The rule `discharge`: an axiom holds, since what it promises was found of fresh terms.

use super::{Assumptions, BOTTOM, Replay, fact, members, negation};
use crate::oracle::matching::{Binding, Index, fits, instance, variables};
use crate::oracle::proof::Step;
use crate::oracle::rules::atoms;
use crate::oracle::values::value;
use crate::support::text::{Term, Triple, term};
use std::collections::BTreeSet;

/// Each line is `goal | what is supposed | what is to be found`. A goal with two lines needs both.
const GOALS: &str = "
    ?c sc ?d                       | ?x a ?c             | ?x a ?d ;
    ?p sp ?q                       | ?x ?p ?y            | ?x ?q ?y ;
    ?p dom ?c                      | ?x ?p ?y            | ?x a ?c ;
    ?p range ?c                    | ?x ?p ?y            | ?y a ?c ;
    ?p inverseOf ?q                | ?x ?p ?y            | ?y ?q ?x ;
    ?p inverseOf ?q                | ?x ?q ?y            | ?y ?p ?x ;
    ?c disjointWith ?d             | ?x a ?c . ?x a ?d   | Thing sc Nothing ;
    ?p propertyDisjointWith ?q     | ?x ?p ?y . ?x ?q ?y | Thing sc Nothing ;
    ?a differentFrom ?b            | ?a = ?b . ?b = ?a   | Thing sc Nothing ;
    ?p a FunctionalProperty        | ?x ?p ?y . ?x ?p ?z | ?y = ?z ;
    ?p a InverseFunctionalProperty | ?x ?p ?z . ?y ?p ?z | ?x = ?y ;
    ?p a SymmetricProperty         | ?x ?p ?y            | ?y ?p ?x ;
    ?p a TransitiveProperty        | ?x ?p ?y . ?y ?p ?z | ?x ?p ?z ;
    ?p a AsymmetricProperty        | ?x ?p ?y . ?y ?p ?x | Thing sc Nothing ;
    ?p a IrreflexiveProperty       | ?x ?p ?x            | Thing sc Nothing ;
    ?p a ReflexiveProperty         |                     | ?x ?p ?x ;";

/// Its variables are the fresh terms.
struct Supposition {
    supposed: Vec<Triple>,
    wanted: Triple,
}

impl Replay<'_> {
    /// If `step` proves a key, its fresh terms are no longer among those that are `keyed`.
    pub(super) fn ends_supposition(&self, step: &Step, assumptions: &mut Assumptions) -> bool {
        let ways = [
            by_table(step, &self.outer_facts(step)),
            vec![by_contradiction(step)],
        ];
        for way in ways.iter().filter(|way| !way.is_empty()) {
            let fresh_terms = |supposition| {
                let mut premises = step.premises.iter();
                premises.find_map(|&premise| self.fresh_terms(supposition, premise, step))
            };
            if let Some(fresh) = way.iter().map(fresh_terms).collect::<Option<Vec<_>>>() {
                let fresh = fresh.concat();
                let is_key = !step.is_negated && step.triple[1] == "owl:hasKey";
                let was_keyed = fresh.iter().any(|term| assumptions.keyed.contains(term));
                assumptions.keyed.retain(|term| !fresh.contains(term));
                return is_key || !was_keyed;
            }
        }
        false
    }

    /// If `premise` is what the `supposition` wants, and rests on no more than it allows, the terms
    /// that stand for its variables.
    fn fresh_terms(
        &self,
        supposition: &Supposition,
        premise: usize,
        step: &Step,
    ) -> Option<Vec<Term>> {
        let mut start = Binding::new();
        let found = fact(&self.steps[premise]);
        if found != BOTTOM && !fits(&supposition.wanted, &found, &mut start) {
            return None;
        }
        let allowed = self.hypotheses_of(supposition);
        let mut bindings = BTreeSet::from([start]);
        for hypothesis in self.discharged_in(premise, step) {
            let mut extended = BTreeSet::new();
            for binding in &bindings {
                for atom in &allowed {
                    let mut binding = binding.clone();
                    if fits(atom, &hypothesis, &mut binding)
                        && self.is_fresh(&binding, premise, step)
                    {
                        extended.insert(binding);
                    }
                }
            }
            bindings = extended;
        }
        bindings.retain(|binding| self.is_fresh(binding, premise, step));
        Some(bindings.pop_first()?.into_values().collect())
    }

    /// Whether the terms of `binding` differ, and nothing that stays after `step` is about them.
    fn is_fresh(&self, binding: &Binding, premise: usize, step: &Step) -> bool {
        let open = self.assumptions[premise].hypotheses.iter();
        let staying = open.filter(|at| !step.discharges.contains(at));
        let mut spoken_of = Vec::from_iter(staying.flat_map(|&at| self.steps[at].triple));
        spoken_of.extend(step.triple);
        let terms = BTreeSet::from_iter(binding.values());
        terms.len() == binding.len()
            && terms.into_iter().all(|term| {
                let is_spoken_of = spoken_of
                    .iter()
                    .any(|other| self.names.comes_from(other, term));
                self.names.is_supposed(term) && !is_spoken_of
            })
    }

    /// All that may be supposed: also the sort of each fresh term, and that nothing will be found.
    fn hypotheses_of(&self, supposition: &Supposition) -> Vec<Triple> {
        let Supposition { supposed, wanted } = supposition;
        let all = [&supposed[..], &[*wanted]].concat();
        let mut hypotheses = [&supposed[..], &[negation(*wanted)]].concat();
        for fresh in variables(&all) {
            let property = supposed.iter().find(|atom| atom[2] == fresh);
            let class = supposed
                .iter()
                .find(|atom| atom[..2] == [fresh, "rdf:type"]);
            let (property, class) = (property.map(|atom| atom[1]), class.map(|atom| atom[2]));
            let sorts = self.names.sorts(property, class).iter();
            hypotheses.extend(sorts.map(|sort| [fresh, "rdf:type", sort]));
        }
        hypotheses
    }
}

/// Any fact holds if its opposite leads to a contradiction.
fn by_contradiction(step: &Step) -> Supposition {
    let mut supposed = Vec::new();
    if step.is_negated {
        supposed.push(step.triple.map(value));
    }
    Supposition {
        supposed,
        wanted: fact(step),
    }
}

/// The suppositions that together prove the goal of `step`. There are none if no row has it.
fn by_table(step: &Step, cells: &Index) -> Vec<Supposition> {
    let goal @ [subject, predicate, list] = fact(step);
    let over_list = match predicate {
        "owl:propertyChainAxiom" => of_chain,
        "owl:hasKey" => of_key,
        _ => return by_rows(goal),
    };
    match members(cells, list) {
        Some(properties) if !properties.is_empty() => vec![over_list(subject, &properties)],
        _ => Vec::new(),
    }
}

fn by_rows(goal: Triple) -> Vec<Supposition> {
    let mut suppositions = Vec::new();
    for row in GOALS.split_terminator(';') {
        let columns: Vec<_> = row.split('|').map(atoms).collect();
        let mut names = Binding::new();
        if fits(&columns[0][0], &goal, &mut names) {
            let with_names = |atom| instance(atom, &names);
            suppositions.push(Supposition {
                supposed: columns[1].iter().map(with_names).collect(),
                wanted: with_names(&columns[2][0]),
            });
        }
    }
    suppositions
}

fn numbered_variable(number: usize) -> Term {
    term(&format!("?v{number}"))
}

fn of_chain(property: Term, links: &[Term]) -> Supposition {
    let link = |(at, &link)| [numbered_variable(at), link, numbered_variable(at + 1)];
    Supposition {
        supposed: links.iter().enumerate().map(link).collect(),
        wanted: [
            numbered_variable(0),
            property,
            numbered_variable(links.len()),
        ],
    }
}

fn of_key(class: Term, properties: &[Term]) -> Supposition {
    let mut supposed = Vec::new();
    for owner in ["?x", "?y"] {
        supposed.push([owner, "rdf:type", class]);
        for (at, property) in properties.iter().enumerate() {
            supposed.push([owner, property, numbered_variable(at)]);
        }
    }
    Supposition {
        supposed,
        wanted: ["?x", "owl:sameAs", "?y"],
    }
}
