//! What every algorithm is to a [`Matcher`](crate::Matcher), and the loop that drives it.

use crate::guard::{Arrival, Guard, Stop};
use crate::ledger::Ledger;
use crate::table::{Renumbering, STAGE};
use crate::{Dual, Edge, Refusal, VertexId, Weight};

pub(crate) trait Decider: Send {
    /// The denominator of the fractions it reports, if it reports any.
    fn whole(&self) -> Option<u8>;

    /// Makes room for the ids below `vertices`.
    fn cover(&mut self, vertices: usize);

    fn decide(&mut self, arrival: Arrival, ledger: &mut Ledger) -> Result<(), Refusal>;

    fn renumber(&mut self, ids: &Renumbering);

    /// Prefetches for the edges that are one, two and three [`STAGE`]s away.
    fn prefetch(&self, coming: [Edge; 3]);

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
            guard.prefetch(&edges[index..]);
            if let Some(coming) = edges.get(index..=index + 3 * STAGE) {
                self.prefetch([coming[STAGE], coming[2 * STAGE], coming[3 * STAGE]]);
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
