//! Follows events to find the edges that stay matched.

use crate::mates::Mates;
use crate::table::{Renumbering, Table};
use crate::{Edge, Event, EventKind, VertexId};

#[derive(Default)]
pub(crate) struct FinalMatching {
    mates: Mates,
    /// When the edge that names this vertex first was matched.
    step: Table<u64>,
}

impl FinalMatching {
    fn cover(&mut self, vertices: usize) {
        self.mates.cover(vertices);
        self.step.cover(vertices);
    }

    /// The ids in `events` are below `vertices`.
    pub fn record(&mut self, events: &[Event], vertices: usize) {
        self.cover(vertices);
        for &Event { kind, step, edge } in events {
            match kind {
                EventKind::Match => {
                    self.mates.insert(edge);
                    self.step[edge.u] = step;
                }
                EventKind::Dispose => self.mates.remove(edge),
                EventKind::Fraction(_) => {}
            }
        }
    }

    /// Takes out the edge at `v` if it can no longer change. Only an arrival at one of its ends
    /// disposes of an edge, so that is once both are forgotten.
    pub fn take_final(&mut self, v: VertexId, is_forgotten: impl Fn(VertexId) -> bool) -> Option<Edge> {
        let edge = self.mates.at(v).filter(|edge| edge.ends().into_iter().all(is_forgotten))?;
        self.mates.remove(edge);
        Some(edge)
    }

    /// The edges not yet taken, in order of arrival.
    pub fn remaining(&self) -> impl Iterator<Item = Edge> {
        let is_first_end = |&v: &VertexId| self.mates.at(v).is_some_and(|edge| edge.u == v);
        let mut order: Vec<_> = self.step.ids().filter(is_first_end).map(|v| (self.step[v], v)).collect();
        order.sort_unstable();
        order.into_iter().filter_map(|(_, v)| self.mates.at(v))
    }

    /// Adds the ends of the edges not yet taken to `keep`.
    pub fn keep_ends(&mut self, keep: &mut Table<bool>) {
        self.cover(keep.ids().count());
        self.step.ids().filter(|&v| self.mates.mate(v).is_some()).for_each(|v| keep[v] = true);
    }

    pub fn renumber(&mut self, ids: &Renumbering) {
        self.mates.renumber(ids);
        self.step.renumber(ids);
    }
}
