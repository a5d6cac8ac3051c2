use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use foldhash::HashMap;
use std::num::NonZeroU64;

/// Some triples of one document, in a small dictionary of their own that stays in the cache.
#[derive(Default)]
pub struct Batch {
    pub terms: Dictionary,
    pub triples: Vec<Triple>,
    /// For each triple, counted from `first_line`. A sum of zero means that it is not known.
    lines: Vec<u64>,
    pub(super) first_line: u64,
}

impl Batch {
    /// From how many triples on a parser should hand its batch over.
    pub(super) const FULL: usize = 1 << 13;

    #[inline]
    pub(super) fn push(&mut self, triple: Triple, line: u64) {
        self.triples.push(triple);
        self.lines.push(line);
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.triples.truncate(len);
        self.lines.truncate(len);
    }

    pub(super) fn clear(&mut self) {
        self.terms.clear();
        self.truncate(0);
        self.first_line = 0;
    }

    pub fn lines(&self) -> impl Iterator<Item = Option<NonZeroU64>> {
        self.lines
            .iter()
            .map(|line| NonZeroU64::new(self.first_line + line))
    }

    /// Adds a triple from one of the ox parsers. `is_written` tells the labels that the document
    /// has from the random ones that the parser made up.
    pub(super) fn push_parsed(
        &mut self,
        triple: &oxrdf::Triple,
        line: u64,
        unlabelled: &mut Unlabelled,
        is_written: impl Fn(&str) -> bool,
    ) {
        let mut blank = |terms: &mut Dictionary, label: &str| {
            if is_written(label) {
                terms.intern(&["_:", label].concat())
            } else {
                unlabelled.node_for(label, terms)
            }
        };
        let parts = [
            triple.subject.as_ref().into(),
            triple.predicate.as_ref().into(),
            triple.object.as_ref(),
        ];
        let triple = parts.map(|term| self.terms.intern_term(term, &mut blank));
        self.push(triple.into(), line);
    }
}

/// Numbers a document's blank nodes without a label, in order of appearance.
#[derive(Default)]
pub struct Unlabelled {
    count: u64,
    by_random_label: HashMap<Box<str>, u64>,
}

impl Unlabelled {
    pub fn next(&mut self, terms: &mut Dictionary) -> TermId {
        self.count += 1;
        terms.push_blank(&self.count.to_string(), TermKind::Anonymous)
    }

    fn node_for(&mut self, label: &str, terms: &mut Dictionary) -> TermId {
        let number = *self.by_random_label.entry(label.into()).or_insert_with(|| {
            self.count += 1;
            self.count
        });
        terms.push_blank(&number.to_string(), TermKind::Anonymous)
    }

    /// Frees what is known of nodes that cannot come again.
    pub fn end_scope(&mut self) {
        self.by_random_label = HashMap::default();
    }
}
