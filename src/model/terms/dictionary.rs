//! The dictionary, which gives each term an id and keeps its text.
//!
//! A term is stored as canonical N-Triples, such as `<http://example.org/a>`, `_:b` or `"1"@en`.
//! So two IRIs or literals are the same term exactly when their texts are equal, and writing
//! N-Triples only copies bytes.
//!
//! A triple term is stored as the ids of its three parts instead, because the texts of n nested
//! triple terms would take space quadratic in n. Its parts always have smaller ids than it has, so
//! a loop over all ids meets the parts first, and nothing here needs recursion.

use super::id::{TermId, TermKind};
use super::index::HashIndex;
use super::triple::Triple;
use super::vocab;
use foldhash::HashMap;
use foldhash::fast::RandomState;
use std::borrow::Cow;
use std::hash::{BuildHasher, Hasher};
use std::sync::LazyLock;

/// Each term once. Ids count up in the order of first appearance.
#[derive(Clone, Default)]
pub struct Dictionary {
    /// The texts of all terms, one after another.
    text: String,
    /// By id: where the term's text is.
    entries: Vec<TextEntry>,
    /// By id. The kinds are apart from the entries so that more of them fit into the cache.
    kinds: Vec<TermKind>,
    by_text: HashIndex,
    by_parts: HashMap<Triple, TermId>,
    /// The triple terms with their parts, sorted by id.
    triple_terms: Vec<(TermId, Triple)>,
    /// The nodes that [`Self::witness`] made, by subject and predicate.
    witnesses: HashMap<(TermId, TermId), TermId>,
    /// The nodes that [`Self::unnamed`] made, by number.
    unnamed_members: HashMap<usize, TermId>,
    /// The last number that [`Self::label_apart`] put into a label.
    last_label_number: u64,
}

/// The place of one term in the text of a dictionary, with the hash of what stands there.
#[derive(Clone, Copy, Default)]
struct TextEntry {
    start: usize,
    len: u32,
    hash: u32,
}

impl TextEntry {
    #[inline]
    fn end(self) -> usize {
        self.start + self.len as usize
    }
}

/// A part of a term as it is written. See [`Dictionary::walk`].
pub enum Piece {
    /// An IRI, a blank node or a literal.
    Term(TermId),
    /// A bracket or a space of a triple term.
    Syntax(&'static str),
}

/// The process has one seed, so that a hash carries over from one dictionary to another.
static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::default);

/// What stands for the hash of a term that is not found by its text.
const NO_HASH: u32 = 0;

#[inline]
fn hash(text: &str) -> u32 {
    let mut hasher = HASHER.build_hasher();
    hasher.write(text.as_bytes());
    hasher.finish() as u32
}

/// The dictionary as a whole.
impl Dictionary {
    /// A dictionary in which the constants of [`vocab`] hold.
    pub fn with_vocabulary() -> Self {
        let mut terms = Self::default();
        for text in vocab::TEXTS {
            terms.intern(text);
        }
        terms
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The ids that there are now, in order. Terms may be added during the iteration.
    pub fn ids(&self) -> impl Iterator<Item = TermId> + use<> {
        (0..self.len()).map(TermId::from_index)
    }

    /// Forgets every term and keeps the memory.
    pub fn clear(&mut self) {
        self.text.clear();
        self.entries.clear();
        self.kinds.clear();
        self.by_text.clear();
        self.by_parts.clear();
        self.triple_terms.clear();
        self.witnesses.clear();
        self.unnamed_members.clear();
    }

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
            if id.index().is_multiple_of(Self::WARMED_TOGETHER) {
                let upcoming = other.entries[id.index()..].iter();
                self.warm(upcoming.map(|entry| self.by_text.guess(entry.hash)));
            }
            let here = match other.parts(id) {
                Some(parts) => self.intern_triple(parts.map(|part| map[part.index()])),
                None if other.kind(id).is_blank() => blank(self, id),
                None => self.intern_from(other, id),
            };
            map.push(here);
        }
    }

    /// By id: whether the term occurs in `triples`, be it inside a triple term.
    pub fn occurring<'a>(&self, triples: impl IntoIterator<Item = &'a Triple>) -> Vec<bool> {
        fn mark(occurs: &mut [bool], triple: Triple) {
            for id in triple.terms() {
                occurs[id.index()] = true;
            }
        }

        let mut occurs = vec![false; self.len()];
        for &triple in triples {
            mark(&mut occurs, triple);
        }
        // Going backwards meets each triple term before those inside it, so one pass is enough.
        for &(id, parts) in self.triple_terms.iter().rev() {
            if occurs[id.index()] {
                mark(&mut occurs, parts);
            }
        }
        occurs
    }
}

/// From an id to its term.
impl Dictionary {
    /// How many terms [`Self::warm`] takes: about as many reads of memory as a core can wait for
    /// at once.
    pub const WARMED_TOGETHER: usize = 48;

    /// What kind of term `id` is.
    #[inline]
    pub fn kind(&self, id: TermId) -> TermKind {
        self.kinds[id.index()]
    }

    /// The term in canonical N-Triples. It is empty for a triple term: see [`Self::ntriples`].
    #[inline]
    pub fn text(&self, id: TermId) -> &str {
        let entry = self.entries[id.index()];
        &self.text[entry.start..entry.end()]
    }

    /// The same as [`Self::text`], without the cost of checking for character boundaries.
    #[inline]
    pub fn bytes(&self, id: TermId) -> &[u8] {
        let entry = self.entries[id.index()];
        &self.text.as_bytes()[entry.start..entry.end()]
    }

    /// The IRI without its angle brackets, or `None` for any other kind of term.
    pub fn iri(&self, id: TermId) -> Option<&str> {
        self.text(id).strip_prefix('<')?.strip_suffix('>')
    }

    /// Whether RDF allows `triple`: its subject is an IRI or blank, and its predicate is an IRI.
    #[inline]
    pub fn is_legal(&self, triple: Triple) -> bool {
        !matches!(self.kind(triple.s), TermKind::Literal | TermKind::Triple)
            && self.kind(triple.p) == TermKind::Iri
    }

    /// Prefetches the texts of the first [`Self::WARMED_TOGETHER`] of `ids`, which need not exist.
    ///
    /// Reading a term of a large dictionary misses the cache twice, for its entry and then for its
    /// text. This reads all the entries and then both ends of all the texts. No read in either loop
    /// depends on an earlier one, so their misses overlap.
    #[inline]
    pub fn warm(&self, ids: impl Iterator<Item = TermId>) {
        let mut entries = [TextEntry::default(); Self::WARMED_TOGETHER];
        for (entry, id) in entries.iter_mut().zip(ids) {
            *entry = self.entries.get(id.index()).copied().unwrap_or_default();
        }
        let byte_at = |at: usize| self.text.as_bytes().get(at).copied().unwrap_or_default();
        let mut checksum = 0;
        for entry in &entries {
            checksum ^= byte_at(entry.start) ^ byte_at(entry.end());
        }
        // Without this the compiler would remove the reads, since nothing uses their result.
        std::hint::black_box(checksum);
    }
}

/// From a text to its id. Each `text` is an IRI, a blank node or a literal in canonical N-Triples.
impl Dictionary {
    /// The id of `text`, if it has one.
    pub fn get(&self, text: &str) -> Option<TermId> {
        self.find(text, hash(text))
    }

    /// The id of `text`, which is added if it is new.
    pub fn intern(&mut self, text: &str) -> TermId {
        self.intern_hashed(text, hash(text))
    }

    /// Like [`Self::intern`], but a new `text` must pass `is_valid`. So a reader checks the syntax
    /// of a term once, however often it occurs.
    #[inline]
    pub fn intern_if(&mut self, text: &str, is_valid: impl FnOnce(&str) -> bool) -> Option<TermId> {
        let hash = hash(text);
        if let Some(id) = self.find(text, hash) {
            return Some(id);
        }
        if !is_valid(text) {
            return None;
        }
        Some(self.insert(text, hash))
    }

    /// Interns a term of `other` without hashing it again. It must be no triple term.
    #[inline]
    pub fn intern_from(&mut self, other: &Self, id: TermId) -> TermId {
        self.intern_hashed(other.text(id), other.entries[id.index()].hash)
    }

    /// Like [`Self::intern_from`], but a node that had no label in its file is still known as one.
    pub fn copy_from(&mut self, other: &Self, id: TermId) -> TermId {
        let copy = self.intern_from(other, id);
        if other.kind(id) == TermKind::Anonymous {
            self.kinds[copy.index()] = TermKind::Anonymous;
        }
        copy
    }

    #[inline]
    fn intern_hashed(&mut self, text: &str, hash: u32) -> TermId {
        match self.find(text, hash) {
            Some(id) => id,
            None => self.insert(text, hash),
        }
    }

    #[inline]
    fn find(&self, text: &str, hash: u32) -> Option<TermId> {
        self.by_text
            .find(hash, |id| self.bytes(id) == text.as_bytes())
    }

    /// Adds a term that can then be found by its text.
    #[inline]
    fn insert(&mut self, text: &str, hash: u32) -> TermId {
        let kind = match text.as_bytes().first() {
            Some(b'<') => TermKind::Iri,
            Some(b'"') => TermKind::Literal,
            _ => TermKind::Blank,
        };
        let id = self.push(text, kind, hash);
        self.by_text.insert(hash, id);
        id
    }

    /// Adds a term to no index.
    #[inline]
    fn push(&mut self, text: &str, kind: TermKind, hash: u32) -> TermId {
        let id = TermId::from_index(self.len());
        let entry = self.store_text(text, hash);
        self.entries.push(entry);
        self.kinds.push(kind);
        id
    }

    #[inline]
    fn store_text(&mut self, text: &str, hash: u32) -> TextEntry {
        let start = self.text.len();
        self.text.push_str(text);
        TextEntry {
            start,
            len: text.len() as u32,
            hash,
        }
    }
}

/// Fresh blank nodes.
impl Dictionary {
    /// A new blank node that no look-up finds, whatever its `label`.
    pub fn push_blank(&mut self, label: &str, kind: TermKind) -> TermId {
        self.push(label, kind, NO_HASH)
    }

    /// Gives a node from [`Self::push_blank`] a label that no other term has: `stem` and a number.
    /// From then on it is found by that label.
    pub fn label_apart(&mut self, id: TermId, stem: &str) {
        let label = self.unused_label(stem);
        let hash = hash(&label);
        self.entries[id.index()] = self.store_text(&label, hash);
        self.by_text.insert(hash, id);
    }

    fn unused_label(&mut self, stem: &str) -> String {
        loop {
            self.last_label_number += 1;
            let label = format!("{stem}{}", self.last_label_number);
            if self.get(&label).is_none() {
                return label;
            }
        }
    }

    /// The node that stands for the missing value of `predicate` on `subject`. Asking again gives
    /// the same node.
    pub fn witness(&mut self, subject: TermId, predicate: TermId) -> TermId {
        if let Some(&id) = self.witnesses.get(&(subject, predicate)) {
            return id;
        }
        let id = self.push_blank("", TermKind::Witness);
        self.label_apart(id, "_:w");
        self.witnesses.insert((subject, predicate), id);
        id
    }

    /// The [unnamed member](TermKind::Unnamed) with this `number`, which the caller chooses. Asking
    /// again gives the same node.
    pub fn unnamed(&mut self, number: usize) -> TermId {
        if let Some(&id) = self.unnamed_members.get(&number) {
            return id;
        }
        // Proofs show the label, so it must differ from those of the data.
        let mut label = format!("_:some{number}");
        while self.get(&label).is_some() {
            label.push('_');
        }
        let id = self.push_blank(&label, TermKind::Unnamed);
        self.unnamed_members.insert(number, id);
        id
    }
}

/// Triple terms. As RDF 1.2 demands, they nest only in their objects.
impl Dictionary {
    /// The id of the triple term with these `parts`, if it has one.
    pub fn get_triple(&self, parts: Triple) -> Option<TermId> {
        self.by_parts.get(&parts).copied()
    }

    /// The id of the triple term with these `parts`, which is added if it is new.
    pub fn intern_triple(&mut self, parts: Triple) -> TermId {
        if let Some(id) = self.get_triple(parts) {
            return id;
        }
        let id = self.push("", TermKind::Triple, NO_HASH);
        self.by_parts.insert(parts, id);
        self.triple_terms.push((id, parts));
        id
    }

    /// All triple terms with their parts, inner ones first.
    pub fn triple_terms(&self) -> &[(TermId, Triple)] {
        &self.triple_terms
    }

    /// The parts of a triple term, or `None` for any other kind of term.
    #[inline]
    pub fn parts(&self, id: TermId) -> Option<Triple> {
        if self.kind(id) != TermKind::Triple {
            return None;
        }
        let found = self.triple_terms.binary_search_by_key(&id, |&(id, _)| id);
        let (_, parts) = self.triple_terms[found.ok()?];
        Some(parts)
    }

    /// Visits the pieces of any term from left to right, as N-Triples and Turtle write them.
    pub fn walk(&self, mut id: TermId, mut visit: impl FnMut(Piece)) {
        let mut depth = 0;
        while let Some(parts) = self.parts(id) {
            visit(Piece::Syntax("<<( "));
            for part in [parts.s, parts.p] {
                visit(Piece::Term(part));
                visit(Piece::Syntax(" "));
            }
            id = parts.o;
            depth += 1;
        }
        visit(Piece::Term(id));
        for _ in 0..depth {
            visit(Piece::Syntax(" )>>"));
        }
    }

    /// Visits `id`, or for a triple term all the IRIs, blank nodes and literals inside it.
    pub fn leaves(&self, id: TermId, mut visit: impl FnMut(TermId)) {
        self.walk(id, |piece| {
            if let Piece::Term(leaf) = piece {
                visit(leaf);
            }
        });
    }

    /// Any term in canonical N-Triples.
    pub fn ntriples(&self, id: TermId) -> Cow<'_, str> {
        if self.kind(id) != TermKind::Triple {
            return self.text(id).into();
        }
        let mut text = String::new();
        self.walk(id, |piece| match piece {
            Piece::Term(leaf) => text.push_str(self.text(leaf)),
            Piece::Syntax(syntax) => text.push_str(syntax),
        });
        text.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_keeps_its_id() {
        let mut terms = Dictionary::with_vocabulary();
        let literal = terms.intern("\"1\"@en");
        assert_eq!(terms.intern("\"1\"@en"), literal);
        assert_eq!(terms.kind(literal), TermKind::Literal);
        assert_eq!(terms.text(literal), "\"1\"@en");
        let rdf_type = format!("<{}type>", vocab::RDF);
        assert_eq!(terms.get(&rdf_type), Some(vocab::TYPE));
    }

    #[test]
    fn a_fresh_node_avoids_the_labels_of_the_data() {
        let mut terms = Dictionary::default();
        terms.intern("_:b1");
        let node = terms.push_blank("", TermKind::Anonymous);
        terms.label_apart(node, "_:b");
        assert_eq!(terms.get("_:b2"), Some(node));
    }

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
}
