//! Replays an event log against its edges. It shares no decision code with the algorithms, so it
//! cannot share their mistakes.

use std::fmt;

use crate::labels::{Label, Labels};
use crate::table::Table;
use crate::{Edge, VertexId};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Action {
    #[default]
    Match,
    Dispose,
}

/// One event, as a log states it.
#[derive(Debug, Default)]
pub(crate) struct Entry {
    pub line: u64,
    pub action: Action,
    pub step: u64,
    pub ends: [Vec<u8>; 2],
    pub weight: Option<f64>,
}

impl Entry {
    fn labels(&self) -> [Label<'_>; 2] {
        [Label::new(&self.ends[0]), Label::new(&self.ends[1])]
    }

    /// Edges are undirected, so the ends may stand in either order.
    fn names(&self, edge: Edge, labels: &Labels) -> bool {
        let [u, v] = edge.ends().map(|end| labels.get(end));
        [[u, v], [v, u]].contains(&self.labels())
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [u, v] = self.labels();
        let verb = if self.action == Action::Match { "matches" } else { "disposes of" };
        write!(f, "step {} {verb} {u},{v}", self.step)
    }
}

/// Why an event cannot be. Labels in it are already fit to show.
#[derive(Debug)]
pub(crate) enum Violation {
    StepZero,
    OutOfOrder { reached: u64 },
    PastTheEnd { edges: u64 },
    NotOnArrival { arrived: String },
    EndTaken { vertex: String },
    NotMatched,
    DisposalAfterMatch,
    WrongWeight { actual: f64 },
    MixedColumns,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StepZero => write!(f, "steps count from 1"),
            Self::OutOfOrder { reached } => write!(f, "the log had already reached step {reached}"),
            Self::PastTheEnd { edges } => write!(f, "the edges end at step {edges}"),
            Self::NotOnArrival { arrived } => write!(f, "the edge that arrived then is {arrived}"),
            Self::EndTaken { vertex } => write!(f, "{vertex} is already matched"),
            Self::NotMatched => write!(f, "that edge is not matched"),
            Self::DisposalAfterMatch => write!(f, "a step's disposals must come before its match"),
            Self::WrongWeight { actual } => write!(f, "the weight of that edge is {actual}"),
            Self::MixedColumns => write!(f, "only some of the events have a weight"),
        }
    }
}

#[derive(Default)]
pub(crate) struct Replay {
    /// The matched edge at each vertex.
    matched: Table<Option<Edge>>,
    /// The latest edge.
    arrived: Option<Edge>,
    pub step: u64,
    pub events: u64,
    last_match: u64,
    has_weights: Option<bool>,
}

impl Replay {
    pub fn arrive(&mut self, edge: Edge, labels: &Labels) {
        self.matched.cover(labels.len());
        self.arrived = Some(edge);
        self.step += 1;
    }

    /// Applies an event of the latest step. An event of any other is a violation.
    pub fn apply(&mut self, entry: &Entry, labels: &Labels) -> Result<(), Violation> {
        let arrived = match self.arrived {
            _ if entry.step == 0 => Err(Violation::StepZero),
            _ if entry.step < self.step => Err(Violation::OutOfOrder { reached: self.step }),
            Some(edge) if entry.step == self.step => Ok(edge),
            _ => Err(Violation::PastTheEnd { edges: self.step }),
        }?;
        if *self.has_weights.get_or_insert(entry.weight.is_some()) != entry.weight.is_some() {
            return Err(Violation::MixedColumns);
        }
        let edge = match entry.action {
            Action::Match => self.check_match(entry, arrived, labels)?,
            Action::Dispose => self.check_disposal(entry, arrived, labels)?,
        };
        if entry.weight.is_some_and(|weight| weight != edge.weight.get()) {
            return Err(Violation::WrongWeight { actual: edge.weight.get() });
        }
        let now = (entry.action == Action::Match).then_some(edge);
        (self.matched[edge.u], self.matched[edge.v]) = (now, now);
        self.last_match = if now.is_some() { self.step } else { self.last_match };
        self.events += 1;
        Ok(())
    }

    fn check_match(&self, entry: &Entry, arrived: Edge, labels: &Labels) -> Result<Edge, Violation> {
        if !entry.names(arrived, labels) {
            return Err(Violation::NotOnArrival { arrived: labels.show(arrived) });
        }
        match arrived.ends().into_iter().find(|&end| self.matched[end].is_some()) {
            Some(end) => Err(Violation::EndTaken { vertex: labels.get(end).to_string() }),
            None => Ok(arrived),
        }
    }

    fn check_disposal(&self, entry: &Entry, arrived: Edge, labels: &Labels) -> Result<Edge, Violation> {
        if self.last_match == self.step {
            return Err(Violation::DisposalAfterMatch);
        }
        // Under a window, two matched edges can have the same labels. The one at the arrival is meant.
        let named = entry.labels().into_iter().filter_map(|label| labels.find(label));
        let mut candidates = arrived.ends().into_iter().chain(named).filter_map(|v| self.matched[v]);
        candidates.find(|&edge| entry.names(edge, labels)).ok_or(Violation::NotMatched)
    }

    pub fn matching(&self) -> impl Iterator<Item = Edge> {
        self.matched.ids().filter_map(|v: VertexId| self.matched[v].filter(|edge| edge.u == v))
    }
}
