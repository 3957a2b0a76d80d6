//! After McGregor: an edge replaces its conflicts if it weighs more than 1 + gamma times their
//! total. Deterministic, on any weighted graph. O(1) time for each edge and O(1) space for each
//! vertex.
//!
//! ```text
//! a =2= b     c =1= d     then b,c,7 at gamma 1:     a     b =7= c     d
//! ```

use std::fmt;
use std::str::FromStr;

use super::preemptive::{Policy, Preemptive};
use crate::algorithm::ParameterError;

/// How much heavier than its conflicts an edge must be for
/// [`McGregor`](crate::Algorithm::McGregor) to take it. The default, 1/sqrt 2, has the best
/// guarantee; 1 is the algorithm of Feigenbaum et al.; 0 has no guarantee.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gamma(pub(super) f64);

const OUT_OF_RANGE: ParameterError = ParameterError("gamma must be a finite number, 0 or more");

impl Gamma {
    /// # Errors
    ///
    /// If `gamma` is negative or not finite.
    pub fn new(gamma: f64) -> Result<Gamma, ParameterError> {
        (gamma.is_finite() && gamma >= 0.0).then_some(Gamma(gamma.abs())).ok_or(OUT_OF_RANGE)
    }

    pub(super) fn guarantee(self) -> f64 {
        1.0 / (3.0 + 2.0 * self.0 + 1.0 / self.0)
    }
}

impl Default for Gamma {
    fn default() -> Gamma {
        Gamma(std::f64::consts::FRAC_1_SQRT_2)
    }
}

impl fmt::Display for Gamma {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Gamma {
    type Err = ParameterError;

    fn from_str(text: &str) -> Result<Gamma, ParameterError> {
        Gamma::new(text.parse().map_err(|_| OUT_OF_RANGE)?)
    }
}

impl Policy for Gamma {
    fn replaces(&self, weight: f64, conflicts: impl Iterator<Item = f64>) -> bool {
        weight > (1.0 + self.0) * conflicts.sum::<f64>()
    }
}

pub(super) fn new(gamma: Gamma) -> Preemptive<Gamma, 1> {
    Preemptive::new([gamma], Some([1]), 0)
}
