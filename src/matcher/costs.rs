//! Puts the costs back into the events of a run on worths.

use std::collections::VecDeque;
use std::num::NonZeroU64;

use crate::model::sum::Sum;
use crate::store::table::{Renumbering, Table};
use crate::{Event, EventKind, Refusal, Weight};

/// Remembers the costs as they were given. Taking a worth from the [`Reward`](crate::Reward) again
/// would not do: 1000 - (1000 - 0.1) is not 0.1.
#[derive(Clone, Debug, Default)]
pub struct CostLedger {
    /// Those of the last edges, the newest first.
    recent: VecDeque<Weight>,
    /// How many of the last edges can still be matched.
    reach: u64,
    /// That of each matched edge, by its first end.
    matched: Table<Weight>,
    total: Sum,
}

impl CostLedger {
    /// For a run that may go back to any earlier edge, or to those of its `window`.
    pub fn for_rematches(window: Option<NonZeroU64>) -> CostLedger {
        CostLedger { reach: window.map_or(u64::MAX, NonZeroU64::get), ..CostLedger::default() }
    }

    /// Takes the cost of the next edge, and gives each decision of its step the cost of its edge
    /// in place of a weight.
    ///
    /// # Errors
    ///
    /// If there is no room for the costs.
    pub fn restore(&mut self, cost: Weight, events: &mut [Event]) -> Result<(), Refusal> {
        self.recent.truncate(usize::try_from(self.reach).unwrap_or(usize::MAX));
        self.recent.try_reserve(1)?;
        self.recent.push_front(cost);
        for Event { kind, edge, .. } in events {
            self.matched.cover(edge.span())?;
            let age = match *kind {
                EventKind::Match => 0,
                EventKind::Rematch { age } => age as usize,
                EventKind::Dispose => {
                    edge.weight = self.matched[edge.u];
                    self.total.add(-edge.weight.get());
                    continue;
                }
                EventKind::Fraction(_) => continue,
            };
            edge.weight = self.recent[age];
            self.matched[edge.u] = edge.weight;
            self.total.add(edge.weight.get());
        }
        Ok(())
    }

    /// The cost of the edge that came so many edges before the last.
    pub fn cost_of_age(&self, age: usize) -> Option<Weight> {
        self.recent.get(age).copied()
    }

    /// The cost of the pairs that stand.
    pub fn total(&self) -> f64 {
        self.total.get()
    }

    /// Follows a compaction.
    pub fn renumber(&mut self, ids: &Renumbering) {
        self.matched.renumber(ids);
    }
}
