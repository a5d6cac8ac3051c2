//! What makes a closure inconsistent.

use super::materialization::Materialization;
use crate::logic::engine::join;
use crate::logic::rules::{ClashKind, Head};
use crate::model::datatypes::{Datatype, DatatypeSet};
use crate::model::error::Result;
use crate::model::store::sorted;
use crate::model::terms::{Dictionary, TermId, TermKind, Triple, vocab};
use foldhash::{HashMap, HashSet};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Clash {
    pub kind: ClashKind,
    pub rule: Option<std::sync::Arc<str>>,
    pub terms: Vec<TermId>,
    /// The triples of the closure that cannot all be true, under any of their names.
    pub facts: Vec<Triple>,
}

impl Materialization {
    /// Sorted by kind.
    pub fn clashes(&self, terms: &Dictionary) -> Result<Vec<Clash>> {
        let mut clashes = self.ill_typed_literals(terms);
        clashes.extend(self.datatype_clashes(terms));
        clashes.extend(self.two_counts());
        for rule in &self.theory.clash_rules {
            let mut seen = HashSet::default();
            let mut goals: Vec<_> = rule
                .body
                .iter()
                .map(|atom| (atom.map_terms(&|term| self.name_of(term)), &self.store))
                .collect();
            join::solve(
                &mut goals,
                &mut vec![None; rule.variables.len()],
                &mut |binding| {
                    let facts: Vec<_> = rule
                        .body
                        .iter()
                        .map(|atom| atom.instance(binding))
                        .collect();
                    let mut set = facts.clone();
                    set.sort_unstable();
                    if seen.insert(set) {
                        let (kind, terms) = match rule.source {
                            Some(_) => (
                                match rule.head {
                                    Head::Clash(kind) => kind,
                                    _ => ClashKind::Rule,
                                },
                                [facts[0].s]
                                    .into_iter()
                                    .chain(facts.iter().map(|fact| fact.o))
                                    .collect(),
                            ),
                            None => (ClashKind::Rule, binding.iter().flatten().copied().collect()),
                        };
                        clashes.push(Clash {
                            kind,
                            rule: Some(rule.label.name.clone()),
                            terms,
                            facts,
                        });
                    }
                    self.theory
                        .program
                        .limit
                        .check(clashes.len().saturating_mul(4))
                },
            )?;
        }
        clashes.sort_unstable();
        Ok(clashes)
    }

    /// Only those of the data: a query's cannot make it inconsistent.
    fn ill_typed_literals(&self, terms: &Dictionary) -> Vec<Clash> {
        let mut uses: HashMap<_, _> = self
            .theory
            .values
            .ill_typed
            .iter()
            .map(|&literal| (literal, Vec::new()))
            .collect();
        if uses.is_empty() {
            return Vec::new();
        }
        // A user's rule can bring in a literal too.
        let heads: HashSet<_> = self
            .theory
            .program
            .rules
            .iter()
            .flat_map(|rule| rule.constants())
            .filter(|term| uses.contains_key(term))
            .collect();
        let derived = self.store.iter().filter(|triple| {
            !heads.is_empty() && heads.contains(&triple.o) && !self.stated.contains(*triple)
        });
        for triple in self.stated.iter().copied().chain(derived) {
            terms.leaves(triple.o, |leaf| {
                uses.get_mut(&leaf)
                    .into_iter()
                    .for_each(|facts| facts.push(triple))
            });
        }
        let used = uses.into_iter().filter(|(_, facts)| !facts.is_empty());
        used.map(|(literal, facts)| Clash {
            rule: None,
            kind: ClashKind::IllTyped,
            terms: vec![literal],
            facts,
        })
        .collect()
    }

    /// The recognized datatypes that each term is in.
    pub fn datatype_memberships(&self) -> Vec<(TermId, DatatypeSet)> {
        let values = &self.theory.values;
        let mut by_class = HashMap::<_, DatatypeSet>::default();
        for &(datatype, class) in &values.datatypes {
            let types = by_class.entry(self.name_of(class)).or_default();
            *types = *types | datatype.into();
        }
        let (type_predicate, runs) = (
            self.name_of(vocab::TYPE),
            self.store.runs().iter().filter(|_| !by_class.is_empty()),
        );
        // A literal in a type of its own value is the usual case, and no news.
        let is_news = |t: Triple| {
            t.p == type_predicate
                && (values.is_datatype(t.o) || self.equality().has_merges())
                && by_class
                    .get(&t.o)
                    .is_some_and(|&types| !values.types_of(t.s).includes(types))
        };
        let mut typings: Vec<_> = runs.flat_map(|run| sorted::filter(run, is_news)).collect();
        typings.sort_unstable();
        let union = |group: &[Triple]| {
            (
                group[0].s,
                group
                    .iter()
                    .fold(DatatypeSet::NONE, |set, typing| set | by_class[&typing.o]),
            )
        };
        typings.chunk_by(|a, b| a.s == b.s).map(union).collect()
    }

    /// The names of a representative that have a value, literals first.
    pub fn values_of(&self, term: TermId, terms: &Dictionary) -> Vec<TermId> {
        let values = &self.theory.values;
        let mut valued: Vec<_> = self
            .equality()
            .names(&term)
            .iter()
            .copied()
            .filter(|&name| !values.types_of(name).is_empty())
            .collect();
        valued.sort_unstable_by_key(|&name| (terms.kind(name) != TermKind::Literal, name));
        // An unnamed member may be any literal of its region.
        let named: HashSet<_> = valued
            .iter()
            .filter(|&&name| terms.kind(name) == TermKind::Literal)
            .map(|&name| values.types_of(name))
            .collect();
        valued.retain(|&name| {
            terms.kind(name) == TermKind::Literal || !named.contains(&values.types_of(name))
        });
        valued
    }

    fn datatype_clashes(&self, terms: &Dictionary) -> Vec<Clash> {
        let values = &self.theory.values;
        let class_of = |wanted: Datatype| {
            values
                .datatypes
                .iter()
                .find(|(datatype, _)| *datatype == wanted)
                .map_or(TermId::MIN, |&(_, class)| class)
        };
        let typing = |term, datatype| Triple::new(term, vocab::TYPE, class_of(datatype));
        let mut clashes = Vec::new();
        let mut has_several_values = HashSet::default();
        for class in self.equality().classes() {
            if let [first, others @ ..] = &self.values_of(class, terms)[..] {
                for &other in others {
                    has_several_values.insert(class);
                    let fact = match self.theory.program.has_equality {
                        true => vec![Triple::new(*first, vocab::SAME_AS, other)],
                        false => values.typings(other, values.types_of(*first)).collect(),
                    };
                    clashes.push(Clash {
                        rule: None,
                        kind: ClashKind::DifferentValues,
                        terms: vec![*first, other],
                        facts: fact,
                    });
                }
            }
        }
        let datatypes: HashMap<_, _> = values
            .datatypes
            .iter()
            .map(|&(_, class)| (self.name_of(class), class))
            .collect();
        let mut overfull = DatatypeSet::NONE;
        for (term, types) in self
            .datatype_memberships()
            .into_iter()
            .filter(|(term, _)| !has_several_values.contains(term))
        {
            let mut clash = |kind, subject, datatypes: &[Datatype]| {
                let terms = [subject]
                    .into_iter()
                    .chain(datatypes.iter().map(|&datatype| class_of(datatype)))
                    .collect();
                clashes.push(Clash {
                    rule: None,
                    kind,
                    terms,
                    facts: datatypes
                        .iter()
                        .map(|&datatype| typing(subject, datatype))
                        .collect(),
                });
            };
            if let Some((&datatype, first)) = datatypes.get(&term).zip(types.iter().next()) {
                clash(ClashKind::DatatypeAsValue, datatype, &[first]);
            } else if let Some(&value) = self.values_of(term, terms).first() {
                let wrong = types.without(values.types_of(value));
                if terms.kind(value) == TermKind::Literal {
                    wrong
                        .iter()
                        .for_each(|datatype| clash(ClashKind::OutsideDatatype, value, &[datatype]));
                    continue;
                }
                // Many regions show one mistake, so each datatype is reported once.
                let own = values.types_of(value).iter().find(|&own| {
                    wrong.iter().any(|other| {
                        self.holds(Triple::new(class_of(own), vocab::SC, class_of(other)))
                    })
                });
                for (datatype, own) in wrong.without(overfull).iter().zip(
                    own.or(values.types_of(value).iter().next())
                        .into_iter()
                        .cycle(),
                ) {
                    let (terms, facts) = (
                        vec![class_of(own), class_of(datatype)],
                        vec![typing(value, datatype)],
                    );
                    clashes.push(Clash {
                        rule: None,
                        kind: ClashKind::DatatypeInclusion,
                        terms,
                        facts,
                    });
                }
                overfull = overfull | wrong;
            } else if values.regions_within(types).next().is_none() {
                // Value spaces nest or are intervals, so if all share no value then two do not.
                let mut pairs = types.iter().flat_map(|a| types.iter().map(move |b| [a, b]));
                let pair = pairs.find(|pair| {
                    values
                        .regions_within(DatatypeSet::of(pair))
                        .next()
                        .is_none()
                });
                clash(
                    ClashKind::DisjointDatatypes,
                    term,
                    &pair.map_or_else(|| types.iter().collect(), Vec::from),
                );
            }
        }
        clashes
    }

    fn two_counts(&self) -> Vec<Clash> {
        let mut counted = BTreeMap::<_, Vec<_>>::new();
        for &count in &self.theory.counts {
            for triple in self.store.matching([None, Some(self.name_of(count)), None]) {
                counted.entry((triple.s, triple.o)).or_default().push(count);
            }
        }
        let clash = |((bag, member), counts): ((TermId, TermId), Vec<TermId>)| Clash {
            rule: None,
            kind: ClashKind::TwoCounts,
            facts: counts
                .iter()
                .map(|&count| Triple::new(bag, count, member))
                .collect(),
            terms: [vec![bag, member], counts].concat(),
        };
        counted
            .into_iter()
            .filter(|(_, counts)| counts.len() > 1)
            .map(clash)
            .collect()
    }
}
