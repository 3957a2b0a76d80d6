//! A spanning forest of a drawing, from the first vertex of each tree.

use treematch::Edge;

/// How a vertex hangs from the one above it.
#[derive(Clone, Copy)]
pub struct Hanger {
    pub parent: usize,
    /// The place of their edge in the stream.
    pub edge: usize,
}

pub struct Spanning {
    /// The vertices that some edge names, breadth first and tree by tree.
    pub order: Vec<usize>,
    /// By id. `None` at a root.
    pub hangers: Vec<Option<Hanger>>,
    pub depths: Vec<usize>,
}

pub fn ends(edge: Edge) -> [usize; 2] {
    edge.ends().map(|end| end.0 as usize)
}

impl Spanning {
    /// The ids in `edges` are below `vertices`.
    pub fn new(edges: &[Edge], vertices: usize) -> Spanning {
        let mut around = vec![Vec::new(); vertices];
        for (edge, [u, v]) in edges.iter().copied().map(ends).enumerate() {
            around[u].push((v, edge));
            around[v].push((u, edge));
        }
        let (mut order, mut hangers, mut depths) = (Vec::new(), vec![None; vertices], vec![0; vertices]);
        let mut seen = vec![false; vertices];
        for root in edges.iter().copied().flat_map(ends) {
            let mut next = order.len();
            order.extend((!std::mem::replace(&mut seen[root], true)).then_some(root));
            while let Some(&parent) = order.get(next) {
                for &(child, edge) in &around[parent] {
                    if !std::mem::replace(&mut seen[child], true) {
                        (hangers[child], depths[child]) = (Some(Hanger { parent, edge }), depths[parent] + 1);
                        order.push(child);
                    }
                }
                next += 1;
            }
        }
        Spanning { order, hangers, depths }
    }

    /// By id, how many leaves are at or below each vertex.
    pub fn leaves(&self) -> Vec<usize> {
        let mut leaves = vec![0; self.hangers.len()];
        for &v in self.order.iter().rev() {
            leaves[v] = leaves[v].max(1);
            self.hangers[v].inspect(|hanger| leaves[hanger.parent] += leaves[v]);
        }
        leaves
    }
}
