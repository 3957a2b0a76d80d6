//! Gives out ids one label at a time, so that the caller can leave a label out or give it a new
//! vertex.

use std::collections::TryReserveError;

use treematch::{Refusal, Renumbering, VertexId};

use super::hash_index::HashIndex;
use super::{Label, LabelList, Labels};

#[derive(Default)]
pub struct RowIndex {
    pub labels: Labels,
    hashed: HashIndex,
}

impl RowIndex {
    /// For a few labels.
    pub fn find_or_add(&mut self, label: Label<'_>) -> Result<VertexId, Refusal> {
        let mut list = LabelList::default();
        list.push(label);
        self.prepare(&list)?;
        Ok(self.find(&list, 0).unwrap_or_else(|| self.add(&list, 0)))
    }

    /// Gets ready to [`find`](Self::find) and [`add`](Self::add) any of `batch`.
    pub fn prepare(&mut self, batch: &LabelList) -> Result<(), TryReserveError> {
        self.labels.list.reserve_for(batch)?;
        self.hashed.prepare(batch)
    }

    /// The newest vertex with the label at `index`. It prefetches for a later one.
    #[inline(always)]
    pub fn find(&self, batch: &LabelList, index: usize) -> Option<VertexId> {
        if let Some(&later) = self.hashed.prepared.get(index + 2 * super::STAGE) {
            self.hashed.prefetch(later);
        }
        self.hashed.find(self.hashed.prepared[index], |v| {
            self.labels.list.get(v.0 as usize) == batch.get(index)
        })
    }

    /// Makes a new vertex, which takes the label at `index` over from any older one.
    #[inline(always)]
    pub fn add(&mut self, batch: &LabelList, index: usize) -> VertexId {
        let (label, new, list) = (batch.get(index), self.labels.next(), &mut self.labels.list);
        *self.hashed.entry(self.hashed.prepared[index], |v| list.get(v.0 as usize) == label, new) =
            new;
        list.push(label);
        new
    }

    pub fn renumber(&mut self, ids: &Renumbering) {
        self.labels.list.renumber(ids);
        self.hashed.renumber(ids);
    }
}
