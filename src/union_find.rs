//! Which tree each vertex is in: union by rank, with path halving.

use crate::VertexId;
use crate::table::{Renumbering, Table};

/// A vertex nearer the root or, for a root, its rank above [`VertexId::LIMIT`].
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Link(u32);

impl Default for Link {
    fn default() -> Link {
        Link(VertexId::LIMIT + 1)
    }
}

impl Link {
    fn up(self) -> Option<VertexId> {
        (self.0 < VertexId::LIMIT).then_some(VertexId(self.0))
    }
}

#[derive(Default)]
pub(crate) struct UnionFind(Table<Link>);

impl UnionFind {
    pub fn cover(&mut self, vertices: usize) {
        self.0.cover(vertices);
    }

    /// Puts a new vertex in the tree of `known`. As its sibling it adds no depth.
    #[inline]
    pub fn attach(&mut self, new: VertexId, known: VertexId) {
        self.0[new] = Link(self.up(known).0);
    }

    /// Joins the trees of two different roots.
    #[inline]
    pub fn join(&mut self, a: VertexId, b: VertexId) {
        let (low, high) = if self.0[a] < self.0[b] { (a, b) } else { (b, a) };
        self.0[high].0 += u32::from(self.0[a] == self.0[b]);
        self.0[low] = Link(high.0);
    }

    #[inline]
    fn up(&self, v: VertexId) -> VertexId {
        self.0[v].up().unwrap_or(v)
    }

    #[inline]
    pub fn root(&mut self, mut v: VertexId) -> VertexId {
        while let Some(parent) = self.0[v].up() {
            let next = self.up(parent);
            self.0[v] = Link(next.0);
            v = next;
        }
        v
    }

    #[inline]
    pub fn prefetch(&self, v: VertexId) {
        self.0.prefetch(v);
    }

    #[inline]
    pub fn prefetch_parent(&self, v: VertexId) {
        self.0.prefetch(self.up(v));
    }

    /// Kept vertices stay in one tree even where only dropped ones connect them.
    pub fn renumber(&mut self, ids: &Renumbering) {
        let mut new_root: Table<Option<VertexId>> = Table::with_len(self.0.ids().count());
        let mut links = Table::with_len(ids.kept().count());
        for (old, new) in ids.kept().zip(links.ids()) {
            let root = *new_root[self.root(old)].get_or_insert(new);
            if root != new {
                links[new] = Link(root.0);
            }
        }
        self.0 = links;
    }
}
