//! The blank nodes that a proof brings in. Each has one role in the whole proof.
//!
//! A *defined* node is a class expression, a list or an axiom. A *successor* is a value that a
//! restriction demands of one term. Any other is *supposed*, and stands for anything at all.

use super::bounds::{Values, memberships, solutions};
use super::given::Given;
use super::{fact, negation, premises, refusal};
use crate::oracle::datatypes::is_unnamed;
use crate::oracle::matching::Index;
use crate::oracle::proof::Step;
use crate::oracle::rules::atoms;
use crate::oracle::witnesses::is_witness;
use crate::support::text::{Term, Triple, Triples};
use std::collections::{BTreeMap, BTreeSet};

/// All that `exists` may say of one node is in one of these lines.
const EXPRESSIONS: &str = "
    ?n intersectionOf ?x . ?n a Class . ?n a rdfs:Class . ?n a rdfs:Datatype ;
    ?n unionOf ?x        . ?n a Class . ?n a rdfs:Class . ?n a rdfs:Datatype ;
    ?n oneOf ?x          . ?n a Class . ?n a rdfs:Class . ?n a rdfs:Datatype ;
    ?n complementOf ?x   . ?n a Class . ?n a rdfs:Class ;
    ?n datatypeComplementOf ?x . ?n a rdfs:Class . ?n a rdfs:Datatype ;
    ?n onDatatype ?x . ?n withRestrictions ?x . ?n a rdfs:Class . ?n a rdfs:Datatype ;
    ?n inverseOf ?x . ?n a ObjectProperty ;
    ?n rdf:first ?x . ?n rdf:rest ?x . ?n a rdf:List ;";

/// The same for restrictions, each of which also has [`OF_ANY_RESTRICTION`].
const RESTRICTIONS: &str = "
    ?n someValuesFrom ?x ; ?n allValuesFrom ?x ; ?n hasValue ?x ; ?n hasSelf ?x ;
    ?n minCardinality ?x ; ?n maxCardinality ?x ; ?n cardinality ?x ;
    ?n minQualifiedCardinality ?x . ?n onClass ?x ; ?n minQualifiedCardinality ?x . ?n onDataRange ?x ;
    ?n maxQualifiedCardinality ?x . ?n onClass ?x ; ?n maxQualifiedCardinality ?x . ?n onDataRange ?x ;
    ?n qualifiedCardinality ?x    . ?n onClass ?x ; ?n qualifiedCardinality ?x    . ?n onDataRange ?x ;";
const OF_ANY_RESTRICTION: &str = "?n on ?x . ?n a Restriction . ?n a Class . ?n a rdfs:Class";

/// The same for what `pairs` may say.
const AXIOMS: &str = "
    ?n a AllDifferent . ?n members ?x ;
    ?n a AllDifferent . ?n distinctMembers ?x ;
    ?n a AllDisjointClasses . ?n members ?x ;
    ?n a AllDisjointProperties . ?n members ?x ;
    ?n a NegativePropertyAssertion . ?n sourceIndividual ?x . ?n assertionProperty ?x .
        ?n targetIndividual ?x ;
    ?n a NegativePropertyAssertion . ?n sourceIndividual ?x . ?n assertionProperty ?x .
        ?n targetValue ?x ;";

/// The successors that a restriction demands of `subject`.
#[derive(Clone, Copy, PartialEq)]
struct Demand {
    subject: Term,
    restriction: Term,
    values: Values,
    /// The successor is outside the filler, as the subject is not in `property only filler`.
    is_outside: bool,
}

pub struct Names<'a> {
    given: &'a Given,
    /// The triples of the `exists` steps.
    pub definitions: Triples,
    /// The triples of the `pairs` steps.
    pub axioms: Triples,
    defined: BTreeSet<Term>,
    successors: BTreeMap<Term, Demand>,
    /// For a successor, the others that it is said to differ from.
    siblings: BTreeMap<Term, BTreeSet<Term>>,
}

impl<'a> Names<'a> {
    /// This checks all the steps that make successors, and the shapes of the defined nodes.
    pub fn of(steps: &[Step], given: &'a Given) -> Result<Self, String> {
        let facts_by = |rule| Triples::from_iter(steps.iter().filter(|s| s.rule == rule).map(fact));
        let (definitions, axioms) = (facts_by("exists"), facts_by("pairs"));
        let terms = definitions.iter().chain(&axioms).flatten().copied();
        let mut names = Self {
            given,
            defined: terms.filter(|term| given.is_new(term)).collect(),
            definitions,
            axioms,
            successors: BTreeMap::new(),
            siblings: BTreeMap::new(),
        };
        names.check_shapes()?;
        for (position, step) in steps.iter().enumerate() {
            if ["some", "not-max", "not-only"].contains(&step.rule.as_str()) {
                let demands = demands(&step.rule, &Index::new(&premises(steps, step)));
                let mut demands = demands.into_iter();
                if !demands.any(|demand| names.meets(demand, fact(step))) {
                    return Err(refusal(steps, position));
                }
            }
        }
        Ok(names)
    }

    pub fn is_successor(&self, term: Term) -> bool {
        self.successors.contains_key(term)
    }

    pub fn is_supposed(&self, term: Term) -> bool {
        self.is_free(term) && !self.is_successor(term)
    }

    fn is_free(&self, term: Term) -> bool {
        let has_other_role = self.defined.contains(term) || is_unnamed(term) || is_witness(term);
        self.given.is_new(term) && !has_other_role
    }

    /// Whether `term` is `origin`, or a successor that comes from it.
    pub fn comes_from(&self, term: Term, origin: Term) -> bool {
        let demand = self.successors.get(term);
        term == origin || demand.is_some_and(|demand| self.comes_from(demand.subject, origin))
    }

    /// Whether `term` is a data property or a data range.
    pub fn is_of_literals(&self, term: Term) -> bool {
        let declaration = [term, "rdf:type", "rdfs:Datatype"];
        self.given.is_of_literals(term) || self.definitions.contains(&declaration)
    }

    /// The classes that a fresh term may be put in: a value of `property`, and in `class`. Where
    /// the property is not declared, a data range may or may not decide.
    pub fn sorts(&self, property: Option<Term>, class: Option<Term>) -> &'static [Term] {
        if property.is_some_and(|property| self.is_of_literals(property)) {
            &["rdfs:Literal"]
        } else if class.is_some_and(|class| self.is_of_literals(class)) {
            &["rdfs:Literal", "owl:Thing", "rdfs:Resource"]
        } else {
            &["owl:Thing", "rdfs:Resource"]
        }
    }

    /// Whether `fact` is one that the successors for `demand` have. If so, it takes their names.
    fn meets(&mut self, demand: Demand, fact: Triple) -> bool {
        let Values {
            property, filler, ..
        } = demand.values;
        let [s, p, o] = fact;
        let in_filler = [s, "rdf:type", filler];
        let is_typing = match demand.is_outside {
            true => fact == negation(in_filler),
            false => fact == in_filler && !demand.values.is_unqualified(),
        };
        let is_sort = p == "rdf:type" && self.sorts(Some(property), Some(filler)).contains(&o);
        if [s, p] == [demand.subject, property] {
            self.take(o, demand)
        } else if p == "owl:differentFrom" {
            s != o && self.take_apart(s, o, demand) && self.take_apart(o, s, demand)
        } else {
            (is_typing || is_sort) && self.take(s, demand)
        }
    }

    fn take(&mut self, name: Term, demand: Demand) -> bool {
        if let Some(earlier) = self.successors.get(name) {
            return *earlier == demand;
        }
        if !self.is_free(name) || self.comes_from(demand.subject, name) {
            return false;
        }
        self.successors.insert(name, demand);
        true
    }

    /// Each case names the values anew, so a demand for n values may have many successors. They can
    /// all stand for those n, as long as each differs from fewer than n others.
    fn take_apart(&mut self, name: Term, other: Term, demand: Demand) -> bool {
        let siblings = self.siblings.entry(name).or_default();
        siblings.insert(other);
        (siblings.len() as u64) < demand.values.count && self.take(name, demand)
    }

    /// A definition adds nothing to the data if it is the only one of a new node, and not circular.
    fn check_shapes(&self) -> Result<(), String> {
        if self.definitions.is_empty() && self.axioms.is_empty() {
            return Ok(());
        }
        let lines = |table: &'static str| table.split_terminator(';');
        let restrictions = lines(RESTRICTIONS).map(|line| format!("{line} {OF_ANY_RESTRICTION}"));
        let expressions = lines(EXPRESSIONS).map(String::from).chain(restrictions);
        let expressions: Vec<_> = expressions.map(|line| atoms(&line)).collect();
        let axioms: Vec<_> = lines(AXIOMS).map(atoms).collect();

        let all = Vec::from_iter(&self.definitions | &self.axioms);
        let mut unfinished = Vec::from_iter(all.chunk_by(|a, b| a[0] == b[0]));
        for triples in &unfinished {
            let fits = |shapes: &[Vec<Triple>], made: &Triples| {
                triples.iter().all(|triple| made.contains(triple))
                    && shapes.iter().any(|shape| has_shape(triples, shape))
            };
            let is_facet = matches!(triples, [[_, facet, _]] if facet.starts_with("xsd:"));
            let is_well_formed =
                fits(&expressions, &self.definitions) || fits(&axioms, &self.axioms) || is_facet;
            if !self.given.is_new(triples[0][0]) || !is_well_formed {
                return Err(format!("{triples:?} define no new node"));
            }
        }
        while !unfinished.is_empty() {
            let nodes = BTreeSet::from_iter(unfinished.iter().map(|triples| triples[0][0]));
            unfinished.retain(|triples| triples.iter().any(|triple| nodes.contains(triple[2])));
            if unfinished.len() == nodes.len() {
                return Err(format!("{unfinished:?} are defined in a circle"));
            }
        }
        Ok(())
    }
}

/// Whether each of the `triples` of one node is another atom of `shape`.
fn has_shape(triples: &[Triple], shape: &[Triple]) -> bool {
    let atom_of = |&[_, p, o]: &Triple| {
        let is_its = |atom: &Triple| atom[1] == p && [o, "?x"].contains(&atom[2]);
        shape.iter().position(is_its)
    };
    let used: Option<BTreeSet<_>> = triples.iter().map(atom_of).collect();
    used.is_some_and(|used| used.len() == triples.len())
}

fn demands(rule: &str, premises: &Index) -> Vec<Demand> {
    let mut demands = Vec::new();
    if rule == "not-only" {
        for found in solutions(premises, "?x not-a ?r . ?r on ?p . ?r allValuesFrom ?d") {
            demands.push(Demand {
                subject: found["?x"],
                restriction: found["?r"],
                values: Values {
                    count: 1,
                    property: found["?p"],
                    filler: found["?d"],
                },
                is_outside: true,
            });
        }
        return demands;
    }
    for membership in memberships(premises) {
        if let Some(values) = membership.at_least()
            && membership.is_negated == (rule == "not-max")
        {
            demands.push(Demand {
                subject: membership.subject,
                restriction: membership.restriction.node,
                values,
                is_outside: false,
            });
        }
    }
    demands
}
