//! The naive evaluator: every rule on every triple, until nothing is new.
//!
//! It recognizes the datatypes of [`Regime::datatypes`], and gives each of their values one spelling.

use super::datatypes::{self, is_unnamed};
use super::matching::{Index, matches};
use super::regimes::{Layer, Regime, numbered};
use super::rules::Rule;
use super::values::by_value;
use super::witnesses;
use crate::support::text::{
    Term, Triple, Triples, is_blank, is_legal, is_literal, parts, term, terms_of, with_insides,
};

/// Which derived triples a closure shows. The fields are those of the program's options.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub tautologies: bool,
    pub generalized: bool,
    pub trivial: bool,
}

impl View {
    pub const DEFAULT: Self = Self {
        tautologies: false,
        generalized: false,
        trivial: true,
    };
    pub const NO_TRIVIAL: Self = Self {
        trivial: false,
        ..Self::DEFAULT
    };
    pub const GENERALIZED: Self = Self {
        generalized: true,
        ..Self::DEFAULT
    };
    pub const EVERYTHING: Self = Self {
        tautologies: true,
        ..Self::GENERALIZED
    };
}

pub struct Closure {
    regime: Regime,
    rules: Vec<Rule>,
    data: Triples,
    query: Triples,
    /// What follows from the regime's axioms alone, by a user's rules too.
    tautologies: Triples,
    pub triples: Triples,
}

impl Closure {
    /// The closure of `data`, with the tautologies about the terms of `query`. It is `None` if it
    /// has more than `max_triples`.
    pub fn new(
        regime: &str,
        own_rules: &[Rule],
        data: &Triples,
        query: &Triples,
        max_triples: usize,
    ) -> Option<Self> {
        let regime = Regime::named(regime);
        let [data, query] = [data, query].map(|triples| match regime.has(Layer::Owl) {
            true => by_value(triples),
            false => triples.clone(),
        });
        let mut terms = terms_of(&query);
        terms.retain(|&term| !with_insides(term).into_iter().any(is_blank));
        terms.extend(terms_of(&data));
        let places = places(&terms, &regime);

        let mut rules = regime.rules();
        rules.extend(regime.numbered_rules(&places, &numbered(&terms, "rdf:card_")));
        if regime.has(Layer::Owl) {
            rules.extend(datatypes::common_type_rules());
        }
        rules.extend_from_slice(own_rules);
        let tautologies = fixpoint(datatype_axioms(&regime), &rules, max_triples)?;

        let mut triples = &data | &tautologies;
        for &term in &terms {
            triples.extend(true_of_term(term, &regime));
        }
        if regime.has(Layer::Rdf) {
            for [_, predicate, _] in terms_of(&data).into_iter().filter_map(parts) {
                triples.insert([predicate, "rdf:type", "rdf:Property"]);
            }
        }
        loop {
            triples = fixpoint(triples, &rules, max_triples)?;
            let missing = witnesses::missing(&triples, &regime, &places);
            if missing.is_empty() {
                return Some(Self {
                    regime,
                    rules,
                    data,
                    query,
                    tautologies,
                    triples,
                });
            }
            triples.extend(missing);
        }
    }

    pub fn shown(&self, view: View) -> Triples {
        let is_shown = |triple: &&Triple| {
            let is_hidden = triple.iter().any(|term| is_unnamed(term))
                || (!view.generalized && !is_legal(triple))
                || (!view.tautologies && self.is_tautology(triple))
                || (!view.trivial && self.is_trivial(triple));
            self.data.contains(*triple) || !is_hidden
        };
        self.triples.iter().filter(is_shown).copied().collect()
    }

    fn is_tautology(&self, triple: &Triple) -> bool {
        let is_axiomatic = self.regime.types_literals() && self.tautologies.contains(triple);
        is_axiomatic || true_of_term(triple[0], &self.regime).contains(triple)
    }

    fn is_trivial(&self, &[s, p, o]: &Triple) -> bool {
        let is_owl = self.regime.has(Layer::Owl);
        let is_top = o == "rdfs:Resource" || (is_owl && o == "owl:Thing");
        match p {
            "rdfs:subClassOf" => s == o || is_top || (is_owl && s == "owl:Nothing"),
            "rdfs:subPropertyOf" => s == o,
            "rdfs:domain" | "rdfs:range" => is_top,
            "rdf:type" => is_owl && is_top,
            "owl:equivalentClass" | "owl:equivalentProperty" | "owl:sameAs" => is_owl && s == o,
            _ => false,
        }
    }

    /// Whether a user's rule makes the axioms alone need a witness. Whether the triples about it
    /// are tautologies is left open.
    pub fn has_axiomatic_witness(&self) -> bool {
        let places = places(&terms_of(&self.tautologies), &self.regime);
        !witnesses::missing(&self.tautologies, &self.regime, &places).is_empty()
    }

    pub fn has_clash(&self) -> bool {
        let recognized = self.regime.datatypes();
        let index = Index::new(&self.triples);
        let finds_clash = |rule: &Rule| rule.is_clash() && !rule.matches(&index).is_empty();
        let is_false = |triple: &Triple| {
            datatypes::is_misplaced_member(*triple, &recognized)
                || (self.regime.has_equality()
                    && datatypes::equates_two_values(triple, &recognized))
        };
        self.rules.iter().any(finds_clash)
            || self.triples.iter().any(is_false)
            || datatypes::has_wrong_type(&self.triples, &recognized)
    }

    /// Whether some term is an integer and cannot be in all its datatypes. Which further datatypes
    /// such a term is in, and so what else follows, is left open: only the clash is certain.
    pub fn has_impossible_integer(&self) -> bool {
        let recognized = self.regime.datatypes();
        let is_integer = |term| self.triples.contains(&[term, "rdf:type", "xsd:integer"]);
        let mut typings = self.triples.clone();
        typings.retain(|&[s, p, _]| p == "rdf:type" && is_integer(s));
        datatypes::has_wrong_type(&typings, &recognized)
    }

    /// The verdict on the query, in the program's words.
    pub fn verdict(&self) -> &'static str {
        if matches(&self.query, &self.triples) {
            "entailed"
        } else if self.has_clash() {
            "inconsistent"
        } else {
            "not entailed"
        }
    }
}

fn fixpoint(mut triples: Triples, rules: &[Rule], max_triples: usize) -> Option<Triples> {
    loop {
        let index = Index::new(&triples);
        let size_before = triples.len();
        for rule in rules.iter().filter(|rule| !rule.is_clash()) {
            triples.extend(rule.conclusions(&index));
            if triples.len() > max_triples {
                return None;
            }
        }
        if triples.len() == size_before {
            return Some(triples);
        }
    }
}

/// The `rdf:_n` that have axioms, in their order.
fn places(terms: &[Term], regime: &Regime) -> Vec<Term> {
    let named = numbered(terms, "rdf:_");
    let Some(last) = named.last() else {
        return vec!["rdf:_1"];
    };
    if !regime.has(Layer::Containers) {
        return named;
    }
    let last: u32 = last["rdf:_".len()..].parse().unwrap();
    (1..=last).map(|n| term(&format!("rdf:_{n}"))).collect()
}

fn datatype_axioms(regime: &Regime) -> Triples {
    let recognized = regime.datatypes();
    let mut axioms = datatypes::unnamed_members(&recognized);
    if regime.has(Layer::Owl) {
        for [member, ..] in axioms.clone() {
            axioms.insert([member, "rdf:type", "rdfs:Literal"]);
        }
    }
    if regime.has(Layer::Rdfs) || regime.has(Layer::Owl) {
        for datatype in recognized {
            axioms.insert([datatype, "rdf:type", "rdfs:Datatype"]);
        }
    }
    if regime.has(Layer::Rdfs) {
        axioms.insert(["_:someProposition", "rdf:type", "rdfs:Proposition"]);
    }
    axioms
}

/// The tautologies that hold of a term for its form alone.
fn true_of_term(term: Term, regime: &Regime) -> Vec<Triple> {
    let mut triples = Vec::new();
    if is_literal(term) {
        triples = datatypes::typings(term, term, &regime.datatypes());
        let has_value = !triples.is_empty();
        if regime.has(Layer::Owl) || (regime.has(Layer::Rdfs) && has_value) {
            triples.push([term, "rdf:type", "rdfs:Literal"]);
        }
    }
    if regime.has(Layer::Rdfs) {
        triples.push([term, "rdf:type", "rdfs:Resource"]);
        if parts(term).is_some() {
            triples.push([term, "rdf:type", "rdfs:Proposition"]);
        }
    }
    if regime.has_equality() {
        triples.push([term, "owl:sameAs", term]);
    }
    triples
}
