//! What every algorithm is to a [`Matcher`](crate::Matcher), and the loop that drives it.

use crate::guard::{Arrival, Guard};
use crate::ledger::Ledger;
use crate::table::Renumbering;
use crate::{Dual, Edge, Refusal, VertexId, Weight};

/// How many edges ahead a vertex is prefetched. Its neighbours follow at half the distance.
const LOOKAHEAD: usize = 24;

/// A run of edges stopped at this one. Those before it were taken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub index: usize,
    pub refusal: Refusal,
}

pub(crate) trait Decider: Send {
    /// The denominator of the fractions it reports, if it reports any.
    fn whole(&self) -> Option<u8>;

    /// Makes room for the ids below `vertices`.
    fn cover(&mut self, vertices: usize);

    fn decide(&mut self, arrival: Arrival, ledger: &mut Ledger) -> Result<(), Refusal>;

    fn renumber(&mut self, ids: &Renumbering);

    fn prefetch(&self, v: VertexId);

    /// The second stage of [`Self::prefetch`], once what that asked for has come.
    fn prefetch_neighbours(&self, _: VertexId) {}

    /// Lists the vertices whose ids the state of `v` holds.
    fn neighbours(&self, _v: VertexId, _list: &mut Vec<VertexId>) {}

    /// The nonzero values of the dual certificate, if the algorithm has one.
    fn duals(&self) -> Option<Box<dyn Iterator<Item = (VertexId, Dual)> + '_>> {
        None
    }

    /// Takes edges until one is refused. As a provided method it is compiled for each algorithm,
    /// so a run costs one dynamic call.
    fn run(&mut self, edges: &[Edge], guard: &mut Guard, ledger: &mut Ledger) -> Result<(), Stop> {
        for (index, &(mut edge)) in edges.iter().enumerate() {
            if let Some(&far) = edges.get(index + LOOKAHEAD) {
                let near = edges[index + LOOKAHEAD / 2];
                for end in far.ends() {
                    guard.prefetch(end);
                    self.prefetch(end);
                }
                guard.prefetch_neighbours(near);
                self.prefetch_neighbours(near.u);
                self.prefetch_neighbours(near.v);
            }
            if !ledger.is_weighted() {
                edge.weight = Weight::ONE;
            }
            let arrival = guard.admit(edge).map_err(|refusal| Stop { index, refusal })?;
            ledger.step += 1;
            if let Err(refusal) = self.decide(arrival, ledger) {
                ledger.step -= 1;
                return Err(Stop { index, refusal });
            }
        }
        Ok(())
    }
}
