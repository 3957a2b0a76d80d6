//! A hash table from labels to ids, with linear probing.
//!
//! It is written by hand because the tables in `std` and `hashbrown` cannot prefetch a slot, and
//! on a large tree waiting for slots is most of their time.

use std::collections::TryReserveError;
use std::hash::{BuildHasher, Hasher};

use super::Label;
use prefetch_index::prefetch_index;
use treematch::{Renumbering, VertexId};

/// Never 0, which marks an empty slot.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct LabelHash(u32);

/// Holding the hash spares a look at the label on nearly every mismatch, and when growing.
#[derive(Clone, Copy, Default)]
struct Slot {
    hash: LabelHash,
    id: VertexId,
}

const EMPTY: LabelHash = LabelHash(0);

pub(super) struct HashIndex {
    /// Keyed at random, so that no input can be made to collide. No output depends on the key.
    hasher: ahash::RandomState,
    /// A power of two of them, at most three quarters full.
    slots: Vec<Slot>,
    len: usize,
}

impl Default for HashIndex {
    fn default() -> HashIndex {
        HashIndex { hasher: ahash::RandomState::new(), slots: vec![Slot::default(); 1024], len: 0 }
    }
}

impl HashIndex {
    #[inline(always)]
    pub fn hash(&self, label: Label<'_>) -> LabelHash {
        let mut hasher = self.hasher.build_hasher();
        match label {
            Label::Number(number) => hasher.write_u64(number),
            Label::Text(text) => hasher.write(text),
        }
        LabelHash(((hasher.finish() >> 32) as u32).max(1))
    }

    /// The high bits choose the slot, so growing walks both tables in order.
    #[inline(always)]
    fn home(&self, hash: LabelHash) -> usize {
        ((u64::from(hash.0) * self.slots.len() as u64) >> 32) as usize
    }

    /// The slot whose id `is_label` accepts, or the empty one where it would be.
    #[inline(always)]
    fn probe(&self, hash: LabelHash, is_label: impl Fn(VertexId) -> bool) -> usize {
        let mut at = self.home(hash);
        loop {
            let slot = self.slots[at];
            if slot.hash == EMPTY || (slot.hash == hash && is_label(slot.id)) {
                return at;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    #[inline(always)]
    pub fn find(&self, hash: LabelHash, is_label: impl Fn(VertexId) -> bool) -> Option<VertexId> {
        let slot = self.slots[self.probe(hash, is_label)];
        (slot.hash != EMPTY).then_some(slot.id)
    }

    /// The place of a label's id. If it had none, it now holds `new`, for which room was reserved.
    #[inline(always)]
    pub fn entry(&mut self, hash: LabelHash, is_label: impl Fn(VertexId) -> bool, new: VertexId) -> &mut VertexId {
        let at = self.probe(hash, is_label);
        let slot = &mut self.slots[at];
        if slot.hash == EMPTY {
            *slot = Slot { hash, id: new };
            self.len += 1;
        }
        &mut slot.id
    }

    pub fn reserve(&mut self, more: usize) -> Result<(), TryReserveError> {
        let length = ((self.len + more) / 3 * 4 + 4).next_power_of_two();
        if length > self.slots.len() {
            let mut larger = Vec::new();
            larger.try_reserve_exact(length)?;
            larger.resize(length, Slot::default());
            std::mem::replace(&mut self.slots, larger).into_iter().for_each(|slot| self.put_back(slot));
        }
        Ok(())
    }

    #[inline(always)]
    fn put_back(&mut self, slot: Slot) {
        if slot.hash != EMPTY {
            let at = self.probe(slot.hash, |_| false);
            self.slots[at] = slot;
        }
    }

    /// In place. Starting at an empty slot, each is put back after all that it could have passed.
    pub fn renumber(&mut self, ids: &Renumbering) {
        let start = self.probe(LabelHash(1), |_| false);
        self.len = 0;
        for at in (start..self.slots.len()).chain(0..start) {
            let slot = std::mem::take(&mut self.slots[at]);
            if let Some(id) = ids.get(slot.id).filter(|_| slot.hash != EMPTY) {
                self.put_back(Slot { id, ..slot });
                self.len += 1;
            }
        }
    }

    #[inline(always)]
    pub fn prefetch(&self, hash: LabelHash) {
        // A probe often runs into the next cache line.
        prefetch_index(&self.slots, self.home(hash));
        prefetch_index(&self.slots, self.home(hash) + 4);
    }
}
