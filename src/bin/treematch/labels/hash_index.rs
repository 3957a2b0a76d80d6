//! A hash table from labels to ids, with linear probing.
//!
//! It is written by hand because the tables in `std` and `hashbrown` cannot prefetch a bucket, and
//! on a large tree waiting for buckets is most of their time.

use std::collections::TryReserveError;
use std::hash::{BuildHasher, Hasher};

use super::{Label, LabelList};
use prefetch_index::prefetch_index;
use treematch::{Renumbering, VertexId};

/// Never 0, which marks an empty bucket.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct LabelHash(u32);

/// Holding the hash spares a look at the label on nearly every mismatch, and when growing.
#[derive(Clone, Copy, Default)]
struct Bucket {
    hash: LabelHash,
    id: VertexId,
}

const EMPTY: LabelHash = LabelHash(0);

pub(super) struct HashIndex {
    /// Keyed at random, so that no input can be made to collide. No output depends on the key.
    hasher: ahash::RandomState,
    /// A power of two of them, at most three quarters full.
    buckets: Vec<Bucket>,
    len: usize,
    /// The hashes of the labels last given to [`Self::prepare`].
    pub prepared: Vec<LabelHash>,
}

impl Default for HashIndex {
    fn default() -> HashIndex {
        HashIndex {
            hasher: ahash::RandomState::new(),
            buckets: vec![Bucket::default(); 1024],
            len: 0,
            prepared: Vec::new(),
        }
    }
}

impl HashIndex {
    pub fn hash(&self, label: Label<'_>) -> LabelHash {
        let mut hasher = self.hasher.build_hasher();
        match label {
            Label::Number(number) => hasher.write_u64(number),
            Label::Text(text) => hasher.write(text),
        }
        LabelHash(((hasher.finish() >> 32) as u32).max(1))
    }

    /// The high bits choose the bucket, so growing walks both tables in order.
    fn home(&self, hash: LabelHash) -> usize {
        ((u64::from(hash.0) * self.buckets.len() as u64) >> 32) as usize
    }

    /// The bucket whose id `is_label` accepts, or the empty one where it would be.
    #[inline(always)]
    fn probe(&self, hash: LabelHash, is_label: impl Fn(VertexId) -> bool) -> usize {
        let mut at = self.home(hash);
        loop {
            let bucket = self.buckets[at];
            if bucket.hash == EMPTY || (bucket.hash == hash && is_label(bucket.id)) {
                return at;
            }
            at = (at + 1) & (self.buckets.len() - 1);
        }
    }

    #[inline(always)]
    pub fn find(&self, hash: LabelHash, is_label: impl Fn(VertexId) -> bool) -> Option<VertexId> {
        let bucket = self.buckets[self.probe(hash, is_label)];
        (bucket.hash != EMPTY).then_some(bucket.id)
    }

    /// The place of a label's id. If it had none, it now holds `new`, for which room was reserved.
    #[inline(always)]
    pub fn entry(
        &mut self,
        hash: LabelHash,
        is_label: impl Fn(VertexId) -> bool,
        new: VertexId,
    ) -> &mut VertexId {
        let at = self.probe(hash, is_label);
        let bucket = &mut self.buckets[at];
        if bucket.hash == EMPTY {
            *bucket = Bucket { hash, id: new };
            self.len += 1;
        }
        &mut bucket.id
    }

    /// Makes room for so many more labels.
    pub fn reserve(&mut self, more: usize) -> Result<(), TryReserveError> {
        let length = ((self.len + more) / 3 * 4 + 4).next_power_of_two();
        if length > self.buckets.len() {
            let mut larger = Vec::new();
            larger.try_reserve_exact(length)?;
            larger.resize(length, Bucket::default());
            std::mem::replace(&mut self.buckets, larger)
                .into_iter()
                .for_each(|bucket| self.put_back(bucket));
        }
        Ok(())
    }

    /// Hashes the labels of `batch`, and makes room for them all.
    pub fn prepare(&mut self, batch: &LabelList) -> Result<(), TryReserveError> {
        self.reserve(batch.len())?;
        let mut prepared = std::mem::take(&mut self.prepared);
        prepared.clear();
        prepared.extend(batch.iter().map(|label| self.hash(label)));
        self.prepared = prepared;
        Ok(())
    }

    fn put_back(&mut self, bucket: Bucket) {
        if bucket.hash != EMPTY {
            let at = self.probe(bucket.hash, |_| false);
            self.buckets[at] = bucket;
        }
    }

    /// In place. Starting at an empty bucket, each is put back after all that it could have passed.
    pub fn renumber(&mut self, ids: &Renumbering) {
        let start = self.probe(LabelHash(1), |_| false);
        self.len = 0;
        for at in (start..self.buckets.len()).chain(0..start) {
            let bucket = std::mem::take(&mut self.buckets[at]);
            if let Some(id) = ids.get(bucket.id).filter(|_| bucket.hash != EMPTY) {
                self.put_back(Bucket { id, ..bucket });
                self.len += 1;
            }
        }
    }

    pub fn prefetch(&self, hash: LabelHash) {
        // A probe often runs into the next cache line.
        prefetch_index(&self.buckets, self.home(hash));
        prefetch_index(&self.buckets, self.home(hash) + 4);
    }
}
