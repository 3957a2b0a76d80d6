//! The library's front door: edges in, events out.

use std::fmt;

use crate::decider::Decider;
use crate::fractional::Storage;
use crate::guard::{Guard, Stop};
use crate::ledger::Ledger;
use crate::rounding::{Custom, Rounded};
use crate::table::{Renumbering, Table};
use crate::{Algorithm, Coins, Dual, Edge, Event, Refusal, Rule, Shape, Summary, VertexId};

/// An online matching. It keeps a constant number of bytes for each vertex and nothing for an
/// edge that can no longer change.
pub struct Matcher {
    decider: Box<dyn Decider>,
    guard: Guard,
    ledger: Ledger,
    /// The tables hold the ids below this.
    covered: usize,
    broken: bool,
}

impl Matcher {
    /// Runs a built-in algorithm. The same seed and edges always give the same events.
    pub fn new(algorithm: Algorithm, seed: u64) -> Matcher {
        Matcher::assemble(algorithm.decider(seed), algorithm.shape(), algorithm.is_weighted())
    }

    /// Rounds any fractional rule, so that each edge is matched with probability exactly equal to
    /// its fraction.
    pub fn with_rule<R: Rule>(rule: R, coins: impl Coins + Send + 'static) -> Matcher {
        Matcher::assemble(Box::new(Rounded::new(rule, coins, Custom)), R::SHAPE, R::Open::WEIGHTED)
    }

    pub(crate) fn assemble(decider: Box<dyn Decider>, shape: Shape, weighted: bool) -> Matcher {
        let ledger = Ledger::new(decider.whole(), weighted);
        Matcher { decider, guard: Guard::new(shape), ledger, covered: 0, broken: false }
    }

    /// Also gives an [`EventKind::Fraction`](crate::EventKind::Fraction) event whenever a fraction
    /// is set (0 included) or lowered. [`Algorithm::Epstein`] has none to give.
    #[must_use]
    pub fn report_fractions(mut self) -> Matcher {
        self.ledger.reports_fractions = true;
        self
    }

    /// Decides on the next edge and returns what changed: disposals first, then the match.
    ///
    /// # Errors
    ///
    /// Refuses an edge that does not fit the algorithm's [`Shape`].
    pub fn push(&mut self, edge: Edge) -> Result<&[Event], Refusal> {
        if edge.span() > VertexId::LIMIT as usize {
            return Err(Refusal::IdTooLarge);
        }
        self.push_all(&[edge], edge.span()).map_err(|stop| stop.refusal)?;
        Ok(self.events())
    }

    /// The totals so far.
    pub fn summary(&self) -> Summary {
        self.ledger.summary(self.guard.vertices())
    }

    /// The nonzero values of a dual certificate for the edges so far, by rising id.
    ///
    /// The duals at each edge's ends add up to at least the guarantee times its weight, and all
    /// duals to at most the expected value, which proves the guarantee on this input. `Some` for
    /// `growing23`, `forest58` and `ordinal12` made by [`Matcher::new`].
    pub fn duals(&self) -> Option<impl Iterator<Item = (VertexId, Dual)>> {
        self.decider.duals()
    }

    /// Takes a run of edges whose ids are below `vertices`, until one is refused.
    pub(crate) fn push_all(&mut self, edges: &[Edge], vertices: usize) -> Result<(), Stop> {
        self.ledger.events.clear();
        if self.broken {
            return Err(Stop { index: 0, refusal: Refusal::BrokenRule });
        }
        self.cover(vertices);
        let outcome = self.decider.run(edges, &mut self.guard, &mut self.ledger);
        self.broken = outcome.is_err_and(|stop| stop.refusal == Refusal::BrokenRule);
        outcome
    }

    /// The events of the last push.
    pub(crate) fn events(&self) -> &[Event] {
        &self.ledger.events
    }

    fn cover(&mut self, vertices: usize) {
        if self.covered < vertices {
            self.covered = vertices;
            self.guard.cover(vertices);
            self.decider.cover(vertices);
        }
    }

    /// Adds to `keep` every vertex that an arrival at one of its vertices could read or change.
    pub(crate) fn keep_neighbours(&mut self, keep: &mut Table<bool>) {
        /// `thrifty` looks furthest: to the heavy partner of the parent.
        const REACH: usize = 2;
        self.cover(keep.ids().count());
        let mut found = Vec::new();
        for _ in 0..REACH {
            keep.ids().filter(|&v| keep[v]).for_each(|v| self.decider.neighbours(v, &mut found));
            found.drain(..).for_each(|v| keep[v] = true);
        }
    }

    pub(crate) fn renumber(&mut self, ids: &Renumbering) {
        self.guard.renumber(ids);
        self.decider.renumber(ids);
        self.covered = ids.kept().count();
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").field("summary", &self.summary()).finish_non_exhaustive()
    }
}
