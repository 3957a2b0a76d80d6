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

use std::ops::{Mul, Sub};

use num_bigint::BigUint;

use crate::{Breach, Clause, Coins, Edge, VertexId};

/// A numerator over the denominator that all fractions of one arrival share.
pub(crate) trait Parts: Clone + Ord + Sub<Output = Self> + Mul<Output = Self> {
    /// True with probability `favourable / total`, which may be 0 or 1.
    fn happens(coins: &mut impl Coins, favourable: Self, total: Self) -> bool;
}

impl Parts for u32 {
    #[inline(always)]
    fn happens(coins: &mut impl Coins, favourable: u32, total: u32) -> bool {
        favourable > 0 && (favourable == total || coins.flip(favourable, total))
    }
}

impl Parts for BigUint {
    /// Odds too long for one coin are cut in two by a smaller coin, which keeps them exact.
    fn happens(coins: &mut impl Coins, mut favourable: BigUint, total: BigUint) -> bool {
        if let (Ok(favourable), Ok(total)) = (u32::try_from(&favourable), u32::try_from(&total)) {
            return u32::happens(coins, favourable, total);
        }
        // Compare fair bits with the binary digits of the odds, up to the first that differs.
        while favourable != BigUint::ZERO && favourable != total {
            favourable <<= 1_u8;
            let digit = favourable >= total;
            if coins.flip(1, 2) != digit {
                return digit;
            }
            if digit {
                favourable -= &total;
            }
        }
        favourable == total
    }
}

/// A fall in one edge's fraction, not yet rounded.
#[derive(Clone, Copy)]
pub(crate) struct Lowering<P> {
    pub edge: Edge,
    pub from: P,
    pub to: P,
    pub matched: bool,
}

impl<P: Parts> Lowering<P> {
    #[inline(always)]
    fn fall(&self) -> P {
        self.from.clone() - self.to.clone()
    }
}

/// All that one arrival does to the fractions.
pub(crate) struct Change<'a, P> {
    pub edge: Edge,
    pub merges: bool,
    pub parts: P,
    pub whole: P,
    /// The whole less the load at `edge.u` and at `edge.v`, after the lowerings.
    pub rooms: [P; 2],
    /// Each edge at most once.
    pub lowered: &'a [Lowering<P>],
}

/// The rounded matching, wherever it is kept.
pub(crate) trait Rounding<P> {
    fn is_matched(&self, v: VertexId) -> bool;
    /// Called for each lowering, before any disposal that it causes.
    fn lowered(&mut self, _: &Lowering<P>) {}
    fn dispose(&mut self, edge: Edge);
}

/// A fully matched edge that gives way to the arriving one at `end`.
#[derive(Clone, Copy)]
struct Trade {
    end: VertexId,
    old: Edge,
}

impl<P: Parts> Change<'_, P> {
    /// Makes the disposals, and returns whether the arriving edge is to be matched. After a breach
    /// nothing has been drawn or changed.
    #[inline(always)]
    pub fn round(&self, coins: &mut impl Coins, rounding: &mut impl Rounding<P>) -> Result<bool, Breach> {
        let (edge, trade) = (self.edge, self.trade());
        let trades_at = |end| trade.is_some_and(|trade| trade.end == end);
        let room = |end, room: &P| if trades_at(end) { self.whole.clone() } else { room.clone() };
        let wanted = self.parts.clone() * self.whole.clone();
        let available = room(edge.u, &self.rooms[0]) * room(edge.v, &self.rooms[1]);
        if wanted > available {
            return Err(self.breach());
        }

        for old in self.lowered {
            rounding.lowered(old);
            let traded = trade.is_some_and(|trade| trade.old == old.edge);
            if old.matched && !traded && P::happens(coins, old.fall(), old.from.clone()) {
                rounding.dispose(old.edge);
            }
        }

        let free = |end| trades_at(end) || !rounding.is_matched(end);
        let matched = free(edge.u) && free(edge.v) && P::happens(coins, wanted, available);
        if let (true, Some(trade)) = (matched, trade) {
            rounding.dispose(trade.old);
        }
        Ok(matched)
    }

    #[inline(always)]
    fn trade(&self) -> Option<Trade> {
        if !self.merges {
            return None;
        }
        [self.edge.v, self.edge.u].into_iter().find_map(|end| {
            let gives_way = |old: &&Lowering<P>| {
                old.from == self.whole && old.fall() == self.parts && old.edge.ends().contains(&end)
            };
            self.lowered.iter().find(gives_way).map(|old| Trade { end, old: old.edge })
        })
    }

    #[cold]
    fn breach(&self) -> Breach {
        let fuller = usize::from(self.rooms[1] < self.rooms[0]);
        let clause = if self.parts > self.rooms[fuller] { Clause::Load } else { Clause::Merge };
        Breach { clause, vertex: self.edge.ends()[fuller], edge: self.edge }
    }
}
