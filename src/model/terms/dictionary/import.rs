//! Adds the terms of other dictionaries to one, as when the batches of a file become a graph.
//!
//! Ids count up in order of first appearance, so one thread has to hand them out. That is quick.
//! What takes the time is the index, which is too large for the cache. So for many dictionaries at
//! once there are three steps, of which only the second is on one thread:
//!
//! 1. Each thread looks up the terms of some of the dictionaries.
//! 2. The terms that were not found get their ids, and go into a small index of their own.
//! 3. Each thread moves some shards of the small index into the large one.

use super::{Dictionary, STEPS_AHEAD};
use crate::model::terms::id::{TermId, TermKind};
use crate::model::terms::index::HashIndex;
use rayon::prelude::*;

/// A blank node that is being imported.
pub struct ImportedBlank<'a> {
    /// Its text in its own dictionary.
    pub label: &'a str,
    pub kind: TermKind,
    /// If it has a label from a file: the node here with that label, which has been added if it is new.
    pub namesake: Option<TermId>,
}

impl Dictionary {
    /// Adds every term of `other`, and fills `map` with the id that each has here.
    ///
    /// Whether two blank nodes with one label are the same depends on where they were read. So
    /// `blank` decides: it is given a blank node of `other`, and returns its id here.
    pub fn import(
        &mut self,
        other: &Self,
        map: &mut Vec<TermId>,
        mut blank: impl FnMut(&mut Self, TermId) -> TermId,
    ) {
        map.clear();
        for id in other.ids() {
            self.prefetch_import(other, id.index());
            let here = match other.parts(id) {
                Some(parts) => self.intern_triple(parts.map(|part| map[part.index()])),
                None if other.kind(id).is_blank() => blank(self, id),
                None => self.intern_from(other, id),
            };
            map.push(here);
        }
    }

    /// Imports the `others` in order, and returns the map of each. If there is more than one, all
    /// threads work on them. The ids are the same as if they came one at a time.
    ///
    /// `rename` gives a blank node its id here. It must not look up or intern a term, since the new
    /// terms are not in the index until the last step.
    pub fn import_all(
        &mut self,
        others: &[Self],
        mut rename: impl FnMut(&mut Self, ImportedBlank<'_>) -> TermId,
    ) -> Vec<Vec<TermId>> {
        if let [other] = others {
            let mut map = Vec::with_capacity(other.len());
            self.import(other, &mut map, |terms, id| {
                let has_label = other.kind(id) == TermKind::Blank;
                let namesake = has_label.then(|| terms.intern_from(other, id));
                rename(terms, other.as_imported(id, namesake))
            });
            return vec![map];
        }

        // Step 1.
        let found: Vec<_> = others.par_iter().map(|other| self.look_up(other)).collect();

        // Step 2.
        let missing = found.iter().flatten().filter(|id| id.is_none());
        let mut small_index = HashIndex::with_capacity(missing.count());
        let mut maps = Vec::new();
        for (other, found) in others.iter().zip(found) {
            let mut map: Vec<TermId> = Vec::with_capacity(other.len());
            for (id, mut with_same_text) in other.ids().zip(found) {
                if with_same_text.is_none() && other.is_found_by_text(id) {
                    with_same_text = Some(self.intern_among(&mut small_index, other, id));
                }
                let here = if let Some(parts) = other.parts(id) {
                    self.intern_triple(parts.map(|part| map[part.index()]))
                } else if let Some(same) = with_same_text
                    && !other.kind(id).is_blank()
                {
                    same
                } else {
                    rename(self, other.as_imported(id, with_same_text))
                };
                map.push(here);
            }
            maps.push(map);
        }

        // Step 3.
        self.own.index_all(&small_index);
        maps
    }

    fn as_imported(&self, id: TermId, namesake: Option<TermId>) -> ImportedBlank<'_> {
        ImportedBlank {
            label: self.text(id),
            kind: self.kind(id),
            namesake,
        }
    }

    #[inline]
    fn is_found_by_text(&self, id: TermId) -> bool {
        matches!(
            self.kind(id),
            TermKind::Iri | TermKind::Literal | TermKind::Blank
        )
    }

    /// For each term of `other`, the term here with the same text.
    fn look_up(&self, other: &Self) -> Vec<Option<TermId>> {
        let with_same_text = |id: TermId| {
            self.prefetch_import(other, id.index());
            if !other.is_found_by_text(id) {
                return None;
            }
            self.find(other.text(id), other.layer_of(id).hash(id))
        };
        other.ids().map(with_same_text).collect()
    }

    /// Interns a term of `other` that the dictionary's own index lacks, and notes it in `index`.
    #[inline]
    fn intern_among(&mut self, index: &mut HashIndex, other: &Self, id: TermId) -> TermId {
        let (text, hash) = (other.text(id), other.layer_of(id).hash(id));
        if let Some(here) = index.find(hash, |new| self.own.bytes(new) == text.as_bytes()) {
            return here;
        }
        let here = self.own.push(text, other.kind(id));
        self.own.set_hash(here, hash);
        index.insert(hash, here);
        here
    }

    /// Prepares the look-ups of the terms of `other` that come after `position`.
    #[inline]
    fn prefetch_import(&self, other: &Self, position: usize) {
        if position + 3 * STEPS_AHEAD >= other.len() {
            return;
        }
        let [near, middle, far] = [1, 2, 3].map(|stage| {
            let id = TermId::from_index(position + stage * STEPS_AHEAD);
            other.layer_of(id).hash(id)
        });
        self.own.prefetch_bucket(far);
        self.own.prefetch_entry(self.own.guess(middle));
        self.own.prefetch_text(self.own.guess(near));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use fastrand::Rng;

    #[test]
    fn an_import_maps_triple_terms_and_leaves_blank_nodes_to_the_caller() {
        let mut batch = Dictionary::default();
        let parts = ["_:a", "<urn:p>", "\"o\""].map(|text| batch.intern(text));
        let triple_term = batch.intern_triple(parts.into());

        let mut terms = Dictionary::with_vocabulary();
        let mut map = Vec::new();
        terms.import(&batch, &mut map, |terms, _| terms.intern("_:renamed"));
        let text = terms.ntriples(map[triple_term.index()]);
        assert_eq!(text, "<<( _:renamed <urn:p> \"o\" )>>");
    }

    fn random_batch(random: &mut Rng) -> Dictionary {
        let mut batch = Dictionary::default();
        for _ in 0..random.usize(..400) {
            let number = random.usize(..3000);
            let iri = batch.intern(&format!("<urn:{number}>"));
            let other = match number % 3 {
                0 => batch.intern(&format!("\"{number}\"")),
                1 => batch.intern(&format!("_:b{number}")),
                _ => batch.push_blank(&number.to_string(), TermKind::Anonymous),
            };
            if random.bool() {
                batch.intern_triple([iri, iri, other].into());
            }
        }
        batch
    }

    fn keep_labels(terms: &mut Dictionary, blank: ImportedBlank<'_>) -> TermId {
        let fresh = || terms.push_blank(blank.label, blank.kind);
        blank.namesake.unwrap_or_else(fresh)
    }

    #[test]
    fn many_at_once_get_the_ids_of_one_at_a_time() {
        for seed in 0..10 {
            let random = &mut Rng::with_seed(seed);
            let (mut at_once, mut in_turn) = (Dictionary::default(), Dictionary::default());
            for _ in 0..5 {
                let batches: Vec<_> = (0..random.usize(..8))
                    .map(|_| random_batch(random))
                    .collect();
                let singles = batches.chunks(1);
                let expected = singles.flat_map(|one| in_turn.import_all(one, keep_labels));
                assert!(
                    expected.eq(at_once.import_all(&batches, keep_labels)),
                    "{seed}"
                );
                if random.bool() {
                    at_once.share();
                }
            }
            for id in in_turn.ids() {
                assert_eq!(at_once.ntriples(id), in_turn.ntriples(id));
                assert_eq!(at_once.kind(id), in_turn.kind(id));
                assert_eq!(at_once.get(in_turn.text(id)), in_turn.get(in_turn.text(id)));
            }
        }
    }
}
