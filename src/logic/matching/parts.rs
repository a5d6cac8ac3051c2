//! A query as independent problems.

use super::twins::fingerprint;
use super::view::{Direction, PART_PREDICATES};
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use foldhash::HashMap;

/// Numbers the open terms of a query: its blank nodes, and the triple terms that hold one.
#[derive(Default)]
struct OpenTerms {
    /// `None` for a triple term that is ground.
    numbers: HashMap<TermId, Option<usize>>,
    all: Vec<TermId>,
}

impl OpenTerms {
    fn number(&mut self, term: TermId, terms: &Dictionary) -> Option<usize> {
        match terms.kind(term) {
            TermKind::Iri | TermKind::Literal => return None,
            _ if self.numbers.contains_key(&term) => return self.numbers[&term],
            _ => {}
        }
        let inward = std::iter::successors(Some(term), |&outer| Some(terms.parts(outer)?.o));
        let unknown: Vec<_> = inward
            .take_while(|term| !self.numbers.contains_key(term))
            .collect();
        for term in unknown.into_iter().rev() {
            let is_open = match terms.parts(term) {
                Some(parts) => {
                    self.number(parts.s, terms).is_some() | self.number(parts.o, terms).is_some()
                }
                None => terms.kind(term).is_blank(),
            };
            if !self.numbers.contains_key(&term) {
                self.numbers.insert(term, is_open.then_some(self.all.len()));
                self.all.extend(is_open.then_some(term));
            }
        }
        self.numbers[&term]
    }

    /// `triples`, and the insides of their open triple terms as triples.
    fn flatten(&mut self, triples: &[Triple], terms: &Dictionary) -> Vec<Triple> {
        triples
            .iter()
            .for_each(|triple| _ = [triple.s, triple.o].map(|term| self.number(term, terms)));
        let insides = self
            .all
            .iter()
            .filter_map(|&term| Some((term, terms.parts(term)?)));
        let insides = insides.flat_map(|(term, parts)| {
            PART_PREDICATES
                .into_iter()
                .zip(parts.terms())
                .map(move |(p, o)| Triple::new(term, p, o))
        });
        triples.iter().copied().chain(insides).collect()
    }
}

pub struct Parts {
    pub ground: Vec<Triple>,
    /// The other triples, grouped by the blank nodes that link them.
    pub connected: Vec<Vec<Triple>>,
}

impl Parts {
    pub fn of(triples: &[Triple], terms: &Dictionary) -> Self {
        let mut open = OpenTerms::default();
        let is_plain = |triple: &Triple| {
            [triple.s, triple.o]
                .iter()
                .all(|&term| matches!(terms.kind(term), TermKind::Iri | TermKind::Literal))
        };
        let (ground, others): (Vec<_>, Vec<_>) = triples.iter().copied().partition(is_plain);
        let flat = open.flatten(&others, terms);
        let mut parent: Vec<_> = (0..open.all.len()).collect();
        let root = |parent: &mut [usize], mut node: usize| {
            while parent[node] != node {
                parent[node] = parent[parent[node]];
                node = parent[node];
            }
            node
        };
        for triple in flat {
            if let Some((a, b)) = open
                .number(triple.s, terms)
                .zip(open.number(triple.o, terms))
            {
                let a = root(&mut parent, a);
                parent[a] = root(&mut parent, b);
            }
        }
        let (mut parts, mut positions) = (
            Self {
                ground,
                connected: Vec::new(),
            },
            HashMap::default(),
        );
        for triple in others {
            let Some(node) = open
                .number(triple.s, terms)
                .or_else(|| open.number(triple.o, terms))
            else {
                parts.ground.push(triple);
                continue;
            };
            let position = *positions.entry(root(&mut parent, node)).or_insert_with(|| {
                parts.connected.push(Vec::new());
                parts.connected.len() - 1
            });
            parts.connected[position].push(triple);
        }
        parts
    }
}

/// A way from one term to others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Way {
    pub predicate: TermId,
    pub direction: Direction,
}

#[derive(Default)]
pub struct Variable {
    pub term: TermId,
    /// The constants that it must be reached from.
    pub anchors: Vec<(TermId, Way)>,
    /// The variables that must be reached from it.
    pub links: Vec<(usize, Way)>,
    pub fingerprint: u64,
}

/// One connected part as variables and constraints.
pub struct Problem {
    pub variables: Vec<Variable>,
}

impl Problem {
    pub fn new(part: &[Triple], terms: &Dictionary, name_of: impl Fn(TermId) -> TermId) -> Self {
        let mut open = OpenTerms::default();
        let flat = open.flatten(part, terms);
        let mut variables: Vec<_> = open
            .all
            .iter()
            .map(|&term| Variable {
                term,
                ..Variable::default()
            })
            .collect();
        for triple in flat {
            for direction in [Direction::ToObjects, Direction::ToSubjects] {
                let (near, far) = (
                    direction.reversed().far_end(triple),
                    direction.far_end(triple),
                );
                let Some(variable) = open
                    .number(near, terms)
                    .map(|number| &mut variables[number])
                else {
                    continue;
                };
                let way = Way {
                    predicate: name_of(triple.p),
                    direction,
                };
                variable.fingerprint = variable
                    .fingerprint
                    .wrapping_add(fingerprint(triple, direction, terms));
                match open.number(far, terms) {
                    Some(other) => variable.links.push((other, way)),
                    None => variable.anchors.push((
                        name_of(far),
                        Way {
                            direction: direction.reversed(),
                            ..way
                        },
                    )),
                }
            }
        }
        variables
            .iter_mut()
            .for_each(|variable| variable.anchors.sort_unstable());
        Self { variables }
    }
}
