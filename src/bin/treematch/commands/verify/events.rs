//! Checks a log of events or decisions.

use std::collections::HashMap;
use std::num::NonZeroU64;

use treematch::internal::{compact_replay, rematching};
use treematch::{Action, Edge, Measure, Refusal, Replay, VertexId, Violation, Weight};
use treematch::{Renumbering, Window};

use super::checker::{Checker, Verdict};
use crate::failure::Failure;
use crate::feed::Screen;
use crate::labels::Label;
use crate::logs::{Claim, LogReader};

/// One of the vertices of each label. Under a window a label can have several, and the screen runs
/// ahead to some that are yet to come. Without a window it is `None`, as the screen knows the only
/// one.
struct Vertices(Option<HashMap<Vec<u8>, VertexId>>);

impl Vertices {
    fn find(&self, label: Label<'_>, screen: &Screen) -> Option<VertexId> {
        self.0
            .as_ref()
            .map_or_else(|| screen.find(label), |vertices| vertices.get(&label.to_vec()).copied())
    }

    fn renumber(&mut self, ids: &Renumbering) {
        if let Some(vertices) = &mut self.0 {
            vertices.retain(|_, v| ids.get(*v).map(|new| *v = new).is_some());
        }
    }

    fn record(&mut self, edge: Edge, screen: &Screen) -> Result<(), Refusal> {
        if let Some(vertices) = &mut self.0 {
            vertices.try_reserve(2)?;
            vertices.extend(edge.ends().map(|end| (screen.labels().get(end).to_vec(), end)));
        }
        Ok(())
    }
}

/// No edge is a self-loop, so the replay finds fault with these ends.
const NO_EDGE: [VertexId; 2] = [VertexId(0); 2];

pub(super) struct EventChecker {
    replay: Replay,
    allows_rematches: bool,
    arrived: Option<Edge>,
    /// Matches, rematches and disposals.
    events: u64,
    has_weights: Option<bool>,
    last_matched: Vertices,
    last_arrived: Vertices,
}

impl EventChecker {
    pub fn new(window: Option<NonZeroU64>, allows_rematches: bool) -> EventChecker {
        EventChecker {
            replay: if allows_rematches {
                Replay::default().with_rematches(window)
            } else {
                Replay::default()
            },
            allows_rematches,
            arrived: None,
            events: 0,
            has_weights: None,
            last_matched: Vertices(window.map(|_| HashMap::new())),
            last_arrived: Vertices(window.filter(|_| allows_rematches).map(|_| HashMap::new())),
        }
    }

    /// The edge that the entry of `log` names, among those that its action could be on.
    fn find(&self, action: Action, log: &LogReader, screen: &Screen) -> Option<Edge> {
        let is_named = |edge: &Edge| screen.labels().names(log.entry.labels(), *edge);
        if action != Action::Dispose {
            return self.arrived.filter(is_named);
        }
        // Under a window, two matched edges can have the same labels. The one at the arrival is
        // meant.
        let named =
            log.entry.labels().into_iter().flat_map(|label| self.last_matched.find(label, screen));
        let ends = self.arrived.iter().flat_map(|edge| edge.ends()).chain(named);
        ends.filter_map(|v| self.replay.edge_at(v)).find(is_named)
    }
}

impl Checker for EventChecker {
    fn arrive(&mut self, edge: Edge, screen: &Screen) -> Result<(), Failure> {
        self.arrived = Some(edge);
        self.last_arrived.record(edge, screen)?;
        Ok(self.replay.arrive(edge)?)
    }

    fn apply(&mut self, log: &LogReader, screen: &Screen) -> Result<(), Failure> {
        let weight = log.entry.claim.weight();
        if *self.has_weights.get_or_insert(weight.is_some()) != weight.is_some() {
            return Err(log.contradiction("only some of the events have a weight"));
        }
        let (action, outcome) = match log.entry.claim {
            Claim::Decision { action, .. } => (
                action,
                self.replay
                    .apply(action, self.find(action, log, screen).map_or(NO_EDGE, Edge::ends)),
            ),
            Claim::Rematch { .. } if self.allows_rematches => {
                let [u, v] = log.entry.labels().map(|label| self.last_arrived.find(label, screen));
                (
                    Action::Match,
                    self.replay.rematch(
                        u.zip(v).map_or(NO_EDGE, Into::into),
                        weight.and_then(Weight::new),
                    ),
                )
            }
            Claim::Rematch { .. } => {
                let name = rematching(weight.is_some());
                return Err(log.contradiction(format_args!(
                    "an edge can be matched only as it arrives; use --alg {name}"
                )));
            }
            Claim::Fraction(_) => return Ok(()),
        };
        let edge = outcome.map_err(|violation| match violation {
            Violation::NotOnArrival(Some(edge)) => log.contradiction(format_args!(
                "the edge that arrived then is {}",
                screen.labels().show(edge)
            )),
            Violation::EndTaken(v) => {
                log.contradiction(format_args!("{} is already matched", screen.labels().get(v)))
            }
            violation => log.contradiction(violation),
        })?;
        if weight.is_some_and(|weight| weight != edge.weight.get()) {
            return Err(
                log.contradiction(format_args!("the weight of that edge is {}", edge.weight.get()))
            );
        }
        if action == Action::Match {
            self.last_matched.record(edge, screen)?;
        }
        self.events += u64::from(action != Action::Reject);
        Ok(())
    }

    fn compact(&mut self, window: &mut Window) -> Result<Option<Renumbering>, Refusal> {
        let ids = compact_replay(&mut self.replay, window)?;
        self.arrived = None;
        self.last_matched.renumber(&ids);
        self.last_arrived.renumber(&ids);
        Ok(Some(ids))
    }

    fn verdict(&self, measure: Measure) -> Verdict {
        Verdict {
            events: self.events,
            size: self.replay.value(Measure::Size),
            value: self.replay.value(measure),
        }
    }
}
