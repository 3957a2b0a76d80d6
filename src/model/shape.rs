//! The shapes that a stream can be held to.

use crate::{Edge, VertexId};

/// The streams that an algorithm takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Every edge has at least one new end. Any number of trees may grow side by side.
    Growing,
    /// No cycles and no repeated edges, in any order.
    Forest,
    /// Anything but self-loops.
    Graph,
}

impl Shape {
    /// Visits the ends whose state may be out of the cache. With ids in order of arrival, the new
    /// end of a growing edge has the higher one and lies right after the last.
    #[inline(always)]
    pub(crate) fn for_old_ends(self, edge: Edge, mut visit: impl FnMut(VertexId)) {
        visit(edge.u.min(edge.v));
        if self != Shape::Growing {
            visit(edge.u.max(edge.v));
        }
    }
}
