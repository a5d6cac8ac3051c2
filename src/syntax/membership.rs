//! Notes which graph each triple is read in, and sorts the triples into their graphs at the end.

use super::common::graph_spans::{GraphId, GraphSpans};
use crate::model::dataset::{Dataset, NamedGraph};
use crate::model::graph::{Origin, Origins};
use crate::model::store::{Run, Store};
use crate::model::terms::{TermId, Triple};
use foldhash::HashMap;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// A *position* counts the triples of all files, in the order of reading.
#[derive(Default)]
pub struct Membership {
    /// From each position on, the name of the graph. Before the first is the default graph.
    spans: Vec<(usize, Option<TermId>)>,
    /// The spans whose graph is not known yet.
    #[cfg(feature = "json-ld")]
    undecided: Vec<usize>,
}

impl Membership {
    /// Takes in the `graphs` of a batch that starts at `position`. For each of its names, `ids` has
    /// the id in the graph.
    pub fn add(&mut self, position: usize, graphs: &GraphSpans, ids: &[TermId]) {
        let name_of = |graph| match graph {
            GraphId::Named(name) => Some(ids[name.index()]),
            _ => None,
        };
        self.spans.push((position, None));
        for &(offset, graph) in &graphs.changes {
            #[cfg(feature = "json-ld")]
            if graph == GraphId::Outermost {
                self.undecided.push(self.spans.len());
            }
            self.spans.push((position + offset, name_of(graph)));
        }
        #[cfg(feature = "json-ld")]
        if let Some(graph) = graphs.outermost {
            for span in self.undecided.drain(..) {
                self.spans[span].1 = name_of(graph);
            }
        }
    }

    /// What follows is in the default graph, until a batch says otherwise.
    pub fn end_file(&mut self, position: usize) {
        self.spans.push((position, None));
        #[cfg(feature = "json-ld")]
        self.undecided.clear();
    }

    /// Each span's positions and name. The last span is empty, since it ends a file.
    fn ranges(&self) -> impl Iterator<Item = (Range<usize>, Option<TermId>)> {
        let first_end = self.spans.first().map_or(0, |&(start, _)| start);
        let pairs = self.spans.windows(2);
        std::iter::once((0..first_end, None))
            .chain(pairs.map(|pair| (pair[0].0..pair[1].0, pair[0].1)))
    }

    /// The graphs of the `triples`, which are in the order of reading. `None` if no graph is named.
    pub fn dataset(&self, triples: &[Triple]) -> Option<Dataset> {
        if self.spans.iter().all(|(_, name)| name.is_none()) {
            return None;
        }
        let mut default = Vec::new();
        let mut named = HashMap::<_, Vec<_>>::default();
        for (range, name) in self.ranges() {
            let graph = match name {
                Some(name) => named.entry(name).or_default(),
                None => &mut default,
            };
            graph.extend_from_slice(&triples[range]);
        }
        let mut named = Vec::from_iter(named);
        named.sort_unstable_by_key(|(name, _)| *name);
        let sorted = named.into_par_iter().map(|(name, triples)| NamedGraph {
            name,
            triples: Arc::new(Run::new(triples)),
        });
        Some(Dataset {
            default: Store::of(Arc::new(Run::new(default))),
            named: Arc::new(sorted.collect()),
        })
    }

    /// `origins` has those of all triples, in the order of reading.
    pub fn origins(&self, origins: Vec<(Triple, Origin)>, has_graphs: bool) -> Origins {
        let mut again = Vec::new();
        if has_graphs && !origins.is_empty() {
            again = self.later_origins(&origins);
        }
        // Of a triple that was given more than once, the first origin is kept.
        Origins::new(origins, again)
    }

    /// Where a triple stands in a graph, if it has stood in another before. They are sorted.
    fn later_origins(
        &self,
        origins: &[(Triple, Origin)],
    ) -> Vec<((Triple, Option<TermId>), Origin)> {
        let mut first_graphs = HashMap::default();
        let mut later = Vec::new();
        for (range, name) in self.ranges() {
            for &(triple, origin) in &origins[range] {
                if *first_graphs.entry(triple).or_insert(name) != name {
                    later.push(((triple, name), origin));
                }
            }
        }
        later.sort_unstable();
        later.dedup_by_key(|(quad, _)| *quad);
        later
    }
}
