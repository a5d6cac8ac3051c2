//! A minimal part of a graph from which the rest follows.
//!
//! A triple that no rule derives must stay, and one that follows from those can go. That settles
//! nearly all with two closures. What is left derives itself in cycles, where one has to choose:
//! first by guesses that a closure then checks, and last by halving, on an engine that only adds.

use super::close::{Closure, clash_warning};
use crate::logic::closure::{Materialization, Purpose, Selection, Theory};
use crate::logic::engine::Engine;
use crate::logic::matching::{Outcome, Parts};
use crate::logic::rules::{Regime, SemanticCondition};
use crate::model::error::Result;
use crate::model::graph::Graph;
use crate::model::limits::Budget;
use crate::model::store::{Run, sorted};
use crate::model::terms::{Dictionary, TermId, Triple, vocab};
use foldhash::{HashMap, HashSet};
use std::sync::Arc;

/// So few undecided triples are not worth a guess.
const FEW: usize = 16;

/// The properties whose value can be a witness. Each rdf:_n is below rdfs:member.
const WITNESSED: [TermId; 6] = [
    vocab::MEMBER,
    vocab::FIRST,
    vocab::REST,
    vocab::SUBJECT,
    vocab::PREDICATE,
    vocab::OBJECT,
];

/// `lean` also drops what only repeats other triples through blank nodes.
pub fn reduce(mut graph: Graph, regime: &Regime, lean: bool, limit: Budget) -> Result<Closure> {
    let stated = graph.triples.clone();
    let theory = Theory::new(
        &mut graph.terms,
        &stated,
        regime,
        &Purpose::to_answer(&stated, limit),
    )?;
    let whole = theory.close(&mut graph.terms, &stated, false)?;
    let clash_warning = clash_warning(&whole, &graph)?;
    let schema = theory.respelled(&graph.schema.clone().unwrap_or_default());
    let mut reducer = Reducer {
        whole: &whole,
        schema: &schema,
        terms: &mut graph.terms,
    };
    let mut kept = theory.respelled(&stated).to_vec();
    sorted::subtract(&mut kept, &schema);
    kept = reducer.without_derivable(kept)?;
    if lean {
        kept = reducer.without_repeated(kept)?;
    }
    if theory.values.has_spellings() {
        let mut wanted: HashSet<_> = kept.into_iter().collect();
        kept = stated
            .iter()
            .copied()
            .filter(|&triple| wanted.remove(&theory.values.respelled(triple)))
            .collect();
    }
    Ok(Closure {
        graph,
        triples: Selection::of(kept),
        clash_warning,
    })
}

struct Reducer<'a> {
    whole: &'a Materialization,
    schema: &'a [Triple],
    terms: &'a mut Dictionary,
}

/// Drops from some triples those that follow on an engine.
type Sieve<'a> = dyn Fn(&Engine, &Dictionary, &mut Vec<Triple>) + 'a;

fn drop_held(engine: &Engine, _: &Dictionary, triples: &mut Vec<Triple>) {
    if engine.equality().has_merges() {
        triples.retain(|&triple| !engine.holds(triple))
    } else {
        engine.store().remove_known(triples)
    }
}

impl Reducer<'_> {
    fn close(&mut self, triples: &[Triple]) -> Result<Engine> {
        let theory = &self.whole.theory;
        let mut engine = theory.start(
            &Arc::new(Run::from_sorted(sorted::union(self.schema, triples))),
            false,
        )?;
        if self.whole.has_literal_types {
            theory.assert_literal_types(&mut engine, self.terms)?;
        }
        engine.run(self.terms).map(|()| engine)
    }

    fn extended(&mut self, mut engine: Engine, triples: &[Triple]) -> Result<Engine> {
        engine.assert(Arc::new(Run::new(triples.to_vec())))?;
        engine.run(self.terms).map(|()| engine)
    }

    fn without_derivable(&mut self, mut undecided: Vec<Triple>) -> Result<Vec<Triple>> {
        let (whole, mut needed, mut base) = (&self.whole.engine, Vec::new(), None);
        let mut axioms = self.whole.theory.axioms();
        if self.whole.has_literal_types {
            axioms.extend(self.whole.theory.literal_types(self.terms));
        }
        loop {
            let given = sorted::union(&sorted::union(self.schema, &needed), &undecided);
            let mut certain = undecided.clone();
            sorted::subtract(&mut certain, &whole.derivable(&given, &axioms, self.terms)?);
            if whole.equality().has_merges() {
                certain.retain(|triple| {
                    !triple
                        .terms()
                        .iter()
                        .any(|&term| whole.equality().has_other_names(term))
                });
            }
            sorted::subtract(&mut undecided, &certain);
            needed = sorted::union(&needed, &certain);
            if undecided.is_empty() {
                return Ok(needed);
            }
            let engine = match base.take() {
                Some(engine) => self.extended(engine, &certain)?,
                None => self.close(&needed)?,
            };
            drop_held(&engine, self.terms, &mut undecided);
            let before = undecided.len();
            for guess in [Engine::spanning_part, first_of_each_kind] {
                if undecided.len() > FEW {
                    let chosen = guess(whole, &undecided);
                    let trial = self.extended(engine.clone(), &chosen)?;
                    drop_held(&trial, self.terms, &mut undecided);
                    undecided = sorted::union(&undecided, &chosen);
                }
            }
            if undecided.len() <= FEW || before - undecided.len() < FEW.min(before / FEW).max(1) {
                return Ok([needed, self.minimal(engine, undecided, &drop_held)?].concat());
            }
            base = Some(engine);
        }
    }

    /// A minimal part of `triples` that, with what `engine` has, leaves nothing in the `sieve`.
    /// The recursion halves them, so its depth is their logarithm.
    fn minimal(
        &mut self,
        engine: Engine,
        mut triples: Vec<Triple>,
        sieve: &Sieve<'_>,
    ) -> Result<Vec<Triple>> {
        sieve(&engine, self.terms, &mut triples);
        if triples.len() < 2 {
            return Ok(triples);
        }
        let (earlier, later) = triples.split_at(triples.len() / 2);
        // Of two triples that give each other, the earlier one stays.
        let with_earlier = self.extended(engine.clone(), earlier)?;
        let later = self.minimal(with_earlier, later.to_vec(), sieve)?;
        let with_later = self.extended(engine, &later)?;
        Ok([self.minimal(with_later, earlier.to_vec(), sieve)?, later].concat())
    }

    /// Only a part that has another match than itself can lose a triple.
    fn without_repeated(&mut self, mut kept: Vec<Triple>) -> Result<Vec<Triple>> {
        sorted::normalize(&mut kept);
        let theory = self.whole.theory.clone();
        let mut parts = Parts::of(&sorted::union(&kept, self.schema), self.terms).connected;
        // Such a node can also be matched by its other name, or by a witness once its triple is gone.
        let is_replaceable = |term: TermId| {
            let is_a_value_of = |p| {
                self.whole
                    .store
                    .count([None, Some(self.whole.name_of(p)), Some(term)])
                    > 0
            };
            self.whole.equality().has_other_names(term)
                || (theory.regime.has(SemanticCondition::Equality)
                    && self.terms.kind(term).is_blank()
                    && WITNESSED.into_iter().any(is_a_value_of))
        };
        let stated = crate::model::store::Store::of(self.whole.stated.clone());
        let mut matcher = self.whole.matcher(&self.whole.store, self.terms, &stated);
        parts.retain(|part| {
            part.iter()
                .flat_map(|triple| triple.terms())
                .any(is_replaceable)
                || !matcher.is_rigid(part)
        });
        drop(matcher);
        let part_of: HashMap<_, _> = parts
            .iter()
            .enumerate()
            .flat_map(|(position, part)| part.iter().map(move |&t| (t, position)))
            .collect();
        let (mut undecided, fixed): (Vec<_>, Vec<_>) = kept
            .into_iter()
            .partition(|triple| part_of.contains_key(triple));
        undecided.sort_by_key(|triple| part_of[triple]);
        let sieve = |engine: &Engine, terms: &Dictionary, triples: &mut Vec<Triple>| {
            let closed = Materialization {
                theory: theory.clone(),
                stated: Arc::default(),
                store: engine.triples(),
                engine: engine.clone(),
                has_literal_types: false,
            };
            let stated = crate::model::store::Store::default();
            let (mut matcher, mut follows) = (
                closed.matcher(&closed.store, terms, &stated),
                HashMap::default(),
            );
            triples.retain(|triple| {
                !*follows.entry(part_of[triple]).or_insert_with_key(|&part| {
                    matches!(matcher.solve(&parts[part]), Outcome::Match(_))
                })
            });
        };
        let engine = self.close(&fixed)?;
        Ok([fixed, self.minimal(engine, undecided, &sieve)?].concat())
    }
}

/// Triples that give each other are mostly types of one term, or links between the same two.
fn first_of_each_kind(_: &Engine, triples: &[Triple]) -> Vec<Triple> {
    let mut seen = HashSet::default();
    let kind = |t: &Triple| {
        if t.p == vocab::TYPE {
            (t.s, t.s)
        } else {
            (t.s.min(t.o), t.s.max(t.o))
        }
    };
    triples
        .iter()
        .copied()
        .filter(|triple| seen.insert(kind(triple)))
        .collect()
}
