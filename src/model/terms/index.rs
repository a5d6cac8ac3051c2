//! Ids by the hash of their text. Unlike a library's table it shows where a hash will land, so
//! that many look-ups can wait for memory together, and it grows without reading the terms.

use super::TermId;

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    id: TermId,
}

const EMPTY: Slot = Slot {
    hash: 0,
    id: TermId::MAX,
};

/// Open addressing with linear probing. The slots are in the order of their hashes, roughly.
#[derive(Clone)]
pub struct Index {
    slots: Vec<Slot>,
    len: usize,
}

impl Default for Index {
    fn default() -> Self {
        Self {
            slots: vec![EMPTY; 256],
            len: 0,
        }
    }
}

impl Index {
    pub fn clear(&mut self) {
        self.slots.fill(EMPTY);
        self.len = 0;
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u128::from(hash) * self.slots.len() as u128) >> 32) as usize
    }

    #[inline]
    fn after(&self, position: usize) -> usize {
        (position + 1) & (self.slots.len() - 1)
    }

    /// The id that [`Self::find`] will most likely give, or else the first. It takes no branch.
    #[inline]
    pub fn guess(&self, hash: u32) -> TermId {
        let home = self.home(hash);
        let pick =
            |slot: Slot, other| std::hint::select_unpredictable(slot.hash == hash, slot.id, other);
        pick(
            self.slots[home],
            pick(self.slots[self.after(home)], TermId::MIN),
        )
    }

    #[inline]
    pub fn find(&self, hash: u32, is_wanted: impl Fn(TermId) -> bool) -> Option<TermId> {
        let mut position = self.home(hash);
        loop {
            match self.slots[position] {
                Slot {
                    id: TermId::MAX, ..
                } => return None,
                slot if slot.hash == hash && is_wanted(slot.id) => return Some(slot.id),
                _ => position = self.after(position),
            }
        }
    }

    #[inline]
    pub fn insert(&mut self, hash: u32, id: TermId) {
        self.len += 1;
        if self.len > self.slots.len() / 4 * 3 {
            self.grow();
        }
        self.place(Slot { hash, id });
    }

    #[inline]
    fn place(&mut self, slot: Slot) {
        let mut position = self.home(slot.hash);
        while self.slots[position].id != TermId::MAX {
            position = self.after(position);
        }
        self.slots[position] = slot;
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![EMPTY; 2 * self.slots.len()];
        let old = std::mem::replace(&mut self.slots, larger);
        old.into_iter()
            .filter(|slot| slot.id != TermId::MAX)
            .for_each(|slot| self.place(slot));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_a_map_would_even_when_hashes_collide() {
        let mut random = fastrand::Rng::with_seed(1);
        let hashes: Vec<_> = (0..5000)
            .map(|_| {
                random
                    .choice([0, u32::MAX, random.clone().u32(..)])
                    .unwrap()
            })
            .collect();
        let (mut index, mut known) = (Index::default(), std::collections::HashSet::new());
        for number in (0..8000).map(|_| random.usize(..hashes.len())) {
            let id = TermId::from_index(number);
            assert_eq!(
                index.find(hashes[number], |other| other == id),
                known.get(&id).copied()
            );
            if known.insert(id) {
                index.insert(hashes[number], id);
            }
        }
    }
}
