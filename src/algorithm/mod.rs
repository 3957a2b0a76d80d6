//! The algorithms: ids in, changes out.

mod epstein;
mod first_fit;
mod forest58;
mod greedy;
mod growing23;
mod mcgregor;
mod minindex59;
mod ordinal12;
mod preemptive;
mod thrifty;
mod tirodkar13;

use std::fmt;

pub use forest58::Forest58;
pub use growing23::Growing23;
pub use mcgregor::Gamma;
pub use ordinal12::Ordinal12;
pub use thrifty::{Floor, Thrifty};

use crate::coins::OneBit;
use crate::decider::Decider;
use crate::rounding::{BuiltIn, Rounded};
use crate::{Coins, Matcher, SeededCoins, Shape};

/// A built-in algorithm. Guarantees hold in expectation, after every arrival, against input that
/// does not react to the output.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Algorithm {
    /// 2/3 on growing trees: [`Growing23`], rounded.
    Growing23,
    /// 5/8 on forests: [`Forest58`], rounded.
    Forest58,
    /// 1/2 on weighted growing trees: [`Ordinal12`], rounded.
    Ordinal12,
    /// [`Ordinal12`] from one random bit, which picks one of two matchings whose weights add up
    /// to at least the optimum. `None` draws the bit from the seed.
    OneBit(Option<bool>),
    /// A chosen floor on growing trees: [`Thrifty`], rounded.
    Thrifty(Floor),
    /// 1/2 on any graph: match when both ends are free.
    Greedy,
    /// 5/9 on forests with no disposal, after Buchbinder, Segev and Tkach.
    MinIndex59,
    /// 1 / (3 + 2 gamma + 1 / gamma) on any weighted graph, after McGregor.
    McGregor(Gamma),
    /// 1/5.3567 on any weighted graph, after Epstein, Levin, Segev and Weimann.
    Epstein,
    /// 1/3 on weighted growing trees, after Tirodkar and Vishwanathan.
    Tirodkar13,
}

struct Facts {
    name: &'static str,
    shape: Shape,
    weighted: bool,
    guarantee: f64,
}

impl Algorithm {
    fn facts(self) -> Facts {
        let (name, shape, weighted, guarantee) = match self {
            Self::Growing23 => ("growing23", Shape::Growing, false, 2.0 / 3.0),
            Self::Forest58 => ("forest58", Shape::Forest, false, 5.0 / 8.0),
            Self::Ordinal12 | Self::OneBit(_) => ("ordinal12", Shape::Growing, true, 0.5),
            Self::Thrifty(floor) => ("thrifty", Shape::Growing, false, floor.get()),
            Self::Greedy => ("greedy", Shape::Graph, false, 0.5),
            Self::MinIndex59 => ("minindex59", Shape::Forest, false, 5.0 / 9.0),
            Self::McGregor(gamma) => ("mcgregor", Shape::Graph, true, gamma.guarantee()),
            Self::Epstein => ("epstein", Shape::Graph, true, 1.0 / epstein::BASE),
            Self::Tirodkar13 => ("tirodkar13", Shape::Growing, true, 1.0 / 3.0),
        };
        Facts { name, shape, weighted, guarantee }
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// The streams it takes.
    pub fn shape(self) -> Shape {
        self.facts().shape
    }

    /// Whether it maximizes weight. The others maximize size and ignore weights.
    pub fn is_weighted(self) -> bool {
        self.facts().weighted
    }

    /// The share of the optimum that its expected value never falls below.
    pub fn guarantee(self) -> f64 {
        self.facts().guarantee
    }

    pub(crate) fn decider(self, seed: u64) -> Box<dyn Decider> {
        let mut coins = SeededCoins::new(seed);
        match self {
            Self::Growing23 => Box::new(Rounded::new(Growing23, coins, BuiltIn)),
            Self::Forest58 => Box::new(Rounded::new(Forest58, coins, BuiltIn)),
            Self::Ordinal12 => Box::new(Rounded::new(Ordinal12, coins, BuiltIn)),
            Self::OneBit(bit) => {
                let bit = OneBit(bit.unwrap_or_else(|| coins.flip(1, 2)));
                Box::new(Rounded::new(Ordinal12, bit, BuiltIn))
            }
            Self::Thrifty(floor) => Box::new(Rounded::new(Thrifty::new(floor), coins, BuiltIn)),
            Self::Greedy => Box::new(greedy::new()),
            Self::MinIndex59 => Box::new(minindex59::new(&mut coins)),
            Self::McGregor(gamma) => Box::new(mcgregor::new(gamma)),
            Self::Epstein => Box::new(epstein::new(coins.unit())),
            Self::Tirodkar13 => Box::new(tirodkar13::new(&mut coins)),
        }
    }
}

/// `epstein` at evenly spaced shifts. The mean of these runs estimates its expected value.
pub(crate) fn epstein_grid(points: u32) -> impl Iterator<Item = Matcher> {
    (0..points).map(move |point| {
        let shift = (f64::from(point) + 0.5) / f64::from(points);
        Matcher::assemble(Box::new(epstein::new(shift)), Algorithm::Epstein.shape(), true)
    })
}

/// A [`Floor`] or [`Gamma`] that is out of range or cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParameterError(pub(crate) &'static str);

impl fmt::Display for ParameterError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for ParameterError {}
