//! The label of each id.

use treematch::{Edge, VertexId};

use super::serial::Serial;
use super::{Label, LabelList};

/// How many labels or events lie between one stage of prefetching and the next.
pub const STAGE: usize = 8;

#[derive(Default)]
pub struct Labels {
    /// Empty for as long as `serial` holds every label.
    pub(super) list: LabelList,
    pub(super) serial: Serial,
}

impl Labels {
    pub fn len(&self) -> usize {
        self.list.len().max(self.serial.end() as usize)
    }

    pub fn get(&self, v: VertexId) -> Label<'_> {
        self.serial.number(v).map_or_else(|| self.list.get(v.0 as usize), Label::Number)
    }

    pub fn prefetch(&self, v: VertexId) {
        if self.serial.number(v).is_none() {
            self.list.prefetch(v.0 as usize);
        }
    }

    pub fn prefetch_text(&self, v: VertexId) {
        self.list.prefetch_text(v.0 as usize);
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

    /// The id that the next new label gets.
    pub fn next(&self) -> VertexId {
        VertexId(self.len() as u32)
    }
}
