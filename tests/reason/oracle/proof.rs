//! Replays a proof, step by step.

use super::closure::is_witness;
use super::matching::{Binding, fits};
use super::rules::{Regime, Rule, numbered};
use super::values::{common_numbers, includes_common_values, is_of_type, value};
use crate::support::text::*;
use std::collections::HashMap;

pub struct Step {
    pub triple: Triple,
    pub rule: String,
    /// The positions of earlier steps.
    pub premises: Vec<usize>,
}

pub struct Checker<'a> {
    regime: Regime,
    rules: Vec<Rule>,
    data: &'a Triples,
    /// The terms of the data and the query.
    terms: Vec<Term>,
    /// What each witness was made for. It may stand for nothing else.
    witnesses: HashMap<Term, [Term; 2]>,
}

impl<'a> Checker<'a> {
    pub fn new(regime: &str, own_rules: &[Rule], data: &'a Triples, query: &Triples) -> Self {
        let terms = data.iter().chain(query).flatten().copied();
        Self {
            regime: Regime::named(regime),
            rules: own_rules.to_vec(),
            data,
            terms: terms.flat_map(with_insides).map(value).collect(),
            witnesses: HashMap::new(),
        }
    }

    /// Checks each step, and that each of the `goals` is among the steps.
    pub fn check(mut self, steps: &[Step], goals: &Triples) -> Result<(), String> {
        let used = || steps.iter().flat_map(|step| step.triple);
        let (places, counts) = (numbered(used(), "rdf:_"), numbered(used(), "rdf:card_"));
        self.rules.extend(self.regime.rules(&places, &counts));
        for (position, step) in steps.iter().enumerate() {
            if step.premises.iter().any(|&premise| premise >= position) {
                return Err("a premise comes after its use".into());
            }
            let premises: Vec<_> = step.premises.iter().map(|&at| steps[at].triple).collect();
            let Step { rule, triple, .. } = step;
            if !self.allows(rule, *triple, &premises) {
                return Err(format!("{rule} does not give {triple:?} from {premises:?}"));
            }
        }
        let proved: Triples = steps.iter().map(|step| step.triple.map(value)).collect();
        match goals.iter().find(|goal| !proved.contains(&goal.map(value))) {
            Some(goal) => Err(format!("{goal:?} is not proved")),
            None => Ok(()),
        }
    }

    fn allows(&mut self, rule: &str, triple @ [s, p, o]: Triple, premises: &[Triple]) -> bool {
        let has = |layer| self.regime.has(layer);
        let is_typing = |class| premises.is_empty() && [p, o] == ["rdf:type", class];
        let is_datatype = |term: Term| {
            term.starts_with("xsd:")
                || [
                    "rdf:langString",
                    "rdf:dirLangString",
                    "rdf:XMLLiteral",
                    "rdf:HTML",
                    "rdf:JSON",
                ]
                .contains(&term)
        };
        match rule {
            "input" => premises.is_empty() && self.data.contains(&triple),
            "rdfs1" => has("rdfs") && is_typing("rdfs:Datatype") && is_datatype(s),
            "rdfs4" if premises.is_empty() => {
                has("rdfs") && is_typing("rdfs:Resource") && self.terms.contains(&value(s))
            }
            "rdfs14" => has("rdfs") && is_typing("rdfs:Proposition") && parts(s).is_some(),
            "rdfD1" => has("rdf") && is_typing(o) && is_literal(s) && is_of_type(s, o),
            "triple-term-predicate" => {
                let mut quoted = self
                    .data
                    .iter()
                    .flat_map(|triple| with_insides(triple[2]))
                    .filter_map(parts);
                has("rdf") && is_typing("rdf:Property") && quoted.any(|parts| parts[1] == s)
            }
            "unnamed-member" => {
                has("rdf")
                    && is_typing(o)
                    && s.starts_with("_:some")
                    && (is_datatype(o) || o == "rdfs:Proposition")
            }
            "common-type" => p == "rdf:type" && includes_common_values(o, &types_of(s, premises)),
            "same-as" | "same-value" | "same-parts" => {
                let Some((before, grounds)) = premises.split_first() else {
                    return false;
                };
                (rule == "same-value" || has("equality"))
                    && before
                        .iter()
                        .zip(triple)
                        .all(|(old, new)| are_equal(old, new, grounds))
            }
            "no-gaps" | "whole-list" | "whole-statement" => {
                let is_fresh = is_witness(o) && !self.terms.contains(&o);
                is_fresh
                    && self.needs_value(rule, s, p, premises)
                    && *self.witnesses.entry(o).or_insert([s, p]) == [s, p]
            }
            _ => self
                .rules
                .iter()
                .filter(|known| known.names.contains(&rule))
                .any(|known| {
                    let mut binding = Binding::new();
                    known.body.len() == premises.len()
                        && known
                            .body
                            .iter()
                            .zip(premises)
                            .all(|(atom, premise)| fits(atom, premise, &mut binding))
                        && known
                            .head
                            .iter()
                            .any(|atom| fits(atom, &triple, &mut binding.clone()))
                }),
        }
    }

    fn needs_value(&self, rule: &str, s: Term, p: Term, premises: &[Triple]) -> bool {
        let is_list_part = |p| ["rdf:first", "rdf:rest"].contains(&p);
        match (rule, premises) {
            ("no-gaps", &[[owner, later, _]]) => {
                self.regime.has("container")
                    && owner == s
                    && numbered([p, later], "rdf:_") == [p, later]
            }
            ("whole-list", [typing, rest @ ..]) => {
                let is_not_nil = (is_iri(s) && s != "rdf:nil")
                    || rest
                        .iter()
                        .any(|part| part[0] == s && is_list_part(part[1]));
                self.regime.has("container")
                    && *typing == [s, "rdf:type", "rdf:List"]
                    && is_list_part(p)
                    && is_not_nil
            }
            ("whole-statement", &[typing]) => {
                self.regime.has("statement")
                    && typing == [s, "rdf:type", "rdf:Statement"]
                    && ["rdf:subject", "rdf:predicate", "rdf:object"].contains(&p)
            }
            _ => false,
        }
    }
}

fn types_of(term: Term, premises: &[Triple]) -> Vec<Term> {
    premises
        .iter()
        .filter(|premise| premise[..2] == [term, "rdf:type"])
        .map(|premise| premise[2])
        .collect()
}

/// Whether `grounds` show it: by equations, by values, or part by part.
fn are_equal(a: Term, b: Term, grounds: &[Triple]) -> bool {
    let only_value = |term: Term| {
        let types = types_of(term, grounds);
        let is_zero =
            !types.is_empty() && common_numbers(&types).iter().all(|&number| number == 0.0);
        if is_zero {
            value("\"0\"^^xsd:integer")
        } else {
            value(term)
        }
    };
    let mut class = vec![only_value(a)];
    for _ in grounds {
        for &[x, _, y] in grounds.iter().filter(|ground| ground[1] == "owl:sameAs") {
            let ends = [x, y].map(only_value);
            class.extend(
                ends.iter()
                    .any(|end| class.contains(end))
                    .then_some(ends)
                    .into_iter()
                    .flatten(),
            );
        }
    }
    class.contains(&only_value(b))
        || parts(a)
            .zip(parts(b))
            .is_some_and(|(a, b)| a.iter().zip(b).all(|(a, b)| are_equal(a, b, grounds)))
}

#[test]
fn a_wrong_step_or_a_missing_goal_is_refused() {
    let data = triples(":A rdfs:subClassOf :B\n:x rdf:type :A");
    let accepts = |conclusion, rule: &str, goal| {
        let step = |line, rule: &str, premises| Step {
            triple: triple(line),
            rule: rule.into(),
            premises,
        };
        let steps = [
            step(":A rdfs:subClassOf :B", "input", vec![]),
            step(":x rdf:type :A", "input", vec![]),
            step(conclusion, rule, vec![0, 1]),
        ];
        let goals = triples(goal);
        Checker::new("mrdf", &[], &data, &goals)
            .check(&steps, &goals)
            .is_ok()
    };
    assert!(accepts(":x rdf:type :B", "sc-inherit", ":x rdf:type :B"));
    assert!(!accepts(":x rdf:type :C", "sc-inherit", ":x rdf:type :C"));
    assert!(!accepts(":x rdf:type :B", "domain", ":x rdf:type :B"));
    assert!(!accepts(":x rdf:type :B", "sc-inherit", ":x rdf:type :C"));
}
