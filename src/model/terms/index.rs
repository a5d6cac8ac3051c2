//! The hash table with which a dictionary finds the id of a text.
//!
//! It uses open addressing with linear probing, and stores only hashes and ids. It has two
//! advantages over a library's table. It can tell where a hash will land, so that many look-ups
//! can wait for memory together. And it grows without reading the text of any term.

use super::id::TermId;
use std::hint::select_unpredictable;

#[derive(Clone, Copy)]
struct Bucket {
    hash: u32,
    id: TermId,
}

impl Bucket {
    const EMPTY: Self = Self {
        hash: 0,
        id: TermId::MAX,
    };

    #[inline]
    fn is_empty(self) -> bool {
        self.id == Self::EMPTY.id
    }
}

/// Ids by the hash of their text.
#[derive(Clone)]
pub struct HashIndex {
    /// Their number is a power of two, and at least a quarter are empty, so every probe ends.
    buckets: Vec<Bucket>,
    len: usize,
}

impl Default for HashIndex {
    fn default() -> Self {
        Self {
            buckets: vec![Bucket::EMPTY; Self::INITIAL_BUCKETS],
            len: 0,
        }
    }
}

impl HashIndex {
    const INITIAL_BUCKETS: usize = 256;

    /// Forgets every id and keeps the memory.
    pub fn clear(&mut self) {
        self.buckets.fill(Bucket::EMPTY);
        self.len = 0;
    }

    /// The id with this `hash` that passes `is_match`, which tells colliding texts apart.
    #[inline]
    pub fn find(&self, hash: u32, is_match: impl Fn(TermId) -> bool) -> Option<TermId> {
        let mut position = self.home(hash);
        loop {
            let bucket = self.buckets[position];
            if bucket.is_empty() {
                return None;
            }
            if bucket.hash == hash && is_match(bucket.id) {
                return Some(bucket.id);
            }
            position = self.after(position);
        }
    }

    /// The id that [`Self::find`] will most likely give, for prefetching. It may be any id.
    ///
    /// This takes no branch, so the processor can start the next guess before this one has its
    /// buckets from memory.
    #[inline]
    pub fn guess(&self, hash: u32) -> TermId {
        let home = self.home(hash);
        let first = self.buckets[home];
        let second = self.buckets[self.after(home)];
        let otherwise = select_unpredictable(second.hash == hash, second.id, TermId::MIN);
        select_unpredictable(first.hash == hash, first.id, otherwise)
    }

    /// Adds an id that is not in the table yet.
    #[inline]
    pub fn insert(&mut self, hash: u32, id: TermId) {
        self.len += 1;
        if self.len > self.buckets.len() / 4 * 3 {
            self.grow();
        }
        self.place(Bucket { hash, id });
    }

    /// Where the probe for `hash` starts. The high bits of the hash decide, so the buckets are
    /// roughly in the order of their hashes, and growing fills the new table from front to back.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u128::from(hash) * self.buckets.len() as u128) >> u32::BITS) as usize
    }

    /// The next position, which after the last is the first.
    #[inline]
    fn after(&self, position: usize) -> usize {
        (position + 1) & (self.buckets.len() - 1)
    }

    #[inline]
    fn place(&mut self, bucket: Bucket) {
        let mut position = self.home(bucket.hash);
        while !self.buckets[position].is_empty() {
            position = self.after(position);
        }
        self.buckets[position] = bucket;
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Bucket::EMPTY; 2 * self.buckets.len()];
        for bucket in std::mem::replace(&mut self.buckets, larger) {
            if !bucket.is_empty() {
                self.place(bucket);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn it_finds_what_a_set_would_even_when_hashes_collide() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut hashes = Vec::new();
        for _ in 0..5000 {
            // The two extremes collide all the time, and the larger one probes around the end.
            let choices = [0, u32::MAX, random.u32(..)];
            hashes.push(random.choice(choices).unwrap());
        }

        let mut index = HashIndex::default();
        let mut known = HashSet::new();
        for _ in 0..8000 {
            let id = TermId::from_index(random.usize(..hashes.len()));
            let hash = hashes[id.index()];
            let found = index.find(hash, |other| other == id);
            assert_eq!(found, known.get(&id).copied());
            if known.insert(id) {
                index.insert(hash, id);
            }
        }
    }
}
