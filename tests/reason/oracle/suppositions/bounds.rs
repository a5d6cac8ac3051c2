//! How many values a term has, by the restrictions that it is in or is marked not to be in.

use crate::oracle::matching::{Binding, Index, variables};
use crate::oracle::rules::atoms;
use crate::support::text::Term;

/// `count` values of `property` in the class `filler`.
#[derive(Clone, Copy, PartialEq)]
pub struct Values {
    pub count: u64,
    pub property: Term,
    /// It is `owl:Thing` if the restriction is unqualified.
    pub filler: Term,
}

impl Values {
    pub fn is_unqualified(&self) -> bool {
        ["owl:Thing", "rdfs:Literal"].contains(&self.filler)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Min,
    Max,
    Exactly,
}

/// A restriction that counts. `some` is `min 1`.
#[derive(Clone, Copy, PartialEq)]
pub struct Restriction {
    pub node: Term,
    pub kind: Kind,
    pub values: Values,
}

const FORMS: [(Kind, &str); 10] = [
    (Kind::Min, "?r someValuesFrom ?d"),
    (Kind::Min, "?r minCardinality ?n"),
    (Kind::Min, "?r minQualifiedCardinality ?n . ?r onClass ?d"),
    (
        Kind::Min,
        "?r minQualifiedCardinality ?n . ?r onDataRange ?d",
    ),
    (Kind::Max, "?r maxCardinality ?n"),
    (Kind::Max, "?r maxQualifiedCardinality ?n . ?r onClass ?d"),
    (
        Kind::Max,
        "?r maxQualifiedCardinality ?n . ?r onDataRange ?d",
    ),
    (Kind::Exactly, "?r cardinality ?n"),
    (Kind::Exactly, "?r qualifiedCardinality ?n . ?r onClass ?d"),
    (
        Kind::Exactly,
        "?r qualifiedCardinality ?n . ?r onDataRange ?d",
    ),
];

/// Each match of `pattern`, which is in the notation of rules.
pub fn solutions(facts: &Index, pattern: &str) -> Vec<Binding> {
    let atoms = atoms(pattern);
    Vec::from_iter(facts.solve(&atoms, &Binding::new(), &variables(&atoms)))
}

pub fn restrictions(facts: &Index) -> Vec<Restriction> {
    let mut found = Vec::new();
    for (kind, form) in FORMS {
        for binding in solutions(facts, &format!("{form} . ?r on ?p")) {
            if let Some(count) = binding.get("?n").map_or(Some(1), |n| natural_number(n)) {
                let values = Values {
                    count,
                    property: binding["?p"],
                    filler: binding.get("?d").unwrap_or(&"owl:Thing"),
                };
                let node = binding["?r"];
                found.push(Restriction { node, kind, values });
            }
        }
    }
    found
}

fn natural_number(literal: &str) -> Option<u64> {
    let digits = literal.strip_prefix('"')?.strip_suffix("\"^^xsd:decimal")?;
    digits.parse().ok()
}

/// That `subject` is in a restriction, or is marked not to be.
#[derive(Clone, Copy, PartialEq)]
pub struct Membership {
    pub subject: Term,
    pub is_negated: bool,
    pub restriction: Restriction,
}

pub fn memberships(facts: &Index) -> Vec<Membership> {
    let mut found = Vec::new();
    for restriction in restrictions(facts) {
        for (is_negated, pattern) in [(false, "?x a ?r"), (true, "?x not-a ?r")] {
            for binding in solutions(facts, pattern) {
                if binding["?r"] == restriction.node {
                    found.push(Membership {
                        subject: binding["?x"],
                        is_negated,
                        restriction,
                    });
                }
            }
        }
    }
    found
}

impl Membership {
    pub fn at_least(&self) -> Option<Values> {
        let Restriction { kind, values, .. } = self.restriction;
        let count = match (self.is_negated, kind) {
            (false, Kind::Min | Kind::Exactly) => values.count,
            (true, Kind::Max) => values.count.checked_add(1)?,
            _ => return None,
        };
        Some(Values { count, ..values })
    }

    pub fn at_most(&self) -> Option<Values> {
        let Restriction { kind, values, .. } = self.restriction;
        let count = match (self.is_negated, kind) {
            (false, Kind::Max | Kind::Exactly) => values.count,
            (true, Kind::Min) => values.count.checked_sub(1)?,
            _ => return None,
        };
        Some(Values { count, ..values })
    }
}
