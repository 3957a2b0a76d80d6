//! The options that choose an algorithm and its coins.

use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use rand::TryRng;
use rand::rngs::SysRng;
use treematch::{Algorithm, Gamma, ParameterError};

use crate::failure::Failure;
use crate::input::Weights;

/// Parses the name of an algorithm, and lists them all for completions and errors.
pub fn names() -> impl TypedValueParser<Value = Algorithm> {
    let names = Algorithm::all().map(|algorithm| PossibleValue::new(algorithm.name()).help(algorithm.help()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Algorithm>())
}

/// A ratio that is the floor of some algorithm, as it was written.
#[derive(Clone)]
pub struct AnyFloor(String);

impl AnyFloor {
    /// `algorithm` with this floor, or why it cannot have it. `None` if it has no floor.
    fn given_to(&self, algorithm: Algorithm) -> Option<Result<Algorithm, ParameterError>> {
        match algorithm {
            Algorithm::Thrifty(_) => Some(self.0.parse().map(Algorithm::Thrifty)),
            Algorithm::ThriftyForest(_) => Some(self.0.parse().map(Algorithm::ThriftyForest)),
            Algorithm::ThriftyWeighted(_) => Some(self.0.parse().map(Algorithm::ThriftyWeighted)),
            _ => None,
        }
    }
}

impl FromStr for AnyFloor {
    type Err = String;

    fn from_str(text: &str) -> Result<AnyFloor, String> {
        let (floor, mut reasons) = (AnyFloor(text.to_owned()), Vec::new());
        for outcome in Algorithm::all().filter_map(|algorithm| floor.given_to(algorithm)) {
            match outcome {
                Ok(_) => return Ok(floor),
                Err(error) => reasons.push(error.reason()),
            }
        }
        reasons.dedup();
        Err(reasons.join("; "))
    }
}

#[derive(Clone, Default, clap::Args)]
pub struct Parameters {
    /// The share of the best matching to guarantee, as a fraction or a decimal: for thrifty-forest
    /// from 1/2 to 7/11 [default: 3/5], for thrifty from 1/2 to 2/3 [default: 5/8], and for
    /// thrifty-weighted above 0 and up to 3/8 [default: 1/3]
    #[arg(long, value_name = "R", hide_short_help = true)]
    pub floor: Option<AnyFloor>,
    /// mcgregor takes an edge if it is over 1 + G times as heavy as the matched edges that it would replace [default: 1/sqrt 2]
    #[arg(long, value_name = "G", allow_negative_numbers = true, hide_short_help = true)]
    pub gamma: Option<Gamma>,
}

fn has_gamma(algorithm: Algorithm) -> bool {
    matches!(algorithm, Algorithm::McGregor(_))
}

impl Parameters {
    /// The algorithm with whichever of these it can have.
    pub fn tune(&self, algorithm: Algorithm) -> Algorithm {
        match (self.gamma, &self.floor) {
            (Some(gamma), _) if has_gamma(algorithm) => Algorithm::McGregor(gamma),
            (_, Some(floor)) => floor.given_to(algorithm).and_then(Result::ok).unwrap_or(algorithm),
            _ => algorithm,
        }
    }

    /// The same, if it can have all that are given.
    pub fn apply(&self, algorithm: Algorithm) -> Result<Algorithm, Failure> {
        if let Some(floor) = &self.floor {
            let no_use = || no_use_for("--floor", algorithm, |other| floor.given_to(other).is_some());
            let outcome = floor.given_to(algorithm).ok_or_else(no_use)?;
            outcome.map_err(|error| Failure::Usage(format!("--floor is out of range: {error}")))?;
        }
        if self.gamma.is_some() && !has_gamma(algorithm) {
            return Err(no_use_for("--gamma", algorithm, has_gamma));
        }
        Ok(self.tune(algorithm))
    }
}

pub fn no_use_for(option: &str, algorithm: Algorithm, uses_it: impl Fn(Algorithm) -> bool) -> Failure {
    let users: Vec<_> = Algorithm::all().filter(|&other| uses_it(other)).map(Algorithm::name).collect();
    Failure::Usage(format!("{algorithm} has no use for {option}, which is for {}", users.join(", ")))
}

#[derive(clap::Args)]
pub struct AlgorithmArgs {
    /// The algorithm; start with thrifty-forest
    #[arg(short, long, value_name = "NAME", value_parser = names(), hide_possible_values = true)]
    #[arg(long_help = "The algorithm; treematch help lists them [default: forest58, or mcgregor with weights]")]
    alg: Option<Algorithm>,
    /// Make the random choices repeatable
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Let one random bit make all the choices of ordinal12
    #[arg(long, hide_short_help = true)]
    one_bit: bool,
    /// The same, with this bit
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u8).range(0..=1), hide_short_help = true)]
    bit: Option<u8>,
    #[command(flatten)]
    parameters: Parameters,
}

impl AlgorithmArgs {
    /// The algorithm for input with or without weights. Only the default depends on that, and with
    /// no edge to tell, it is the one that the options allow.
    pub fn resolve(&self, input_has_weights: Option<bool>) -> Result<Algorithm, Failure> {
        let weighted = input_has_weights.unwrap_or(self.parameters.gamma.is_some());
        let default = if weighted { Algorithm::McGregor(Gamma::default()) } else { Algorithm::Forest58 };
        match self.parameters.apply(self.named().unwrap_or(default))? {
            algorithm if !self.is_one_bit() => Ok(algorithm),
            Algorithm::Ordinal12 => Ok(Algorithm::OneBit(self.bit.map(|bit| bit == 1))),
            algorithm => {
                let option = if self.one_bit { "--one-bit" } else { "--bit" };
                Err(no_use_for(option, algorithm, |other| other == Algorithm::Ordinal12))
            }
        }
    }

    /// Whether to read weights. Fails, before any input is read, if `check` or the options rule out
    /// every algorithm that the input could lead to.
    pub fn weights(&self, check: impl Fn(Algorithm) -> Result<Algorithm, Failure>) -> Result<Weights, Failure> {
        let [without, with] = [false, true].map(|has_weights| self.resolve(Some(has_weights)).and_then(&check));
        let algorithm = without.or_else(|failure| with.or(Err(failure)))?;
        Ok(match self.named() {
            None => Weights::IfPresent,
            Some(_) if algorithm.is_weighted() => Weights::Required,
            Some(_) => Weights::Ignored,
        })
    }

    pub fn seed(&self) -> Result<u64, Failure> {
        seed_or_random(self.seed)
    }

    fn is_one_bit(&self) -> bool {
        self.one_bit || self.bit.is_some()
    }

    fn named(&self) -> Option<Algorithm> {
        self.alg.or(self.is_one_bit().then_some(Algorithm::Ordinal12))
    }
}

/// A random seed is below 2^53, so that JSON readers keep it whole.
pub fn seed_or_random(given: Option<u64>) -> Result<u64, Failure> {
    let random = || SysRng.try_next_u64().map(|bits| bits >> 11);
    given
        .map_or_else(random, Ok)
        .map_err(|error| Failure::Data(format!("cannot get a random seed: {error}; use --seed")))
}
