//! What the literals at hand denote. Each distinct literal is parsed once.

use crate::model::datatypes::{self, Datatype, DatatypeSet, Region};
use crate::model::store::sorted;
use crate::model::terms::literal::Literal;
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use foldhash::HashMap;
use foldhash::fast::FixedState;
use std::hash::BuildHasher;

#[derive(Default)]
pub struct Values {
    pub recognized: DatatypeSet,
    /// The recognized datatypes with their IRIs. Empty where literals have no types.
    pub datatypes: Vec<(Datatype, TermId)>,
    /// By term.
    is_datatype: Vec<bool>,
    /// Each region of the value spaces, with its unnamed member.
    pub regions: Vec<(Region, TermId)>,
    pub ill_typed: Vec<TermId>,
    /// By term: the recognized types that hold its value.
    types: Vec<DatatypeSet>,
    /// For a literal or triple term, the earlier one with the same value.
    first_spellings: HashMap<TermId, TermId>,
    /// By term: whether another has its value. It spares nearly all look-ups.
    has_other_spelling: Vec<bool>,
}

/// What one piece of the dictionary gave.
#[derive(Default)]
struct Parsed {
    ill_typed: Vec<TermId>,
    /// The hash of each value that may have several spellings.
    hashes: Vec<(u64, TermId)>,
    has_derived_strings: bool,
}

impl Values {
    pub fn new(terms: &mut Dictionary, recognized: DatatypeSet, has_typing: bool) -> Self {
        let mut values = Self {
            recognized,
            ..Self::default()
        };
        if recognized.is_empty() {
            return values;
        }
        if has_typing {
            values.datatypes = recognized
                .iter()
                .map(|datatype| (datatype, terms.intern(&datatype.text())))
                .collect();
            values.is_datatype = vec![false; terms.len()];
            values
                .datatypes
                .iter()
                .for_each(|(_, class)| values.is_datatype[class.index()] = true);
            let regions = (1..).zip(datatypes::regions(recognized));
            values.regions = regions
                .map(|(number, region)| (region, terms.unnamed(number)))
                .collect();
        }
        let mut types = vec![DatatypeSet::NONE; terms.len()];
        let pieces = (0..)
            .step_by(sorted::CHUNK)
            .zip(types.chunks_mut(sorted::CHUNK))
            .collect();
        let pieces = sorted::map_pieces(pieces, |(first, types)| {
            values.parse_piece(terms, first, types)
        });
        values
            .regions
            .iter()
            .for_each(|(region, member)| types[member.index()] = region.types);
        values.types = types;
        values.ill_typed = pieces
            .iter()
            .flat_map(|piece| &piece.ill_typed)
            .copied()
            .collect();
        values.has_other_spelling = vec![false; terms.len()];
        values.find_spellings(terms, pieces);
        values
    }

    /// A literal's datatype if that is recognized, with the types of its value unless it has none.
    fn parse(&self, text: &str, key: &mut String) -> Option<(Datatype, Option<DatatypeSet>)> {
        let literal = Literal::parse(text)?;
        let datatype = Datatype::from_iri(literal.datatype)
            .filter(|&datatype| self.recognized.contains(datatype))?;
        Some((datatype, datatypes::value(&literal, datatype, key)))
    }

    /// Equal for two literals exactly when they have the same recognized value.
    pub fn value_of(&self, literal: &str) -> Option<(DatatypeSet, String)> {
        let mut key = String::new();
        Some((self.parse(literal, &mut key)?.1?, key))
    }

    fn parse_piece(&self, terms: &Dictionary, first: usize, types: &mut [DatatypeSet]) -> Parsed {
        let (mut parsed, mut key) = (Parsed::default(), String::new());
        for (id, slot) in (first..)
            .map(TermId::from_index)
            .zip(types)
            .filter(|(id, _)| terms.kind(*id) == TermKind::Literal)
        {
            match self.parse(terms.text(id), &mut key) {
                Some((datatype, Some(all))) => {
                    *slot = all & self.recognized;
                    if !DatatypeSet::STRINGS.contains(datatype) {
                        parsed
                            .hashes
                            .push((FixedState::default().hash_one((all, &key)), id));
                        parsed.has_derived_strings |= all.contains(Datatype::String);
                    }
                }
                Some((_, None)) => parsed.ill_typed.push(id),
                None => {}
            }
        }
        parsed
    }

    fn find_spellings(&mut self, terms: &Dictionary, pieces: Vec<Parsed>) {
        let has_derived_strings = pieces.iter().any(|piece| piece.has_derived_strings);
        let mut hashes = sorted::concat(pieces.into_iter().map(|piece| piece.hashes).collect());
        let value = |values: &Self, id| values.value_of(terms.text(id)).unwrap_or_default();
        // A plain string has one spelling, unless the data also has types such as xsd:token.
        let is_plain = |&id: &TermId| {
            self.types_of(id).contains(Datatype::String) && terms.text(id).ends_with('"')
        };
        if has_derived_strings {
            hashes.extend(
                terms
                    .ids()
                    .filter(is_plain)
                    .map(|id| (FixedState::default().hash_one(value(self, id)), id)),
            );
        }
        drop_most_unique(&mut hashes);
        sorted::sort_by_key(&mut hashes, |&(hash, _)| hash);
        for group in hashes
            .chunk_by_mut(|a, b| a.0 == b.0)
            .filter(|group| group.len() > 1)
        {
            group.sort_unstable();
            let mut firsts = HashMap::default();
            for &(_, id) in &*group {
                let first = *firsts.entry(value(self, id)).or_insert(id);
                self.note_spelling(id, first);
            }
        }
        let mut firsts = HashMap::default();
        for &(id, parts) in terms.triple_terms() {
            let first = *firsts.entry(self.respelled(parts)).or_insert(id);
            self.note_spelling(id, first);
        }
    }

    fn note_spelling(&mut self, term: TermId, first: TermId) {
        if term != first {
            self.first_spellings.insert(term, first);
            [term, first]
                .iter()
                .for_each(|term| self.has_other_spelling[term.index()] = true);
        }
    }

    #[inline]
    pub fn has_other_spelling(&self, term: TermId) -> bool {
        self.has_other_spelling.get(term.index()) == Some(&true)
    }

    /// Empty unless `term` is a well-typed literal of a recognized type, or an unnamed member.
    #[inline]
    pub fn types_of(&self, term: TermId) -> DatatypeSet {
        self.types.get(term.index()).copied().unwrap_or_default()
    }

    #[inline]
    pub fn is_datatype(&self, term: TermId) -> bool {
        self.is_datatype.get(term.index()) == Some(&true)
    }

    pub fn has_spellings(&self) -> bool {
        !self.first_spellings.is_empty()
    }

    /// The first term with the same value.
    #[inline]
    pub fn spelling(&self, term: TermId) -> TermId {
        if self.has_other_spelling(term) {
            self.first_spellings.get(&term).copied().unwrap_or(term)
        } else {
            term
        }
    }

    pub fn respelled(&self, triple: Triple) -> Triple {
        triple.map(|term| self.spelling(term))
    }

    /// All spellings of each value that has several, in order.
    pub fn spellings(&self) -> HashMap<TermId, Vec<TermId>> {
        let mut all = HashMap::<_, Vec<_>>::default();
        self.first_spellings.iter().for_each(|(&other, &first)| {
            all.entry(first).or_insert_with(|| vec![first]).push(other)
        });
        all.values_mut()
            .for_each(|spellings| spellings.sort_unstable());
        all
    }

    /// The triples that type `term` by each of `types`.
    pub fn typings(&self, term: TermId, types: DatatypeSet) -> impl Iterator<Item = Triple> {
        let datatypes = self
            .datatypes
            .iter()
            .filter(move |(datatype, _)| types.contains(*datatype));
        datatypes.map(move |&(_, class)| Triple::new(term, crate::model::terms::vocab::TYPE, class))
    }

    /// The regions whose values are of all `types`.
    pub fn regions_within(&self, types: DatatypeSet) -> impl Iterator<Item = &(Region, TermId)> {
        self.regions
            .iter()
            .filter(move |(region, _)| region.types.includes(types))
    }
}

/// Few values have two spellings, and two bits for each bucket rule out most others without a sort.
fn drop_most_unique(hashes: &mut Vec<(u64, TermId)>) {
    let mut seen = vec![[0_u64; 2]; (hashes.len() / 8).next_power_of_two()];
    let mask = seen.len() - 1;
    let bucket = |hash: u64| ((hash >> 6) as usize & mask, 1_u64 << (hash & 63));
    for (word, bit) in hashes.iter().map(|&(hash, _)| bucket(hash)) {
        let [once, twice] = &mut seen[word];
        *twice |= *once & bit;
        *once |= bit;
    }
    hashes.retain(|&(hash, _)| seen[bucket(hash).0][1] & bucket(hash).1 != 0);
}
