//! Rounds fractions that were decided elsewhere.

use std::collections::{BTreeMap, HashMap};

use num_bigint::BigUint;
use num_integer::Integer;

use crate::engine::allowance::Fall;
use crate::engine::intake::Intake;
use crate::engine::rounding::{Change, Lowering, Rounding};
use crate::engine::shape_check::Arrival;
use crate::model::ratio::Ratio;
use crate::model::sum::Sum;
use crate::store::table::Table;
use crate::{
    Breach, Clause, Coins, Edge, Event, EventKind, Measure, Probability, Refusal, Shape, ShapeCheck, VertexId,
};

/// Rounds the fractions of any program, on a forest, as a [`Rule`](crate::Rule)'s are rounded and
/// under the same contract. Denominators may be large and may differ, and every edge stays open,
/// so it takes some hundred bytes for each edge.
///
/// ```
/// use treematch::{Edge, Measure, Rounder, SeededCoins, VertexId};
///
/// let edge = |u, v| Edge::new(VertexId(u), VertexId(v));
/// let mut rounder = Rounder::new(SeededCoins::new(1));
/// assert_eq!(rounder.set(edge(0, 1), "1".parse()?)?.len(), 1);
/// // A step is its lowerings, and then the new edge.
/// rounder.set(edge(0, 1), "1/4".parse()?)?;
/// rounder.set(edge(1, 2), "1/2".parse()?)?;
/// assert_eq!(rounder.expected(Measure::Size), 0.75);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, derive_more::Debug)]
#[debug("Rounder {{ edges: {}, .. }}", self.edges.len())]
pub struct Rounder<C> {
    coins: C,
    check: ShapeCheck,
    loads: Table<Load>,
    /// By their ends, lower id first.
    edges: HashMap<[VertexId; 2], Held>,
    /// The edges lowered since the last arrival, and what they had then.
    lowered: Vec<Held>,
    outcome: Outcome,
    /// The expected size and weight of the edges of each denominator.
    totals: BTreeMap<u64, [Sum; 2]>,
    breach: Option<Breach>,
}

#[derive(Clone, Copy)]
struct Held {
    edge: Edge,
    x: Ratio,
    /// The step in which it was last lowered.
    lowered_at: u64,
}

#[derive(Clone)]
struct Load {
    parts: BigUint,
    whole: BigUint,
}

impl Default for Load {
    fn default() -> Load {
        Load { parts: BigUint::ZERO, whole: 1_u8.into() }
    }
}

/// A first remainder keeps the greatest common divisor quick when one number is far longer.
fn lcm(a: &BigUint, b: &BigUint) -> BigUint {
    let (short, long) = if a < b { (a, b) } else { (b, a) };
    long * (short / short.gcd(&(long % short)))
}

fn over(whole: &BigUint, x: Ratio) -> BigUint {
    whole / x.denominator * x.numerator
}

impl Load {
    fn replace(&mut self, old: Ratio, new: Ratio) {
        let whole = lcm(&self.whole, &new.denominator.into());
        self.parts = &self.parts * (&whole / &self.whole) + over(&whole, new) - over(&whole, old);
        self.whole = whole;
    }
}

/// The rounded matching, and the events of the current step.
#[derive(Clone, Default)]
struct Outcome {
    mates: Table<Option<VertexId>>,
    events: Vec<Event>,
    step: u64,
}

impl Rounding<BigUint> for Outcome {
    fn is_matched(&self, v: VertexId) -> bool {
        self.mates[v].is_some()
    }

    fn dispose(&mut self, edge: Edge) {
        edge.ends().into_iter().for_each(|end| self.mates[end] = None);
        self.events.push(Event { kind: EventKind::Dispose, step: self.step, edge });
    }
}

fn key(edge: Edge) -> [VertexId; 2] {
    [edge.u.min(edge.v), edge.u.max(edge.v)]
}

/// A power of two of at most `1 / whole`: it scales exactly, and keeps a sum of weights finite.
fn scale(whole: u64) -> f64 {
    1.0 / u128::from(whole).next_power_of_two() as f64
}

impl<C: Coins> Rounder<C> {
    /// With the same coins and denominator, it draws what a [`Matcher`](crate::Matcher) would.
    pub fn new(coins: C) -> Self {
        Rounder {
            coins,
            check: ShapeCheck::new(Shape::Forest),
            loads: Table::default(),
            edges: HashMap::new(),
            lowered: Vec::new(),
            outcome: Outcome::default(),
            totals: BTreeMap::new(),
            breach: None,
        }
    }

    /// Whether an edge between these ends has arrived.
    pub fn contains(&self, edge: Edge) -> bool {
        self.edges.contains_key(&key(edge))
    }

    /// Lowers the edge to `x` if it has arrived. Otherwise it arrives with `x`, which ends a step,
    /// and the events of that step are returned.
    ///
    /// # Errors
    ///
    /// Refuses a cycle, and a change that breaks the contract: see [`Self::breach`].
    pub fn set(&mut self, edge: Edge, Probability(x): Probability) -> Result<&[Event], Refusal> {
        self.outcome.events.clear();
        if self.breach.is_none() {
            let arrival = if self.contains(edge) { None } else { Some(self.admit(edge)?) };
            let outcome = match arrival {
                Some(arrival) => self.arrive(arrival, x),
                None => self.lower(edge, x),
            };
            self.breach = outcome.err();
        }
        if self.breach.is_some() { Err(Refusal::BrokenRule) } else { Ok(&self.outcome.events) }
    }

    /// Why [`Self::set`] gave [`Refusal::BrokenRule`], if it did.
    pub fn breach(&self) -> Option<Breach> {
        self.breach
    }

    /// The sum over the edges of their fractions, or of those times their weights.
    pub fn expected(&self, measure: Measure) -> f64 {
        let totals = || self.totals.iter().map(|(&whole, sums)| (whole, sums[measure as usize].get()));
        // One division, where a small common denominator allows it, rounds only once.
        let widen = |common: u64, (whole, _)| (common / common.gcd(&whole)).checked_mul(whole).filter(|&n| n < 1 << 32);
        let sum = match totals().try_fold(1, widen) {
            Some(common) => {
                let terms = totals().map(|(whole, sum)| sum * (scale(common) / scale(whole) * (common / whole) as f64));
                Sum::of(terms) / (common as f64 * scale(common))
            }
            None => Sum::of(totals().map(|(whole, sum)| sum / (whole as f64 * scale(whole)))),
        };
        sum.min(f64::MAX)
    }

    fn lower(&mut self, edge: Edge, x: Ratio) -> Result<(), Breach> {
        let held = self.edges.get_mut(&key(edge)).expect("the edge has arrived");
        let before = *held;
        let cross = |a: Ratio, b: Ratio| u128::from(a.numerator) * u128::from(b.denominator);
        if cross(x, before.x) > cross(before.x, x) {
            return Err(Breach { clause: Clause::OnlyFalls, vertex: edge.u, edge: before.edge });
        }
        if cross(x, before.x) < cross(before.x, x) {
            (held.x, held.lowered_at) = (x, self.outcome.step + 1);
            self.lowered.extend((before.lowered_at <= self.outcome.step).then_some(before));
            self.account(before.edge, before.x, x);
        }
        Ok(())
    }

    fn admit(&mut self, edge: Edge) -> Result<Arrival, Refusal> {
        self.edges.try_reserve(1)?;
        self.loads.cover(edge.span())?;
        self.outcome.mates.cover(edge.span())?;
        self.check.cover(edge.span())?;
        self.check.admit(edge)
    }

    fn arrive(&mut self, Arrival { edge, merges, .. }: Arrival, x: Ratio) -> Result<(), Breach> {
        let now = |old: &Held| self.edges[&key(old.edge)].x;
        let loads = edge.ends().map(|end| &self.loads[end]);
        let fractions = self.lowered.iter().flat_map(|old| [old.x, now(old)]).chain([x]);
        let whole = fractions.fold(lcm(&loads[0].whole, &loads[1].whole), |all, x| lcm(&all, &x.denominator.into()));
        let lowering = |old: &Held| Lowering {
            edge: old.edge,
            fall: Fall { from: over(&whole, old.x), to: over(&whole, now(old)) },
            matched: self.outcome.mates[old.edge.u] == Some(old.edge.v),
        };
        let lowered: Vec<_> = self.lowered.iter().map(lowering).collect();
        let rooms = loads.map(|load| &whole - &load.parts * (&whole / &load.whole));
        let change = Change { edge, merges, parts: over(&whole, x), whole, rooms, lowered: &lowered };

        self.outcome.step += 1;
        if change.round(&mut self.coins, &mut self.outcome)? {
            (self.outcome.mates[edge.u], self.outcome.mates[edge.v]) = (Some(edge.v), Some(edge.u));
            self.outcome.events.push(Event { kind: EventKind::Match, step: self.outcome.step, edge });
        }
        self.lowered.clear();
        self.edges.insert(key(edge), Held { edge, x, lowered_at: 0 });
        self.account(edge, Ratio { numerator: 0, denominator: 1 }, x);
        Ok(())
    }

    fn account(&mut self, edge: Edge, old: Ratio, new: Ratio) {
        edge.ends().into_iter().for_each(|end| self.loads[end].replace(old, new));
        for (sign, Ratio { numerator, denominator }) in [(-1.0, old), (1.0, new)] {
            let sums = self.totals.entry(denominator).or_default();
            for measure in [Measure::Size, Measure::Weight] {
                sums[measure as usize].add(sign * numerator as f64 * scale(denominator) * measure.value(edge));
            }
        }
    }
}
