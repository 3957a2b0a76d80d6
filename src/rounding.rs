//! The lossless rounding (Jiang and Zhang, section 3): after every arrival, each edge is matched
//! with probability exactly equal to its fraction.
//!
//! - A fraction falls from a to b: if the edge is matched, dispose of it with probability
//!   (a - b) / a.
//! - The new edge gets g: if both ends are free, match it with probability
//!   g / ((1 - load(u)) (1 - load(v))). The ends are in different trees, so they are free
//!   independently.
//! - A merge takes its g from a fully matched edge at one end: that end counts as free and
//!   unloaded, and the old edge is disposed of exactly when the new one is matched.
//!
//! A probability of 0 or 1 draws no coin.

use crate::decider::Decider;
use crate::fractional::{Graph, Lowering};
use crate::guard::Arrival;
use crate::ledger::Ledger;
use crate::table::Renumbering;
use crate::{Coins, Dual, Edge, Refusal, Rule, Shape, Step, VertexId};

/// Reads a vertex's value in a rule's dual certificate.
pub(crate) type DualOf<R> = fn(&Graph<R>, VertexId) -> Dual;

/// What a built-in rule offers beyond the public trait.
pub(crate) trait Extras<R: Rule>: Send {
    const DUAL: Option<DualOf<R>> = None;
    const HAS_LINK: bool = false;

    /// The id that the rule keeps in its own state of a vertex, which a window must keep current.
    fn link(_: &mut R::Vertex) -> Option<&mut VertexId> {
        None
    }
}

/// Has the [`Extras`] of each built-in rule.
pub(crate) struct BuiltIn;

/// Has no [`Extras`], for any rule.
pub(crate) struct Custom;

impl<R: Rule> Extras<R> for Custom {}

pub(crate) struct Rounded<R: Rule, C, X> {
    rule: R,
    coins: C,
    graph: Graph<R>,
    lowered: Vec<Lowering>,
    _extras: X,
}

/// A fully matched edge that gives way to the arriving one at `end`.
#[derive(Clone, Copy)]
struct Trade {
    end: VertexId,
    lowering: Lowering,
}

impl<R: Rule, C, X: Extras<R>> Rounded<R, C, X> {
    pub fn new(rule: R, coins: C, extras: X) -> Self {
        const {
            assert!(R::WHOLE >= 1 && R::WHOLE <= 127, "Rule::WHOLE must be from 1 to 127");
            assert!(!matches!(R::SHAPE, Shape::Graph), "only rules for forests can be rounded");
        }
        Rounded { rule, coins, graph: Graph::new(), lowered: Vec::new(), _extras: extras }
    }

    #[inline(always)]
    fn linked(&self, v: VertexId) -> Option<VertexId> {
        X::link(&mut { self.graph.nodes[v].state }).copied()
    }

    #[inline(always)]
    fn trade(&self, arrival: Arrival, parts: u8) -> Option<Trade> {
        if R::SHAPE == Shape::Growing || !arrival.merges {
            return None;
        }
        [arrival.edge.v, arrival.edge.u].into_iter().find_map(|end| {
            let gives_way =
                |old: &&Lowering| old.from == R::WHOLE && old.from - old.to == parts && old.edge.ends().contains(&end);
            self.lowered.iter().find(gives_way).map(|&lowering| Trade { end, lowering })
        })
    }
}

#[inline(always)]
fn happens(coins: &mut impl Coins, favourable: u32, total: u32) -> bool {
    favourable > 0 && (favourable == total || coins.flip(favourable, total))
}

impl<R: Rule, C: Coins + Send, X: Extras<R>> Decider for Rounded<R, C, X> {
    #[inline(always)]
    fn decide(&mut self, arrival: Arrival, ledger: &mut Ledger) -> Result<(), Refusal> {
        self.lowered.clear();
        let mut step = Step { arrival, graph: &mut self.graph, lowered: &mut self.lowered, broken: false };
        let share = self.rule.arrive(&mut step);
        let broken = step.broken;

        let edge = arrival.edge;
        let trade = self.trade(arrival, share.parts);
        let trades_at = |end| trade.is_some_and(|trade| trade.end == end);
        let room = |end| u32::from(if trades_at(end) { R::WHOLE } else { R::WHOLE - self.graph.nodes[end].load() });
        let (wanted, available) = (u32::from(share.parts) * u32::from(R::WHOLE), room(edge.u) * room(edge.v));
        if broken || wanted > available || !self.graph.can_hold(edge, share) {
            return Err(Refusal::BrokenRule);
        }

        for old in &self.lowered {
            ledger.lowered(old.edge, old.from, old.to);
            let traded = trade.is_some_and(|trade| trade.lowering.edge == old.edge);
            if old.matched && !traded && happens(&mut self.coins, (old.from - old.to).into(), old.from.into()) {
                self.graph.unmatch(old.edge);
                ledger.disposed(old.edge);
            }
        }

        let free = |end| trades_at(end) || !self.graph.nodes[end].is_matched();
        let matched = free(edge.u) && free(edge.v) && happens(&mut self.coins, wanted, available);
        if let (true, Some(Trade { lowering, .. })) = (matched, trade) {
            self.graph.unmatch(lowering.edge);
            ledger.disposed(lowering.edge);
        }
        self.graph.add(edge, share, matched);
        ledger.set(edge, share.parts);
        if matched {
            ledger.matched(edge);
        }
        Ok(())
    }

    fn whole(&self) -> Option<u8> {
        Some(R::WHOLE)
    }

    fn cover(&mut self, vertices: usize) {
        self.graph.nodes.cover(vertices);
    }

    #[inline(always)]
    fn prefetch(&self, [nearest, near, far]: [Edge; 3]) {
        R::SHAPE.for_old_ends(far, |v| self.graph.nodes.prefetch(v));
        R::SHAPE.for_old_ends(near, |v| self.graph.prefetch_neighbours(v));
        if X::HAS_LINK {
            R::SHAPE.for_old_ends(near, |v| self.graph.nodes.prefetch(self.linked(v).unwrap_or(v)));
            R::SHAPE.for_old_ends(nearest, |v| self.graph.prefetch_neighbours(self.linked(v).unwrap_or(v)));
        }
    }

    fn neighbours(&self, v: VertexId, list: &mut Vec<VertexId>) {
        list.extend(self.graph.open(v).map(|edge| edge.other).chain(self.linked(v)));
    }

    fn renumber(&mut self, ids: &Renumbering) {
        self.graph.renumber(ids);
        for v in self.graph.nodes.ids() {
            // A link to a dropped vertex is out of reach of any arrival, so any id will do.
            if let Some(linked) = X::link(&mut self.graph.nodes[v].state) {
                *linked = ids.get(*linked).unwrap_or(v);
            }
        }
    }

    fn duals(&self) -> Option<Box<dyn Iterator<Item = (VertexId, Dual)> + '_>> {
        let dual = X::DUAL?;
        let all = self.graph.nodes.ids().map(move |v| (v, dual(&self.graph, v)));
        Some(Box::new(all.filter(|(_, dual)| dual.get() > 0.0)))
    }
}
