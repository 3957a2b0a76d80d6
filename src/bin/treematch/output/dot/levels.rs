//! Sorts the vertices of a drawing into levels, by their distance from the first vertex of their
//! tree. Every edge, even in a graph with cycles, then stays in one level or leads to the next.

use treematch::{Edge, Refusal, VertexId};

/// A list that fails softly if there is no memory for it.
pub fn filled<T: Clone>(length: usize, value: T) -> Result<Vec<T>, Refusal> {
    let mut list = Vec::new();
    list.try_reserve_exact(length)?;
    list.resize(length, value);
    Ok(list)
}

#[derive(Clone, Copy, Default)]
pub struct LevelSpot {
    pub level: usize,
    /// Its place in its level. The vertices there are in the order of their parents.
    pub rank: usize,
    /// From 0 to 1: the middle of its subtree's share of all the vertices. It rises with the rank.
    pub middle: f64,
}

pub struct Levels {
    /// By id. `None` for one that no edge names.
    pub spots: Vec<Option<LevelSpot>>,
    /// How many vertices each level has.
    pub widths: Vec<usize>,
}

impl Levels {
    /// The ids in `edges` are below `vertices`.
    pub fn new(
        edges: impl ExactSizeIterator<Item = Edge> + Clone,
        vertices: usize,
    ) -> Result<Levels, Refusal> {
        let mut arcs = filled(2 * edges.len(), [VertexId(0); 2])?;
        arcs.iter_mut()
            .zip(edges.clone().flat_map(|it| [[it.u, it.v], [it.v, it.u]]))
            .for_each(|(arc, ends)| *arc = ends);
        arcs.sort_unstable();

        // Breadth first, tree by tree. Each vertex stands with its parent's place in this list.
        let (mut order, mut seen) =
            (Vec::<(usize, Option<usize>)>::new(), filled(vertices, false)?);
        order.try_reserve_exact(vertices)?;
        let mut next = 0;
        for root in edges.map(|edge| usize::from(edge.u)) {
            order.extend((!std::mem::replace(&mut seen[root], true)).then_some((root, None)));
            while let Some(&(v, _)) = order.get(next) {
                let around = arcs[arcs.partition_point(|arc| usize::from(arc[0]) < v)..].iter();
                let around = around
                    .take_while(|arc| usize::from(arc[0]) == v)
                    .map(|arc| usize::from(arc[1]));
                order.extend(
                    around
                        .filter(|&w| !std::mem::replace(&mut seen[w], true))
                        .map(|w| (w, Some(next))),
                );
                next += 1;
            }
        }
        let mut sizes = filled(order.len(), 1.0)?;
        for (place, parent) in
            order.iter().enumerate().rev().filter_map(|(place, it)| Some((place, it.1?)))
        {
            sizes[parent] += sizes[place];
        }

        let mut levels = Levels { spots: filled(vertices, None)?, widths: filled(vertices, 0)? };
        let (mut next_start, mut next_root) = (filled(order.len(), 0.0)?, 0.0);
        for (place, &(v, parent)) in order.iter().enumerate() {
            let free = parent.map_or(&mut next_root, |parent| &mut next_start[parent]);
            let start = std::mem::replace(free, *free + sizes[place]);
            next_start[place] = start + 0.5;
            let level = parent
                .and_then(|parent| levels.spots[order[parent].0])
                .map_or(0, |above| above.level + 1);
            let middle = (start + sizes[place] / 2.0) / order.len() as f64;
            levels.spots[v] = Some(LevelSpot { level, rank: levels.widths[level], middle });
            levels.widths[level] += 1;
        }
        levels.widths.retain(|&width| width > 0);
        Ok(levels)
    }

    pub fn widest(&self) -> usize {
        self.widths.iter().copied().max().unwrap_or(0)
    }
}
