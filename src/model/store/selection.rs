//! The triples that are to be written.

use super::{Run, sorted};
use crate::model::terms::Triple;
use std::sync::Arc;

/// Disjoint runs of triples. The stated ones come first.
#[derive(Clone, Default)]
pub struct Selection {
    pub runs: Vec<Arc<Run>>,
}

impl Selection {
    pub fn of(triples: Vec<Triple>) -> Self {
        Self {
            runs: vec![Arc::new(Run::new(triples))],
        }
    }

    pub fn len(&self) -> usize {
        self.runs.iter().map(|run| run.len()).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn iter(&self) -> impl Iterator<Item = Triple> {
        self.runs.iter().flat_map(|run| run.iter().copied())
    }

    pub fn remove(&mut self, other: &Self) {
        for run in self.runs.iter_mut().filter(|_| !other.is_empty()) {
            if other.len() < run.len() / 16 && !other.iter().any(|triple| run.contains(triple)) {
                continue;
            }
            let mut kept = run.to_vec();
            other
                .runs
                .iter()
                .for_each(|other| sorted::subtract(&mut kept, other));
            *run = Arc::new(Run::from_sorted(kept));
        }
    }
}
