//! Rules, and the notation in which the tests write them.
//!
//! A rule is `names | body => head`. Its names are those that a proof may give it, or `-` if it has
//! none. A head may be `false`. A body may end with a pattern for the list `?list`: `SOME ?a ?b`,
//! `EACH ?a atoms` or `PATH`. A word without a prefix is an OWL term, but for the short forms in
//! [`word`].

use super::lists::ListPattern;
use super::matching::{Binding, Index, instance, variables};
use crate::support::text::{Term, Triple, Triples, term, turtle};

#[derive(Clone)]
pub struct Rule {
    pub names: Vec<Term>,
    pub body: Vec<Triple>,
    pub list: Option<ListPattern>,
    /// It is empty in a rule that concludes `false`.
    pub head: Vec<Triple>,
}

impl Rule {
    pub fn parse(text: &str) -> Self {
        let (names, text) = text.split_once('|').unwrap_or(("-", text));
        let (mut body, head) = text.split_once("=>").unwrap();
        let mut list = None;
        if let Some((before, members)) = body.split_once("SOME") {
            list = Some(ListPattern::Some(
                members.split_whitespace().map(term).collect(),
            ));
            body = before;
        } else if let Some((before, after)) = body.split_once("EACH") {
            let (member, pattern) = after.trim().split_once(' ').unwrap();
            list = Some(ListPattern::Each {
                member: term(member),
                atoms: atoms(pattern),
            });
            body = before;
        } else if let Some((before, _)) = body.split_once("PATH") {
            list = Some(ListPattern::Path);
            body = before;
        }
        Self {
            names: names.split_whitespace().map(term).collect(),
            body: atoms(body),
            list,
            head: if head.trim() == "false" {
                Vec::new()
            } else {
                atoms(head)
            },
        }
    }

    /// Rules with a semicolon after each.
    pub fn parse_table(table: &str) -> Vec<Self> {
        table
            .trim()
            .split_terminator(';')
            .map(Self::parse)
            .collect()
    }

    pub fn is_clash(&self) -> bool {
        self.head.is_empty()
    }

    /// Whether the body binds each variable of the head.
    pub fn is_safe(&self) -> bool {
        variables(&self.head).is_subset(&variables(&self.body))
    }

    /// The matches of the body, as far as the head can tell them apart.
    pub fn matches(&self, graph: &Index) -> Vec<Binding> {
        let mut wanted = variables(&self.head);
        let Some(list) = &self.list else {
            return Vec::from_iter(graph.solve(&self.body, &Binding::new(), &wanted));
        };
        wanted.extend(list.variables());
        let starts = graph.solve(&self.body, &Binding::new(), &wanted);
        starts
            .iter()
            .flat_map(|start| list.solve(graph, start))
            .collect()
    }

    /// All that one application of the rule gives.
    pub fn conclusions(&self, graph: &Index) -> Triples {
        let mut triples = Triples::new();
        for binding in self.matches(graph) {
            triples.extend(self.head.iter().map(|atom| instance(atom, &binding)));
        }
        triples
    }

    /// A rule without a list pattern, as one line of N3.
    pub fn n3(&self) -> String {
        let formula = |atoms| format!("{{ {}}}", turtle(atoms).replace('\n', " "));
        let head = if self.is_clash() {
            "false".into()
        } else {
            formula(&self.head)
        };
        format!("{} => {head} .\n", formula(&self.body))
    }
}

/// A literal is spelled as [`value`](super::values::value) spells it.
fn word(text: &str) -> Term {
    match text {
        "a" => "rdf:type",
        "not-a" => "not:rdf:type",
        "sc" => "rdfs:subClassOf",
        "sp" => "rdfs:subPropertyOf",
        "dom" => "rdfs:domain",
        "range" => "rdfs:range",
        "=" => "owl:sameAs",
        "on" => "owl:onProperty",
        "true" => "\"true\"^^xsd:boolean",
        _ if text.parse::<u32>().is_ok() => term(&format!("\"{text}\"^^xsd:decimal")),
        _ if text.contains([':', '?', '"']) => term(text),
        _ => term(&format!("owl:{text}")),
    }
}

/// Triples with full stops between them.
pub fn atoms(text: &str) -> Vec<Triple> {
    let words = text.split_whitespace().filter(|&text| text != ".");
    let terms: Vec<_> = words.map(word).collect();
    terms
        .chunks(3)
        .map(|atom| atom.try_into().unwrap())
        .collect()
}
