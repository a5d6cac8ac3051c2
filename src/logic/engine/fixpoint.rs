use super::compiled::Table;
use super::join::Relations;
use super::plan::{Clause, Plan};
use super::transitive::Relation;
use super::{Conclusion, Equality, Facts, Inferences, Procedure, Stage, Trace};
use crate::logic::rules::{Binding, Label, Rule};
use crate::model::error::Result;
use crate::model::limits::Budget;
use crate::model::store::{Run, Store, sorted};
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use foldhash::{HashMap, HashSet};
use std::collections::BTreeMap;
use std::sync::Arc;

/// What an engine runs.
pub struct Program {
    pub rules: Vec<Rule>,
    pub procedures: Vec<Box<dyn Procedure>>,
    /// Whether owl:sameAs makes terms equal.
    pub has_equality: bool,
    /// The terms that rules and procedures name, which represent their classes.
    pub pinned: HashSet<TermId>,
    /// Triple terms with their parts, inner ones first. Two are equal when their parts are.
    pub triple_terms: Vec<(TermId, Triple)>,
    pub limit: Budget,
    pub controls: crate::model::controls::Controls,
}

/// The ways of deriving. The first that has not seen all triples runs next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Equality,
    Transitive,
    Joins,
    Compiled,
    Inference,
    Witness,
}

const PHASES: [Phase; 6] = [
    Phase::Equality,
    Phase::Transitive,
    Phase::Joins,
    Phase::Compiled,
    Phase::Inference,
    Phase::Witness,
];

/// A position among the keyed rules, and the terms of its key.
type RuleKey = (usize, Box<[TermId]>);

/// A set of triples on its way to a fixpoint: [`Self::assert`] some, [`Self::run`], and again if
/// wanted. A clone shares nearly everything, so trying an addition on one is cheap.
///
/// When two terms merge, the triples of the one that loses are added again under the other's name.
/// The stale ones stay, true but needless, until [`Self::triples`] leaves them out.
#[derive(Clone)]
pub struct Engine {
    pub(super) program: Arc<Program>,
    pub(super) plan: Arc<Plan>,
    pub(super) store: Store,
    /// The part of the store that joins read, so that only it is indexed.
    pub(super) joinable: Relations,
    /// For each phase, the triples that it has not seen.
    unseen: [Store; PHASES.len()],
    unseen_by_joins: Relations,
    unseen_by_table: Relations,
    pub(super) table: Arc<Table>,
    pub(super) transitive: BTreeMap<TermId, usize>,
    /// The first value of each keyed rule for each key.
    first_values: Arc<HashMap<RuleKey, TermId>>,
    pub(super) equality: Arc<Equality>,
    /// The subject and predicate of each witness that was not made, because it was a witness's.
    unmet: Vec<(TermId, TermId)>,
    pub trace: Option<Trace>,
}

impl Engine {
    pub fn new(program: Arc<Program>, is_traced: bool) -> Self {
        Self::planned(program, Arc::default(), is_traced.then(Trace::default))
    }

    pub(super) fn planned(
        program: Arc<Program>,
        equality: Arc<Equality>,
        trace: Option<Trace>,
    ) -> Self {
        let plan = Plan::new(
            &program.rules,
            |term| equality.representative(term),
            program.has_equality,
            trace.is_some(),
        );
        Self {
            table: Arc::new(Table::new(&plan)),
            plan: Arc::new(plan),
            program,
            store: Store::default(),
            joinable: Relations::default(),
            unseen: Default::default(),
            unseen_by_joins: Relations::default(),
            unseen_by_table: Relations::default(),
            transitive: BTreeMap::new(),
            first_values: Arc::default(),
            equality,
            unmet: Vec::new(),
            trace,
        }
    }

    pub fn equality(&self) -> &Arc<Equality> {
        &self.equality
    }

    /// It may hold stale triples.
    pub fn store(&self) -> &Store {
        &self.store
    }

    pub fn holds(&self, triple: Triple) -> bool {
        self.store.contains(self.equality.canonical(triple))
    }

    /// All triples, in the names of representatives.
    pub fn triples(&self) -> Store {
        if !self.equality.has_merges() {
            return self.store.clone();
        }
        let current = |run: &Arc<Run>| {
            sorted::filter(run, |triple| self.equality.canonical(triple) == triple)
        };
        Store::of(Arc::new(Run::new(sorted::concat(
            self.store.runs().iter().map(current).collect(),
        ))))
    }

    /// Whether a witness would have needed a witness.
    pub fn lacks_witnesses(&self) -> bool {
        let pattern = |subject, predicate| {
            [subject, predicate].map(|term| Some(self.equality.representative(term)))
        };
        self.unmet
            .iter()
            .map(|&(s, p)| pattern(s, p))
            .any(|[s, p]| self.store.count([s, p, None]) == 0)
    }

    /// Whether a rule can combine `triple` with another, as it does with schema.
    pub fn combines(&self, triple: Triple) -> bool {
        self.plan.combines(triple)
    }

    /// Whether some triple that combines with no other would give more here than in `earlier`.
    pub fn has_more_schema_than(&self, earlier: &Self) -> bool {
        self.table.gives_more_than(&earlier.table)
    }

    /// The first run asserted stays the store's first, shared and uncopied.
    pub fn assert(&mut self, triples: Arc<Run>) -> Result<()> {
        if self.store.is_empty() && !self.equality.has_merges() {
            self.push(triples, None)
        } else {
            self.add(triples.to_vec(), None)
        }
    }

    pub fn run(&mut self, terms: &mut Dictionary) -> Result<()> {
        while let Some(phase) = PHASES.into_iter().find(|&phase| self.has_work(phase)) {
            let new = std::mem::take(&mut self.unseen[phase as usize]);
            match phase {
                Phase::Equality => self.merge_equals(&new, terms)?,
                Phase::Transitive => self.close_transitive(&new)?,
                Phase::Joins => self.join()?,
                Phase::Compiled => self.apply_table(&new)?,
                Phase::Inference => self.run_procedures(Stage::Inference, &new, terms)?,
                Phase::Witness => self.run_procedures(Stage::Witness, &new, terms)?,
            }
        }
        Ok(())
    }

    fn has_work(&self, phase: Phase) -> bool {
        let has_new_triples = !self.unseen[phase as usize].runs().is_empty();
        match phase {
            Phase::Joins => has_new_triples || !self.unseen_by_joins.is_empty(),
            Phase::Compiled => has_new_triples || !self.unseen_by_table.is_empty(),
            _ => has_new_triples,
        }
    }

    /// Adds triples in any order and under any names. `settled` is a phase that need not see them.
    pub(super) fn add(
        &mut self,
        mut triples: Vec<Triple>,
        mut settled: Option<Phase>,
    ) -> Result<()> {
        if self.equality.has_merges() {
            for triple in &mut triples {
                let stale = std::mem::replace(triple, self.equality.canonical(*triple));
                if stale != *triple {
                    settled = None;
                    self.trace
                        .iter_mut()
                        .for_each(|trace| trace.restate(stale, *triple, &self.equality));
                }
            }
        }
        sorted::normalize(&mut triples);
        self.store.remove_known(&mut triples);
        self.push(Arc::new(Run::from_sorted(triples)), settled)
    }

    fn push(&mut self, run: Arc<Run>, settled: Option<Phase>) -> Result<()> {
        if run.is_empty() {
            return Ok(());
        }
        self.program.limit.check(self.store.len() + run.len())?;
        self.store.push(run.clone());
        self.program
            .controls
            .report(crate::model::controls::Progress::TriplesHeld(
                self.store.len(),
            ));
        PHASES
            .into_iter()
            .filter(|&phase| Some(phase) != settled)
            .for_each(|phase| self.unseen[phase as usize].append(run.clone()));
        let interest = &self.plan.joinable;
        let joinable = if interest.is_everything {
            self.joinable.all = self.store.clone();
            run
        } else if interest.is_nothing() {
            return Ok(());
        } else {
            let part = Arc::new(Run::from_sorted(sorted::filter(&run, |triple| {
                interest.admits(triple)
            })));
            self.joinable.all.push(part.clone());
            part
        };
        self.unseen_by_joins.all.push(joinable.clone());
        self.unseen_by_table.all.push(joinable);
        Ok(())
    }

    fn close_transitive(&mut self, new: &Store) -> Result<()> {
        let plan = self.plan.clone();
        let mut edges = BTreeMap::<TermId, Vec<Triple>>::new();
        let known = self.transitive.clone();
        let is_edge = |triple: Triple| triple.s != triple.o && known.contains_key(&triple.p);
        for edge in new
            .runs()
            .iter()
            .filter(|_| !known.is_empty())
            .flat_map(|run| sorted::filter(run, is_edge))
        {
            edges.entry(edge.p).or_default().push(edge);
        }
        let mut declared = BTreeMap::new();
        for (position, rule) in plan.transitive.iter().enumerate() {
            self.joinable.join(&rule.clause, &mut |binding| {
                declared.extend(
                    rule.clause.head.0[1]
                        .value(binding)
                        .filter(|p| !known.contains_key(p))
                        .map(|p| (p, position)),
                );
                Ok(())
            })?;
        }
        for edge in self
            .store
            .runs()
            .iter()
            .filter(|_| !declared.is_empty())
            .flat_map(|run| sorted::filter(run, |t| declared.contains_key(&t.p)))
        {
            edges.entry(edge.p).or_default().push(edge);
        }
        self.transitive.append(&mut declared);
        edges
            .into_iter()
            .try_for_each(|(predicate, edges)| self.close_relation(predicate, edges))
    }

    fn close_relation(&mut self, predicate: TermId, mut edges: Vec<Triple>) -> Result<()> {
        edges.extend(
            self.joinable
                .skeleton
                .matching([None, Some(predicate), None]),
        );
        // A path through a name that has lost would hide an edge that the others need.
        edges.retain(|&edge| self.equality.canonical(edge) == edge);
        let (relation, limit) = (Relation::new(predicate, &edges), self.program.limit);
        let closed = if self.trace.is_none() {
            relation.close(limit)?
        } else {
            let plan = self.plan.clone();
            let rule = &plan.transitive[self.transitive[&predicate]];
            let mut guard = Vec::new();
            self.joinable.join(&rule.clause, &mut |binding| {
                if guard.is_empty() && rule.clause.head.0[1].value(binding) == Some(predicate) {
                    guard = binding.to_vec();
                }
                Ok(())
            })?;
            relation.close_by_search(limit, |ends| {
                rule.ends
                    .iter()
                    .zip(ends)
                    .for_each(|(variable, term)| guard[variable.0] = Some(term));
                record(
                    &mut self.trace,
                    &self.program,
                    &self.equality,
                    &rule.clause,
                    &guard,
                );
            })?
        };
        self.extend_skeleton(closed.skeleton);
        // Its own result can tell this phase nothing, unless it declares another relation transitive.
        let is_guard = self
            .plan
            .transitive
            .iter()
            .any(|rule| !rule.clause.joined.is_empty());
        self.add(closed.closure, (!is_guard).then_some(Phase::Transitive))
    }

    pub(super) fn extend_skeleton(&mut self, mut edges: Vec<Triple>) {
        sorted::normalize(&mut edges);
        self.joinable.skeleton.remove_known(&mut edges);
        let skeleton = Arc::new(Run::from_sorted(edges));
        for relations in [
            &mut self.joinable,
            &mut self.unseen_by_joins,
            &mut self.unseen_by_table,
        ] {
            relations.skeleton.push(skeleton.clone());
        }
    }

    fn join(&mut self) -> Result<()> {
        let new = std::mem::take(&mut self.unseen_by_joins);
        if new.is_empty() {
            return Ok(());
        }
        let Self {
            plan,
            joinable,
            trace,
            program,
            equality,
            store,
            first_values,
            ..
        } = self;
        let (mut found, mut tidy_at) = (Vec::new(), 64 * sorted::CHUNK);
        let mut conclude = |clause: &Clause, binding: &Binding| {
            found.push(clause.head.instance(binding));
            record(trace, program, equality, clause, binding);
            if found.len() < tidy_at {
                return Ok(());
            }
            sorted::normalize(&mut found);
            store.remove_known(&mut found);
            tidy_at = tidy_at.max(2 * found.len());
            program.limit.check(store.len() + found.len())
        };
        for clause in &plan.joins {
            joinable.join_new(clause, &new, &mut |binding| conclude(clause, binding))?;
        }
        for (position, rule) in plan.keyed.iter().enumerate() {
            joinable.join_new(&rule.clause, &new, &mut |binding| {
                let key = rule
                    .key
                    .iter()
                    .filter_map(|variable| binding[variable.0])
                    .collect();
                let value = binding[rule.value.0].unwrap_or_default();
                let mut both = binding.to_vec();
                both[rule.twin.0] = Some(
                    *Arc::make_mut(first_values)
                        .entry((position, key))
                        .or_insert(value),
                );
                conclude(&rule.clause, &both)
            })?;
        }
        self.add(found, None)
    }

    fn apply_table(&mut self, new: &Store) -> Result<()> {
        let (new_schema, limit) = (
            std::mem::take(&mut self.unseen_by_table),
            self.program.limit,
        );
        if self.plan.compiled.is_empty() {
            return Ok(());
        }
        // Small runs such as the axioms often add schema, which would mean passing a large one again.
        let (mut now, mut later): (Vec<_>, Vec<_>) =
            new.runs().iter().partition(|run| run.len() < sorted::CHUNK);
        if now.is_empty() {
            std::mem::swap(&mut now, &mut later);
        }
        later
            .into_iter()
            .for_each(|run| self.unseen[Phase::Compiled as usize].append(run.clone()));
        let mut inputs: Vec<_> = now
            .into_iter()
            .map(|run| (run.clone(), self.table.keys_of(run)))
            .collect();
        let steps = self
            .table
            .new_steps(&self.plan, &self.joinable, &new_schema, limit)?;
        let keys = inputs.iter().flat_map(|(_, keys)| keys).copied();
        let mut keys: Vec<_> = keys.filter(|&key| !self.table.has_compiled(key)).collect();
        if !steps.is_empty() || !keys.is_empty() {
            let table = Arc::make_mut(&mut self.table);
            keys.extend(table.add_steps(steps));
            keys.sort_unstable();
            keys.dedup();
            // New schema can change what old triples give. Passing them again keeps the table exact.
            let changed = table.compile(keys, limit)?;
            let is_waiting = |run| {
                self.unseen[Phase::Compiled as usize]
                    .runs()
                    .iter()
                    .any(|other| Arc::ptr_eq(run, other))
            };
            for run in self
                .store
                .runs()
                .iter()
                .filter(|run| !changed.is_empty() && !is_waiting(run))
            {
                let again = table.with_keys(run, &changed);
                let keys = table.keys_of(&again);
                inputs.push((Arc::new(Run::from_sorted(again)), keys));
            }
        }
        for (run, keys) in inputs {
            let derived = self.table.pass(&run, &keys, &self.store, limit)?;
            if self.equality.has_merges() {
                self.add(derived.settled, Some(Phase::Compiled))?;
            } else {
                self.push(
                    Arc::new(Run::from_sorted(derived.settled)),
                    Some(Phase::Compiled),
                )?;
            }
            self.add(derived.open, None)?;
        }
        Ok(())
    }

    pub(super) fn consult_procedures(
        &self,
        stage: Stage,
        new: &Store,
        terms: &Dictionary,
    ) -> Result<Inferences> {
        let reasons = self.trace.is_some().then(Vec::new);
        let mut out = Inferences {
            conclusions: Vec::new(),
            reasons,
            limit: self.program.limit,
        };
        let facts = Facts {
            store: &self.store,
            equality: &self.equality,
            terms,
        };
        for procedure in self
            .program
            .procedures
            .iter()
            .filter(|procedure| procedure.stage() == stage)
        {
            let woken = new.runs().iter().flat_map(|run| {
                sorted::filter(run, |triple| procedure.wakes_on(triple, facts.equality))
            });
            let mut subjects: Vec<_> = woken
                .map(|triple| facts.equality.representative(triple.s))
                .collect();
            subjects.sort_unstable();
            subjects.dedup();
            subjects
                .into_iter()
                .try_for_each(|subject| procedure.visit(subject, &facts, &mut out))?;
        }
        Ok(out)
    }

    fn run_procedures(&mut self, stage: Stage, new: &Store, terms: &mut Dictionary) -> Result<()> {
        let inferences = self.consult_procedures(stage, new, terms)?;
        let mut reasons = inferences.reasons.into_iter().flatten();
        let (mut triples, mut losers) = (Vec::new(), Vec::new());
        let mut same = Vec::new();
        for conclusion in inferences.conclusions {
            let (rule, premises) = reasons.next().unwrap_or_default();
            if let Some(trace) = &mut self.trace {
                premises
                    .iter()
                    .for_each(|&premise| trace.derive_from_stored(premise, &self.equality));
            }
            let triple = match conclusion {
                Conclusion::Triple(triple) => triple,
                Conclusion::Witness { subject, predicate }
                    if terms.kind(subject) == TermKind::Witness =>
                {
                    self.unmet.push((subject, predicate));
                    continue;
                }
                Conclusion::Witness { subject, predicate } => {
                    Triple::new(subject, predicate, terms.witness(subject, predicate))
                }
                Conclusion::Same(a, b) => {
                    same.push((a, b, rule, premises));
                    continue;
                }
            };
            self.trace.iter_mut().for_each(|trace| {
                trace.record(
                    triple,
                    &if rule == "seq-place" {
                        Label::equating(rule, crate::logic::rules::Equation::SequenceMembers)
                    } else {
                        Label::named(rule)
                    },
                    premises.iter().copied(),
                )
            });
            triples.push(triple);
        }
        self.add(triples, None)?;
        for (a, b, rule, premises) in same {
            losers.extend(self.merge(a, b, terms, (rule, &premises)));
        }
        self.rewrite(losers, terms)
    }
}

/// Notes one use of a rule, in the words in which the rule was written.
fn record(
    trace: &mut Option<Trace>,
    program: &Program,
    equality: &Equality,
    clause: &Clause,
    binding: &Binding,
) {
    let Some(trace) = trace else { return };
    let rule = &program.rules[clause.rule];
    let (head, premises) = (
        rule.conclusions()[clause.conclusion].instance(binding),
        rule.body.iter().map(|atom| atom.instance(binding)),
    );
    if equality.has_merges() {
        let planned = |atom: &crate::logic::rules::Atom| {
            atom.map_terms(&|term| equality.representative(term))
                .instance(binding)
        };
        rule.body
            .iter()
            .zip(premises.clone())
            .for_each(|(atom, premise)| trace.restate(planned(atom), premise, equality));
    }
    trace.record(head, &rule.label, premises);
    if equality.has_merges() {
        trace.restate(head, clause.head.instance(binding), equality);
    }
}
