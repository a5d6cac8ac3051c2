//! A regime made concrete.

use super::materialization::Materialization;
use super::places::{self, Places};
use super::procedures;
use super::purpose::Purpose;
use super::values::Values;
use crate::logic::engine::{AtomFilter, Engine, Program};
use crate::logic::regimes::{SemanticCondition, Semantics, TermFamily};
use crate::logic::rules::{Atom, Head, Label, Rule, Slot, Variable};
use crate::model::controls::Controls;
use crate::model::error::Result;
use crate::model::store::{Run, sorted};
use crate::model::terms::{Dictionary, TermId, TermKind, Triple, vocab};
use std::sync::Arc;

/// Triples that hold without a premise.
struct Axioms {
    rule: Label,
    triples: Vec<Triple>,
    /// False if they stem from the data or the user's rules.
    are_tautologies: bool,
}

/// A regime made concrete for the terms of some data and a query.
pub struct Theory {
    pub semantics: Semantics,
    pub controls: Controls,
    pub query: Vec<Triple>,
    pub indexes: super::purpose::ContainerIndexes,
    pub shows_literals: bool,
    pub program: Arc<Program>,
    pub values: Arc<Values>,
    pub(super) clash_rules: Vec<Rule>,
    /// The properties rdf:card_n, where the regime counts.
    pub(super) counts: Vec<TermId>,
    /// The predicate and object of each conclusion that names a literal, as its rule spells it.
    pub(super) rule_literals: Vec<(Slot, TermId)>,
    axioms: Vec<Axioms>,
    /// What reads the closure besides the engine.
    readers: AtomFilter,
}

impl Theory {
    pub fn new(
        terms: &mut Dictionary,
        data: &[Triple],
        regime: &Semantics,
        goal: &Purpose<'_>,
    ) -> Result<Arc<Self>> {
        let rules = regime.rules(terms);
        let places = match regime.has(SemanticCondition::Datatypes) {
            true => Arc::new(Places::new(
                terms,
                data,
                goal,
                &rules,
                regime.has(SemanticCondition::NoGaps),
            )?),
            false => Arc::default(),
        };
        let counts = if regime.has(SemanticCondition::BagCounts) {
            places::numbered(terms, "card_")
        } else {
            Vec::new()
        };
        let values = Arc::new(Values::new(
            terms,
            regime.datatypes(),
            regime.has(SemanticCondition::Datatypes),
        ));
        let objects = rules
            .iter()
            .flat_map(Rule::conclusions)
            .filter_map(|atom| Some((atom.0[1], atom.0[2].term()?)));
        let rule_literals = objects
            .filter(|&(_, object)| values.has_other_spelling(object))
            .collect();
        let rules = rules
            .iter()
            .filter(|rule| !goal.left_out.iter().any(|other| other.has_shape_of(rule)))
            .map(|rule| rule.map_terms(&|term| values.spelling(term)));
        let (clash_rules, rules): (Vec<_>, Vec<_>) =
            rules.partition(|rule| matches!(rule.head, Head::Clash(_)));

        let mentioned = MentionedTerms::new(terms, data, goal.query, &values);
        let mut axioms: Vec<_> = rules
            .iter()
            .filter(|rule| rule.body.is_empty())
            .map(|rule| Axioms::of(rule, [None], rule.source.is_some()))
            .collect();
        for (family, rule) in regime.regime.axiom_schemes(terms) {
            let members = match family {
                TermFamily::MembershipProperty => places.all.clone(),
                TermFamily::CountProperty => counts.clone(),
                TermFamily::RecognizedDatatype => {
                    values.datatypes.iter().map(|&(_, class)| class).collect()
                }
                TermFamily::SomeProposition => vec![terms.unnamed(0)],
                TermFamily::QueryTerm => mentioned.query_terms.clone(),
                TermFamily::TripleTerm => mentioned
                    .triple_terms
                    .iter()
                    .map(|&(term, _)| term)
                    .collect(),
                TermFamily::PartOfTripleTerm => mentioned
                    .triple_terms
                    .iter()
                    .flat_map(|(_, parts)| parts.terms())
                    .collect(),
                TermFamily::PredicateOfTripleTerm => mentioned.quoted_predicates.clone(),
            };
            let are_tautologies = matches!(
                family,
                TermFamily::MembershipProperty
                    | TermFamily::CountProperty
                    | TermFamily::RecognizedDatatype
                    | TermFamily::SomeProposition
            );
            axioms.push(Axioms::of(
                &rule,
                members.into_iter().map(Some),
                are_tautologies,
            ));
        }
        let members = values
            .regions
            .iter()
            .flat_map(|(region, member)| values.typings(*member, region.types));
        axioms.push(Axioms {
            rule: Label::named("unnamed-member"),
            triples: members.collect(),
            are_tautologies: true,
        });

        let vocabulary = (0..vocab::TEXTS.len()).map(TermId::from_index);
        let mut program = Program {
            pinned: vocabulary
                .chain(rules.iter().flat_map(Rule::constants))
                .collect(),
            procedures: regime
                .regime
                .conditions()
                .into_iter()
                .filter_map(|service| procedures::for_service(service, &values, &places))
                .collect(),
            has_equality: regime.has(SemanticCondition::Equality),
            triple_terms: mentioned.triple_terms,
            limit: goal.controls.budget,
            controls: goal.controls.clone(),
            rules,
        };
        program.pinned.extend(
            places
                .all
                .iter()
                .copied()
                .chain(values.datatypes.iter().map(|&(_, class)| class)),
        );
        let readers = readers(goal, &clash_rules, terms);
        Ok(Arc::new(Self {
            semantics: regime.clone(),
            query: goal.query.to_vec(),
            indexes: goal.indexes,
            shows_literals: goal.shows_literals,
            controls: goal.controls.clone(),
            program: Arc::new(program),
            values,
            clash_rules,
            counts,
            rule_literals,
            axioms,
            readers,
        }))
    }

    pub fn axioms(&self) -> Vec<Triple> {
        self.axioms
            .iter()
            .flat_map(|axioms| &axioms.triples)
            .copied()
            .collect()
    }

    /// The axioms and what follows from them alone.
    pub fn tautologies(&self, terms: &mut Dictionary) -> Result<Engine> {
        let mut engine = Engine::new(self.program.clone(), false);
        let axioms = self
            .axioms
            .iter()
            .filter(|axioms| axioms.are_tautologies)
            .flat_map(|axioms| &axioms.triples);
        engine.assert(Arc::new(Run::new(axioms.copied().collect())))?;
        engine.run(terms)?;
        Ok(engine)
    }

    /// An engine that holds `stated` and the axioms, and has not run.
    pub fn start(&self, stated: &Arc<Run>, is_traced: bool) -> Result<Engine> {
        let mut engine = Engine::new(self.program.clone(), is_traced);
        if let Some(trace) = &mut engine.trace {
            for axioms in &self.axioms {
                axioms
                    .triples
                    .iter()
                    .for_each(|&triple| trace.record(triple, &axioms.rule, []));
            }
            let (rule, values) = (Label::named("same-value"), &self.values);
            stated
                .iter()
                .filter(|&&t| values.respelled(t) != t)
                .for_each(|&t| trace.record(values.respelled(t), &rule, [t]));
        }
        engine.assert(self.respelled(stated))?;
        engine.assert(Arc::new(Run::new(self.axioms())))?;
        Ok(engine)
    }

    /// With each value under its first spelling.
    pub fn respelled(&self, triples: &Arc<Run>) -> Arc<Run> {
        if !self.values.has_spellings() {
            return triples.clone();
        }
        let (mut same, mut changed) = (
            triples.to_vec(),
            sorted::filter(triples, |t| self.values.respelled(t) != t),
        );
        sorted::subtract(&mut same, &changed);
        changed
            .iter_mut()
            .for_each(|triple| *triple = self.values.respelled(*triple));
        sorted::normalize(&mut changed);
        Arc::new(Run::from_sorted(sorted::merged(same, changed)))
    }

    pub fn close(
        self: &Arc<Self>,
        terms: &mut Dictionary,
        stated: &Arc<Run>,
        is_traced: bool,
    ) -> Result<Materialization> {
        self.close_with(terms, stated, is_traced, |_| Ok(false))
    }

    /// `add_more` may assert triples at each fixpoint, and says whether it did.
    pub fn close_with(
        self: &Arc<Self>,
        terms: &mut Dictionary,
        stated: &Arc<Run>,
        is_traced: bool,
        mut add_more: impl FnMut(&mut Engine) -> Result<bool>,
    ) -> Result<Materialization> {
        let mut engine = self.start(stated, is_traced)?;
        let mut has_literal_types = false;
        loop {
            engine.run(terms)?;
            if add_more(&mut engine)? {
                continue;
            }
            if has_literal_types || !self.do_literal_types_matter(&engine, terms) {
                let store = engine.triples();
                return Ok(Materialization {
                    theory: self.clone(),
                    stated: stated.clone(),
                    stated_store: crate::model::store::Store::of(stated.clone()),
                    engine,
                    store,
                    has_literal_types,
                });
            }
            has_literal_types = true;
            self.assert_literal_types(&mut engine, terms)?;
        }
    }

    pub fn literal_types(&self, terms: &Dictionary) -> Vec<Triple> {
        let literals = terms
            .ids()
            .filter(|&id| terms.kind(id) == TermKind::Literal && self.values.spelling(id) == id);
        literals
            .flat_map(|id| self.values.typings(id, self.values.types_of(id)))
            .collect()
    }

    pub fn assert_literal_types(&self, engine: &mut Engine, terms: &Dictionary) -> Result<()> {
        let typings = self.literal_types(terms);
        let rule = Label::named("rdfD1");
        engine.trace.iter_mut().for_each(|trace| {
            typings
                .iter()
                .for_each(|&typing| trace.record(typing, &rule, []))
        });
        engine.assert(Arc::new(Run::new(typings)))
    }

    /// A literal has a dozen types, and they rarely lead anywhere. The unnamed member of its region
    /// has the same ones, so it shows whether they do: they do not if all that came of them is more
    /// types, which no rule joins with anything and nobody reads.
    fn do_literal_types_matter(&self, engine: &Engine, terms: &Dictionary) -> bool {
        let Some(first) = self.values.regions.iter().map(|&(_, member)| member).min() else {
            return false;
        };
        let is_member = |term: TermId| {
            term >= first
                && terms.kind(term) == TermKind::Unnamed
                && !self.values.types_of(term).is_empty()
        };
        let leads_on = |triple: Triple| {
            let is_read = || {
                triple.p != vocab::TYPE || engine.combines(triple) || self.readers.admits(triple)
            };
            is_member(triple.o) || is_member(triple.p) || (is_member(triple.s) && is_read())
        };
        engine.equality().has_merges()
            || engine
                .store()
                .runs()
                .iter()
                .any(|run| !sorted::filter(run, leads_on).is_empty())
    }
}

impl Axioms {
    /// `rule` has no body, and at most the one variable that `members` give values.
    fn of(
        rule: &Rule,
        members: impl IntoIterator<Item = Option<TermId>>,
        are_tautologies: bool,
    ) -> Self {
        let instances = |member| {
            rule.conclusions()
                .iter()
                .map(move |atom| atom.instance(&[member]))
        };
        Self {
            rule: rule.label.clone(),
            triples: members.into_iter().flat_map(instances).collect(),
            are_tautologies,
        }
    }
}

/// The terms that get axioms though no rule meets them.
struct MentionedTerms {
    query_terms: Vec<TermId>,
    triple_terms: Vec<(TermId, Triple)>,
    quoted_predicates: Vec<TermId>,
}

impl MentionedTerms {
    fn new(terms: &Dictionary, data: &[Triple], query: &[Triple], values: &Values) -> Self {
        let in_data = if terms.triple_terms().is_empty() {
            Vec::new()
        } else {
            terms.occurring(data)
        };
        let mut is_constant = if query.is_empty() {
            Vec::new()
        } else {
            terms.occurring(query)
        };
        terms
            .ids()
            .zip(&mut is_constant)
            .for_each(|(id, is_constant)| *is_constant &= !terms.kind(id).is_blank());
        let (mut triple_terms, mut quoted_predicates) = (Vec::new(), Vec::new());
        for &(term, parts) in terms.triple_terms() {
            if !query.is_empty() {
                is_constant[term.index()] &=
                    parts.terms().iter().all(|part| is_constant[part.index()]);
            }
            if in_data[term.index()] || is_constant.get(term.index()) == Some(&true) {
                triple_terms.push((values.spelling(term), values.respelled(parts)));
            }
            quoted_predicates.extend(in_data[term.index()].then_some(parts.p));
        }
        let query_terms = terms
            .ids()
            .zip(is_constant)
            .filter(|(_, is_constant)| *is_constant)
            .map(|(id, _)| values.spelling(id))
            .collect();
        Self {
            query_terms,
            triple_terms,
            quoted_predicates,
        }
    }
}

/// The atoms outside the engine that could match a literal's type.
fn readers(goal: &Purpose<'_>, clash_rules: &[Rule], terms: &Dictionary) -> AtomFilter {
    let open = Slot::Variable(Variable(0));
    let asks_for_type =
        |triple: &&Triple| triple.p == vocab::TYPE && terms.kind(triple.s) != TermKind::Iri;
    // Where rules are left out, a literal has types that its region's member is not seen to have.
    let class = |triple: &Triple| {
        if goal.left_out.is_empty() && terms.kind(triple.o) == TermKind::Iri {
            Slot::Term(triple.o)
        } else {
            open
        }
    };
    let mut atoms: Vec<_> = goal
        .query
        .iter()
        .filter(asks_for_type)
        .map(|triple| Atom([open, Slot::Term(vocab::TYPE), class(triple)]))
        .collect();
    atoms.sort_unstable();
    atoms.dedup();
    atoms.extend(goal.shows_literals.then_some(Atom([open; 3])));
    AtomFilter::of(
        atoms
            .into_iter()
            .chain(clash_rules.iter().flat_map(|rule| &rule.body).copied()),
    )
}
