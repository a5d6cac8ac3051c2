use crate::logic::engine::join::Relations;
use crate::logic::engine::plan::{Compiled, Plan};
use crate::logic::rules::{Binding, Slot};
use crate::model::error::Result;
use crate::model::limits::Budget;
use crate::model::terms::{TermId, Triple};
use foldhash::{HashMap, HashSet};
use std::sync::Arc;

/// In a template, these stand for the parts of the triple that it is applied to.
pub const SUBJECT: TermId = TermId::from_index(TermId::MAX.index() - 3);
pub const PREDICATE: TermId = TermId::from_index(TermId::MAX.index() - 2);
pub const OBJECT: TermId = TermId::from_index(TermId::MAX.index() - 1);

#[inline]
pub fn apply(template: Triple, triple: Triple) -> Triple {
    template.map(|term| match term {
        SUBJECT => triple.s,
        PREDICATE => triple.p,
        OBJECT => triple.o,
        constant => constant,
    })
}

fn is_placeholder(term: TermId) -> bool {
    term >= SUBJECT
}

/// A predicate, and for rdf:type also a class. What is not given is its placeholder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(TermId, TermId);

impl Key {
    const ANY: Self = Self(PREDICATE, OBJECT);

    #[inline]
    pub fn of(triple: Triple, type_predicate: TermId) -> Self {
        Self(
            triple.p,
            if triple.p == type_predicate {
                triple.o
            } else {
                OBJECT
            },
        )
    }
}

/// A sorted list of templates that say something of one term, written with [`SUBJECT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DescriptionId(u32);

impl DescriptionId {
    pub fn number(self) -> u64 {
        self.0.into()
    }
}

/// All that follows from one triple of a key, through any number of rules.
#[derive(Clone, Default, PartialEq)]
pub struct Actions {
    pub of_subject: Option<DescriptionId>,
    pub of_object: Option<DescriptionId>,
    pub of_both: Vec<Triple>,
    /// Templates whose own key depends on the triple, so that their instances need a pass too.
    pub open: Vec<Triple>,
    /// What follows if there is any such triple. These need a pass too.
    pub constants: Vec<Triple>,
}

#[derive(Clone, Default)]
pub struct Table {
    pub(super) type_predicate: TermId,
    /// What one rule makes of a triple.
    steps: HashMap<Key, Vec<Triple>>,
    known_steps: HashSet<(Key, Triple)>,
    /// The keys whose steps went into `actions`.
    consulted: HashSet<Key>,
    /// Only for the keys that the data has.
    pub(super) actions: HashMap<Key, Actions>,
    descriptions: Vec<Arc<[Triple]>>,
    description_ids: HashMap<Arc<[Triple]>, DescriptionId>,
    templates: usize,
}

impl Table {
    pub(in crate::logic::engine) fn new(plan: &Plan) -> Self {
        let mut table = Self {
            type_predicate: plan.type_predicate,
            ..Self::default()
        };
        let without_schema = plan
            .compiled
            .iter()
            .filter(|rule| rule.clause.joined.is_empty());
        table.add_steps(
            without_schema
                .map(|rule| step(rule, &vec![None; rule.clause.variables]))
                .collect(),
        );
        table
    }

    pub(super) fn description(&self, id: DescriptionId) -> &[Triple] {
        &self.descriptions[id.0 as usize]
    }

    /// The steps that `new` schema adds.
    pub(in crate::logic::engine) fn new_steps(
        &self,
        plan: &Plan,
        schema: &Relations,
        new: &Relations,
        limit: Budget,
    ) -> Result<Vec<(Key, Triple)>> {
        let mut steps = Vec::new();
        for rule in plan
            .compiled
            .iter()
            .filter(|rule| !rule.clause.joined.is_empty() && !new.is_empty())
        {
            schema.join_new(&rule.clause, new, &mut |binding| {
                steps.extend(
                    Some(step(rule, binding)).filter(|step| !self.known_steps.contains(step)),
                );
                limit.check(steps.len())
            })?;
        }
        Ok(steps)
    }

    /// Returns the keys whose actions may now be out of date.
    pub(in crate::logic::engine) fn add_steps(&mut self, steps: Vec<(Key, Triple)>) -> Vec<Key> {
        let mut matters = false;
        for (key, template) in steps {
            if self.known_steps.insert((key, template))
                && template != Triple::new(SUBJECT, key.0, key.1)
            {
                self.steps.entry(key).or_default().push(template);
                matters |= self.consulted.contains(&key);
            }
        }
        if matters {
            self.actions.keys().copied().collect()
        } else {
            Vec::new()
        }
    }

    /// Works out the actions of `keys`, and returns those that had other actions before.
    pub(in crate::logic::engine) fn compile(
        &mut self,
        keys: Vec<Key>,
        limit: Budget,
    ) -> Result<HashSet<Key>> {
        let (mut changed, mut consulted, mut seen) = (
            HashSet::default(),
            std::mem::take(&mut self.consulted),
            HashSet::default(),
        );
        for key in keys {
            let templates = self.consequences(key, &mut seen, |key| _ = consulted.insert(key));
            if !self.actions.contains_key(&key) {
                self.templates += templates.len();
                limit.check(self.templates)?;
            }
            let actions = self.sort_out(templates);
            if self
                .actions
                .get(&key)
                .is_some_and(|before| *before != actions)
            {
                changed.insert(key);
            }
            self.actions.insert(key, actions);
        }
        self.consulted = consulted;
        Ok(changed)
    }

    /// Whether some triple gives more here than under an `earlier` schema.
    pub fn gives_more_than(&self, earlier: &Self) -> bool {
        let mut seen = HashSet::default();
        let is_new = |key: Key, steps: &[Triple]| {
            steps
                .iter()
                .any(|&step| !earlier.known_steps.contains(&(key, step)))
        };
        let mut grown = self
            .steps
            .iter()
            .filter(|&(&key, steps)| is_new(key, steps));
        grown.any(|(&key, _)| {
            self.consequences(key, &mut seen, |_| {})
                != earlier.consequences(key, &mut seen, |_| {})
        })
    }

    fn is_open(&self, template: Triple) -> bool {
        is_placeholder(template.p)
            || (template.p == self.type_predicate && is_placeholder(template.o))
    }

    /// Applies the steps to the generic triple of `key` until nothing is new.
    fn consequences(
        &self,
        key: Key,
        seen: &mut HashSet<Triple>,
        mut consult: impl FnMut(Key),
    ) -> Vec<Triple> {
        let mut templates = vec![Triple::new(SUBJECT, key.0, key.1)];
        seen.clear();
        seen.shrink_to(64);
        seen.insert(templates[0]);
        let mut done = 0;
        while let Some(&template) = templates.get(done) {
            done += 1;
            if done > 1
                && (self.is_open(template) || !template.terms().into_iter().any(is_placeholder))
            {
                continue;
            }
            let of_class =
                (template.p == self.type_predicate).then_some(Key(template.p, template.o));
            for key in [Key::ANY, Key(template.p, OBJECT)]
                .into_iter()
                .chain(of_class)
            {
                consult(key);
                let steps = self.steps.get(&key).into_iter().flatten();
                templates.extend(
                    steps
                        .map(|&step| apply(step, template))
                        .filter(|&next| seen.insert(next)),
                );
            }
        }
        templates.swap_remove(0);
        templates.sort_unstable();
        templates
    }

    fn sort_out(&mut self, templates: Vec<Triple>) -> Actions {
        let (mut actions, mut of_subject, mut of_object) =
            (Actions::default(), Vec::new(), Vec::new());
        for template in templates {
            let has = |placeholder| template.terms().contains(&placeholder);
            match (template.s, has(SUBJECT), has(OBJECT)) {
                (_, false, false) => actions.constants.push(template),
                _ if self.is_open(template) => actions.open.push(template),
                (SUBJECT, _, false) => of_subject.push(template),
                (OBJECT, false, _) => {
                    of_object.push(apply(template, Triple::new(SUBJECT, PREDICATE, SUBJECT)))
                }
                _ => actions.of_both.push(template),
            }
        }
        Actions {
            of_subject: self.describe(of_subject),
            of_object: self.describe(of_object),
            ..actions
        }
    }

    fn describe(&mut self, templates: Vec<Triple>) -> Option<DescriptionId> {
        (!templates.is_empty()).then(|| {
            *self
                .description_ids
                .entry(templates.into())
                .or_insert_with_key(|templates| {
                    self.descriptions.push(templates.clone());
                    DescriptionId(self.descriptions.len() as u32 - 1)
                })
        })
    }
}

/// The key of the data atom and the template of the head, under a binding of the schema atoms.
fn step(rule: &Compiled, binding: &Binding) -> (Key, Triple) {
    let value = |slot: Slot| {
        let in_data = || {
            rule.data
                .0
                .iter()
                .position(|&own| own == slot)
                .map(|at| [SUBJECT, PREDICATE, OBJECT][at])
        };
        slot.value(binding).or_else(in_data).unwrap_or_default()
    };
    (
        Key(value(rule.data.0[1]), value(rule.data.0[2])),
        rule.clause.head.0.map(value).into(),
    )
}
