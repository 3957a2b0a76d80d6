//! The one list of the algorithms: what each is, and how it is built.

use super::{Algorithm, Floor, ForestFloor, Gamma, WeightedFloor, epstein, greedy, mcgregor, minindex59, tirodkar13};
use crate::Measure::{self, Size, Weight};
use crate::Shape::{self, Forest, Graph, Growing};
use crate::engine::coins::OneBit;
use crate::engine::decider::Decider;
use crate::engine::rounded::{BuiltIn, Extras, Rounded};
use crate::{
    Coins, Forest58, Growing23, Ordinal12, Ordinal38, Rule, SeededCoins, Thrifty, ThriftyForest, ThriftyWeighted,
};

/// Each with its default parameter. New ones go last, since programs may read the rows of `compare` by their place.
pub(super) const ALL: [Algorithm; 13] = [
    Algorithm::Growing23,
    Algorithm::Forest58,
    Algorithm::Thrifty(Floor::DEFAULT),
    Algorithm::Greedy,
    Algorithm::MinIndex59,
    Algorithm::Ordinal12,
    Algorithm::Tirodkar13,
    Algorithm::McGregor(Gamma::DEFAULT),
    Algorithm::Epstein,
    Algorithm::Ordinal38,
    Algorithm::ThriftyWeighted(WeightedFloor::DEFAULT),
    Algorithm::ThriftyForest(ForestFloor::DEFAULT),
    Algorithm::Forest711,
];

pub(super) struct Row {
    pub name: &'static str,
    pub shape: Shape,
    pub measure: Measure,
    pub guarantee: f64,
    pub help: &'static str,
}

pub(super) fn row(algorithm: Algorithm) -> Row {
    use Algorithm::{Epstein, Forest58, Forest711, Greedy, Growing23, McGregor, MinIndex59, OneBit, Ordinal12};
    use Algorithm::{Ordinal38, Thrifty, ThriftyForest, ThriftyWeighted, Tirodkar13};
    let (name, shape, measure, guarantee, help) = match algorithm {
        Growing23 => ("growing23", Growing, Size, 2.0 / 3.0, "growing trees: 2/3 of the largest matching"),
        Forest58 => ("forest58", Forest, Size, 5.0 / 8.0, "forests: 5/8"),
        Forest711 => ("forest711", Forest, Size, 7.0 / 11.0, "forests: 7/11, the best known guarantee"),
        Thrifty(floor) => ("thrifty", Growing, Size, floor.get(), "growing trees: 5/8 or a --floor, often near greedy"),
        ThriftyForest(it) => ("thrifty-forest", Forest, Size, it.get(), "forests: 3/5 or a --floor, often near greedy"),
        Greedy => ("greedy", Graph, Size, 0.5, "any graph: 1/2, and never undoes a match"),
        MinIndex59 => ("minindex59", Forest, Size, 5.0 / 9.0, "forests: 5/9, and never undoes a match"),
        Ordinal12 | OneBit(_) => ("ordinal12", Growing, Weight, 0.5, "weighted growing trees: 1/2"),
        Ordinal38 => ("ordinal38", Forest, Weight, 3.0 / 8.0, "weighted forests: 3/8"),
        ThriftyWeighted(it) => ("thrifty-weighted", Forest, Weight, it.get(), "weighted forests: 1/3 or a --floor"),
        Tirodkar13 => ("tirodkar13", Growing, Weight, 1.0 / 3.0, "weighted growing trees: 1/3"),
        McGregor(it) => {
            ("mcgregor", Graph, Weight, it.guarantee(), "any weighted graph: 0.1716 at the default --gamma")
        }
        Epstein => ("epstein", Graph, Weight, 1.0 / epstein::BASE, "any weighted graph: 0.1867"),
    };
    Row { name, shape, measure, guarantee, help }
}

fn rounded<R: Rule>(rule: R, coins: impl Coins + Send + 'static) -> Box<dyn Decider>
where
    BuiltIn: Extras<R>,
{
    Box::new(Rounded::new(rule, coins, BuiltIn))
}

pub(super) fn build(algorithm: Algorithm, mut coins: SeededCoins) -> Box<dyn Decider> {
    match algorithm {
        Algorithm::Growing23 => rounded(Growing23, coins),
        Algorithm::Forest58 => rounded(Forest58, coins),
        Algorithm::Forest711 => rounded(ThriftyForest::new(ForestFloor::HIGHEST), coins),
        Algorithm::Thrifty(floor) => rounded(Thrifty::new(floor), coins),
        Algorithm::ThriftyForest(floor) => rounded(ThriftyForest::new(floor), coins),
        Algorithm::Greedy => Box::new(greedy::new()),
        Algorithm::MinIndex59 => Box::new(minindex59::new(&mut coins)),
        Algorithm::Ordinal12 => rounded(Ordinal12, coins),
        Algorithm::OneBit(bit) => rounded(Ordinal12, OneBit(bit.unwrap_or_else(|| coins.flip(1, 2)))),
        Algorithm::Ordinal38 => rounded(Ordinal38, coins),
        Algorithm::ThriftyWeighted(floor) => rounded(ThriftyWeighted::new(floor), coins),
        Algorithm::Tirodkar13 => Box::new(tirodkar13::new(&mut coins)),
        Algorithm::McGregor(gamma) => Box::new(mcgregor::new(gamma)),
        Algorithm::Epstein => Box::new(epstein::new(coins.unit())),
    }
}
