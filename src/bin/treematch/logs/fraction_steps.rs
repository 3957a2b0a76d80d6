//! Holds a log of fractions to its order and its contract, for `round` and `verify`.

use treematch::internal::cause;
use treematch::{Edge, Event, Probability, Refusal, Rounder, SeededCoins};

use super::LogReader;
use crate::failure::Failure;
use crate::labels::Labels;

const ORDER: &str = "a step is its lowerings and then its one new edge, even if that gets 0";

#[derive(Default)]
pub struct FractionSteps {
    /// How many edges have arrived.
    pub arrived: u64,
    /// The line of a lowering whose step has no new edge yet.
    unfinished: Option<u64>,
    events: Vec<Event>,
}

impl FractionSteps {
    /// Applies the current entry of `log`, which gives `edge` the fraction `x`.
    pub fn apply(
        &mut self,
        rounder: &mut Rounder<SeededCoins>,
        edge: Edge,
        x: Probability,
        log: &LogReader,
        labels: &Labels,
    ) -> Result<&[Event], Failure> {
        if log.entry.step != self.arrived + 1 {
            return Err(
                log.contradiction(format_args!("this must be step {}: {ORDER}", self.arrived + 1))
            );
        }
        let is_new = !rounder.contains(edge);
        self.events.clear();
        match rounder.set(edge, x).map(|events| self.events.extend_from_slice(events)) {
            Ok(()) => {}
            Err(Refusal::OutOfMemory) => return Err(Refusal::OutOfMemory.into()),
            Err(refusal @ Refusal::SumTooLong) => {
                return Err(
                    log.contradiction(format_args!("{refusal}; use fewer different denominators"))
                );
            }
            Err(refusal) => {
                return Err(log.contradiction(match rounder.breach() {
                    Some(breach) => {
                        format!(
                            "at vertex {}, {}",
                            labels.show_vertex(breach.vertex),
                            breach.clause
                        )
                    }
                    None => format!(
                        "that edge {}, and fractions can be rounded only on a forest",
                        cause(refusal)
                    ),
                }));
            }
        }
        self.arrived += u64::from(is_new);
        self.unfinished = (!is_new).then_some(log.entry.line);
        Ok(&self.events)
    }

    /// The log has ended.
    pub fn finish(&self, log: &LogReader) -> Result<(), Failure> {
        let Some(line) = self.unfinished else { return Ok(()) };
        Err(Failure::at(
            &log.place(Some(line)),
            format_args!("step {} has no new edge: {ORDER}", self.arrived + 1),
        ))
    }
}
