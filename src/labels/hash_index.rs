//! A hash table from labels to ids, with linear probing.
//!
//! It is written by hand because the tables in `std` and `hashbrown` cannot prefetch a slot, and
//! on a large tree waiting for slots is most of their time.

use std::hash::{BuildHasher, Hasher};

use super::Label;
use crate::VertexId;
use crate::table::prefetch;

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

    /// The place of a label's id. If it had none, it now holds `new`.
    #[inline(always)]
    pub fn entry(&mut self, hash: LabelHash, is_label: impl Fn(VertexId) -> bool, new: VertexId) -> &mut VertexId {
        if self.len >= self.slots.len() / 4 * 3 {
            self.grow();
        }
        let at = self.probe(hash, is_label);
        let slot = &mut self.slots[at];
        if slot.hash == EMPTY {
            *slot = Slot { hash, id: new };
            self.len += 1;
        }
        &mut slot.id
    }

    #[cold]
    fn grow(&mut self) {
        let doubled = vec![Slot::default(); self.slots.len() * 2];
        for slot in std::mem::replace(&mut self.slots, doubled) {
            if slot.hash != EMPTY {
                let at = self.probe(slot.hash, |_| false);
                self.slots[at] = slot;
            }
        }
    }

    #[inline(always)]
    pub fn prefetch(&self, hash: LabelHash) {
        // A probe often runs into the next cache line.
        prefetch(&self.slots, self.home(hash));
        prefetch(&self.slots, self.home(hash) + 4);
    }
}
