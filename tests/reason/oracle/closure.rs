//! Every rule on every triple until nothing is new. It recognizes the three string types alone.

use super::matching::{Binding, Index, instance};
use super::rules::{Regime, Rule, atoms, numbered};
use crate::support::text::*;

const STRING_TYPES: [Term; 3] = ["xsd:string", "rdf:langString", "rdf:dirLangString"];

pub fn fixpoint(triples: &mut Triples, rules: &[Rule]) {
    loop {
        let (index, before) = (Index::new(triples), triples.len());
        for rule in rules {
            index.any(&rule.body, &mut Binding::new(), &mut |binding| {
                triples.extend(rule.head.iter().map(|atom| instance(atom, binding)));
                false
            });
        }
        if triples.len() == before {
            return;
        }
    }
}

fn string_type(term: Term) -> Option<Term> {
    let (_, suffix) = term
        .strip_prefix('"')
        .filter(|_| is_literal(term))?
        .rsplit_once('"')?;
    let position = if suffix.is_empty() {
        0
    } else {
        1 + usize::from(suffix.contains("--"))
    };
    (!suffix.starts_with("^^")).then_some(STRING_TYPES[position])
}

pub fn is_witness(term: &str) -> bool {
    term.starts_with("_:w")
}

pub struct Closure {
    regime: Regime,
    data: Triples,
    counts: Vec<Term>,
    tautologies: Triples,
    pub triples: Triples,
}

impl Closure {
    pub fn new(data: &Triples, query: &Triples, regime: &str, own_rules: &[Rule]) -> Self {
        let regime = Regime::named(regime);
        let terms_of = |triples: &Triples| {
            triples
                .iter()
                .flatten()
                .copied()
                .flat_map(with_insides)
                .collect::<Vec<_>>()
        };
        let is_ground = |&term: &Term| !with_insides(term).into_iter().any(is_blank);
        let terms: Vec<_> = terms_of(data)
            .into_iter()
            .chain(terms_of(query).into_iter().filter(is_ground))
            .collect();
        let (mut places, counts) = (
            numbered(terms.clone(), "rdf:_"),
            numbered(terms.clone(), "rdf:card_"),
        );
        if places.is_empty() || regime.has("container") {
            let last = places
                .last()
                .map_or(1, |last| last["rdf:_".len()..].parse().unwrap());
            places = (1..=last)
                .map(|n: u32| term(&format!("rdf:_{n}")))
                .collect();
        }
        let mut rules = regime.rules(&places, &counts);

        let (mut tautologies, mut triples) = (Triples::new(), data.clone());
        if regime.has("rdf") {
            tautologies.extend(STRING_TYPES.map(|datatype| {
                [
                    term(&format!("_:some{}", &datatype[4..])),
                    "rdf:type",
                    datatype,
                ]
            }));
            triples.extend(
                terms
                    .iter()
                    .filter_map(|&term| Some([term, "rdf:type", string_type(term)?])),
            );
            triples.extend(
                terms_of(data)
                    .into_iter()
                    .filter_map(parts)
                    .map(|[_, p, _]| [p, "rdf:type", "rdf:Property"]),
            );
        }
        if regime.has("rdfs") {
            tautologies
                .extend(STRING_TYPES.map(|datatype| [datatype, "rdf:type", "rdfs:Datatype"]));
            tautologies.insert(["_:some", "rdf:type", "rdfs:Proposition"]);
            triples.extend(
                terms
                    .iter()
                    .map(|&term| [term, "rdf:type", "rdfs:Resource"]),
            );
            let triple_terms = terms.iter().filter(|term| parts(term).is_some());
            triples.extend(triple_terms.map(|&term| [term, "rdf:type", "rdfs:Proposition"]));
        }
        fixpoint(&mut tautologies, &rules);
        triples.extend(&tautologies);
        rules.extend_from_slice(own_rules);
        loop {
            fixpoint(&mut triples, &rules);
            let missing = missing_values(&triples, &regime, &places);
            if missing.is_empty() {
                return Self {
                    regime,
                    data: data.clone(),
                    counts,
                    tautologies,
                    triples,
                };
            }
            let witness = |(s, p): (Term, Term)| {
                [
                    s,
                    p,
                    term(&format!(
                        "_:w{}",
                        [s, p].concat().replace(|c: char| !c.is_alphanumeric(), "_")
                    )),
                ]
            };
            triples.extend(missing.into_iter().map(witness));
        }
    }

    /// What `--axioms --generalized` writes.
    pub fn everything(&self) -> Triples {
        self.triples
            .iter()
            .filter(|triple| !triple.iter().any(|term| term.starts_with("_:some")))
            .copied()
            .collect()
    }

    /// What `closure` writes by default.
    pub fn usual(&self) -> Triples {
        let is_tautology = |triple @ &[s, p, o]: &Triple| {
            (self.regime.has("rdf") && self.tautologies.contains(triple))
                || (self.regime.has("rdfs") && [p, o] == ["rdf:type", "rdfs:Resource"])
                || (self.regime.has("equality") && p == "owl:sameAs" && s == o)
        };
        let is_written = |triple: &Triple| {
            self.data.contains(triple) || (is_legal(triple) && !is_tautology(triple))
        };
        self.everything().into_iter().filter(is_written).collect()
    }

    pub fn has_clash(&self) -> bool {
        let pairs = |terms: &[Term]| {
            let all = terms
                .iter()
                .flat_map(|&a| terms.iter().map(move |&b| (a, b)));
            all.filter(|(a, b)| a != b).collect::<Vec<_>>()
        };
        let both = |(a, b)| format!("?x a {a} . ?x a {b}");
        let mut bodies = Vec::new();
        if self.regime.has("rdf") {
            bodies.extend(pairs(&STRING_TYPES).into_iter().map(both));
            bodies.extend(
                STRING_TYPES
                    .iter()
                    .flat_map(|a| STRING_TYPES.map(|b| format!("{a} a {b}"))),
            );
        }
        if self.regime.has("equality") {
            let values: Vec<_> = self
                .data
                .iter()
                .map(|triple| triple[2])
                .filter(|o| string_type(o).is_some())
                .collect();
            bodies.extend(
                pairs(&values)
                    .into_iter()
                    .map(|(a, b)| format!("{a} = {b}")),
            );
        }
        if self.regime.has("container") {
            bodies.extend(
                pairs(&["rdf:Bag", "rdf:Seq", "rdf:Alt", "rdf:List"])
                    .into_iter()
                    .map(both),
            );
            bodies.extend(["rdf:nil rdf:first ?x".into(), "rdf:nil rdf:rest ?x".into()]);
        }
        if self.regime.has("bag") {
            bodies.extend(
                pairs(&self.counts)
                    .into_iter()
                    .map(|(a, b)| format!("?x {a} ?y . ?x {b} ?y")),
            );
        }
        let index = Index::new(&self.triples);
        bodies.iter().any(|body| index.has(&atoms(body)))
    }
}

/// The subjects and predicates that need a witness.
fn missing_values(triples: &Triples, regime: &Regime, places: &[Term]) -> Vec<(Term, Term)> {
    let has = |s, p| {
        triples
            .range([s, p, ""]..)
            .next()
            .is_some_and(|triple| triple[..2] == [s, p])
    };
    let mut needed = Vec::new();
    for &[s, p, o] in triples.iter().filter(|[s, ..]| !is_witness(s)) {
        let is_list = [p, o] == ["rdf:type", "rdf:List"]
            && !triples.contains(&[s, "owl:sameAs", "rdf:nil"])
            && (is_iri(s) || has(s, "rdf:first") || has(s, "rdf:rest"));
        let wanted = match places.iter().position(|&place| place == p) {
            Some(position) if regime.has("container") => &places[..position],
            _ if is_list && regime.has("container") => &["rdf:first", "rdf:rest"],
            _ if [p, o] == ["rdf:type", "rdf:Statement"] && regime.has("statement") => {
                &["rdf:subject", "rdf:predicate", "rdf:object"]
            }
            _ => &[],
        };
        needed.extend(wanted.iter().filter(|p| !has(s, p)).map(|&p| (s, p)));
    }
    needed
}
