//! Checks that a stream keeps the shape that an algorithm's guarantee needs.

use crate::table::{Renumbering, STAGE, prefetch};
use crate::union_find::UnionFind;
use crate::{Edge, Refusal, Shape, VertexId};

/// A run of edges stopped at this one. Those before it were taken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub index: usize,
    pub refusal: Refusal,
}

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
    covered: usize,
    vertices: u64,
    /// `None` while there is only one tree, and for [`Shape::Graph`]. A growing stream needs it
    /// only to tell the user a cycle from a merge.
    trees: Option<UnionFind>,
    total_weight: f64,
}

impl Guard {
    pub fn new(shape: Shape) -> Guard {
        Guard { shape, known: Vec::new(), covered: 0, vertices: 0, trees: None, total_weight: 0.0 }
    }

    /// How many vertices the accepted edges have named.
    pub fn vertices(&self) -> u64 {
        self.vertices
    }

    /// Makes room for the ids below `vertices`.
    pub fn cover(&mut self, vertices: usize) {
        self.covered = self.covered.max(vertices);
        self.known.resize(self.covered.div_ceil(64), 0);
        if let Some(trees) = &mut self.trees {
            trees.cover(vertices);
        }
    }

    /// Admits edges whose ids are below `vertices`, until one is refused. Returns those admitted.
    pub fn admit_all<'a>(&mut self, edges: &'a [Edge], vertices: usize) -> (&'a [Edge], Option<Stop>) {
        self.cover(vertices);
        for (index, &edge) in edges.iter().enumerate() {
            self.prefetch(&edges[index..]);
            if let Err(refusal) = self.admit(edge) {
                return (&edges[..index], Some(Stop { index, refusal }));
            }
        }
        (edges, None)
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
        if merges && self.shape != Shape::Graph {
            self.merge(u, v)?;
        } else if let Some(trees) = &mut self.trees {
            trees.attach(edge.other(parent), parent);
        } else if !(u_known | v_known) && self.vertices > 0 && self.shape != Shape::Graph {
            self.start_second_tree(edge);
        }
        self.total_weight = total_weight;
        if !(u_known | v_known) {
            self.vertices += 1;
            self.mark_known(parent);
        }
        self.vertices += u64::from(!merges);
        self.mark_known(edge.other(parent));
        Ok(Arrival { edge, parent, merges })
    }

    #[inline]
    fn merge(&mut self, u: VertexId, v: VertexId) -> Result<(), Refusal> {
        let trees = self.trees.as_mut().ok_or(Refusal::Cycle)?;
        let (a, b) = (trees.root(u), trees.root(v));
        match self.shape {
            _ if a == b => return Err(Refusal::Cycle),
            Shape::Growing => return Err(Refusal::Merge),
            _ => trees.join(a, b),
        }
        Ok(())
    }

    #[cold]
    fn start_second_tree(&mut self, edge: Edge) {
        let mut trees = UnionFind::default();
        trees.cover(self.covered);
        let mut first_tree = (0..self.covered as u32).map(VertexId).filter(|&v| self.is_known(v));
        if let Some(root) = first_tree.next() {
            first_tree.for_each(|v| trees.attach(v, root));
        }
        trees.attach(edge.v, edge.u);
        self.trees = Some(trees);
    }

    #[inline]
    fn is_known(&self, v: VertexId) -> bool {
        self.known[v.index() / 64] >> (v.0 % 64) & 1 == 1
    }

    #[inline]
    fn mark_known(&mut self, v: VertexId) {
        self.known[v.index() / 64] |= 1 << (v.0 % 64);
    }

    /// Prefetches for the edges some way into `coming`.
    #[inline(always)]
    pub fn prefetch(&self, coming: &[Edge]) {
        let Some(&far) = coming.get(3 * STAGE) else { return };
        self.shape.for_old_ends(far, |end| prefetch(&self.known, end.index() / 64));
        if let Some(trees) = &self.trees {
            self.shape.for_old_ends(far, |end| trees.prefetch(end));
            if self.shape == Shape::Forest {
                self.shape.for_old_ends(coming[STAGE], |end| trees.prefetch_parent(end));
            }
        }
    }

    pub fn renumber(&mut self, ids: &Renumbering) {
        let known: Vec<_> = ids.kept().filter(|&v| self.is_known(v)).filter_map(|v| ids.get(v)).collect();
        self.known.fill(0);
        known.into_iter().for_each(|v| self.mark_known(v));
        self.covered = ids.kept().count();
        if let Some(trees) = &mut self.trees {
            trees.renumber(ids);
        }
    }
}
