//! SPARQL's algebra as section 18 of the standard defines it: bottom up, with nested loops.
//!
//! Terms are texts, and two are equal when their texts are. A variable starts with `?`.

use crate::support::text::{Term, Triple, Triples};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

pub type Row = BTreeMap<Term, Term>;

#[derive(Clone, Debug)]
pub enum Pattern {
    Empty,
    Triple(Triple),
    Path(Term, Path, Term),
    Join(Box<[Pattern; 2]>),
    Optional(Box<[Pattern; 2]>, Test),
    Union(Box<[Pattern; 2]>),
    Minus(Box<[Pattern; 2]>),
    Filter(Box<Pattern>, Test),
    /// Binds the last term, a variable, to the first that has a value.
    Coalesce(Box<Pattern>, [Term; 3]),
    /// Two variables, and rows in which `UNDEF` is no value.
    Values([Term; 2], Vec<[Term; 2]>),
    Distinct(Box<Pattern>, Vec<Term>),
    /// Groups by the first variable, and binds the second to the size of the group.
    Count(Box<Pattern>, [Term; 2]),
    Graph(Term, Box<Pattern>),
}

#[derive(Clone, Debug)]
pub enum Path {
    Step(Term),
    Except(Term),
    Inverse(Box<Path>),
    Sequence(Box<[Path; 2]>),
    Alternative(Box<[Path; 2]>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Path>, char),
}

#[derive(Clone, Debug)]
pub enum Test {
    True,
    Bound(Term),
    Same(Term, Term),
    Not(Box<Test>),
    And(Box<[Test; 2]>),
    Or(Box<[Test; 2]>),
    Exists(Box<Pattern>),
}

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub graph: &'a Triples,
    pub named: &'a BTreeMap<Term, Triples>,
    /// What an EXISTS has put in place of some variables.
    pub substituted: &'a Row,
}

impl Context<'_> {
    fn substitute(self, term: Term) -> Term {
        self.substituted.get(term).copied().unwrap_or(term)
    }

    fn value(self, term: Term, row: &Row) -> Option<Term> {
        let term = self.substitute(term);
        if is_variable(term) {
            row.get(term).copied()
        } else {
            Some(term)
        }
    }

    /// The row under which each first term is the second.
    fn unify(self, pairs: impl IntoIterator<Item = (Term, Term)>) -> Option<Row> {
        let mut row = Row::new();
        for (place, term) in pairs {
            match self.value(place, &row) {
                Some(known) if known != term => return None,
                Some(_) => {}
                None => _ = row.insert(place, term),
            }
        }
        Some(row)
    }
}

fn is_variable(term: &str) -> bool {
    term.starts_with('?')
}

fn merged(a: &Row, b: &Row) -> Option<Row> {
    let agree = a
        .iter()
        .all(|(name, term)| b.get(name).is_none_or(|other| other == term));
    agree.then(|| a.clone().into_iter().chain(b.clone()).collect())
}

fn joined(left: &[Row], right: &[Row]) -> Vec<Row> {
    left.iter()
        .flat_map(|a| right.iter().filter_map(|b| merged(a, b)))
        .collect()
}

impl Pattern {
    pub fn solutions(&self, at: Context<'_>) -> Vec<Row> {
        let both = |pair: &[Self; 2]| pair.each_ref().map(|side| side.solutions(at));
        match self {
            Self::Empty => vec![Row::new()],
            Self::Triple(places) => {
                let matched = |triple: &Triple| at.unify((*places).into_iter().zip(*triple));
                at.graph.iter().filter_map(matched).collect()
            }
            Self::Path(subject, path, object) => {
                let mut nodes = BTreeSet::from_iter(at.graph.iter().flat_map(|t| [t[0], t[2]]));
                nodes.extend(
                    [subject, object]
                        .iter()
                        .filter_map(|end| at.value(end, &Row::new())),
                );
                let pairs = path.pairs(at.graph, &nodes).into_iter();
                pairs
                    .filter_map(|(s, o)| at.unify([(*subject, s), (*object, o)]))
                    .collect()
            }
            Self::Join(pair) => {
                let [left, right] = both(pair);
                joined(&left, &right)
            }
            Self::Optional(pair, test) => {
                let [left, right] = both(pair);
                let extend = |row: Row| {
                    let mut found = joined(std::slice::from_ref(&row), &right);
                    found.retain(|row| test.truth(row, at) == Some(true));
                    if found.is_empty() { vec![row] } else { found }
                };
                left.into_iter().flat_map(extend).collect()
            }
            Self::Union(pair) => both(pair).concat(),
            Self::Minus(pair) => {
                let [mut left, right] = both(pair);
                let overlap = |a: &Row, b: &Row| a.keys().any(|name| b.contains_key(name));
                left.retain(|a| {
                    !right
                        .iter()
                        .any(|b| overlap(a, b) && merged(a, b).is_some())
                });
                left
            }
            Self::Filter(inner, test) => {
                let mut rows = inner.solutions(at);
                rows.retain(|row| test.truth(row, at) == Some(true));
                rows
            }
            Self::Coalesce(inner, [first, second, target]) => {
                let extend = |row: Row| match at.value(first, &row).or(at.value(second, &row)) {
                    Some(value) => merged(&row, &at.unify([(*target, value)])?),
                    None => Some(row),
                };
                inner.solutions(at).into_iter().filter_map(extend).collect()
            }
            Self::Values(names, rows) => {
                let cells =
                    |row: &[Term; 2]| (*names).into_iter().zip(*row).filter(|c| c.1 != "UNDEF");
                rows.iter().filter_map(|row| at.unify(cells(row))).collect()
            }
            Self::Distinct(inner, columns) => {
                let mut rows = inner.subquery(columns, at);
                rows.sort();
                rows.dedup();
                rows
            }
            Self::Count(inner, [key, target]) => {
                let mut counts = BTreeMap::<Row, usize>::new();
                for row in inner.subquery(&[key], at) {
                    *counts.entry(row).or_default() += 1;
                }
                let with_count = |(row, count)| {
                    let count = crate::support::text::term(&format!("\"{count}\"^^xsd:integer"));
                    merged(&row, &at.unify([(*target, count)])?)
                };
                counts.into_iter().filter_map(with_count).collect()
            }
            Self::Graph(place, inner) => {
                let in_graph = |(&name, graph)| {
                    let rows = inner.solutions(Context { graph, ..at });
                    joined(&rows, at.unify([(*place, name)]).as_slice())
                };
                at.named.iter().flat_map(in_graph).collect()
            }
        }
    }

    /// Its other variables are its own, so an EXISTS puts nothing in their place.
    fn subquery(&self, columns: &[Term], at: Context<'_>) -> Vec<Row> {
        let projected = |mut row: Row| {
            row.retain(|name, _| columns.contains(name));
            row
        };
        let substituted = &projected(at.substituted.clone());
        let rows = self.solutions(Context { substituted, ..at });
        rows.into_iter().map(projected).collect()
    }
}

impl Path {
    fn pairs(&self, graph: &Triples, nodes: &BTreeSet<Term>) -> Vec<(Term, Term)> {
        let followed = |first: &[(Term, Term)], second: &[(Term, Term)]| -> Vec<_> {
            let both = first
                .iter()
                .flat_map(|a| second.iter().map(move |b| (a, b)));
            both.filter(|(a, b)| a.1 == b.0)
                .map(|(a, b)| (a.0, b.1))
                .collect()
        };
        let ends = |triple: &Triple| (triple[0], triple[2]);
        match self {
            Self::Step(p) => graph.iter().filter(|t| t[1] == *p).map(ends).collect(),
            Self::Except(p) => {
                let pairs = BTreeSet::from_iter(graph.iter().filter(|t| t[1] != *p).map(ends));
                pairs.into_iter().collect()
            }
            Self::Inverse(inner) => inner
                .pairs(graph, nodes)
                .iter()
                .map(|p| (p.1, p.0))
                .collect(),
            Self::Sequence(pair) => {
                followed(&pair[0].pairs(graph, nodes), &pair[1].pairs(graph, nodes))
            }
            Self::Alternative(pair) => pair
                .iter()
                .flat_map(|side| side.pairs(graph, nodes))
                .collect(),
            Self::Repeat(inner, sign) => {
                let steps = inner.pairs(graph, nodes);
                let mut pairs = BTreeSet::from_iter(steps.clone());
                for _ in 0..if *sign == '?' { 0 } else { nodes.len() } {
                    pairs.extend(followed(&Vec::from_iter(pairs.clone()), &steps));
                }
                if *sign != '+' {
                    pairs.extend(nodes.iter().map(|&node| (node, node)));
                }
                pairs.into_iter().collect()
            }
        }
    }
}

impl Test {
    /// `None` is an error.
    fn truth(&self, row: &Row, at: Context<'_>) -> Option<bool> {
        let decided_by = |decisive, pair: &[Self; 2]| {
            let [a, b] = pair.each_ref().map(|side| side.truth(row, at));
            if [a, b].contains(&Some(decisive)) {
                Some(decisive)
            } else {
                a.and(b)
            }
        };
        match self {
            Self::True => Some(true),
            Self::Bound(name) => Some(at.value(name, row).is_some()),
            Self::Same(a, b) => Some(at.value(a, row)? == at.value(b, row)?),
            Self::Not(inner) => Some(!inner.truth(row, at)?),
            Self::And(pair) => decided_by(false, pair),
            Self::Or(pair) => decided_by(true, pair),
            Self::Exists(pattern) => {
                let substituted = &merged(row, at.substituted).unwrap();
                Some(!pattern.solutions(Context { substituted, ..at }).is_empty())
            }
        }
    }
}

/// A group, with its braces.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inside = match self {
            Self::Empty => String::new(),
            Self::Triple(places) => places.join(" "),
            // The alternative keeps the parser from splitting a sequence into a join.
            Self::Path(subject, path, object) => format!("{subject} ({path}|:none) {object}"),
            Self::Join(pair) => format!("{} {}", pair[0], pair[1]),
            Self::Optional(pair, test) => {
                format!("{} OPTIONAL {{ {} FILTER({test}) }}", pair[0], pair[1])
            }
            Self::Union(pair) => format!("{} UNION {}", pair[0], pair[1]),
            Self::Minus(pair) => format!("{} MINUS {}", pair[0], pair[1]),
            Self::Filter(inner, test) => format!("{inner} FILTER({test})"),
            Self::Coalesce(inner, [a, b, target]) => {
                format!("{inner} BIND(COALESCE({a}, {b}) AS {target})")
            }
            Self::Values(names, rows) => {
                let rows: Vec<_> = rows
                    .iter()
                    .map(|row| format!("({})", row.join(" ")))
                    .collect();
                format!("VALUES ({}) {{ {} }}", names.join(" "), rows.join(" "))
            }
            Self::Distinct(inner, columns) => {
                format!("SELECT DISTINCT {} {inner}", columns.join(" "))
            }
            Self::Count(inner, [key, target]) => {
                format!("SELECT {key} (COUNT(*) AS {target}) {inner} GROUP BY {key}")
            }
            Self::Graph(name, inner) => format!("GRAPH {name} {inner}"),
        };
        write!(f, "{{ {inside} }}")
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Step(predicate) => write!(f, "{predicate}"),
            Self::Except(predicate) => write!(f, "!{predicate}"),
            Self::Inverse(inner) => write!(f, "^({inner})"),
            Self::Sequence(pair) => write!(f, "({})/({})", pair[0], pair[1]),
            Self::Alternative(pair) => write!(f, "({})|({})", pair[0], pair[1]),
            Self::Repeat(inner, sign) => write!(f, "({inner}){sign}"),
        }
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::True => write!(f, "true"),
            Self::Bound(name) => write!(f, "BOUND({name})"),
            Self::Same(a, b) => write!(f, "sameTerm({a}, {b})"),
            Self::Not(inner) => write!(f, "!({inner})"),
            Self::And(pair) => write!(f, "({}) && ({})", pair[0], pair[1]),
            Self::Or(pair) => write!(f, "({}) || ({})", pair[0], pair[1]),
            Self::Exists(pattern) => write!(f, "EXISTS {pattern}"),
        }
    }
}
