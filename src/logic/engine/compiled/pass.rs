use super::table::{Actions, DescriptionId, Key, SUBJECT, Table, apply};
use crate::model::error::Result;
use crate::model::limits::Budget;
use crate::model::store::{Store, sorted};
use crate::model::terms::{TermId, Triple};
use foldhash::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The result of a pass. Each list is sorted.
#[derive(Default)]
pub struct Derived {
    /// All that follows from these by compiled rules is here too.
    pub settled: Vec<Triple>,
    pub open: Vec<Triple>,
}

/// A term, and something to say of it.
type Mention = (TermId, DescriptionId);

#[derive(Default)]
struct Piece {
    of_subjects: Vec<Triple>,
    objects: Vec<Mention>,
    of_both: Vec<Triple>,
    open: Vec<Triple>,
}

struct Pass<'a> {
    table: &'a Table,
    known: &'a Store,
    limit: Budget,
    made: AtomicUsize,
}

impl Table {
    pub(in crate::logic::engine) fn keys_of(&self, triples: &[Triple]) -> HashSet<Key> {
        let keys = |piece: &[Triple]| {
            // Extending a set would reserve room for every triple.
            let mut keys = HashSet::default();
            let mut last = None;
            for key in piece
                .iter()
                .map(|&triple| Key::of(triple, self.type_predicate))
            {
                if last.replace(key) != Some(key) {
                    keys.insert(key);
                }
            }
            keys
        };
        sorted::map_pieces(triples.chunks(4 * sorted::CHUNK).collect(), keys)
            .into_iter()
            .flatten()
            .collect()
    }

    pub(in crate::logic::engine) fn has_compiled(&self, key: Key) -> bool {
        self.actions.contains_key(&key)
    }

    pub(in crate::logic::engine) fn with_keys(
        &self,
        triples: &[Triple],
        keys: &HashSet<Key>,
    ) -> Vec<Triple> {
        sorted::filter(triples, |triple| {
            keys.contains(&Key::of(triple, self.type_predicate))
        })
    }

    /// What follows from the sorted `triples` and is not `known`. Their `keys` must be compiled.
    pub(in crate::logic::engine) fn pass(
        &self,
        triples: &[Triple],
        keys: &HashSet<Key>,
        known: &Store,
        limit: Budget,
    ) -> Result<Derived> {
        if keys.iter().all(|key| {
            self.actions
                .get(key)
                .is_none_or(|actions| *actions == Actions::default())
        }) {
            return Ok(Derived::default());
        }
        let pass = Pass {
            table: self,
            known,
            limit,
            made: AtomicUsize::new(known.len()),
        };
        let mut all = Piece::default();
        let mut of_subjects = Vec::new();
        for piece in sorted::map_pieces(sorted::pieces(triples, |a, b| a.s == b.s), |piece| {
            pass.piece(piece)
        }) {
            let piece = piece?;
            of_subjects.push(piece.of_subjects);
            all.objects.extend(piece.objects);
            all.of_both.extend(piece.of_both);
            all.open.extend(piece.open);
        }
        sorted::sort_by_key(&mut all.objects, |&(term, id)| {
            (term.index() as u64) << 32 | id.number()
        });
        all.objects.dedup();
        let of_objects = sorted::map_pieces(
            sorted::pieces(&all.objects, |a, b| a.0 == b.0),
            |mentions| pass.describe(mentions),
        );
        let of_objects = sorted::concat(of_objects.into_iter().collect::<Result<_>>()?);
        all.open.extend(
            keys.iter()
                .filter_map(|key| self.actions.get(key))
                .flat_map(|actions| &actions.constants),
        );
        for triples in [&mut all.of_both, &mut all.open] {
            sorted::normalize(triples);
            known.remove_known(triples);
        }
        let settled = sorted::merged(
            sorted::concat(of_subjects),
            sorted::merged(of_objects, all.of_both),
        );
        Ok(Derived {
            settled,
            open: all.open,
        })
    }
}

impl Pass<'_> {
    /// How many recent objects a piece remembers, to drop most repeats before they are sorted.
    const RECENT: usize = 1 << 12;

    fn piece(&self, triples: &[Triple]) -> Result<Piece> {
        let (mut piece, mut subjects) = (
            Piece::default(),
            Vec::<Mention>::with_capacity(triples.len()),
        );
        let mut recent = vec![None; Self::RECENT.min(triples.len().next_power_of_two())];
        let mut last: Option<(Key, &Actions)> = None;
        for &triple in triples {
            let key = Key::of(triple, self.table.type_predicate);
            if last.is_none_or(|(last_key, _)| last_key != key) {
                last = self.table.actions.get(&key).map(|actions| (key, actions));
            }
            let Some((_, actions)) = last else { continue };
            if let Some(mention) = actions
                .of_subject
                .map(|id| (triple.s, id))
                .filter(|mention| subjects.last() != Some(mention))
            {
                subjects.push(mention);
            }
            if let Some(id) = actions.of_object {
                let slot = (triple.o.index() ^ (id.number() as usize).wrapping_mul(0x9E5))
                    & (recent.len() - 1);
                if recent[slot].replace((triple.o, id)) != Some((triple.o, id)) {
                    piece.objects.push((triple.o, id));
                }
            }
            if !actions.of_both.is_empty() || !actions.open.is_empty() {
                self.count(actions.of_both.len() + actions.open.len(), &piece)?;
                piece.of_both.extend(
                    actions
                        .of_both
                        .iter()
                        .map(|&template| apply(template, triple)),
                );
                piece
                    .open
                    .extend(actions.open.iter().map(|&template| apply(template, triple)));
            }
        }
        self.made
            .fetch_add(piece.of_both.len() + piece.open.len(), Ordering::Relaxed);
        piece.of_subjects = self.describe(&subjects)?;
        Ok(piece)
    }

    fn count(&self, more: usize, piece: &Piece) -> Result<()> {
        self.limit.check(
            self.made.load(Ordering::Relaxed) + piece.of_both.len() + piece.open.len() + more,
        )
    }

    /// The new triples for `mentions`, which are grouped by term in order.
    fn describe(&self, mentions: &[Mention]) -> Result<Vec<Triple>> {
        let (mut triples, mut ids, mut templates) = (Vec::new(), Vec::new(), Vec::new());
        for group in mentions.chunk_by(|a, b| a.0 == b.0) {
            // Neighbours are mostly alike, and then their set of templates is gathered once.
            if !group.iter().map(|&(_, id)| id).eq(ids.iter().copied()) {
                ids.clear();
                ids.extend(group.iter().map(|&(_, id)| id));
                templates.clear();
                let mut tidy_at = sorted::CHUNK;
                for &id in &ids {
                    templates.extend_from_slice(self.table.description(id));
                    if templates.len() > tidy_at {
                        templates.sort();
                        templates.dedup();
                        tidy_at += 2 * templates.len();
                    }
                }
                templates.sort_unstable();
                templates.dedup();
            }
            let (start, term) = (triples.len(), Triple::new(group[0].0, SUBJECT, SUBJECT));
            triples.extend(templates.iter().map(|&template| apply(template, term)));
            if !triples[start..].is_sorted() {
                triples[start..].sort_unstable();
            }
            self.limit.check(triples.len())?;
        }
        triples.dedup();
        self.known
            .runs()
            .iter()
            .for_each(|run| sorted::subtract(&mut triples, run));
        self.limit
            .check(self.made.fetch_add(triples.len(), Ordering::Relaxed) + triples.len())?;
        triples.shrink_to_fit();
        Ok(triples)
    }
}
