//! What the data and the query say about their own terms.

use crate::oracle::values::is_datatype;
use crate::support::text::{Term, Triple, Triples, is_blank, is_iri, terms_of};
use std::collections::BTreeSet;

pub struct Given {
    data_terms: BTreeSet<Term>,
    /// The properties and the classes whose members or values are declared to be literals.
    of_literals: BTreeSet<Term>,
    query: Triples,
}

impl Given {
    pub fn new(data: &Triples, query: &Triples) -> Self {
        let declares_literals = |[_, p, o]: &&Triple| {
            *p == "rdf:type" && ["owl:DatatypeProperty", "rdfs:Datatype"].contains(o)
        };
        let in_query = query.iter().filter(|triple| is_iri(triple[0]));
        let declarations = data.iter().chain(in_query).filter(declares_literals);
        Self {
            data_terms: terms_of(data).into_iter().collect(),
            of_literals: declarations.map(|declaration| declaration[0]).collect(),
            query: query.clone(),
        }
    }

    /// Whether `term` is a blank node that a proof has brought in.
    pub fn is_new(&self, term: &str) -> bool {
        is_blank(term) && !self.data_terms.contains(term)
    }

    /// Whether `term` is a data property or a data range.
    pub fn is_of_literals(&self, term: Term) -> bool {
        self.of_literals.contains(term) || is_datatype(term) || term == "rdfs:Literal"
    }

    /// Whether the query has the IRI `term` in a place for an individual.
    pub fn is_individual(&self, term: Term) -> bool {
        let has_individual = |&[s, p, o]: &Triple| match p {
            "rdf:type" => {
                let is_class = ["owl:Thing", "owl:Nothing", "owl:NamedIndividual"].contains(&o);
                s == term && (is_class || !is_built_in(o))
            }
            "owl:hasValue" | "owl:sourceIndividual" | "owl:targetIndividual" => o == term,
            "rdf:first" => o == term && self.is_list_of_individuals(s),
            _ => {
                let is_relation = ["owl:sameAs", "owl:differentFrom"].contains(&p);
                (is_relation || !is_built_in(p)) && [s, o].contains(&term)
            }
        };
        is_iri(term) && self.query.iter().any(has_individual)
    }

    fn is_list_of_individuals(&self, cell: Term) -> bool {
        let mut cells = BTreeSet::from([cell]);
        while let Some(&[before, ..]) = self
            .query
            .iter()
            .find(|[s, p, o]| *p == "rdf:rest" && cells.contains(o) && !cells.contains(s))
        {
            cells.insert(before);
        }
        self.query.iter().any(|&[s, p, o]| {
            let is_all_different = self.query.contains(&[s, "rdf:type", "owl:AllDifferent"]);
            cells.contains(o) && (p == "owl:oneOf" || is_all_different)
        })
    }
}

fn is_built_in(term: Term) -> bool {
    let mut prefixes = ["rdf:", "rdfs:", "owl:"].into_iter();
    prefixes.any(|prefix| term.starts_with(prefix))
}
