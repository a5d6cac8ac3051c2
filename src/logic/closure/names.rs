//! From representatives back to every name, which only output needs.

use super::materialization::Materialization;
use crate::logic::rules::Slot;
use crate::model::error::Result;
use crate::model::store::sorted;
use crate::model::terms::{TermId, Triple, vocab};
use foldhash::HashMap;

impl Materialization {
    /// The whole closure under all names of equal terms, sorted.
    pub(super) fn under_every_name(&self) -> Result<Vec<Triple>> {
        let equality = self.equality();
        let ways = |triple: Triple| {
            triple.terms().iter().fold(1_usize, |ways, term| {
                ways.saturating_mul(equality.names(term).len())
            })
        };
        let count = self.store.iter().map(ways).fold(0, usize::saturating_add);
        self.theory.program.limit.check(count)?;
        let mut all = Vec::with_capacity(count);
        for triple in self.store.iter() {
            for &s in equality.names(&triple.s) {
                for &p in equality.names(&triple.p) {
                    all.extend(
                        equality
                            .names(&triple.o)
                            .iter()
                            .map(|&o| Triple::new(s, p, o)),
                    );
                }
            }
        }
        sorted::normalize(&mut all);
        Ok(all)
    }
}

/// Gives a derived triple the spelling of the stated triple or the rule that it came from.
pub struct Speller<'a> {
    closed: &'a Materialization,
    spellings: HashMap<TermId, Vec<TermId>>,
    /// For a subject and a value with several spellings: the stated predicates and spellings.
    stated: HashMap<(TermId, TermId), Vec<(TermId, TermId)>>,
}

impl<'a> Speller<'a> {
    pub fn new(closed: &'a Materialization) -> Self {
        let values = &closed.theory.values;
        let (spellings, mut stated) = (values.spellings(), HashMap::<_, Vec<_>>::default());
        if !spellings.is_empty() {
            for triple in
                sorted::filter(&closed.stated, |triple| values.has_other_spelling(triple.o))
            {
                let key = (closed.name_of(triple.s), values.spelling(triple.o));
                stated.entry(key).or_default().push((triple.p, triple.o));
            }
        }
        Self {
            closed,
            spellings,
            stated,
        }
    }

    /// `triples` are sorted, and stay so.
    pub fn respell(&self, triples: &mut Vec<Triple>) {
        if self.spellings.is_empty() {
            return;
        }
        let mut spelled = Vec::new();
        triples.retain(|&triple| {
            let has_one_spelling = !triple
                .terms()
                .iter()
                .any(|&term| self.closed.theory.values.has_other_spelling(term));
            if !has_one_spelling {
                let objects = self.objects(triple);
                for &s in self.all(&triple.s) {
                    for &p in self.all(&triple.p) {
                        spelled.extend(objects.iter().map(|&o| Triple::new(s, p, o)));
                    }
                }
            }
            has_one_spelling
        });
        sorted::normalize(&mut spelled);
        *triples = sorted::merged(std::mem::take(triples), spelled);
    }

    fn all<'b>(&'b self, term: &'b TermId) -> &'b [TermId] {
        self.spellings
            .get(term)
            .map_or(std::slice::from_ref(term), Vec::as_slice)
    }

    fn objects(&self, triple: Triple) -> Vec<TermId> {
        let theory = &self.closed.theory;
        let stated = self
            .stated
            .get(&(self.closed.name_of(triple.s), triple.o))
            .map_or(&[][..], Vec::as_slice);
        let gives = |p| {
            self.closed.name_of(p) == self.closed.name_of(triple.p)
                || self.closed.holds(Triple::new(p, vocab::SP, triple.p))
        };
        let from_source = stated
            .iter()
            .filter(|&&(p, _)| gives(p))
            .map(|&(_, spelling)| spelling)
            .collect();
        let concludes = |&&(p, o): &&(Slot, TermId)| {
            theory.values.spelling(o) == triple.o && p.term().is_none_or(gives)
        };
        let from_rule = theory
            .rule_literals
            .iter()
            .filter(concludes)
            .map(|&(_, spelling)| spelling)
            .collect();
        let of_subject = stated.iter().map(|&(_, spelling)| spelling).collect();
        [from_source, from_rule, of_subject]
            .into_iter()
            .find(|spellings: &Vec<_>| !spellings.is_empty())
            .unwrap_or_else(|| vec![triple.o])
    }
}
