//! Which triples of a closure are written.

use super::materialization::Materialization;
use super::names::Speller;
use crate::logic::regimes::SemanticCondition;
use crate::model::error::Result;
use crate::model::store::{Run, Selection, sorted};
use crate::model::terms::{Dictionary, TermKind, Triple, vocab};
use std::sync::Arc;

/// Which derived triples are shown. Stated ones always are.
#[derive(Clone, Copy)]
pub struct TripleFilter {
    pub trivial: bool,
    pub tautologies: bool,
    pub generalized: bool,
}

impl Default for TripleFilter {
    fn default() -> Self {
        Self {
            trivial: true,
            tautologies: false,
            generalized: false,
        }
    }
}

fn is_trivial(Triple { s, p, o }: Triple) -> bool {
    (s == o && [vocab::SC, vocab::SP].contains(&p))
        || (o == vocab::RESOURCE && [vocab::SC, vocab::DOMAIN, vocab::RANGE].contains(&p))
}

impl Materialization {
    pub fn select(&self, terms: &mut Dictionary, filter: TripleFilter) -> Result<Selection> {
        let mut selection = self.select_derived(terms, filter)?;
        selection.runs.insert(0, self.stated.clone());
        Ok(selection)
    }

    /// What the schema gives alone.
    pub fn select_of_schema(
        &self,
        schema: &Arc<Run>,
        terms: &mut Dictionary,
        filter: TripleFilter,
    ) -> Result<Selection> {
        let own = self
            .theory
            .close(terms, schema, false)?
            .select(terms, filter)?;
        let in_schema = terms.occurring(schema.iter());
        let is_of_data = |term: crate::model::terms::TermId| {
            !in_schema[term.index()]
                && term != vocab::FIRST_PLACE
                && vocab::numbered(terms.text(term), "_").is_some()
        };
        Ok(Selection::of(
            own.iter()
                .filter(|triple| !triple.terms().into_iter().any(is_of_data))
                .collect(),
        ))
    }

    pub fn select_derived(
        &self,
        terms: &mut Dictionary,
        wanted: TripleFilter,
    ) -> Result<Selection> {
        let has_denotation = self.theory.semantics.has(SemanticCondition::Datatypes);
        let hides_tautologies = !wanted.tautologies && has_denotation;
        let tautologies = hides_tautologies
            .then(|| self.theory.tautologies(terms))
            .transpose()?;
        let is_tautology = self.tautology_test(terms);
        let is_wanted = |triple: Triple| {
            (wanted.generalized || terms.is_legal(triple))
                && !(hides_tautologies && is_tautology(triple))
                && !(!wanted.trivial && is_trivial(triple))
                && !(has_denotation
                    && triple
                        .terms()
                        .iter()
                        .any(|&term| terms.kind(term) == TermKind::Unnamed))
        };
        let mut runs = match self.equality().has_merges() {
            true => vec![Arc::new(Run::from_sorted(self.under_every_name()?))],
            false => self.store.runs().to_vec(),
        };
        let values = &self.theory.values;
        // The first run is then the stated triples, and only other spellings of them can be news.
        let starts_with_stated = !self.equality().has_merges() && !self.stated.is_empty();
        if starts_with_stated {
            let candidates = if values.has_spellings() {
                &runs[0][..]
            } else {
                &[]
            };
            runs[0] = Arc::new(Run::from_sorted(sorted::filter(candidates, |t| {
                values.has_other_spelling(t.o)
            })));
        }
        let is_plain = starts_with_stated && tautologies.is_none() && !values.has_spellings();
        let speller = Speller::new(self);
        let mut selection = Selection::default();
        for run in runs {
            if is_plain && sorted::filter(&run, |triple| !is_wanted(triple)).is_empty() {
                selection.runs.push(run);
                continue;
            }
            let mut triples = sorted::filter(&run, is_wanted);
            tautologies
                .iter()
                .for_each(|engine| engine.store().remove_known(&mut triples));
            speller.respell(&mut triples);
            if !starts_with_stated || values.has_spellings() {
                sorted::subtract(&mut triples, &self.stated);
            }
            selection.runs.push(Arc::new(Run::from_sorted(triples)));
        }
        Ok(selection)
    }

    /// The tautologies that are told by their form: `X a rdfs:Resource`, `X = X`, a term's own types.
    fn tautology_test(&self, terms: &Dictionary) -> impl Fn(Triple) -> bool + Sync {
        let (program, values) = (&self.theory.program, &self.theory.values);
        let is_rdfs = self.theory.semantics.has(SemanticCondition::Resources);
        move |triple| match (triple.p, triple.o) {
            (vocab::SAME_AS, _) => program.has_equality && triple.s == triple.o,
            (vocab::TYPE, vocab::RESOURCE) => is_rdfs,
            (vocab::TYPE, vocab::PROPOSITION) => {
                is_rdfs && terms.kind(triple.s) == TermKind::Triple
            }
            (vocab::TYPE, class) if terms.kind(triple.s) == TermKind::Literal => {
                let own = values.types_of(triple.s);
                (is_rdfs && class == vocab::LITERAL && !own.is_empty())
                    || values.typings(triple.s, own).any(|typing| typing == triple)
            }
            _ => false,
        }
    }
}
