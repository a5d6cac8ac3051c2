//! Clashes in the words of someone who owns the data.

use super::proof::{Basis, Proof};
use super::{counted, origin_json, origin_text, triples_json};
use crate::logic::closure::{Clash, ClashKind};
use crate::model::error::Printable;
use crate::model::graph::Graph;
use crate::model::terms::literal::Literal;
use crate::model::terms::{Names, Triple, vocab};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fmt::Write;

const SHOWN_OF_A_GROUP: usize = 5;
const SHOWN_OF_A_CLASH: usize = 12;

/// One line for a command to which a clash is no verdict.
pub fn warning(clashes: &[Clash], graph: &Graph) -> Option<String> {
    let (first, count) = (
        sentence(clashes.first()?, &graph.names()),
        counted(clashes.len(), "clash"),
    );
    Some(format!(
        "the data is inconsistent: {first} ({count} in all; `reason check` shows where)"
    ))
}

fn datatype_of(clash: &Clash, names: &Names<'_>) -> String {
    match clash.kind {
        ClashKind::IllTyped => Literal::parse(names.terms.text(clash.terms[0]))
            .map_or(String::new(), |literal| names.iri(literal.datatype)),
        ClashKind::OutsideDatatype => names.term(clash.terms[1]),
        _ => String::new(),
    }
}

fn sentence(clash: &Clash, names: &Names<'_>) -> String {
    let term = |position: usize| {
        clash
            .terms
            .get(position)
            .map_or(String::new(), |&term| names.term(term))
    };
    let [a, b, c, d] = [0, 1, 2, 3].map(term);
    match &clash.kind {
        ClashKind::IllTyped => format!("{a} is not a valid {}", datatype_of(clash, names)),
        ClashKind::OutsideDatatype => format!("{a} has to be of type {b}, and is not"),
        ClashKind::DisjointDatatypes => {
            format!("{a} is of both {b} and {c}, which have no value in common")
        }
        ClashKind::DatatypeInclusion => {
            format!("every {a} would have to be of type {b}, and some are not")
        }
        ClashKind::DatatypeAsValue => format!("{a} is a datatype, so it cannot be a value of {b}"),
        ClashKind::DifferentValues => {
            format!("{a} and {b} are different values, but have to be the same")
        }
        ClashKind::TwoCounts => format!("the bag {a} has two counts for {b}: {c} and {d}"),
        ClashKind::BuiltIn(_) if clash.facts.len() == 1 => {
            format!(
                "rdf:nil is the empty list, but has {} {b}",
                names.term(clash.facts[0].p)
            )
        }
        ClashKind::BuiltIn(_) => format!("{a} is both an {b} and an {c}"),
        ClashKind::Rule(name) => {
            let facts: Vec<_> = clash.facts.iter().map(|&fact| names.triple(fact)).collect();
            format!(
                "the rule at {} forbids {{ {} }}",
                Printable(name),
                facts.join(" . ")
            )
        }
    }
}

/// The places in `proof` where two terms became equal.
fn equations(proof: &Proof, names: &Names<'_>) -> Vec<String> {
    let sentences = proof.steps.iter().filter_map(|step| {
        let premise = |position: usize| {
            step.premises
                .get(position)
                .map(|&premise| proof.steps[premise].triple)
        };
        let (a, b) = (names.term(step.triple.s), names.term(step.triple.o));
        let (owner, property) = premise(1).map(|used| (names.term(used.s), used.p))?;
        Some(match (step.rule.as_deref()?, property) {
            ("functional", vocab::FIRST) => {
                format!("the list {owner} has two first members: {a} and {b}")
            }
            ("functional", vocab::REST) => format!("the list {owner} has two rests: {a} and {b}"),
            ("functional", _) => {
                format!(
                    "{owner} has two values of {}, which allows one: {a} and {b}",
                    names.term(property)
                )
            }
            ("seq-place", _) => {
                format!(
                    "the sequence {owner} has two members at {}: {a} and {b}",
                    names.term(property)
                )
            }
            ("same-statement", _) => {
                format!("{a} and {b} are one statement, since their three parts are the same")
            }
            _ => return None,
        })
    });
    sentences.take(3).collect()
}

pub struct ClashReport<'a> {
    pub clashes: &'a [Clash],
    /// Traced as far as the facts of the clashes, unless they are all stated.
    pub basis: &'a Basis,
    pub graph: &'a Graph,
}

impl ClashReport<'_> {
    fn causes(&self, proof: &Proof) -> Vec<Triple> {
        let mut causes: Vec<_> = proof.inputs().collect();
        causes.sort_by_key(|&triple| (self.graph.origin(triple), triple));
        causes
    }

    pub fn text(&self, with_proofs: bool) -> String {
        let (names, mut groups, mut out) = (
            self.graph.names(),
            BTreeMap::<_, Vec<_>>::new(),
            String::new(),
        );
        for clash in self.clashes {
            groups
                .entry((&clash.kind, datatype_of(clash, &names)))
                .or_default()
                .push(clash);
        }
        for ((kind, datatype), clashes) in groups {
            let title = [kind.name(), &datatype].join(" ");
            let _ = writeln!(
                out,
                "\n{}: {}",
                title.trim_end(),
                counted(clashes.len(), "clash")
            );
            clashes
                .iter()
                .take(SHOWN_OF_A_GROUP)
                .for_each(|clash| self.describe(clash, &names, with_proofs, &mut out));
            if clashes.len() > SHOWN_OF_A_GROUP {
                let _ = writeln!(
                    out,
                    "  … and {} (--json lists all)",
                    counted(clashes.len() - SHOWN_OF_A_GROUP, "more clash")
                );
            }
        }
        out
    }

    fn describe(&self, clash: &Clash, names: &Names<'_>, with_proof: bool, out: &mut String) {
        let proof = Proof::new(self.basis, &clash.facts);
        let _ = writeln!(out, "  {}", sentence(clash, names));
        equations(&proof, names)
            .iter()
            .for_each(|equation| _ = writeln!(out, "  because {equation}"));
        if with_proof {
            return out.push_str(&proof.tree(self.graph, "    "));
        }
        let causes = self.causes(&proof);
        for &cause in causes.iter().take(SHOWN_OF_A_CLASH) {
            let origin =
                origin_text(cause, self.graph).map_or(String::new(), |origin| origin + "  ");
            let _ = writeln!(out, "    {origin}{}", names.triple(cause));
        }
        if causes.len() > SHOWN_OF_A_CLASH {
            let _ = writeln!(
                out,
                "    … and {}",
                counted(causes.len() - SHOWN_OF_A_CLASH, "more triple")
            );
        }
    }

    pub fn json(&self) -> Value {
        let clash = |clash: &Clash| {
            let (causes, terms) = (
                self.causes(&Proof::new(self.basis, &clash.facts)),
                &self.graph.terms,
            );
            let shown: Vec<_> = clash
                .terms
                .iter()
                .map(|&term| terms.ntriples(term))
                .collect();
            let mut fields = json!({"kind": clash.kind.name(), "terms": shown, "triples": triples_json(&causes, terms)});
            if !self.graph.origins.is_empty() {
                fields["origins"] = causes
                    .iter()
                    .map(|&cause| {
                        origin_json(cause, self.graph)
                            .into_iter()
                            .collect::<Value>()
                    })
                    .collect();
            }
            fields
        };
        self.clashes.iter().map(clash).collect()
    }

    /// One proof of all that clashes.
    pub fn proof(&self) -> Proof {
        Proof::new(
            self.basis,
            &self
                .clashes
                .iter()
                .flat_map(|clash| &clash.facts)
                .copied()
                .collect::<Vec<_>>(),
        )
    }
}
