//! Entailment without a closure, by walking the two hierarchies.
//!
//! The engine runs only the rules with one premise, whose results are linear in the data. The
//! others are answered by walks. Where a one-premise rule or a datatype asks for the members of a
//! class, the walks find them and hand them to the engine, until nothing is new.

use super::view::{Direction, View};
use crate::logic::closure::{Materialization, Purpose, Theory};
use crate::logic::rules::{Regime, RuleName, SemanticCondition, Slot};
use crate::model::error::{Cause, Result};
use crate::model::store::{Run, Store};
use crate::model::terms::vocab::{DOMAIN, RANGE, RHO, SC, SP, TYPE};
use crate::model::terms::{Dictionary, Names, Prefixes, TermId, Triple};
use foldhash::{HashMap, HashSet};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

/// The rules that walks stand in for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Walked {
    /// Along this relation.
    Transitive(TermId),
    /// A triple goes up to superproperties.
    Property,
    /// A type goes up to superclasses.
    Type,
    /// By domain or by range.
    Typing(TermId),
    /// A domain or a range goes down to subproperties.
    Inherited(TermId),
    /// A domain or a range goes up to superclasses.
    Widened(TermId),
}

const WALKED: [(Walked, &[&str]); 10] = [
    (Walked::Transitive(SC), &["sc-trans", "rdfs11"]),
    (Walked::Transitive(SP), &["sp-trans", "rdfs5"]),
    (Walked::Property, &["sp-inherit", "rdfs7"]),
    (Walked::Type, &["sc-inherit", "rdfs9"]),
    (Walked::Typing(DOMAIN), &["domain", "rdfs2"]),
    (Walked::Typing(RANGE), &["range", "rdfs3"]),
    (Walked::Inherited(DOMAIN), &["domain-inherit"]),
    (Walked::Inherited(RANGE), &["range-inherit"]),
    (Walked::Widened(DOMAIN), &["domain-widen"]),
    (Walked::Widened(RANGE), &["range-widen"]),
];

/// What the engine derived, and how the rest is found.
pub struct Direct {
    pub closed: Materialization,
    /// The view after each round. The last is the one to ask.
    pub(super) rounds: Vec<Walks>,
    /// The round whose walks gave the engine each triple.
    pub(super) handed_over: HashMap<Triple, usize>,
}

impl Direct {
    /// `None` if the regime has nothing to walk. The error [`Cause::DirectInexact`] says why it cannot be used.
    pub fn new(
        terms: &mut Dictionary,
        data: &Arc<Run>,
        regime: &Regime,
        goal: Purpose<'_>,
        is_traced: bool,
    ) -> Result<Option<Self>> {
        let inexact = |reason: String| Err(Cause::DirectInexact(reason).into());
        if regime.has_own_rules() || regime.has(SemanticCondition::Equality) {
            return inexact(if regime.has_own_rules() {
                "it cannot run your own rules".into()
            } else {
                format!("{regime} needs equality")
            });
        }
        let rules = regime.rules(terms);
        let name_of = |names: &[&str]| {
            rules
                .iter()
                .find(|rule| names.contains(&&*rule.name))
                .map(|rule| rule.name.clone())
        };
        let walked: Rc<HashMap<_, _>> = Rc::new(
            WALKED
                .iter()
                .filter_map(|&(walked, names)| Some((walked, name_of(names)?)))
                .collect(),
        );
        if walked.is_empty() {
            return Ok(None);
        }
        if regime.has(SemanticCondition::Denotation) && name_of(&["rdfs4"]).is_none() {
            return inexact(format!(
                "{regime} has the axioms of rdf without those of rdfs"
            ));
        }
        if let Some(&triple) = data
            .iter()
            .find(|triple| RHO.contains(&triple.s) || RHO.contains(&triple.o))
        {
            let triple = Names::new(terms, &Prefixes::default()).triple(triple);
            return inexact(format!(
                "the data describes the RDFS vocabulary itself, in `{triple}`"
            ));
        }
        let left_out: Vec<_> = walked.values().map(|name| &**name).collect();
        let theory = Theory::new(
            terms,
            data,
            regime,
            &Purpose {
                left_out: &left_out,
                ..goal
            },
        )?;
        let asked = theory
            .program
            .rules
            .iter()
            .flat_map(|rule| &rule.body)
            .filter(|atom| atom.0[1] == Slot::Term(TYPE));
        let mut classes: Vec<_> = asked
            .filter_map(|atom| atom.0[2].term())
            .chain(theory.values.datatypes.iter().map(|&(_, class)| class))
            .collect();
        classes.sort_unstable();
        classes.dedup();
        let (mut rounds, mut handed_over) = (Vec::new(), HashMap::default());
        let closed = theory.close_with(terms, data, is_traced, |engine| {
            let walks = Walks::new(engine.store().clone(), walked.clone());
            let members = |&class: &TermId| {
                walks
                    .members(class)
                    .into_iter()
                    .map(move |member| Triple::new(member, TYPE, class))
            };
            let mut typings = classes.iter().flat_map(members).collect();
            crate::model::store::sorted::normalize(&mut typings);
            walks.base.remove_known(&mut typings);
            handed_over.extend(
                typings
                    .iter()
                    .filter(|_| is_traced)
                    .map(|&typing| (typing, rounds.len())),
            );
            rounds.push(walks);
            let has_news = !typings.is_empty() && !engine.equality().has_merges();
            engine
                .assert(Arc::new(Run::from_sorted(typings)))
                .map(|()| has_news)
        })?;
        let links = |term| {
            [Direction::ToObjects, Direction::ToSubjects]
                .map(|way| closed.store.neighbours(term, SP, way))
                .concat()
        };
        if closed.equality().has_merges()
            || RHO
                .iter()
                .any(|&term| links(term).iter().any(|&other| other != term))
        {
            return inexact(
                "the data makes terms equal, or gives the RDFS vocabulary a superproperty".into(),
            );
        }
        Ok(Some(Self {
            closed,
            rounds,
            handed_over,
        }))
    }

    pub fn view(&self) -> &dyn View {
        self.rounds.last().map_or(&self.closed.store, |walks| walks)
    }
}

/// Some triples, and all that the walked rules derive from them.
pub struct Walks {
    pub(super) base: Store,
    pub(super) rules: Rc<HashMap<Walked, RuleName>>,
    /// A query's ground triples come sorted, so the last walk often answers the next one too.
    last_objects: RefCell<((TermId, TermId), HashSet<TermId>)>,
    last_subproperties: RefCell<(TermId, HashSet<TermId>)>,
}

impl Walks {
    fn new(base: Store, rules: Rc<HashMap<Walked, RuleName>>) -> Self {
        let nothing = TermId::MAX;
        Self {
            base,
            rules,
            last_objects: RefCell::new(((nothing, nothing), HashSet::default())),
            last_subproperties: RefCell::new((nothing, HashSet::default())),
        }
    }

    fn step(&self, from: &[TermId], predicate: TermId, direction: Direction) -> Vec<TermId> {
        let triples = from
            .iter()
            .flat_map(|&node| self.base.matching(direction.pattern(node, Some(predicate))));
        triples.map(|triple| direction.far_end(triple)).collect()
    }

    /// `starts`, and all that paths of `predicate` lead to from them.
    pub(super) fn reach(
        &self,
        mut starts: Vec<TermId>,
        predicate: TermId,
        direction: Direction,
    ) -> Vec<TermId> {
        let mut seen = HashSet::default();
        starts.retain(|&node| seen.insert(node));
        let mut done = 0;
        while let Some(&node) = starts.get(done) {
            done += 1;
            let next = self
                .base
                .matching(direction.pattern(node, Some(predicate)))
                .map(|triple| direction.far_end(triple));
            starts.extend(next.filter(|&node| seen.insert(node)));
        }
        starts
    }

    pub(super) fn reach_if(
        &self,
        rule: Walked,
        starts: Vec<TermId>,
        predicate: TermId,
        direction: Direction,
    ) -> Vec<TermId> {
        if self.rules.contains_key(&rule) {
            self.reach(starts, predicate, direction)
        } else {
            starts
        }
    }

    /// The properties that `node` has, as a subject for `DOMAIN` and as an object for `RANGE`.
    pub(super) fn properties_of(&self, node: TermId, side: TermId) -> Vec<TermId> {
        let direction = if side == DOMAIN {
            Direction::ToObjects
        } else {
            Direction::ToSubjects
        };
        self.reach(
            self.base
                .matching(direction.pattern(node, None))
                .map(|triple| triple.p)
                .collect(),
            SP,
            Direction::ToObjects,
        )
    }

    fn types(&self, node: TermId) -> Vec<TermId> {
        let by_side = [DOMAIN, RANGE]
            .map(|side| self.step(&self.properties_of(node, side), side, Direction::ToObjects));
        self.reach(
            [
                self.step(&[node], TYPE, Direction::ToObjects),
                by_side.concat(),
            ]
            .concat(),
            SC,
            Direction::ToObjects,
        )
    }

    fn members(&self, class: TermId) -> Vec<TermId> {
        let classes = self.reach(vec![class], SC, Direction::ToSubjects);
        let mut members = self.step(&classes, TYPE, Direction::ToSubjects);
        for (side, end) in [
            (DOMAIN, Direction::ToSubjects),
            (RANGE, Direction::ToObjects),
        ] {
            for property in self.reach(
                self.step(&classes, side, Direction::ToSubjects),
                SP,
                Direction::ToSubjects,
            ) {
                members.extend(
                    self.base
                        .matching([None, Some(property), None])
                        .map(|triple| end.far_end(triple)),
                );
            }
        }
        members.dedup();
        members
    }
}

impl View for Walks {
    fn contains(&self, triple: Triple) -> bool {
        self.base.contains(triple) || {
            let (asked, objects) = &mut *self.last_objects.borrow_mut();
            if std::mem::replace(asked, (triple.s, triple.p)) != (triple.s, triple.p) {
                *objects = self
                    .neighbours(triple.s, triple.p, Direction::ToObjects)
                    .into_iter()
                    .collect();
            }
            objects.contains(&triple.o)
        }
    }

    fn neighbours(&self, node: TermId, predicate: TermId, direction: Direction) -> Vec<TermId> {
        match (predicate, direction) {
            (SC | SP, _) => self.reach(
                self.step(&[node], predicate, direction),
                predicate,
                direction,
            ),
            (TYPE, Direction::ToObjects) => self.types(node),
            (TYPE, Direction::ToSubjects) => self.members(node),
            (DOMAIN | RANGE, _) => {
                let mut hierarchies = [
                    (Walked::Inherited(predicate), SP),
                    (Walked::Widened(predicate), SC),
                ];
                if direction == Direction::ToSubjects {
                    hierarchies.reverse();
                }
                let [(near_rule, near), (far_rule, far)] = hierarchies;
                let ends = self.step(
                    &self.reach_if(near_rule, vec![node], near, direction),
                    predicate,
                    direction,
                );
                self.reach_if(far_rule, ends, far, direction)
            }
            _ if self
                .base
                .matching([None, Some(SP), Some(predicate)])
                .all(|link| link.s == predicate) =>
            {
                self.step(&[node], predicate, direction)
            }
            _ => {
                let (asked, below) = &mut *self.last_subproperties.borrow_mut();
                if std::mem::replace(asked, predicate) != predicate {
                    *below = self
                        .reach(vec![predicate], SP, Direction::ToSubjects)
                        .into_iter()
                        .collect();
                }
                let triples = self
                    .base
                    .matching(direction.pattern(node, None))
                    .filter(|triple| below.contains(&triple.p));
                triples.map(|triple| direction.far_end(triple)).collect()
            }
        }
    }

    fn subjects(&self, predicate: TermId) -> Vec<TermId> {
        match predicate {
            TYPE => self
                .base
                .iter()
                .flat_map(|triple| [triple.s, triple.o])
                .collect(),
            DOMAIN | RANGE => [self.base.subjects(predicate), self.base.subjects(SP)].concat(),
            _ => self
                .reach(vec![predicate], SP, Direction::ToSubjects)
                .into_iter()
                .flat_map(|p| self.base.subjects(p))
                .collect(),
        }
    }
}
