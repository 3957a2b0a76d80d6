//! The shapes that a stream can be held to, and why an edge may not fit.

use std::fmt;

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

/// Why an edge was not taken. Except for [`BrokenRule`](Self::BrokenRule), nothing has changed
/// and the next edge may follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// Both ends are the same vertex.
    SelfLoop,
    /// The edge closes a cycle or repeats an earlier one.
    Cycle,
    /// The edge joins two trees, in a stream that must be growing.
    Merge,
    /// The positive weights would add up to more than an `f64` holds.
    Overflow,
    /// An id is not below [`VertexId::LIMIT`].
    IdTooLarge,
    /// A [`Rule`](crate::Rule) broke its contract. The matching stands as it was, and every later
    /// edge is refused too.
    BrokenRule,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Refusal::SelfLoop => "the edge is a self-loop",
            Refusal::Cycle => "the edge closes a cycle or repeats an edge",
            Refusal::Merge => "the edge joins two trees",
            Refusal::Overflow => "the total weight overflows",
            Refusal::IdTooLarge => "a vertex id is 2^31 or more",
            Refusal::BrokenRule => "the rule made a change that cannot be rounded",
        })
    }
}

impl std::error::Error for Refusal {}
