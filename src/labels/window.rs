//! Forgets the vertices that the last N arrivals did not name.

use std::collections::VecDeque;
use std::num::NonZeroU64;

use super::{Label, Labels};
use crate::table::{Renumbering, Table};
use crate::{Edge, VertexId};

/// Forgotten vertices are dropped once the tables hold this many more than twice what was last
/// kept, which makes dropping O(1) for each arrival.
const SLACK: usize = 4096;

#[derive(Clone, Copy, Default, PartialEq)]
enum Seen {
    /// Only a refused edge has named it.
    #[default]
    Never,
    At(u64),
    Forgotten,
}

pub(crate) struct Window {
    size: NonZeroU64,
    step: u64,
    seen: Table<Seen>,
    /// The ends of the last arrivals, oldest first.
    recent: VecDeque<[VertexId; 2]>,
    last_kept: usize,
}

impl Window {
    pub fn new(size: NonZeroU64) -> Window {
        Window { size, step: 0, seen: Table::default(), recent: VecDeque::new(), last_kept: 0 }
    }

    /// The vertex that a label means now. A label that returns too late means a new one.
    pub fn identify(&mut self, label: Label<'_>, labels: &mut Labels) -> VertexId {
        let v = labels.find(label).filter(|&v| !self.has_forgotten(v)).unwrap_or_else(|| labels.add(label));
        self.seen.cover(labels.len());
        v
    }

    pub fn has_forgotten(&self, v: VertexId) -> bool {
        self.seen[v] == Seen::Forgotten
    }

    /// Counts an accepted edge, and returns the vertices that are now forgotten.
    pub fn advance(&mut self, edge: Edge) -> [Option<VertexId>; 2] {
        self.step += 1;
        edge.ends().into_iter().for_each(|end| self.seen[end] = Seen::At(self.step));
        self.recent.push_back(edge.ends());
        let Some(expired) = self.step.checked_sub(self.size.get()).filter(|&step| step > 0) else {
            return [None; 2];
        };
        let ends = self.recent.pop_front().map_or([None; 2], |ends| ends.map(Some));
        let forgotten = ends.map(|end| end.filter(|&v| self.seen[v] == Seen::At(expired)));
        forgotten.into_iter().flatten().for_each(|v| self.seen[v] = Seen::Forgotten);
        forgotten
    }

    /// The vertices that are still remembered, if it is time to drop the others.
    pub fn due(&self, labels: &Labels) -> Option<Table<bool>> {
        (labels.len() > 2 * self.last_kept + SLACK).then(|| {
            let mut keep = Table::with_len(labels.len());
            self.recent.iter().flatten().for_each(|&v| keep[v] = true);
            keep
        })
    }

    /// `ids` must keep all that [`Self::due`] named.
    pub fn renumber(&mut self, ids: &Renumbering) {
        self.seen.renumber(ids);
        self.recent.iter_mut().flatten().for_each(|v| *v = ids.get(*v).expect("remembered vertices are kept"));
        self.last_kept = ids.kept().count();
    }
}
