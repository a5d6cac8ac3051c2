//! The hash table with which a dictionary finds the id of a text.
//!
//! It uses open addressing with linear probing, and stores only hashes and ids. It has three
//! advantages over a library's table. It can tell where a hash will land, so that memory can be
//! asked ahead. It grows without reading the text of any term. And each range of hashes has a range
//! of buckets, a *shard*, which a thread can fill on its own.

use super::id::TermId;
use prefetch_index::prefetch_index;
use rayon::prelude::*;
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
        Self::with_capacity(0)
    }
}

impl HashIndex {
    const LEAST_BUCKETS: usize = 256;
    const MOST_BUCKETS_IN_CACHE: usize = 1 << 17;
    const SHARDS: usize = 64;

    /// A table that takes `len` ids without growing.
    pub fn with_capacity(len: usize) -> Self {
        Self {
            buckets: vec![Bucket::EMPTY; Self::buckets_for(len)],
            len: 0,
        }
    }

    fn buckets_for(len: usize) -> usize {
        let mut buckets = Self::LEAST_BUCKETS;
        while Self::capacity_of(buckets) < len {
            buckets *= 2;
        }
        buckets
    }

    /// In a table that fits into the cache short probes matter most, and in a larger one memory does.
    #[inline]
    fn capacity_of(buckets: usize) -> usize {
        if buckets <= Self::MOST_BUCKETS_IN_CACHE {
            buckets / 2
        } else {
            buckets / 4 * 3
        }
    }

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

    /// Asks the memory for the place where `hash` will be looked for.
    #[inline]
    pub fn prefetch(&self, hash: u32) {
        prefetch_index(&self.buckets, self.home(hash));
    }

    /// The id that [`Self::find`] will most likely give, for prefetching. It may be any id.
    ///
    /// It takes no branch, because whether a term is known cannot be predicted.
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
        if self.len > Self::capacity_of(self.buckets.len()) {
            self.grow();
        }
        self.place(Bucket { hash, id });
    }

    /// Adds the ids of `other`, none of which is in the table yet, on all threads.
    pub fn insert_all(&mut self, other: &Self) {
        self.len += other.len;
        let needed = Self::buckets_for(self.len);
        if needed > self.buckets.len() {
            let larger = rayon::iter::repeat_n(Bucket::EMPTY, needed).collect();
            let old = std::mem::replace(&mut self.buckets, larger);
            self.place_all(&old);
        }
        self.place_all(&other.buckets);
    }

    /// Places the buckets of another table, of any size. A shard there has nearly the same hashes as
    /// that shard here. The few that a probe carries across a border are placed afterwards.
    fn place_all(&mut self, buckets: &[Bucket]) {
        let count = self.buckets.len();
        let shard_len = count / Self::SHARDS;
        let fill_shard = |(number, (shard, given)): (usize, (&mut [Bucket], &[Bucket]))| {
            let mut strays = Vec::new();
            for &bucket in given.iter().filter(|bucket| !bucket.is_empty()) {
                // There is no start if the bucket's home is in another shard.
                let start = home(bucket.hash, count).checked_sub(number * shard_len);
                let probed = start.and_then(|start| shard.get_mut(start..));
                match probed.into_iter().flatten().find(|other| other.is_empty()) {
                    Some(free) => *free = bucket,
                    None => strays.push(bucket),
                }
            }
            strays
        };
        let given = buckets.par_chunks(buckets.len() / Self::SHARDS);
        let shards = self.buckets.par_chunks_mut(shard_len).zip(given);
        let strays: Vec<_> = shards.enumerate().flat_map_iter(fill_shard).collect();
        for bucket in strays {
            self.place(bucket);
        }
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        home(hash, self.buckets.len())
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

/// Where the probe for `hash` starts among so many `buckets`. The high bits of the hash decide, so
/// the buckets are roughly in the order of their hashes, and growing fills the new table from front
/// to back.
#[inline]
fn home(hash: u32, buckets: usize) -> usize {
    ((u128::from(hash) * buckets as u128) >> u32::BITS) as usize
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
        for ids in [0..10, 10..1500, 1500..1510] {
            let mut more = HashIndex::default();
            for id in ids.map(TermId::from_index) {
                more.insert(hashes[id.index()], id);
                known.insert(id);
            }
            index.insert_all(&more);
        }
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
