//! What the checks of both kinds of log have in common.

use treematch::{Edge, Measure, Refusal, Renumbering, Window};

use crate::failure::Failure;
use crate::feed::Screen;
use crate::logs::LogReader;

/// What a log that passed leaves.
pub struct Verdict {
    pub events: u64,
    pub size: f64,
    pub value: f64,
    /// That of the pairs in a log of events, under a reward.
    pub cost: Option<f64>,
}

/// Checks one kind of log.
pub trait Checker {
    /// Begins the next step.
    fn arrive(&mut self, edge: Edge, screen: &Screen) -> Result<(), Failure>;

    /// Applies the current entry of `log`, which is of this step.
    fn apply(&mut self, log: &LogReader, screen: &Screen) -> Result<(), Failure>;

    fn end_step(&self, _: &LogReader, _: &Screen) -> Result<(), Failure> {
        Ok(())
    }

    /// May drop the vertices that the window has forgotten.
    fn compact(&mut self, _: &mut Window) -> Result<Option<Renumbering>, Refusal> {
        Ok(None)
    }

    fn verdict(&self, measure: Measure) -> Verdict;
}
