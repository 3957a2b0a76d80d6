//! The exact optimum of a forest, in linear time and without recursion.

use crate::guard::Guard;
use crate::sum::Sum;
use crate::table::Table;
use crate::{Edge, Refusal, Shape, VertexId};

/// A heaviest matching of a forest, in the order of `edges`. With weights of 1, as from
/// [`Edge::new`], it is a largest matching.
///
/// It is exact while sums of weights are, as for integers with a total below 2^53, and otherwise
/// optimal up to the rounding of `f64`.
///
/// # Errors
///
/// Refuses edges that are not a forest.
pub fn optimum(edges: &[Edge]) -> Result<Vec<Edge>, Refusal> {
    let vertices = edges.iter().map(|edge| edge.span()).max().unwrap_or(0);
    if vertices > VertexId::LIMIT as usize {
        return Err(Refusal::IdTooLarge);
    }
    if let (_, Some(stop)) = Guard::new(Shape::Forest).admit_all(edges, vertices) {
        return Err(stop.refusal);
    }
    Ok(RootedForest::new(edges).matching(edges.len(), Measure::Weight).collect())
}

/// What a matching is judged by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Size,
    Weight,
}

impl Measure {
    pub fn of(weighted: bool) -> Measure {
        if weighted { Measure::Weight } else { Measure::Size }
    }

    pub fn value(self, edge: Edge) -> f64 {
        match self {
            Measure::Size => 1.0,
            Measure::Weight => edge.weight.get(),
        }
    }
}

/// `None` if the optimum is 0.
pub(crate) fn ratio(value: f64, optimum: f64) -> Option<f64> {
    (optimum > 0.0).then(|| value / optimum)
}

/// The edges of a stream, for as long as they form a forest.
pub(crate) struct ForestLog(Option<(Guard, Vec<Edge>)>);

impl ForestLog {
    pub fn new() -> ForestLog {
        ForestLog(Some((Guard::new(Shape::Forest), Vec::new())))
    }

    /// The ids in `edges` are below `vertices`.
    pub fn extend(&mut self, edges: &[Edge], vertices: usize) {
        let Some((guard, kept)) = &mut self.0 else { return };
        match guard.admit_all(edges, vertices) {
            (_, None) => kept.extend_from_slice(edges),
            _ => self.0 = None,
        }
    }

    pub fn rooted(&self) -> Option<RootedForest<'_>> {
        self.0.as_ref().map(|(_, edges)| RootedForest::new(edges))
    }
}

/// An edge, directed towards its tree's root.
#[derive(Clone, Copy)]
struct Branch {
    /// Its place in the stream.
    edge: u32,
    child: VertexId,
    parent: VertexId,
}

/// A forest in an order that puts each edge after all those below it. The order suits every
/// prefix of the stream too.
pub(crate) struct RootedForest<'a> {
    edges: &'a [Edge],
    vertices: usize,
    upward: Vec<Branch>,
}

impl<'a> RootedForest<'a> {
    /// Peels leaves off `edges`, which must be a forest.
    pub fn new(edges: &'a [Edge]) -> RootedForest<'a> {
        /// The edges left at a vertex, combined by XOR: once one is left, this is that edge.
        #[derive(Clone, Copy, Default)]
        struct Remaining {
            degree: u32,
            edge: u32,
            neighbour: u32,
        }

        let vertices = edges.iter().map(|edge| edge.span()).max().unwrap_or(0);
        let mut remaining = Table::<Remaining>::with_len(vertices);
        for (edge, index) in edges.iter().zip(0..) {
            for end in edge.ends() {
                let at = &mut remaining[end];
                at.degree += 1;
                at.edge ^= index;
                at.neighbour ^= edge.other(end).0;
            }
        }
        let mut upward = Vec::with_capacity(edges.len());
        // Later vertices tend to be leaves, so this order seldom has to climb.
        for start in (0..vertices as u32).rev().map(VertexId) {
            let mut child = start;
            while child >= start && remaining[child].degree == 1 {
                let Remaining { edge, neighbour, .. } = std::mem::take(&mut remaining[child]);
                let parent = VertexId(neighbour);
                upward.push(Branch { edge, child, parent });
                let at = &mut remaining[parent];
                at.degree -= 1;
                at.edge ^= edge;
                at.neighbour ^= child.0;
                child = parent;
            }
        }
        RootedForest { edges, vertices, upward }
    }

    /// A best matching among the first `prefix` edges, in stream order.
    pub fn matching(&self, prefix: usize, measure: Measure) -> impl Iterator<Item = Edge> + use<'a> {
        let present = || self.upward.iter().filter(|branch| (branch.edge as usize) < prefix);

        // The gain of a vertex is what its subtree's optimum loses if the vertex must stay free.
        let mut gain = Table::<f64>::with_len(self.vertices);
        let mut chosen = vec![false; prefix];
        for branch in present() {
            let offer = measure.value(self.edges[branch.edge as usize]) - gain[branch.child];
            if offer > gain[branch.parent] {
                gain[branch.parent] = offer;
                chosen[branch.edge as usize] = true;
            }
        }

        // Downwards, a parent meets its last improvement, the best one, first.
        let mut taken = Table::<bool>::with_len(self.vertices);
        for branch in present().rev() {
            let chosen = &mut chosen[branch.edge as usize];
            *chosen = *chosen && !taken[branch.parent];
            if *chosen {
                taken[branch.parent] = true;
                taken[branch.child] = true;
            }
        }
        self.edges.iter().zip(chosen).filter_map(|(&edge, chosen)| chosen.then_some(edge))
    }

    /// The size or weight of [`Self::matching`].
    pub fn value(&self, prefix: usize, measure: Measure) -> f64 {
        Sum::of(self.matching(prefix, measure).map(|edge| measure.value(edge)))
    }
}
