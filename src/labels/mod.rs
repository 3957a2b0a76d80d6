//! Labels to dense ids and back. Ids count from 0 in order of first appearance.

mod hash_index;
mod list;
mod window;

use hash_index::{HashIndex, LabelHash};
pub(crate) use list::{Label, LabelList};
pub(crate) use window::Window;

use crate::table::{Renumbering, prefetch};
use crate::{Edge, VertexId};

/// Numbers are indexed directly while they are below this many times the number of labels...
const SPARSEST: usize = 4;
/// ...plus this.
const ALWAYS_DIRECT: usize = 1 << 16;
/// How many labels lie between one stage of prefetching and the next.
const STAGE: usize = 24;
/// No vertex has this label yet.
const ABSENT: VertexId = VertexId(u32::MAX);

#[derive(Default)]
pub(crate) struct Labels {
    by_id: LabelList,
    /// The id of each number below its length. Every other label is in `hashed`.
    direct: Vec<VertexId>,
    hashed: HashIndex,
    least_hashed_number: Option<u64>,
    /// Scratch for [`Self::intern_all`].
    hashes: Vec<LabelHash>,
}

impl Labels {
    pub fn len(&self) -> usize {
        self.by_id.len()
    }

    #[inline(always)]
    pub fn get(&self, v: VertexId) -> Label<'_> {
        self.by_id.get(v.index())
    }

    #[inline(always)]
    pub fn prefetch(&self, v: VertexId) {
        self.by_id.prefetch(v.index());
    }

    #[inline(always)]
    pub fn prefetch_text(&self, v: VertexId) {
        self.by_id.prefetch_text(v.index());
    }

    /// An edge, for messages.
    pub fn show(&self, edge: Edge) -> String {
        format!("{},{}", self.get(edge.u), self.get(edge.v))
    }

    /// The newest vertex with this label.
    pub fn find(&self, label: Label<'_>) -> Option<VertexId> {
        match self.direct_index(label) {
            Some(number) => Some(self.direct[number]).filter(|&v| v != ABSENT),
            None => self.hashed.find(self.hashed.hash(label), |v| self.get(v) == label),
        }
    }

    /// Makes a new vertex, which takes the label over from any older one.
    pub fn add(&mut self, label: Label<'_>) -> VertexId {
        let new = VertexId(self.len() as u32);
        *self.entry(label, self.hashed.hash(label)) = new;
        self.by_id.push(label);
        new
    }

    /// Sets `ids` to the ids of `labels`, making vertices for those that have none.
    pub fn intern_all(&mut self, labels: &LabelList, ids: &mut Vec<VertexId>) {
        let all_direct = self.widen_direct(labels);
        let mut hashes = std::mem::take(&mut self.hashes);
        hashes.clear();
        if !all_direct {
            hashes.extend(labels.iter().map(|label| self.hashed.hash(label)));
        }
        ids.clear();
        ids.extend(labels.iter().enumerate().map(|(i, label)| {
            self.prefetch_ahead(labels, &hashes, i);
            let new = VertexId(self.len() as u32);
            let id = *self.entry(label, hashes.get(i).copied().unwrap_or_default());
            if id == new {
                self.by_id.push(label);
            }
            id
        }));
        self.hashes = hashes;
    }

    /// Finding a known text takes three loads, each of which needs the one before.
    #[inline(always)]
    fn prefetch_ahead(&self, labels: &LabelList, hashes: &[LabelHash], i: usize) {
        if i + 3 * STAGE >= labels.len() {
            return;
        }
        match self.direct_index(labels.get(i + 3 * STAGE)) {
            Some(number) => prefetch(&self.direct, number),
            None => self.hashed.prefetch(hashes[i + 3 * STAGE]),
        }
        let likely_id = |j: usize| match self.direct_index(labels.get(j)) {
            Some(_) => None,
            None => self.hashed.find(hashes[j], |_| true),
        };
        if !hashes.is_empty() {
            likely_id(i + 2 * STAGE).inspect(|&v| self.prefetch(v));
            likely_id(i + STAGE).inspect(|&v| self.prefetch_text(v));
        }
    }

    #[inline(always)]
    fn direct_index(&self, label: Label<'_>) -> Option<usize> {
        match label {
            Label::Number(number) if number < self.direct.len() as u64 => Some(number as usize),
            _ => None,
        }
    }

    /// The place of a label's id. If it had none, it now holds the next one.
    #[inline(always)]
    fn entry(&mut self, label: Label<'_>, hash: LabelHash) -> &mut VertexId {
        let new = VertexId(self.len() as u32);
        if let Some(number) = self.direct_index(label) {
            let id = &mut self.direct[number];
            *id = new.min(*id);
            return id;
        }
        if let Label::Number(number) = label {
            self.least_hashed_number = Some(number.min(self.least_hashed_number.unwrap_or(number)));
        }
        self.hashed.entry(hash, |v| self.by_id.get(v.index()) == label, new)
    }

    /// Extends the direct table over those of `labels` that keep it dense. Returns whether that
    /// is all of them.
    fn widen_direct(&mut self, labels: &LabelList) -> bool {
        let dense = ((self.len() + labels.len()) * SPARSEST + ALWAYS_DIRECT) as u64;
        let (mut needed, mut all_direct) = (0, true);
        for label in labels.iter() {
            match label {
                Label::Number(number) if number < dense => needed = needed.max(number + 1),
                _ => all_direct = false,
            }
        }
        if needed > self.direct.len() as u64 {
            if self.least_hashed_number.is_some_and(|least| least < needed) {
                // Moving numbers over takes a pass through all labels, so it must be rare.
                self.direct.resize((needed as usize).max(self.direct.len() / 4 * 5), ABSENT);
                self.move_numbers_to_direct();
            } else {
                self.direct.resize(needed as usize, ABSENT);
            }
        }
        all_direct
    }

    /// Their old slots stay in `hashed`, where nothing looks for them again.
    fn move_numbers_to_direct(&mut self) {
        let least = self.least_hashed_number.take().unwrap_or(0);
        for (label, id) in self.by_id.iter().zip(0..) {
            match (label, self.direct_index(label)) {
                (Label::Number(number), Some(index)) if number >= least => self.direct[index] = VertexId(id),
                (Label::Number(number), None) => {
                    self.least_hashed_number = Some(number.min(self.least_hashed_number.unwrap_or(number)));
                }
                _ => {}
            }
        }
    }

    pub fn renumber(&mut self, ids: &Renumbering) {
        let old = std::mem::take(self);
        ids.kept().for_each(|v| _ = self.add(old.get(v)));
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    /// The numbers start out sparse and become dense, so they move between the two indexes.
    #[test]
    fn ids_equal_those_from_a_plain_map() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let (mut labels, mut plain, mut ids) = (Labels::default(), HashMap::new(), Vec::new());
        for _ in 0..300 {
            let mut name = |_| match (rng.random_range(0..20), rng.random_range(0..600_000_u64)) {
                (0, n) => format!("0{}", n % 1000),
                (1, n) => format!("v{}", n % 9000),
                (2, n) => (u64::MAX - n % 100).to_string(),
                (3, n) => (n % 5000 * 1_000_003).to_string(),
                (_, n) => n.to_string(),
            };
            let names: Vec<String> = (0..1000).map(&mut name).collect();
            let mut list = LabelList::default();
            names.iter().for_each(|name| list.push(Label::new(name.as_bytes())));
            labels.intern_all(&list, &mut ids);
            for (name, &id) in names.iter().zip(&ids) {
                let next = VertexId(plain.len() as u32);
                assert_eq!(id, *plain.entry(name.clone()).or_insert(next));
                assert_eq!(labels.get(id).to_string(), *name);
                assert_eq!(labels.find(Label::new(name.as_bytes())), Some(id));
            }
        }
        assert!((600_000..2_000_000).contains(&labels.direct.len()));
    }

    #[test]
    fn one_huge_number_allocates_nothing_huge() {
        let (mut labels, mut list) = (Labels::default(), LabelList::default());
        [1, 4_000_000_000].into_iter().for_each(|n| list.push(Label::Number(n)));
        labels.intern_all(&list, &mut Vec::new());
        assert_eq!((labels.len(), labels.direct.len()), (2, 2));
    }

    #[test]
    fn each_table_has_its_own_hash_key() {
        let hashes = || {
            let index = HashIndex::default();
            [Label::Number(7), Label::Text(b"a")].map(|label| index.hash(label))
        };
        assert_ne!(hashes(), hashes());
    }
}
