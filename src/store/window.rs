//! Forgets the vertices that the last N arrivals did not name.

use std::num::NonZeroU64;

use super::table::{Renumbering, Table};
use crate::{Edge, Refusal, VertexId};

/// Forgotten vertices are dropped once the tables hold this many more than three times what was last
/// kept, which makes dropping O(1) for each arrival.
const SLACK: usize = 4096;

/// Tells which vertices the last N accepted edges did not name, for a caller with ids of its own.
/// [`LabelMatcher::with_window`](crate::LabelMatcher::with_window) does all of this for you.
///
/// [`record`](Self::record) each accepted edge, never name a forgotten vertex again, and call
/// [`Matcher::compact`](crate::Matcher::compact) to get the memory back.
#[derive(Debug)]
pub struct Window {
    size: u64,
    step: u64,
    /// The last step that named the vertex, or 0.
    named: Table<u64>,
    last_kept: usize,
}

impl Window {
    /// A window of `size` edges.
    pub fn new(size: NonZeroU64) -> Window {
        Window { size: size.get(), step: 0, named: Table::default(), last_kept: 0 }
    }

    /// Counts an accepted edge.
    ///
    /// # Errors
    ///
    /// If there is no room for its ids.
    #[inline]
    pub fn record(&mut self, edge: Edge) -> Result<(), Refusal> {
        self.cover(edge.span())?;
        self.step += 1;
        edge.ends().into_iter().for_each(|end| self.named[end] = self.step);
        Ok(())
    }

    #[inline]
    pub(crate) fn cover(&mut self, vertices: usize) -> Result<(), Refusal> {
        self.named.cover(vertices)
    }

    /// The step with which `v` was forgotten, or will be unless an edge names it first. `None` if
    /// no edge has named it.
    #[inline]
    pub fn expiry(&self, v: VertexId) -> Option<u64> {
        self.named.get(v).filter(|&&step| step > 0).map(|step| step.saturating_add(self.size))
    }

    /// Whether one of the last N edges named `v`.
    #[inline]
    pub fn remembers(&self, v: VertexId) -> bool {
        self.expiry(v).is_some_and(|expiry| expiry > self.step)
    }

    /// Whether so much is forgotten that it is worth compacting.
    pub fn is_due(&self) -> bool {
        self.named.len() > 3 * self.last_kept + SLACK
    }

    pub(crate) fn len(&self) -> usize {
        self.named.len()
    }

    pub(crate) fn renumber(&mut self, ids: &Renumbering) {
        self.named.renumber(ids);
        self.last_kept = self.named.len();
    }
}
