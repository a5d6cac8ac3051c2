//! Sets of triples as sorted vectors.

mod run;
mod selection;
pub mod sorted;

pub use run::{Pattern, Run};
pub use selection::Selection;

use crate::model::terms::Triple;
use rayon::prelude::*;
use std::sync::Arc;

/// A growing set of triples: a few disjoint sorted runs, merged so that their sizes fall
/// geometrically. Runs are shared, so a clone is a cheap snapshot. The first run is never merged.
#[derive(Clone, Default)]
pub struct Store {
    runs: Vec<Arc<Run>>,
}

impl Store {
    /// So few runs are cheaper to search than to merge.
    const UNMERGED_RUNS: usize = 5;

    pub fn of(run: Arc<Run>) -> Self {
        Self { runs: vec![run] }
    }

    pub fn len(&self) -> usize {
        self.runs.iter().map(|run| run.len()).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.runs.iter().all(|run| run.is_empty())
    }

    pub fn runs(&self) -> &[Arc<Run>] {
        &self.runs
    }

    pub fn iter(&self) -> impl Iterator<Item = Triple> {
        self.runs.iter().flat_map(|run| run.iter().copied())
    }

    pub fn contains(&self, triple: Triple) -> bool {
        self.runs.iter().any(|run| run.contains(triple))
    }

    pub fn matching(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        self.runs.iter().flat_map(move |run| run.matching(pattern))
    }

    pub fn count(&self, pattern: Pattern) -> usize {
        self.runs
            .iter()
            .map(|run| run.matching(pattern).len())
            .sum()
    }

    /// Adds a run that shares no triple with the store, and merges nothing.
    pub fn append(&mut self, run: Arc<Run>) {
        self.runs.push(run);
    }

    /// Adds a run that shares no triple with the store.
    pub fn push(&mut self, run: Arc<Run>) {
        if run.is_empty() {
            return;
        }
        // In the order of their sizes, so that a large run is not copied to take in small ones.
        let place = self
            .runs
            .iter()
            .rposition(|other| other.len() >= run.len())
            .map_or(1, |last| last + 1);
        self.runs.insert(place.min(self.runs.len()), run);
        while self.runs.len() > Self::UNMERGED_RUNS
            && let Some(next) =
                (2..self.runs.len()).rfind(|&i| self.runs[i - 1].len() <= 2 * self.runs[i].len())
        {
            let smaller = self.runs.remove(next);
            self.runs[next - 1] = Arc::new(Run::from_sorted(sorted::union(
                &self.runs[next - 1],
                &smaller,
            )));
        }
    }

    /// Drops from the sorted `triples` those that are in the store.
    pub fn remove_known(&self, triples: &mut Vec<Triple>) {
        if triples.len() < 4 * sorted::CHUNK {
            return self
                .runs
                .iter()
                .for_each(|run| sorted::subtract(triples, run));
        }
        let keep = |chunk: &mut [Triple]| {
            self.runs.iter().fold(chunk.len(), |len, run| {
                sorted::keep_absent(&mut chunk[..len], run)
            })
        };
        let kept: Vec<usize> = triples.par_chunks_mut(sorted::CHUNK).map(keep).collect();
        let mut end = 0;
        for (start, len) in (0..).step_by(sorted::CHUNK).zip(kept) {
            triples.copy_within(start..start + len, end);
            end += len;
        }
        triples.truncate(end);
    }
}
