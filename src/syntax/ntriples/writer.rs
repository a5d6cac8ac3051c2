//! Writes N-Triples. A dictionary holds its terms in this very form, so writing is copying.

use crate::model::error::Result;
use crate::model::pipeline::{self, Pool};
use crate::model::store::sorted;
use crate::model::terms::{Dictionary, TermId, Triple};
use crate::syntax::bytes::output::{Out, put};
use rayon::slice::ParallelSliceMut;

/// These make about half a megabyte of text, which is still in the cache when it is written.
const TRIPLES_PER_BUFFER: usize = 3000;

/// The buffers outlast a call, because streaming writes once for each of its batches.
static BUFFERS: Pool<Vec<u8>> = Pool::empty();

/// Writes the triples of `runs` in order. All threads fill buffers, while one at a time writes.
pub fn write<'a>(
    runs: impl Iterator<Item = &'a [Triple]> + Send,
    terms: &Dictionary,
    out: &mut Out<'_>,
) -> Result<()> {
    let mut chunks = runs.flat_map(|run| run.chunks(TRIPLES_PER_BUFFER));
    pipeline::run(
        || Ok(chunks.next()),
        |chunk| fill_buffer(chunk, terms),
        |buffer| {
            put(&buffer, out)?;
            BUFFERS.give_back(buffer);
            Ok(())
        },
    )
}

fn fill_buffer(triples: &[Triple], terms: &Dictionary) -> Vec<u8> {
    let mut buffer = BUFFERS.take();
    buffer.clear();
    for group in triples.chunks(Dictionary::WARMED_TOGETHER) {
        // Subjects come in order and predicates are few, but objects lie all over the dictionary.
        terms.warm(group.iter().map(|triple| triple.o));
        for &triple in group {
            push_triple(triple, terms, &mut buffer);
        }
    }
    buffer
}

/// Appends `triple` as one line.
#[inline(always)]
pub fn push_triple(triple: Triple, terms: &Dictionary, out: &mut Vec<u8>) {
    let mut push_term = |term| {
        match terms.bytes(term) {
            // Only a triple term has no text of its own.
            [] => out.extend_from_slice(terms.ntriples(term).as_bytes()),
            text => out.extend_from_slice(text),
        }
        out.push(b' ');
    };
    push_term(triple.s);
    push_term(triple.p);
    push_term(triple.o);
    out.extend_from_slice(b".\n");
}

/// Sorts `triples` as their lines would be sorted by bytes, and drops duplicates.
///
/// No line is built. The terms are ranked by their text, and the triples sorted by those ranks.
/// That gives the same order, since the space after a term is less than any byte that could prolong
/// it: `_:a` comes before `_:ab`, whatever follows.
pub fn sort_as_text(triples: &mut Vec<Triple>, terms: &Dictionary) {
    let by_rank = terms_in_text_order(triples, terms);
    let mut ranks = vec![TermId::MIN; terms.len()];
    for (rank, id) in by_rank.iter().enumerate() {
        ranks[id.index()] = TermId::from_index(rank);
    }
    for triple in triples.iter_mut() {
        *triple = triple.map(|id| ranks[id.index()]);
    }
    sorted::normalize(triples);
    for triple in triples {
        *triple = triple.map(|rank| by_rank[rank.index()]);
    }
}

/// The distinct terms of `triples`, sorted by their text.
fn terms_in_text_order(triples: &[Triple], terms: &Dictionary) -> Vec<TermId> {
    let mut is_used = vec![false; terms.len()];
    for triple in triples {
        for id in triple.terms() {
            is_used[id.index()] = true;
        }
    }
    let used = terms.ids().filter(|id| is_used[id.index()]);
    let mut texts: Vec<_> = used.map(|id| (terms.ntriples(id), id)).collect();
    texts.par_sort_unstable();
    texts.iter().map(|&(_, id)| id).collect()
}
