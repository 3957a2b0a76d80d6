//! Families of growing trees. In each, vertex 0 is the root and edge i brings vertex i.

use crate::{Algorithm, Edge, EventKind, Matcher, SeededCoins, VertexId, Weight};

/// Random weights are integers from 1 to this.
const HEAVIEST: u32 = 1000;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Family {
    Path,
    Star,
    /// A path, then a leaf at each of its vertices.
    Comb,
    Binary,
    /// Each parent is uniform among the earlier vertices.
    Random,
    /// Each parent is chosen in proportion to its degree.
    Preferential,
    /// The paper's T_n: two children, then on from the one to which the algorithm gave more.
    HardMcm(Algorithm),
    /// The paper's I1: T_n with weights 1 + i / 10^6.
    HardMwmFlat,
    /// The paper's I2: T_n with weights base^i.
    HardMwmSteep {
        base: f64,
    },
}

impl Family {
    /// The first `count` edges, which must be fewer than [`VertexId::LIMIT`] and than
    /// [`Self::max_edges`]. Shape, weights and order each have their own coins.
    pub fn edges(self, count: u32, seed: u64) -> impl Iterator<Item = Edge> {
        let mut coins = SeededCoins::new(seed);
        let mut parent_of: Box<dyn FnMut(u32) -> u32> = match self {
            Family::Path => Box::new(|v| v - 1),
            Family::Star => Box::new(|_| 0),
            Family::Comb => Box::new(move |v| if v <= count / 2 { v - 1 } else { v - 1 - count / 2 }),
            Family::Binary => Box::new(|v| (v - 1) / 2),
            Family::Random => Box::new(move |v| coins.below(v)),
            Family::Preferential => Box::new(preferential(coins)),
            Family::HardMcm(algorithm) => Box::new(adversary(algorithm)),
            Family::HardMwmFlat | Family::HardMwmSteep { .. } => Box::new(|v| (v - 1) / 2 * 2),
        };
        (1..=count).map(move |v| {
            let weight = Weight::new(self.weight(v)).expect("the count is within max_edges");
            Edge::weighted(VertexId(parent_of(v)), VertexId(v), weight)
        })
    }

    pub fn is_weighted(self) -> bool {
        matches!(self, Family::HardMwmFlat | Family::HardMwmSteep { .. })
    }

    fn weight(self, v: u32) -> f64 {
        match self {
            Family::HardMwmFlat => (1e6 + f64::from(v / 2)) / 1e6,
            Family::HardMwmSteep { base } => libm::pow(base, f64::from(v / 2)),
            _ => 1.0,
        }
    }

    /// The most edges, up to `wanted`, whose total weight does not overflow.
    pub fn max_edges(self, wanted: u32) -> u32 {
        let Family::HardMwmSteep { .. } = self else { return wanted };
        let mut total = 0.0;
        let fits = |&v: &u32| {
            total += self.weight(v);
            total.is_finite()
        };
        (1..=wanted).take_while(fits).count() as u32
    }
}

/// A uniform end of a uniform earlier edge is a vertex drawn by degree.
fn preferential(mut coins: SeededCoins) -> impl FnMut(u32) -> u32 {
    let mut parents = Vec::new();
    move |v| {
        let parent = match (v > 1).then(|| coins.below(2 * (v - 1))) {
            None => 0,
            Some(end) if end % 2 == 0 => parents[end as usize / 2],
            Some(end) => end / 2 + 1,
        };
        parents.push(parent);
        parent
    }
}

/// Sees the fractions, never the coins, so the stream does not depend on a seed.
fn adversary(algorithm: Algorithm) -> impl FnMut(u32) -> u32 {
    let mut matcher = Matcher::new(algorithm, 0).report_fractions();
    let (mut parent, mut parts) = (0, [0, 0]);
    move |v| {
        if v % 2 == 1 && v > 1 {
            parent = if parts[0] > parts[1] { v - 2 } else { v - 1 };
        }
        let edge = Edge::new(VertexId(parent), VertexId(v));
        for event in matcher.push(edge).expect("every algorithm takes a growing tree") {
            if let (EventKind::Fraction(x), true) = (event.kind, event.edge.u == edge.u) {
                parts[(event.edge.v.index() + 1) % 2] = x.parts;
            }
        }
        parent
    }
}

pub(crate) fn with_random_weights(edges: impl Iterator<Item = Edge>, seed: u64) -> impl Iterator<Item = Edge> {
    let mut coins = SeededCoins::stream(seed, 1);
    edges.map(move |edge| {
        let weight = Weight::new(f64::from(1 + coins.below(HEAVIEST))).unwrap_or(Weight::ONE);
        Edge { weight, ..edge }
    })
}

/// Fisher and Yates's shuffle.
pub(crate) fn shuffled(edges: impl Iterator<Item = Edge>, seed: u64) -> impl Iterator<Item = Edge> {
    let (mut coins, mut edges) = (SeededCoins::stream(seed, 2), edges.collect::<Vec<_>>());
    std::iter::from_fn(move || (!edges.is_empty()).then(|| edges.swap_remove(coins.below(edges.len() as u32) as usize)))
}
