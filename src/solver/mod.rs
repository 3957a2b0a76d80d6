//! The heaviest matching of any graph, by Edmonds' blossom algorithm. `docs/solver.md` explains it
//! with a worked example. It uses `model` and `store`.
//!
//! Each vertex has a *price*, and so has each *blossom*, which is an odd cycle that has been shrunk
//! to one node. No price is below 0, and three rules always hold:
//!
//! 1. Each edge is *covered*. The prices of its ends, and of the blossoms that hold both, add up to
//!    at least its weight. The excess is its *slack*, and an edge with none is *tight*.
//! 2. Matched edges are tight, and so are the edges of a blossom's cycle.
//! 3. All vertices of a blossom but one, its *base*, are matched inside it.
//!
//! It follows that no matching outweighs ours by more than the prices of the free vertices. A free
//! vertex with a price above 0 is *unsettled*. The solver grows a tree of tight edges from each
//! such vertex until it has a mate or a price of 0. Then the matching is the best.
//!
//! | File | Job |
//! | --- | --- |
//! | `amount.rs` | The whole numbers that weights, prices and times are counted in |
//! | `scale.rs` | From doubles to those numbers |
//! | `graph.rs` | The neighbours of each vertex |
//! | `prices.rs` | The prices, and the clock that moves them |
//! | `blossoms.rs` | The matching, and the blossoms that it runs through |
//! | `trees.rs` | Which tree each blossom is in, and by which edge it came |
//! | `events.rs` | What will happen as the clock runs |
//! | `start.rs` | The first prices and pairs |
//! | `search.rs` | Finding the events, and acting on them |
//! | `settle.rs` | The order in which the unsettled vertices are searched from |
//! | `climb.rs` | Where two ways up a tree meet |
//! | `largest.rs` | The simpler search for a graph without weights. It is a good place to start reading |

pub(crate) mod amount;
mod blossoms;
mod climb;
mod events;
pub(crate) mod graph;
pub(crate) mod largest;
mod prices;
pub(crate) mod scale;
mod search;
mod settle;
mod start;
#[cfg(test)]
mod tests;
mod trees;

use amount::Amount;
use blossoms::Blossoms;
use events::Events;
use graph::Graph;
use prices::Prices;
use trees::Trees;

use crate::model::edge::VertexId;

pub(crate) struct Solver<A> {
    graph: Graph<A>,
    prices: Prices<A>,
    blossoms: Blossoms<A>,
    trees: Trees<A>,
    events: Events<A>,
    /// Every unsettled vertex, and some that have been settled since they were listed.
    roots: Vec<VertexId>,
    /// How many vertices and edges the searches have looked at.
    work: u64,
}

impl<A: Amount> Solver<A> {
    pub fn mate(&self, v: VertexId) -> Option<VertexId> {
        self.blossoms.mate(v)
    }
}
