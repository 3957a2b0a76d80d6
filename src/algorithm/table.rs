//! The one list of the algorithms, in the order in which `compare` shows them.

use super::{Algorithm, Floor, ForestFloor, Gamma, WeightedFloor, epstein, greedy, mcgregor, minindex59, tirodkar13};
use crate::engine::coins::OneBit;
use crate::engine::decider::Decider;
use crate::engine::rounded::{BuiltIn, Extras, Rounded};
use crate::{
    Coins, Forest58, Growing23, Ordinal12, Ordinal38, Rule, SeededCoins, Shape, Thrifty, ThriftyForest, ThriftyWeighted,
};

pub(super) struct Row {
    /// With its default parameter.
    pub algorithm: Algorithm,
    pub name: &'static str,
    pub shape: Shape,
    pub weighted: bool,
    pub help: &'static str,
    pub guarantee: fn(Settings) -> f64,
    pub build: fn(Settings, SeededCoins) -> Box<dyn Decider>,
}

/// The parameter of one variant, among the defaults of the others.
#[derive(Clone, Copy, Default)]
pub(super) struct Settings {
    floor: Floor,
    forest_floor: ForestFloor,
    weighted_floor: WeightedFloor,
    gamma: Gamma,
    /// The content of [`Algorithm::OneBit`].
    one_bit: Option<Option<bool>>,
}

impl From<Algorithm> for Settings {
    fn from(algorithm: Algorithm) -> Settings {
        let defaults = Settings::default();
        match algorithm {
            Algorithm::Thrifty(floor) => Settings { floor, ..defaults },
            Algorithm::ThriftyWeighted(weighted_floor) => Settings { weighted_floor, ..defaults },
            Algorithm::ThriftyForest(forest_floor) => Settings { forest_floor, ..defaults },
            Algorithm::McGregor(gamma) => Settings { gamma, ..defaults },
            Algorithm::OneBit(bit) => Settings { one_bit: Some(bit), ..defaults },
            _ => defaults,
        }
    }
}

fn rounded<R: Rule>(rule: R, coins: impl Coins + Send + 'static) -> Box<dyn Decider>
where
    BuiltIn: Extras<R>,
{
    Box::new(Rounded::new(rule, coins, BuiltIn))
}

/// New rows go last, since programs may read those of `compare` by their place.
pub(super) static TABLE: &[Row] = &[
    Row {
        algorithm: Algorithm::Growing23,
        name: "growing23",
        shape: Growing23::SHAPE,
        weighted: false,
        help: "growing trees: 2/3 of the largest matching",
        guarantee: |_| 2.0 / 3.0,
        build: |_, coins| rounded(Growing23, coins),
    },
    Row {
        algorithm: Algorithm::Forest58,
        name: "forest58",
        shape: Forest58::SHAPE,
        weighted: false,
        help: "forests in any order: 5/8",
        guarantee: |_| 5.0 / 8.0,
        build: |_, coins| rounded(Forest58, coins),
    },
    Row {
        algorithm: Algorithm::Thrifty(Floor::DEFAULT),
        name: "thrifty",
        shape: Thrifty::SHAPE,
        weighted: false,
        help: "growing trees: the --floor, and usually far more",
        guarantee: |given| given.floor.get(),
        build: |given, coins| rounded(Thrifty::new(given.floor), coins),
    },
    Row {
        algorithm: Algorithm::Greedy,
        name: "greedy",
        shape: Shape::Graph,
        weighted: false,
        help: "any graph: 1/2, with no disposal",
        guarantee: |_| 0.5,
        build: |_, _| Box::new(greedy::new()),
    },
    Row {
        algorithm: Algorithm::MinIndex59,
        name: "minindex59",
        shape: Shape::Forest,
        weighted: false,
        help: "forests: 5/9, with no disposal",
        guarantee: |_| 5.0 / 9.0,
        build: |_, mut coins| Box::new(minindex59::new(&mut coins)),
    },
    Row {
        algorithm: Algorithm::Ordinal12,
        name: "ordinal12",
        shape: Ordinal12::SHAPE,
        weighted: true,
        help: "weighted growing trees: 1/2 of the heaviest matching",
        guarantee: |_| 0.5,
        build: |given, mut coins| match given.one_bit {
            None => rounded(Ordinal12, coins),
            Some(bit) => rounded(Ordinal12, OneBit(bit.unwrap_or_else(|| coins.flip(1, 2)))),
        },
    },
    Row {
        algorithm: Algorithm::Tirodkar13,
        name: "tirodkar13",
        shape: Shape::Growing,
        weighted: true,
        help: "weighted growing trees: 1/3",
        guarantee: |_| 1.0 / 3.0,
        build: |_, mut coins| Box::new(tirodkar13::new(&mut coins)),
    },
    Row {
        algorithm: Algorithm::McGregor(Gamma::DEFAULT),
        name: "mcgregor",
        shape: Shape::Graph,
        weighted: true,
        help: "any weighted graph: 0.1716, by --gamma",
        guarantee: |given| given.gamma.guarantee(),
        build: |given, _| Box::new(mcgregor::new(given.gamma)),
    },
    Row {
        algorithm: Algorithm::Epstein,
        name: "epstein",
        shape: Shape::Graph,
        weighted: true,
        help: "any weighted graph: 0.1867",
        guarantee: |_| 1.0 / epstein::BASE,
        build: |_, mut coins| Box::new(epstein::new(coins.unit())),
    },
    Row {
        algorithm: Algorithm::Ordinal38,
        name: "ordinal38",
        shape: Ordinal38::SHAPE,
        weighted: true,
        help: "weighted forests in any order: 3/8",
        guarantee: |_| 3.0 / 8.0,
        build: |_, coins| rounded(Ordinal38, coins),
    },
    Row {
        algorithm: Algorithm::ThriftyWeighted(WeightedFloor::DEFAULT),
        name: "thrifty-weighted",
        shape: ThriftyWeighted::SHAPE,
        weighted: true,
        help: "weighted forests: the --floor, and usually far more",
        guarantee: |given| given.weighted_floor.get(),
        build: |given, coins| rounded(ThriftyWeighted::new(given.weighted_floor), coins),
    },
    Row {
        algorithm: Algorithm::ThriftyForest(ForestFloor::DEFAULT),
        name: "thrifty-forest",
        shape: ThriftyForest::SHAPE,
        weighted: false,
        help: "forests: 3/5 or a --floor, and usually close to greedy",
        guarantee: |given| given.forest_floor.get(),
        build: |given, coins| rounded(ThriftyForest::new(given.forest_floor), coins),
    },
    Row {
        algorithm: Algorithm::Forest711,
        name: "forest711",
        shape: ThriftyForest::SHAPE,
        weighted: false,
        help: "forests: 7/11, the best known guarantee",
        guarantee: |_| ForestFloor::HIGHEST.get(),
        build: |_, coins| rounded(ThriftyForest::new(ForestFloor::HIGHEST), coins),
    },
];
