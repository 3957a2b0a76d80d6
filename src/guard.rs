//! Checks that a stream keeps the shape that an algorithm's guarantee needs.

use std::fmt;

use crate::table::{Renumbering, prefetch};
use crate::union_find::UnionFind;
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

/// Why an edge was not taken. Except for [`BrokenRule`](Self::BrokenRule), nothing has changed
/// and the next edge may follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// Both ends are the same vertex.
    SelfLoop,
    /// The edge closes a cycle or repeats an earlier one.
    Cycle,
    /// Both ends are known, in a stream that must be growing. Growing algorithms do not track
    /// which tree a vertex is in, so this also covers cycles and repeats.
    NotGrowing,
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
            Refusal::NotGrowing => "the edge has no new end",
            Refusal::Overflow => "the total weight overflows",
            Refusal::IdTooLarge => "a vertex id is 2^31 or more",
            Refusal::BrokenRule => "the rule made a change that cannot be rounded",
        })
    }
}

impl std::error::Error for Refusal {}

/// An edge that the guard let through.
#[derive(Clone, Copy)]
pub(crate) struct Arrival {
    pub edge: Edge,
    /// The known end, or the first-named if both or neither are known.
    pub parent: VertexId,
    /// Both ends are known.
    pub merges: bool,
}

pub(crate) struct Guard {
    shape: Shape,
    /// One bit for each vertex, set once an accepted edge has named it.
    known: Vec<u64>,
    vertices: u64,
    /// Empty unless the shape is a forest.
    trees: UnionFind,
    total_weight: f64,
}

impl Guard {
    pub fn new(shape: Shape) -> Guard {
        Guard { shape, known: Vec::new(), vertices: 0, trees: UnionFind::default(), total_weight: 0.0 }
    }

    /// How many vertices the accepted edges have named.
    pub fn vertices(&self) -> u64 {
        self.vertices
    }

    /// Makes room for the ids below `vertices`.
    pub fn cover(&mut self, vertices: usize) {
        self.known.resize(self.known.len().max(vertices.div_ceil(64)), 0);
        if self.shape == Shape::Forest {
            self.trees.cover(vertices);
        }
    }

    /// Records the edge, or refuses it and changes nothing. Both ends must be covered.
    #[inline(always)]
    pub fn admit(&mut self, edge: Edge) -> Result<Arrival, Refusal> {
        let Edge { u, v, weight } = edge;
        if u == v {
            return Err(Refusal::SelfLoop);
        }
        let total_weight = self.total_weight + weight.get().max(0.0);
        if total_weight > f64::MAX {
            return Err(Refusal::Overflow);
        }
        let (u_known, v_known) = (self.is_known(u), self.is_known(v));
        let merges = u_known && v_known;
        let parent = if v_known && !u_known { v } else { u };
        match self.shape {
            Shape::Growing if merges => return Err(Refusal::NotGrowing),
            Shape::Forest if !merges => self.trees.attach(edge.other(parent), parent),
            Shape::Forest if !self.trees.join(u, v) => return Err(Refusal::Cycle),
            _ => {}
        }
        self.total_weight = total_weight;
        self.vertices += u64::from(!u_known) + u64::from(!v_known);
        self.mark_known(u);
        self.mark_known(v);
        Ok(Arrival { edge, parent, merges })
    }

    #[inline]
    fn is_known(&self, v: VertexId) -> bool {
        self.known[v.index() / 64] >> (v.0 % 64) & 1 == 1
    }

    #[inline]
    fn mark_known(&mut self, v: VertexId) {
        self.known[v.index() / 64] |= 1 << (v.0 % 64);
    }

    #[inline]
    pub fn prefetch(&self, v: VertexId) {
        prefetch(&self.known, v.index() / 64);
        if self.shape == Shape::Forest {
            self.trees.prefetch(v);
        }
    }

    /// The second stage of [`Self::prefetch`], once what that asked for has come.
    #[inline]
    pub fn prefetch_neighbours(&self, edge: Edge) {
        if self.shape == Shape::Forest && self.is_known(edge.u) && self.is_known(edge.v) {
            self.trees.prefetch_parent(edge.u);
            self.trees.prefetch_parent(edge.v);
        }
    }

    pub fn renumber(&mut self, ids: &Renumbering) {
        let known: Vec<_> = ids.kept().filter(|&v| self.is_known(v)).filter_map(|v| ids.get(v)).collect();
        self.known.fill(0);
        known.into_iter().for_each(|v| self.mark_known(v));
        if self.shape == Shape::Forest {
            self.trees.renumber(ids);
        }
    }
}
