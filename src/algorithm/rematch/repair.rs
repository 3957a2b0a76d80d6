//! What the two repairs have in common.

use super::board::{Board, EdgeId, Heft, Link};
use crate::engine::shape_check::Arrival;
use crate::store::table::Renumbering;
use crate::{Refusal, VertexId};

pub(crate) type BoardOf<R> = Board<<R as Repair>::Heft, <R as Repair>::Top>;

/// Keeps the invariant behind a guarantee, whatever the search did. It has a record for each edge.
pub(crate) trait Repair: Default + Send {
    type Heft: Heft;
    /// What it keeps at each vertex.
    type Top: Copy + Default + PartialEq + Send;

    /// Makes room for so many more edges.
    fn reserve(&mut self, edges: usize) -> Result<(), Refusal>;

    /// Takes in the newest edge, after the search for it, and restores the invariant.
    fn mend(&mut self, board: &mut BoardOf<Self>, arrival: Arrival);

    /// A live edge from `v` to a free vertex that `is_allowed`, if it has one at hand.
    fn free_neighbour(
        &mut self,
        _board: &mut BoardOf<Self>,
        _v: VertexId,
        _is_allowed: impl Fn(VertexId) -> bool,
    ) -> Option<Link<Self::Heft>> {
        None
    }

    /// How many earlier edges it has checked since the last call, if that is not bounded.
    fn take_checks(&mut self) -> usize {
        0
    }

    /// The horizon is about to pass this edge.
    fn expire(&mut self, _board: &mut BoardOf<Self>, _id: EdgeId) {}

    /// Drops the records of the expired edges, and has the board [count anew](Board::count_anew).
    fn drop_expired(&mut self, board: &mut BoardOf<Self>);

    fn renumber(&mut self, ids: &Renumbering);

    /// Starts loading the record at a top into the cache.
    fn prefetch(&self, top: Self::Top);

    /// The same for the vertices that it names, once it has come.
    fn prefetch_ends(&self, board: &BoardOf<Self>, top: Self::Top);
}

/// Only the test of the hints turns them off.
pub(super) fn heeds_hints() -> bool {
    #[cfg(test)]
    return super::tests::HEEDS_HINTS.get();
    #[cfg(not(test))]
    true
}

/// Counts a unit of work, for the tests of how work grows.
pub(super) fn count_work() {
    #[cfg(test)]
    super::tests::WORK.with(|work| work.set(work.get() + 1));
}
