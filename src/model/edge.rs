//! Vertices, weights and edges: what the algorithms take in.

use crate::Refusal;

/// A vertex. Ids index tables, so memory goes by the largest id and not by the number of vertices:
/// one edge at id 1,000,000,000 takes 8 GB under `growing23`, and 64 GB under `thrifty-weighted`.
/// If the system refuses that, the edge gets [`Refusal::OutOfMemory`]; if it only promises the
/// memory, it may end the process later. So number vertices from 0 and leave few gaps, or let a
/// [`LabelMatcher`](crate::LabelMatcher) do it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId(pub u32);

impl VertexId {
    /// Every id is below this.
    pub const LIMIT: u32 = 1 << 31;

    #[inline]
    pub(crate) fn check_span(vertices: usize) -> Result<(), Refusal> {
        if vertices > VertexId::LIMIT as usize { Err(Refusal::IdTooLarge) } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The weight of an edge: a finite number. An edge of negative weight is never matched.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Weight(pub(super) f64);

impl Weight {
    /// The weight of every edge in an unweighted problem.
    pub const ONE: Weight = Weight(1.0);

    /// Returns `None` for an infinity or NaN.
    #[inline]
    pub fn new(value: f64) -> Option<Weight> {
        // Adding zero turns -0 into 0.
        value.is_finite().then_some(Weight(value + 0.0))
    }

    /// The weight as a number.
    #[inline]
    pub fn get(self) -> f64 {
        self.0
    }

    pub(crate) fn is_negative(self) -> bool {
        self.0 < 0.0
    }
}

/// An undirected edge. Its ends keep the order in which they were given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edge {
    /// The first-named end.
    pub u: VertexId,
    /// The second-named end.
    pub v: VertexId,
    /// Unweighted algorithms take this to be 1.
    pub weight: Weight,
}

impl Edge {
    /// An edge of weight 1.
    pub fn new(u: VertexId, v: VertexId) -> Edge {
        Edge::weighted(u, v, Weight::ONE)
    }

    /// An edge of the given weight.
    #[inline]
    pub fn weighted(u: VertexId, v: VertexId, weight: Weight) -> Edge {
        Edge { u, v, weight }
    }

    /// The edge between `end` and `other`, in the order that `end_is_first` gives.
    pub(crate) fn seen_from(end: VertexId, other: VertexId, end_is_first: bool, weight: Weight) -> Edge {
        let (u, v) = if end_is_first { (end, other) } else { (other, end) };
        Edge { u, v, weight }
    }

    /// `[u, v]`.
    #[inline]
    pub fn ends(self) -> [VertexId; 2] {
        [self.u, self.v]
    }

    /// The end that is not `end`.
    pub(crate) fn other(self, end: VertexId) -> VertexId {
        VertexId(self.u.0 ^ self.v.0 ^ end.0)
    }

    /// The length of a table that holds both ends.
    #[inline]
    pub(crate) fn span(self) -> usize {
        self.u.max(self.v).index().saturating_add(1)
    }
}

/// What a matching is judged by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The number of its edges.
    Size,
    /// The sum of their weights.
    Weight,
}

impl Measure {
    #[inline]
    pub(crate) fn value(self, edge: Edge) -> f64 {
        match self {
            Measure::Size => 1.0,
            Measure::Weight => edge.weight.get(),
        }
    }
}
