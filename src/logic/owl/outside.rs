//! The axioms outside the profile, worked out once for a closure and all its branches.

use super::profile::{are_facts, outside_among, outside_the_profile};
use crate::model::store::{Store, sorted};
use crate::model::terms::{Dictionary, Triple};
use std::sync::{Arc, OnceLock};

pub struct Outside {
    stated: Store,
    /// The same for some of these triples.
    parent: Option<Arc<Outside>>,
    axioms: OnceLock<Vec<Triple>>,
}

impl Outside {
    pub fn of(stated: &Store) -> Arc<Self> {
        Arc::new(Self {
            stated: stated.clone(),
            parent: None,
            axioms: OnceLock::new(),
        })
    }

    /// For `stated`, which has all the triples of this one.
    pub fn grown_to(self: &Arc<Self>, stated: &Store) -> Arc<Self> {
        if stated.len() == self.stated.len() {
            return self.clone();
        }
        Arc::new(Self {
            stated: stated.clone(),
            // Branches of branches make no chain, which would keep each of them alive.
            parent: Some(self.parent.as_ref().unwrap_or(self).clone()),
            axioms: OnceLock::new(),
        })
    }

    /// Sorted.
    pub fn axioms(&self, terms: &Dictionary) -> &[Triple] {
        if let Some(known) = self.axioms.get() {
            return known;
        }
        // Other threads may help with it, and must not wait for it meanwhile.
        let axioms = self
            .beyond_parent(terms)
            .unwrap_or_else(|| outside_the_profile(&self.stated, terms));
        self.axioms.get_or_init(|| axioms)
    }

    /// `None` unless only facts were added, which change nothing about the older triples.
    fn beyond_parent(&self, terms: &Dictionary) -> Option<Vec<Triple>> {
        let parent = self.parent.as_ref()?;
        let is_shared = |run| parent.stated.runs().iter().any(|old| Arc::ptr_eq(old, run));
        let own_runs = self.stated.runs().iter().filter(|run| !is_shared(run));
        let mut added: Vec<_> = own_runs.flat_map(|run| run.to_vec()).collect();
        sorted::normalize(&mut added);
        parent.stated.remove_known(&mut added);
        are_facts(&added, terms).then(|| {
            let of_added = outside_among(&self.stated, &added, terms);
            sorted::union(parent.axioms(terms), &of_added)
        })
    }
}
