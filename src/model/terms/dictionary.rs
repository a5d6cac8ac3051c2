use super::index::Index;
use super::{TermId, TermKind, Triple, vocab};
use foldhash::HashMap;
use foldhash::fast::RandomState;
use std::borrow::Cow;
use std::hash::{BuildHasher, Hasher};
use std::sync::LazyLock;

/// Each term once, as canonical N-Triples text. Ids count up in order of first appearance.
///
/// A triple term is kept as its three parts, which have smaller ids than it has. Its text would
/// make deep nesting quadratic.
#[derive(Clone, Default)]
pub struct Dictionary {
    text: String,
    entries: Vec<Entry>,
    kinds: Vec<TermKind>,
    by_text: Index,
    by_parts: HashMap<Triple, TermId>,
    triple_terms: Vec<(TermId, Triple)>,
    witnesses: HashMap<(TermId, TermId), TermId>,
    labels_made: u64,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    start: usize,
    len: u32,
    hash: u32,
}

/// A part of a term as it is written.
pub enum Piece {
    Term(TermId),
    Syntax(&'static str),
}

/// One seed for the process, so that a hash carries over from one dictionary to another.
static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::default);

#[inline]
fn hash(text: &str) -> u32 {
    let mut hasher = HASHER.build_hasher();
    hasher.write(text.as_bytes());
    hasher.finish() as u32
}

impl Dictionary {
    /// About as many reads of memory as a core can wait for at once.
    pub const WARMED_TOGETHER: usize = 48;

    /// A dictionary in which the constants of [`vocab`] hold.
    pub fn with_vocabulary() -> Self {
        let mut terms = Self::default();
        for text in vocab::TEXTS {
            terms.intern(text);
        }
        terms
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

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
    }

    #[inline]
    pub fn kind(&self, id: TermId) -> TermKind {
        self.kinds[id.index()]
    }

    /// Empty for a triple term: see [`Self::ntriples`].
    #[inline]
    pub fn text(&self, id: TermId) -> &str {
        let entry = self.entries[id.index()];
        &self.text[entry.start..entry.start + entry.len as usize]
    }

    #[inline]
    pub fn bytes(&self, id: TermId) -> &[u8] {
        let entry = self.entries[id.index()];
        &self.text.as_bytes()[entry.start..entry.start + entry.len as usize]
    }

    /// Brings the text of a few terms into the cache. Nothing here waits for an earlier read, so
    /// the misses overlap.
    #[inline]
    pub fn warm(&self, ids: impl Iterator<Item = TermId>) {
        let mut entries = [Entry::default(); Self::WARMED_TOGETHER];
        entries.iter_mut().zip(ids).for_each(|(entry, id)| {
            *entry = self.entries.get(id.index()).copied().unwrap_or_default()
        });
        let byte = |at: usize| self.text.as_bytes().get(at).copied().unwrap_or_default();
        std::hint::black_box(entries.iter().fold(0, |sum, entry| {
            sum ^ byte(entry.start) ^ byte(entry.start + entry.len as usize)
        }));
    }

    /// Whether RDF allows `triple`: its subject is a node, and its predicate an IRI.
    #[inline]
    pub fn is_legal(&self, triple: Triple) -> bool {
        !matches!(self.kind(triple.s), TermKind::Literal | TermKind::Triple)
            && self.kind(triple.p) == TermKind::Iri
    }

    /// The IRI without its angle brackets.
    pub fn iri(&self, id: TermId) -> Option<&str> {
        self.text(id).strip_prefix('<')?.strip_suffix('>')
    }

    pub fn get(&self, text: &str) -> Option<TermId> {
        self.find(text.as_bytes(), hash(text))
    }

    #[inline]
    fn find(&self, text: &[u8], hash: u32) -> Option<TermId> {
        self.by_text.find(hash, |id| self.bytes(id) == text)
    }

    /// `text` is an IRI, a blank node or a literal in canonical N-Triples.
    pub fn intern(&mut self, text: &str) -> TermId {
        self.intern_hashed(text, hash(text))
    }

    /// Interns `text` if it is known or `is_valid`, so that each term is checked once.
    #[inline]
    pub fn intern_if(&mut self, text: &str, is_valid: impl FnOnce(&str) -> bool) -> Option<TermId> {
        let hash = hash(text);
        self.find(text.as_bytes(), hash)
            .or_else(|| is_valid(text).then(|| self.insert(text, hash)))
    }

    /// Interns a term of `other` that is no triple term.
    #[inline]
    pub fn intern_from(&mut self, other: &Self, id: TermId) -> TermId {
        self.intern_hashed(other.text(id), other.entries[id.index()].hash)
    }

    #[inline]
    fn intern_hashed(&mut self, text: &str, hash: u32) -> TermId {
        self.find(text.as_bytes(), hash)
            .unwrap_or_else(|| self.insert(text, hash))
    }

    #[inline]
    fn insert(&mut self, text: &str, hash: u32) -> TermId {
        let kind = match text.as_bytes().first() {
            Some(b'<') => TermKind::Iri,
            Some(b'"') => TermKind::Literal,
            _ => TermKind::Blank,
        };
        let id = self.push(text, kind, hash);
        self.index(id);
        id
    }

    #[inline]
    fn index(&mut self, id: TermId) {
        self.by_text.insert(self.entries[id.index()].hash, id);
    }

    #[inline]
    fn push(&mut self, text: &str, kind: TermKind, hash: u32) -> TermId {
        self.entries.push(Entry {
            start: self.text.len(),
            len: text.len() as u32,
            hash,
        });
        self.text.push_str(text);
        self.kinds.push(kind);
        TermId::from_index(self.len() - 1)
    }

    /// A new blank node that no look-up finds, whatever its `label`.
    pub fn push_blank(&mut self, label: &str, kind: TermKind) -> TermId {
        self.push(label, kind, 0)
    }

    /// Gives a node from [`Self::push_blank`] a label that no other term has: `stem` and a number.
    pub fn label_apart(&mut self, id: TermId, stem: &str) {
        let label = loop {
            self.labels_made += 1;
            let label = format!("{stem}{}", self.labels_made);
            if self.get(&label).is_none() {
                break label;
            }
        };
        self.entries[id.index()] = Entry {
            start: self.text.len(),
            len: label.len() as u32,
            hash: hash(&label),
        };
        self.text.push_str(&label);
        self.index(id);
    }

    /// The node that stands for the missing value of `predicate` on `subject`.
    pub fn witness(&mut self, subject: TermId, predicate: TermId) -> TermId {
        if let Some(&id) = self.witnesses.get(&(subject, predicate)) {
            return id;
        }
        let id = self.push_blank("", TermKind::Witness);
        self.label_apart(id, "_:w");
        self.witnesses.insert((subject, predicate), id);
        id
    }

    /// The unnamed member with this `number`.
    pub fn unnamed(&mut self, number: usize) -> TermId {
        let key = TermId::from_index(number);
        if let Some(&id) = self.witnesses.get(&(key, TermId::MAX)) {
            return id;
        }
        let mut label = format!("_:some{number}");
        while self.get(&label).is_some() {
            label.push('_');
        }
        let id = self.push_blank(&label, TermKind::Unnamed);
        self.witnesses.insert((key, TermId::MAX), id);
        id
    }

    pub fn intern_triple(&mut self, parts: Triple) -> TermId {
        self.get_triple(parts).unwrap_or_else(|| {
            let id = self.push("", TermKind::Triple, 0);
            self.by_parts.insert(parts, id);
            self.triple_terms.push((id, parts));
            id
        })
    }

    pub fn get_triple(&self, parts: Triple) -> Option<TermId> {
        self.by_parts.get(&parts).copied()
    }

    /// The triple terms with their parts, inner ones first.
    pub fn triple_terms(&self) -> &[(TermId, Triple)] {
        &self.triple_terms
    }

    #[inline]
    pub fn parts(&self, id: TermId) -> Option<Triple> {
        if self.kind(id) != TermKind::Triple {
            return None;
        }
        let position = self
            .triple_terms
            .binary_search_by_key(&id, |&(id, _)| id)
            .ok()?;
        Some(self.triple_terms[position].1)
    }

    /// Walks a term from left to right. Triple terms nest only in their object.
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
        (0..depth).for_each(|_| visit(Piece::Syntax(" )>>")));
    }

    /// Visits `id`, or for a triple term all the plain terms inside it.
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

    /// Fills `map` with the id here of each term of `other`. `blank` places the blank nodes.
    pub fn import(
        &mut self,
        other: &Self,
        map: &mut Vec<TermId>,
        mut blank: impl FnMut(&mut Self, TermId) -> TermId,
    ) {
        map.clear();
        for id in other.ids() {
            if id.index().is_multiple_of(Self::WARMED_TOGETHER) {
                self.warm(
                    other.entries[id.index()..]
                        .iter()
                        .map(|entry| self.by_text.guess(entry.hash)),
                );
            }
            let here = match other.parts(id) {
                Some(parts) => self.intern_triple(parts.map(|part| map[part.index()])),
                None if other.kind(id).is_blank() => blank(self, id),
                None => self.intern_from(other, id),
            };
            map.push(here);
        }
    }

    /// Marks the terms of `triples`, and those inside their triple terms.
    pub fn occurring<'a>(&self, triples: impl IntoIterator<Item = &'a Triple>) -> Vec<bool> {
        let mut occurs = vec![false; self.len()];
        let mark = |occurs: &mut [bool], triple: Triple| {
            triple.terms().map(|id| occurs[id.index()] = true)
        };
        for &triple in triples {
            mark(&mut occurs, triple);
        }
        for &(id, parts) in self.triple_terms.iter().rev() {
            if occurs[id.index()] {
                mark(&mut occurs, parts);
            }
        }
        occurs
    }
}
