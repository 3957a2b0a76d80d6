//! The options that choose an algorithm and its coins.

use rand::TryRng;
use rand::rngs::SysRng;

use super::Failure;
use super::console::Messages;
use super::feed::Feed;
use crate::input::Weights;
use crate::{Algorithm, Floor, Gamma};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum AlgorithmName {
    /// growing trees: 2/3 of the largest matching
    Growing23,
    /// forests in any order: 5/8
    Forest58,
    /// growing trees: the --floor, and usually far more
    Thrifty,
    /// weighted growing trees: 1/2 of the heaviest matching
    Ordinal12,
    /// any graph: 1/2, with no disposal
    Greedy,
    /// forests: 5/9, with no disposal
    Minindex59,
    /// any weighted graph: 0.1716, by --gamma
    Mcgregor,
    /// any weighted graph: 0.1867
    Epstein,
    /// weighted growing trees: 1/3
    Tirodkar13,
}

#[derive(Clone, Copy, Default, clap::Args)]
pub(super) struct Parameters {
    /// The guarantee of thrifty, from 1/2 to 2/3, as a fraction or a decimal [default: 5/8]
    #[arg(long, value_name = "R", hide_short_help = true)]
    pub floor: Option<Floor>,
    /// mcgregor takes an edge over 1 + G times as heavy as its conflicts [default: 1/sqrt 2]
    #[arg(long, value_name = "G", allow_negative_numbers = true, hide_short_help = true)]
    pub gamma: Option<Gamma>,
}

impl AlgorithmName {
    pub fn with(self, Parameters { floor, gamma }: Parameters) -> Result<Algorithm, Failure> {
        let algorithm = match self {
            Self::Growing23 => Algorithm::Growing23,
            Self::Forest58 => Algorithm::Forest58,
            Self::Thrifty => Algorithm::Thrifty(floor.unwrap_or_default()),
            Self::Ordinal12 => Algorithm::Ordinal12,
            Self::Greedy => Algorithm::Greedy,
            Self::Minindex59 => Algorithm::MinIndex59,
            Self::Mcgregor => Algorithm::McGregor(gamma.unwrap_or_default()),
            Self::Epstein => Algorithm::Epstein,
            Self::Tirodkar13 => Algorithm::Tirodkar13,
        };
        match self {
            _ if floor.is_some() && self != Self::Thrifty => Err(no_use_for("--floor", algorithm, "thrifty")),
            _ if gamma.is_some() && self != Self::Mcgregor => Err(no_use_for("--gamma", algorithm, "mcgregor")),
            _ => Ok(algorithm),
        }
    }
}

pub(super) fn no_use_for(option: &str, algorithm: Algorithm, users: &str) -> Failure {
    Failure::Usage(format!("{} has no use for {option}, which is for {users}", algorithm.name()))
}

#[derive(clap::Args)]
pub(super) struct AlgorithmArgs {
    /// The algorithm
    #[arg(short, long, value_name = "NAME", long_help = "The algorithm [default: forest58, or mcgregor with weights]")]
    alg: Option<AlgorithmName>,
    /// Fix the coins, to make a run repeatable
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Run ordinal12 from a single random bit
    #[arg(long, hide_short_help = true)]
    one_bit: bool,
    /// Run ordinal12 from this bit
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u8).range(0..=1), hide_short_help = true)]
    bit: Option<u8>,
    #[command(flatten)]
    parameters: Parameters,
}

impl AlgorithmArgs {
    /// The algorithm for input with or without weights. Only the default depends on that.
    fn algorithm(&self, input_has_weights: bool) -> Result<Algorithm, Failure> {
        let default = if input_has_weights { AlgorithmName::Mcgregor } else { AlgorithmName::Forest58 };
        let algorithm = self.name().unwrap_or(default).with(self.parameters)?;
        match algorithm {
            _ if !self.is_one_bit() => Ok(algorithm),
            Algorithm::Ordinal12 => Ok(Algorithm::OneBit(self.bit.map(|bit| bit == 1))),
            _ => Err(no_use_for(if self.one_bit { "--one-bit" } else { "--bit" }, algorithm, "ordinal12")),
        }
    }

    /// Whether to read weights. Fails, before any input is read, if `check` or the options rule out
    /// every algorithm that the input could lead to.
    pub fn weights(&self, check: impl Fn(Algorithm) -> Result<Algorithm, Failure>) -> Result<Weights, Failure> {
        let [without, with] = [false, true].map(|has_weights| self.algorithm(has_weights).and_then(&check));
        let algorithm = without.or_else(|failure| with.or(Err(failure)))?;
        Ok(match self.name() {
            None => Weights::IfPresent,
            Some(_) if algorithm.is_weighted() => Weights::Required,
            Some(_) => Weights::Ignored,
        })
    }

    /// The algorithm to run, given what [`Self::weights`] returned. The default waits for the first
    /// edge. With no edge at all, it is the one that the options allow.
    pub fn resolve(
        &self,
        weights: Weights,
        feed: &mut Feed,
        messages: &mut Messages<'_>,
    ) -> Result<Algorithm, Failure> {
        let found = if weights == Weights::IfPresent { feed.has_weights(messages)? } else { None };
        self.algorithm(found.unwrap_or(self.parameters.gamma.is_some()))
    }

    pub fn seed(&self) -> Result<u64, Failure> {
        seed_or_random(self.seed)
    }

    fn is_one_bit(&self) -> bool {
        self.one_bit || self.bit.is_some()
    }

    fn name(&self) -> Option<AlgorithmName> {
        self.alg.or(self.is_one_bit().then_some(AlgorithmName::Ordinal12))
    }
}

/// A random seed is below 2^53, so that JSON readers keep it whole.
pub(super) fn seed_or_random(given: Option<u64>) -> Result<u64, Failure> {
    let random = || SysRng.try_next_u64().map(|bits| bits >> 11);
    given
        .map_or_else(random, Ok)
        .map_err(|error| Failure::Data(format!("cannot get a random seed: {error}; use --seed")))
}
