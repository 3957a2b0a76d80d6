//! Labels to dense ids and back. Ids count from 0 in order of first appearance.

mod hash_index;
mod list;
mod serial;
#[cfg(test)]
mod tests;

use hash_index::{HashIndex, LabelHash};
pub use list::{Label, LabelList};
use serial::Serial;
use std::collections::TryReserveError;

use prefetch_index::prefetch_index;
use treematch::{Edge, Refusal, Renumbering, VertexId};

/// How many labels or events lie between one stage of prefetching and the next.
pub const STAGE: usize = 8;

/// Numbers are indexed directly while they are below this many times the number of labels...
const SPARSEST: usize = 4;
/// ...plus this.
const ALWAYS_DIRECT: usize = 1 << 16;
/// No vertex has this label yet.
const ABSENT: VertexId = VertexId(u32::MAX);

#[derive(Default)]
pub struct Labels {
    /// Empty, like the indexes, for as long as `serial` holds every label.
    by_id: LabelList,
    /// The id of each number below its length. Every other label is in `hashed`.
    direct: Vec<VertexId>,
    hashed: HashIndex,
    least_hashed_number: Option<u64>,
    serial: Serial,
    /// The hashes of the labels last given to [`Self::prepare`].
    prepared: Vec<LabelHash>,
}

impl Labels {
    pub fn len(&self) -> usize {
        self.by_id.len().max(self.serial.end() as usize)
    }

    #[inline(always)]
    pub fn get(&self, v: VertexId) -> Label<'_> {
        self.serial.number(v).map_or_else(|| self.by_id.get(v.0 as usize), Label::Number)
    }

    #[inline(always)]
    pub fn prefetch(&self, v: VertexId) {
        if self.serial.number(v).is_none() {
            self.by_id.prefetch(v.0 as usize);
        }
    }

    #[inline(always)]
    pub fn prefetch_text(&self, v: VertexId) {
        self.by_id.prefetch_text(v.0 as usize);
    }

    /// An edge, for messages.
    pub fn show(&self, edge: Edge) -> String {
        format!("{},{}", self.get(edge.u), self.get(edge.v))
    }

    /// Whether these are the labels of `edge`. Edges are undirected, so either order will do.
    pub fn names(&self, labels: [Label<'_>; 2], edge: Edge) -> bool {
        let [u, v] = edge.ends().map(|end| self.get(end));
        [[u, v], [v, u]].contains(&labels)
    }

    /// The newest vertex with this label.
    pub fn find(&self, label: Label<'_>) -> Option<VertexId> {
        if let Label::Number(number) = label
            && let Some(v) = self.serial.id(number)
        {
            return Some(v);
        }
        match self.direct_index(label) {
            Some(number) => Some(self.direct[number]).filter(|&v| v != ABSENT),
            None => self.hashed.find(self.hashed.hash(label), |v| self.get(v) == label),
        }
    }

    /// For a few labels. Not to be mixed with [`Self::intern_all`].
    pub fn find_or_add(&mut self, label: Label<'_>) -> Result<VertexId, Refusal> {
        let mut list = LabelList::default();
        list.push(label);
        self.prepare(&list)?;
        Ok(self.find_prepared(&list, 0).unwrap_or_else(|| self.add_prepared(&list, 0)))
    }

    /// Gets ready to look up `labels` one by one, and to add any of them, which is not to be mixed
    /// with [`Self::intern_all`].
    pub fn prepare(&mut self, labels: &LabelList) -> Result<(), TryReserveError> {
        self.by_id.reserve_for(labels)?;
        self.hashed.reserve(labels.len())?;
        self.prepared.clear();
        self.prepared.extend(labels.iter().map(|label| self.hashed.hash(label)));
        Ok(())
    }

    /// `index` may be out of range.
    #[inline(always)]
    pub fn prefetch_prepared(&self, index: usize) {
        self.prepared.get(index).inspect(|&&hash| self.hashed.prefetch(hash));
    }

    /// The newest vertex with the label at `index`.
    #[inline(always)]
    pub fn find_prepared(&self, labels: &LabelList, index: usize) -> Option<VertexId> {
        self.hashed.find(self.prepared[index], |v| self.by_id.get(v.0 as usize) == labels.get(index))
    }

    /// Makes a new vertex, which takes the label at `index` over from any older one.
    #[inline(always)]
    pub fn add_prepared(&mut self, labels: &LabelList, index: usize) -> VertexId {
        let (label, new) = (labels.get(index), VertexId(self.by_id.len() as u32));
        *self.hashed.entry(self.prepared[index], |v| self.by_id.get(v.0 as usize) == label, new) = new;
        self.by_id.push(label);
        new
    }

    /// Sets `ids` to the ids of `labels`, making vertices for those that have none.
    pub fn intern_all(&mut self, labels: &LabelList, ids: &mut Vec<VertexId>) -> Result<(), TryReserveError> {
        ids.clear();
        if self.by_id.len() == 0 {
            if labels.numbers().is_some_and(|numbers| self.serial.extend(numbers, ids)) {
                return Ok(());
            }
            *self = self.with_serial_written_out()?;
        }
        self.intern_in_tables(labels, ids)
    }

    fn with_serial_written_out(&self) -> Result<Labels, TryReserveError> {
        let mut numbers = (0..self.serial.end()).filter_map(|id| self.serial.number(VertexId(id))).peekable();
        let (mut written_out, mut batch, mut ids) = (Labels::default(), LabelList::default(), Vec::new());
        while numbers.peek().is_some() {
            numbers.by_ref().take(ALWAYS_DIRECT).for_each(|number| batch.push(Label::Number(number)));
            written_out.intern_in_tables(&batch, &mut ids)?;
            batch.clear();
            ids.clear();
        }
        Ok(written_out)
    }

    fn intern_in_tables(&mut self, labels: &LabelList, ids: &mut Vec<VertexId>) -> Result<(), TryReserveError> {
        self.by_id.reserve_for(labels)?;
        let dense = ((self.len() + labels.len()) * SPARSEST + ALWAYS_DIRECT) as u64;
        let numbers = labels.numbers().and_then(|numbers| Some((numbers, *numbers.iter().max()?)));
        if let Some((numbers, largest)) = numbers.filter(|&(_, largest)| largest < dense) {
            return self.widen_direct(largest).map(|()| self.intern_direct(numbers, ids));
        }
        labels
            .each_number()
            .filter(|&number| number < dense)
            .max()
            .map_or(Ok(()), |largest| self.widen_direct(largest))?;
        self.prepare(labels).map(|()| self.intern_any(labels, ids))
    }

    fn intern_direct(&mut self, numbers: &[u64], ids: &mut Vec<VertexId>) {
        let Labels { by_id, direct, serial, .. } = self;
        ids.extend(numbers.iter().enumerate().map(|(i, &number)| {
            if let Some(&ahead) = numbers.get(i + 8 * STAGE).filter(|&&ahead| serial.id(ahead).is_none()) {
                prefetch_index(&*direct, ahead as usize);
            }
            serial.id(number).unwrap_or_else(|| {
                let (new, id) = (VertexId(by_id.len() as u32), &mut direct[number as usize]);
                *id = new.min(*id);
                by_id.push_number_if(number, *id == new);
                *id
            })
        }));
        serial.catch_up(by_id);
    }

    /// Finding a known text takes up to three loads, each of which needs the one before: the bucket,
    /// the entry of the id in it, and the text. Each is prefetched a block before it is needed.
    fn intern_any(&mut self, labels: &LabelList, ids: &mut Vec<VertexId>) {
        const BLOCK: usize = 2 * STAGE;
        let (count, has_direct) = (labels.len(), !self.direct.is_empty());
        // Until a label is resolved, this holds the id that it is likely to have.
        ids.resize(count, ABSENT);
        for lead in (0..count + 3 * BLOCK).step_by(BLOCK) {
            let block =
                |stage: usize| lead.checked_sub(stage * BLOCK).map_or(0..0, |at| at.min(count)..count.min(at + BLOCK));
            for i in block(0) {
                match has_direct.then(|| self.direct_index(labels.get(i))).flatten() {
                    Some(number) => prefetch_index(&self.direct, number),
                    None => self.hashed.prefetch(self.prepared[i]),
                }
            }
            for i in block(1).filter(|&i| !has_direct || self.direct_index(labels.get(i)).is_none()) {
                if let Some(v) = self.hashed.find(self.prepared[i], |_| true) {
                    ids[i] = v;
                    self.by_id.prefetch(v.0 as usize);
                }
            }
            if self.by_id.needs_two_stages() {
                ids[block(2)].iter().filter(|&&v| v != ABSENT).for_each(|&v| self.prefetch_text(v));
            }
            for i in block(3) {
                let (label, new) = (labels.get(i), VertexId(self.by_id.len() as u32));
                if ids[i] == ABSENT || self.by_id.get(ids[i].0 as usize) != label {
                    ids[i] = *self.entry(label, self.prepared[i]);
                    if ids[i] == new {
                        self.by_id.push(label);
                    }
                }
            }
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
        self.hashed.entry(hash, |v| self.by_id.get(v.0 as usize) == label, new)
    }

    /// Extends the direct table over `number`.
    fn widen_direct(&mut self, number: u64) -> Result<(), TryReserveError> {
        let covers_hashed = self.least_hashed_number.is_some_and(|least| least <= number);
        // Moving numbers over takes a pass through all labels, so it must be rare.
        let least = if covers_hashed { self.direct.len() / 4 * 5 } else { self.direct.len() };
        let length = (number as usize + 1).max(least).max(self.direct.len());
        self.direct.try_reserve(length - self.direct.len())?;
        self.direct.resize(length, ABSENT);
        if covers_hashed {
            self.move_numbers_to_direct();
        }
        Ok(())
    }

    /// Their old buckets stay in `hashed`, where nothing looks for them again.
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

    /// For labels that were added one by one.
    pub fn renumber(&mut self, ids: &Renumbering) {
        self.by_id.renumber(ids);
        self.hashed.renumber(ids);
    }
}
