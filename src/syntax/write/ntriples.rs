use super::{Out, put};
use crate::model::error::Result;
use crate::model::pipeline::{self, Pool};
use crate::model::store::sorted;
use crate::model::terms::{Dictionary, TermId, Triple};

/// About half a megabyte of text, which is still in the cache when it is written.
const TRIPLES_A_BUFFER: usize = 3000;

/// They outlast a call, since a stream makes many.
static BUFFERS: Pool<Vec<u8>> = Pool::empty();

/// Formats on all threads while one writes.
pub fn write<'a>(
    runs: impl Iterator<Item = &'a [Triple]> + Send,
    terms: &Dictionary,
    out: &mut Out<'_>,
) -> Result<()> {
    let mut pieces = runs.flat_map(|run| run.chunks(TRIPLES_A_BUFFER));
    pipeline::run(
        || Ok(pieces.next()),
        |piece| {
            let mut buffer = BUFFERS.take();
            buffer.clear();
            for triples in piece.chunks(Dictionary::WARMED_TOGETHER) {
                terms.warm(triples.iter().map(|triple| triple.o));
                triples
                    .iter()
                    .for_each(|&triple| push_triple(triple, terms, &mut buffer));
            }
            buffer
        },
        |buffer| put(&buffer, out).map(|()| BUFFERS.give_back(buffer)),
    )
}

#[inline(always)]
pub fn push_triple(triple: Triple, terms: &Dictionary, out: &mut Vec<u8>) {
    let mut push = |term| {
        match terms.bytes(term) {
            [] => out.extend_from_slice(terms.ntriples(term).as_bytes()),
            text => out.extend_from_slice(text),
        }
        out.push(b' ');
    };
    push(triple.s);
    push(triple.p);
    push(triple.o);
    out.extend_from_slice(b".\n");
}

/// Sorts as the lines would be, by their bytes. Ranking the terms is enough, since the space after
/// a term is less than any byte that could prolong it.
pub fn sort_as_text(triples: &mut Vec<Triple>, terms: &Dictionary) {
    let mut is_used = vec![false; terms.len()];
    triples
        .iter()
        .flat_map(|triple| triple.terms())
        .for_each(|term| is_used[term.index()] = true);
    let mut texts: Vec<_> = terms
        .ids()
        .filter(|id| is_used[id.index()])
        .map(|id| (terms.ntriples(id), id))
        .collect();
    rayon::slice::ParallelSliceMut::par_sort_unstable(&mut texts[..]);
    let mut ranks = vec![TermId::MIN; terms.len()];
    texts
        .iter()
        .enumerate()
        .for_each(|(rank, (_, id))| ranks[id.index()] = TermId::from_index(rank));
    triples
        .iter_mut()
        .for_each(|triple| *triple = triple.map(|term| ranks[term.index()]));
    sorted::normalize(triples);
    triples
        .iter_mut()
        .for_each(|triple| *triple = triple.map(|rank| texts[rank.index()].1));
}
