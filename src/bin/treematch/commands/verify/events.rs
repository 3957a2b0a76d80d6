//! Checks a log of events or decisions.

use std::collections::HashMap;

use treematch::{Action, Edge, Measure, Replay, VertexId, Violation};

use super::checker::{Checker, Verdict};
use crate::failure::Failure;
use crate::feed::Screen;
use crate::labels::Label;
use crate::logs::{Claim, LogReader};

#[derive(Default)]
pub(super) struct EventChecker {
    replay: Replay,
    arrived: Option<Edge>,
    /// Matches and disposals.
    events: u64,
    has_weights: Option<bool>,
    /// Under a window the labels run ahead, and a label's newest vertex may be yet to come. So this
    /// has the one that was last matched.
    last_matched: Option<HashMap<Vec<u8>, VertexId>>,
}

impl EventChecker {
    pub fn new(has_window: bool) -> EventChecker {
        EventChecker { last_matched: has_window.then(HashMap::new), ..EventChecker::default() }
    }

    /// The edge that the entry of `log` names, among those that its action could be on.
    fn find(&self, action: Action, log: &LogReader, screen: &Screen) -> Option<Edge> {
        let vertex = |label: Label<'_>| match &self.last_matched {
            Some(last_matched) => last_matched.get(&label.to_vec()).copied(),
            None => screen.find(label),
        };
        let is_named = |edge: &Edge| screen.labels().names(log.entry.labels(), *edge);
        if action != Action::Dispose {
            return self.arrived.filter(is_named);
        }
        // Under a window, two matched edges can have the same screen.labels(). The one at the arrival is meant.
        let ends =
            self.arrived.iter().flat_map(|edge| edge.ends()).chain(log.entry.labels().into_iter().flat_map(vertex));
        ends.filter_map(|v| self.replay.edge_at(v)).find(is_named)
    }
}

impl Checker for EventChecker {
    fn arrive(&mut self, edge: Edge) -> Result<(), Failure> {
        self.arrived = Some(edge);
        Ok(self.replay.arrive(edge)?)
    }

    fn apply(&mut self, log: &LogReader, screen: &Screen) -> Result<(), Failure> {
        let Claim::Decision { action, weight } = log.entry.claim else { return Ok(()) };
        if *self.has_weights.get_or_insert(weight.is_some()) != weight.is_some() {
            return Err(log.contradiction("only some of the events have a weight"));
        }
        // No edge is a self-loop, so the replay finds fault with one.
        let ends = self.find(action, log, screen).map_or([VertexId(0); 2], Edge::ends);
        let edge = self.replay.apply(action, ends).map_err(|violation| match violation {
            Violation::NotOnArrival(Some(edge)) => {
                log.contradiction(format_args!("the edge that arrived then is {}", screen.labels().show(edge)))
            }
            Violation::EndTaken(v) => log.contradiction(format_args!("{} is already matched", screen.labels().get(v))),
            violation => log.contradiction(violation),
        })?;
        if weight.is_some_and(|weight| weight != edge.weight.get()) {
            return Err(log.contradiction(format_args!("the weight of that edge is {}", edge.weight.get())));
        }
        if let (Action::Match, Some(last_matched)) = (action, &mut self.last_matched) {
            last_matched.try_reserve(2).map_err(treematch::Refusal::from)?;
            last_matched.extend(ends.map(|end| (screen.labels().get(end).to_vec(), end)));
        }
        self.events += u64::from(action != Action::Reject);
        Ok(())
    }

    fn verdict(&self, measure: Measure) -> Verdict {
        Verdict { events: self.events, size: self.replay.value(Measure::Size), value: self.replay.value(measure) }
    }
}
