//! Chooses, from its shape, how each rule runs.

use crate::logic::rules::{Atom, Rule, Slot, Variable};
use crate::model::terms::{TermId, Triple, vocab};
use foldhash::HashSet;

/// Which triples an atom reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    All,
    /// Just enough edges of a transitive relation to generate it.
    Skeleton,
}

/// One conclusion of a rule, with the atoms that are joined for it.
#[derive(Clone)]
pub struct Clause {
    /// A position in the program's list of rules.
    pub rule: usize,
    pub conclusion: usize,
    pub joined: Vec<(Atom, Source)>,
    pub head: Atom,
    pub variables: usize,
}

/// `X P Y . Y P Z => X P Z`. The clause joins the other atoms, which say for which P it holds.
pub struct Transitive {
    pub clause: Clause,
    pub ends: [Variable; 3],
}

/// Schema atoms, and one data atom that meets them only in its predicate or class.
pub struct Compiled {
    pub clause: Clause,
    pub data: Atom,
}

/// Two copies of one pattern that differ in one variable, whose two values are then equal.
/// The clause joins one copy.
pub struct Keyed {
    pub clause: Clause,
    pub key: Vec<Variable>,
    pub value: Variable,
    pub twin: Variable,
}

#[derive(Default)]
pub struct Plan {
    pub transitive: Vec<Transitive>,
    pub compiled: Vec<Compiled>,
    pub keyed: Vec<Keyed>,
    pub joins: Vec<Clause>,
    /// What the joined atoms can read from [`Source::All`].
    pub joinable: AtomFilter,
    pub type_predicate: TermId,
    pub same_as: Option<TermId>,
}

impl Plan {
    /// `rules` name representatives. A traced plan compiles nothing, so that each step is one rule.
    pub fn new(
        rules: &[Rule],
        representative: impl Fn(TermId) -> TermId,
        has_equality: bool,
        is_traced: bool,
    ) -> Self {
        let type_predicate = representative(vocab::TYPE);
        let mut plan = Self {
            type_predicate,
            same_as: has_equality.then(|| representative(vocab::SAME_AS)),
            ..Self::default()
        };
        let clauses = rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| !rule.body.is_empty())
            .flat_map(|(position, rule)| {
                let joined: Vec<_> = rule
                    .body
                    .iter()
                    .map(|atom| (atom.map_terms(&representative), Source::All))
                    .collect();
                let heads = rule
                    .conclusions()
                    .iter()
                    .map(|head| head.map_terms(&representative))
                    .enumerate();
                heads.map(move |(conclusion, head)| Clause {
                    rule: position,
                    conclusion,
                    joined: joined.clone(),
                    head,
                    variables: rule.variables.len(),
                })
            });
        let mut others = Vec::new();
        for clause in clauses {
            match clause.as_transitive() {
                Some(transitive) => plan.transitive.push(transitive),
                None => others.push(clause),
            }
        }
        let unguarded = plan
            .transitive
            .iter()
            .filter(|transitive| transitive.clause.joined.is_empty());
        let always_transitive: Vec<_> = unguarded
            .map(|transitive| transitive.clause.head.0[1])
            .collect();
        for mut clause in others {
            clause.climb_by_skeleton(&always_transitive);
            if let Some(keyed) = clause.as_keyed(plan.same_as) {
                plan.keyed.push(keyed);
            } else if let Some(compiled) = clause.as_compiled(type_predicate).filter(|_| !is_traced)
            {
                plan.compiled.push(compiled);
            } else {
                plan.joins.push(clause);
            }
        }
        // A proof takes the first derivation, so let that be the one with fewer premises.
        plan.joins.sort_by_key(|clause| clause.joined.len());
        plan.joinable = plan.interest();
        plan
    }

    fn interest(&self) -> AtomFilter {
        let clauses = (self.transitive.iter().map(|t| &t.clause))
            .chain(self.compiled.iter().map(|c| &c.clause))
            .chain(self.keyed.iter().map(|k| &k.clause))
            .chain(&self.joins);
        let joined = clauses
            .flat_map(|clause| &clause.joined)
            .filter(|(_, source)| *source == Source::All);
        AtomFilter::of(joined.map(|(atom, _)| *atom))
    }

    /// Whether a rule can combine `triple` with another, as it does with schema.
    pub fn combines(&self, triple: Triple) -> bool {
        self.joinable.admits(triple)
            || self
                .transitive
                .iter()
                .any(|transitive| transitive.clause.head.admits(triple))
    }
}

impl Clause {
    fn without(&self, dropped: &[usize]) -> Self {
        let kept = self
            .joined
            .iter()
            .enumerate()
            .filter(|(position, _)| !dropped.contains(position));
        Self {
            joined: kept.map(|(_, atom)| *atom).collect(),
            ..self.clone()
        }
    }

    fn mentions(&self, variable: Variable) -> bool {
        self.joined.iter().any(|(atom, _)| atom.mentions(variable))
    }

    fn position(&self, wanted: Atom) -> Option<usize> {
        self.joined.iter().position(|(atom, _)| *atom == wanted)
    }

    fn as_transitive(&self) -> Option<Transitive> {
        let Atom([from, relation, to]) = self.head;
        self.joined
            .iter()
            .enumerate()
            .find_map(|(first, (Atom([s, p, middle]), _))| {
                let ends = [from.variable()?, middle.variable()?, to.variable()?];
                let clause = self.without(&[first, self.position(Atom([*middle, relation, to]))?]);
                let is_chain =
                    (*s, *p) == (from, relation) && all_distinct([from, *middle, to, relation]);
                let is_guarded_well = !ends.iter().any(|&end| clause.mentions(end))
                    && relation.variable().is_none_or(|v| clause.mentions(v));
                (is_chain && is_guarded_well).then_some(Transitive { clause, ends })
            })
    }

    /// A rule that moves a triple along a transitive relation gets as far by single edges, and
    /// then finds each conclusion a few times instead of once for each step of the way.
    fn climb_by_skeleton(&mut self, transitive: &[Slot]) {
        let positions = || 0..self.joined.len();
        let climbs = |&(edge, moved): &(usize, usize)| {
            let (Atom([a, relation, b]), atom) = (self.joined[edge].0, self.joined[moved].0);
            let (Some(a), Some(b)) = (a.variable(), b.variable()) else {
                return false;
            };
            let moves = |from, to| {
                atom.mentions(from) && !atom.mentions(to) && atom.rename(from, to) == self.head
            };
            transitive.contains(&relation) && (moves(a, b) || moves(b, a)) && {
                let others = self.without(&[edge, moved]);
                !others.mentions(a) && !others.mentions(b)
            }
        };
        if let Some((edge, _)) = positions()
            .flat_map(|edge| positions().map(move |moved| (edge, moved)))
            .find(climbs)
        {
            self.joined[edge].1 = Source::Skeleton;
        }
    }

    fn as_keyed(&self, same_as: Option<TermId>) -> Option<Keyed> {
        let Atom([Slot::Variable(value), relation, Slot::Variable(twin)]) = self.head else {
            return None;
        };
        let half = |without| {
            self.joined
                .iter()
                .map(|(atom, _)| *atom)
                .filter(move |atom| !atom.mentions(without))
        };
        let renamed: HashSet<_> = half(twin).map(|atom| atom.rename(value, twin)).collect();
        let has_both = self
            .joined
            .iter()
            .any(|(atom, _)| atom.mentions(value) && atom.mentions(twin));
        (relation == Slot::Term(same_as?) && !has_both && renamed == half(value).collect()).then(
            || {
                let mut key: Vec<_> = half(twin)
                    .flat_map(Atom::variables)
                    .filter(|&variable| variable != value)
                    .collect();
                key.sort_unstable();
                key.dedup();
                Keyed {
                    clause: Self {
                        joined: half(twin).map(|atom| (atom, Source::All)).collect(),
                        ..self.clone()
                    },
                    key,
                    value,
                    twin,
                }
            },
        )
    }

    fn as_compiled(&self, type_predicate: TermId) -> Option<Compiled> {
        (0..self.joined.len()).rev().find_map(|position| {
            let (data, source) = self.joined[position];
            let (Atom([subject, predicate, object]), clause) = (data, self.without(&[position]));
            let is_free = |slot: Slot| {
                slot.variable()
                    .is_some_and(|variable| !clause.mentions(variable))
            };
            let has_key = is_free(object) || predicate == Slot::Term(type_predicate);
            let repeats =
                !all_distinct(data.0) && (predicate != object || predicate.term().is_none());
            (source == Source::All && is_free(subject) && has_key && !repeats)
                .then_some(Compiled { clause, data })
        })
    }
}

fn all_distinct<const N: usize>(slots: [Slot; N]) -> bool {
    (0..N).all(|i| !slots[..i].contains(&slots[i]))
}

/// A quick test that lets through every triple that fits one of some atoms, and few others.
#[derive(Default)]
pub struct AtomFilter {
    pub is_everything: bool,
    predicates: Vec<TermId>,
    atoms: Vec<Atom>,
}

impl AtomFilter {
    pub fn of(atoms: impl Iterator<Item = Atom>) -> Self {
        let mut interest = Self::default();
        for atom in atoms {
            match atom.0 {
                [_, Slot::Variable(_), _] => interest.is_everything = true,
                [Slot::Variable(_), Slot::Term(predicate), Slot::Variable(_)] => {
                    interest.predicates.push(predicate)
                }
                _ => interest.atoms.push(atom),
            }
        }
        interest.predicates.sort_unstable();
        interest.predicates.dedup();
        interest
    }

    pub fn is_nothing(&self) -> bool {
        !self.is_everything && self.predicates.is_empty() && self.atoms.is_empty()
    }

    /// Whether all triples with this predicate get through.
    pub fn admits_all_of(&self, predicate: TermId) -> bool {
        self.is_everything || self.predicates.contains(&predicate)
    }

    #[inline]
    pub fn admits(&self, triple: Triple) -> bool {
        self.admits_all_of(triple.p) || self.atoms.iter().any(|atom| atom.admits(triple))
    }
}
