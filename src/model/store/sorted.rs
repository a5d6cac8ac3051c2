//! Set operations on sorted vectors.

use crate::model::terms::Triple;
use rayon::prelude::*;

/// How many triples make a piece of work worth handing to another thread.
pub const CHUNK: usize = 1 << 14;

/// Sorts, and drops repeats.
pub fn normalize(triples: &mut Vec<Triple>) {
    if !triples.is_sorted() {
        if triples.len() < CHUNK {
            triples.sort_unstable()
        } else {
            sort_by_counting(triples)
        }
    }
    triples.dedup();
}

/// Ids are dense, so counting puts each subject's triples together in linear time.
fn sort_by_counting(triples: &mut Vec<Triple>) {
    let subjects = triples.iter().map(|t| t.s.index() + 1).max().unwrap_or(0);
    if subjects > 8 * triples.len() || u32::try_from(triples.len()).is_err() {
        return triples.par_sort_unstable();
    }
    let mut next = vec![0_u32; subjects];
    triples.iter().for_each(|t| next[t.s.index()] += 1);
    next.iter_mut()
        .fold(0, |start, count| start + std::mem::replace(count, start));
    let mut grouped = vec![Triple::default(); triples.len()];
    for &triple in triples.iter() {
        let position = &mut next[triple.s.index()];
        grouped[*position as usize] = triple;
        *position += 1;
    }
    *triples = grouped;
    triples
        .par_chunk_by_mut(|a, b| a.s == b.s)
        .for_each(|group| {
            if group.len() < 4 * CHUNK {
                group.sort_unstable()
            } else {
                group.par_sort_unstable()
            }
        });
}

pub fn sort_by_key<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync) {
    if items.len() < CHUNK {
        items.sort_unstable_by_key(key)
    } else {
        items.par_sort_unstable_by_key(key)
    }
}

/// Like `partition_point`, but quick when the point is near the start.
#[inline]
pub fn gallop<T>(items: &[T], is_before: impl Fn(&T) -> bool) -> usize {
    let (mut start, mut step) = (0, 1);
    while items.get(start + step - 1).is_some_and(&is_before) {
        start += step;
        step *= 2;
    }
    start + items[start..items.len().min(start + step - 1)].partition_point(is_before)
}

/// Moves the triples that `other` lacks to the front, and counts them.
pub fn keep_absent(triples: &mut [Triple], other: &[Triple]) -> usize {
    let Some((first, last)) = triples.first().zip(triples.last()) else {
        return 0;
    };
    let other = &other[other.partition_point(|t| t < first)..];
    let other = &other[..gallop(other, |t| t <= last)];
    // Between lists of like length, a step at a time is faster than a search.
    let is_alike = other.len().max(triples.len()) <= 8 * other.len().min(triples.len());
    let (mut kept, mut i, mut j) = (0, 0, 0);
    while let (Some(&triple), Some(&known)) = (triples.get(i), other.get(j)) {
        if is_alike || triple == known {
            triples[kept] = triple;
            kept += usize::from(triple < known);
            i += usize::from(triple <= known);
            j += usize::from(known <= triple);
        } else if triple < known {
            let absent = gallop(&triples[i..], |t| *t < known);
            triples.copy_within(i..i + absent, kept);
            (kept, i) = (kept + absent, i + absent);
        } else {
            j += gallop(&other[j..], |t| *t < triple);
        }
    }
    if kept < i {
        triples.copy_within(i.., kept);
    }
    kept + triples.len() - i
}

pub fn subtract(triples: &mut Vec<Triple>, other: &[Triple]) {
    let kept = keep_absent(triples, other);
    triples.truncate(kept);
}

pub fn union(a: &[Triple], b: &[Triple]) -> Vec<Triple> {
    let mut out = Vec::with_capacity(a.len() + b.len());
    let (mut i, mut j) = (0, 0);
    while let (Some(&x), Some(&y)) = (a.get(i), b.get(j)) {
        out.push(x.min(y));
        i += usize::from(x <= y);
        j += usize::from(y <= x);
    }
    out.extend_from_slice(&a[i..]);
    out.extend_from_slice(&b[j..]);
    out
}

/// The union, in the room of the larger of the two, which is mostly much larger.
pub fn merged(mut more: Vec<Triple>, mut fewer: Vec<Triple>) -> Vec<Triple> {
    if more.len() < fewer.len() {
        std::mem::swap(&mut more, &mut fewer);
    }
    subtract(&mut fewer, &more);
    let mut unmoved = more.len();
    more.reserve_exact(fewer.len());
    more.resize(unmoved + fewer.len(), Triple::default());
    while let Some(triple) = fewer.pop() {
        let later = more[..unmoved]
            .iter()
            .rev()
            .take_while(|&&other| other > triple)
            .count();
        more.copy_within(unmoved - later..unmoved, unmoved - later + fewer.len() + 1);
        unmoved -= later;
        more[unmoved + fewer.len()] = triple;
    }
    more
}

/// Cuts `items` into pieces of about [`CHUNK`], never between two that belong `together`.
pub fn pieces<T>(mut items: &[T], together: impl Fn(&T, &T) -> bool) -> Vec<&[T]> {
    let mut pieces = Vec::new();
    while !items.is_empty() {
        let last = CHUNK.min(items.len()) - 1;
        let (piece, rest) =
            items.split_at(last + gallop(&items[last..], |item| together(&items[last], item)));
        pieces.push(piece);
        items = rest;
    }
    pieces
}

/// Maps `items` in order, on all threads if there are several.
pub fn map_pieces<T: Send, U: Send>(items: Vec<T>, f: impl Fn(T) -> U + Send + Sync) -> Vec<U> {
    if items.len() < 2 {
        items.into_iter().map(f).collect()
    } else {
        items.into_par_iter().map(f).collect()
    }
}

/// The triples that pass `keep`, in order.
pub fn filter(triples: &[Triple], keep: impl Fn(Triple) -> bool + Sync) -> Vec<Triple> {
    let kept = |piece: &[Triple]| {
        piece
            .iter()
            .copied()
            .filter(|&t| keep(t))
            .collect::<Vec<_>>()
    };
    concat(map_pieces(triples.chunks(CHUNK).collect(), kept))
}

/// Joins vectors, freeing each as soon as it is copied.
pub fn concat<T>(pieces: Vec<Vec<T>>) -> Vec<T> {
    let mut all = Vec::with_capacity(pieces.iter().map(Vec::len).sum());
    pieces.into_iter().for_each(|piece| all.extend(piece));
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::store::{Run, Store};
    use crate::model::terms::TermId;
    use std::collections::BTreeSet;
    use std::sync::Arc;

    #[test]
    fn a_store_behaves_as_a_set() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut store, mut set) = (Store::default(), BTreeSet::new());
        for size in [
            0, 90_000, 1, 70_000, 30, 20_000, 5, 5, 900, 100_000, 7, 7, 7,
        ] {
            let mut term = || TermId::from_index(random.usize(..70));
            let mut triples: Vec<_> = (0..size)
                .map(|_| Triple::new(term(), term(), term()))
                .collect();
            set.extend(triples.iter().copied());
            normalize(&mut triples);
            assert_eq!(
                merged(
                    triples.clone(),
                    store.iter().collect::<BTreeSet<_>>().into_iter().collect()
                ),
                Vec::from_iter(set.clone())
            );
            store.remove_known(&mut triples);
            store.push(Arc::new(Run::from_sorted(triples)));
            assert_eq!(store.len(), set.len());
            for given in 0..8 {
                let pattern = [1, 2, 4].map(|bit| (given & bit != 0).then(&mut term));
                let fits = |t: &Triple| {
                    pattern
                        .iter()
                        .zip(t.terms())
                        .all(|(want, has)| want.is_none_or(|w| w == has))
                };
                let expected: BTreeSet<_> = set.iter().copied().filter(fits).collect();
                assert_eq!(store.matching(pattern).collect::<BTreeSet<_>>(), expected);
            }
        }
    }
}
