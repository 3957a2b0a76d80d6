//! Replays an event log against its edges. It shares no decision code with the algorithms, so it
//! cannot share their mistakes.

use crate::model::sum::Sum;
use crate::store::mates::Mates;
use crate::{Edge, Measure, Refusal, VertexId};

/// What a log says was done to an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// The arriving edge is matched.
    Match,
    /// A matched edge is disposed of.
    Dispose,
    /// The arriving edge is not matched.
    Reject,
}

/// Why an event cannot be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
pub enum Violation {
    /// Only the edge that has just arrived can be matched or rejected, and it is this one, if any.
    #[display("that edge has not just arrived")]
    NotOnArrival(Option<Edge>),
    /// This end is already matched.
    #[display("vertex {_0} is already matched")]
    EndTaken(VertexId),
    /// The edge to be disposed of is not matched.
    #[display("that edge is not matched")]
    NotMatched,
    /// The arriving edge was already matched or rejected, which ends its step.
    #[display("a step's disposals must come before its match or rejection, which ends it")]
    StepEnded,
}

impl std::error::Error for Violation {}

/// Checks that anyone's decisions form a legal online matching.
///
/// ```
/// use treematch::{Action, Edge, Replay, VertexId, Violation};
///
/// let [a, b, c] = [0, 1, 2].map(VertexId);
/// let mut replay = Replay::default();
/// replay.arrive(Edge::new(a, b))?;
/// replay.apply(Action::Match, [a, b])?;
/// replay.arrive(Edge::new(b, c))?;
/// assert_eq!(replay.apply(Action::Match, [b, c]), Err(Violation::EndTaken(b)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Replay {
    mates: Mates,
    arrived: Option<Edge>,
    step_has_ended: bool,
}

impl Replay {
    /// Begins the step of the next edge.
    ///
    /// # Errors
    ///
    /// If there is no room for its ids.
    pub fn arrive(&mut self, edge: Edge) -> Result<(), Refusal> {
        self.mates.cover(edge.span())?;
        (self.arrived, self.step_has_ended) = (Some(edge), false);
        Ok(())
    }

    /// Applies an event of the current step, and returns its edge as that arrived. The `ends` may
    /// stand in either order.
    ///
    /// # Errors
    ///
    /// If the event cannot be. Nothing has changed then.
    pub fn apply(&mut self, action: Action, ends: [VertexId; 2]) -> Result<Edge, Violation> {
        let is_named = |edge: &Edge| edge.ends() == ends || [edge.v, edge.u] == ends;
        if action == Action::Dispose {
            if self.step_has_ended {
                return Err(Violation::StepEnded);
            }
            let edge = self.mates.at(ends[0]).filter(is_named).ok_or(Violation::NotMatched)?;
            self.mates.remove(edge);
            return Ok(edge);
        }
        let edge = self.arrived.filter(is_named).ok_or(Violation::NotOnArrival(self.arrived))?;
        match edge.ends().into_iter().find(|&end| self.mates.at(end).is_some()) {
            Some(end) if action == Action::Match => return Err(Violation::EndTaken(end)),
            _ if self.step_has_ended => return Err(Violation::StepEnded),
            _ if action == Action::Match => self.mates.insert(edge),
            _ => {}
        }
        self.step_has_ended = true;
        Ok(edge)
    }

    /// The matched edge at `v`.
    pub fn edge_at(&self, v: VertexId) -> Option<Edge> {
        self.mates.at(v)
    }

    /// The size or weight of the matching.
    pub fn value(&self, measure: Measure) -> f64 {
        Sum::of(self.mates.edges().map(|edge| measure.value(edge)))
    }
}
