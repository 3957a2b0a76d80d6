//! Takes a slice of edges in runs whose ids all have room.

use crate::{Edge, Refusal, Refused};

pub(crate) trait Intake {
    /// Makes room for the ids below `vertices`.
    fn cover(&mut self, vertices: usize) -> Result<(), Refusal>;

    /// Takes covered edges until one is refused.
    fn take_covered(&mut self, edges: &[Edge]) -> Result<(), Refused>;

    /// Takes edges until one is refused. The runs start short, so that a caller who goes on after
    /// each of many refusals does not pay for a scan of all the rest each time.
    fn take(&mut self, edges: &[Edge]) -> Result<(), Refused> {
        let (mut done, mut length) = (0, 64);
        while done < edges.len() {
            let run = &edges[done..edges.len().min(done + length)];
            match self.cover(run.iter().map(|edge| edge.span()).max().unwrap_or(0)) {
                Ok(()) => {
                    self.take_covered(run)
                        .map_err(|refused| Refused { index: done + refused.index, ..refused })?;
                    (done, length) = (done + run.len(), 8 * run.len());
                }
                Err(refusal) if run.len() == 1 => {
                    return Err(Refused { index: done, edge: run[0], refusal });
                }
                Err(_) => length = run.len() / 2,
            }
        }
        Ok(())
    }
}
