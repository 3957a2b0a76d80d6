//! The ratio that `thrifty` holds.

use std::fmt;
use std::str::FromStr;

use crate::algorithm::ParameterError;

/// The guarantee of [`Thrifty`](super::Thrifty): an exact ratio from 1/2 to 2/3. The default is
/// 5/8. It parses from a fraction (`5/8`) or a decimal (`0.65`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Floor {
    pub(super) numerator: i64,
    pub(super) denominator: i64,
}

/// A change in the margin is below 100 times the denominator, and must fit an `i64`.
const MAX_DENOMINATOR: u128 = 10_u128.pow(16);

const TOO_FINE: ParameterError = ParameterError("the floor's denominator can be at most 10^16, or 16 decimal places");

impl Floor {
    /// The floor `numerator / denominator`.
    ///
    /// # Errors
    ///
    /// If it is out of range, or its denominator in lowest terms is above 10^16.
    pub fn new(numerator: u64, denominator: u64) -> Result<Floor, ParameterError> {
        let (n, d) = (u128::from(numerator), u128::from(denominator));
        if d == 0 || 2 * n < d || 3 * n > 2 * d {
            return Err(ParameterError("the floor must be from 1/2 to 2/3"));
        }
        let (mut divisor, mut rest) = (d, n);
        while rest > 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        if d / divisor > MAX_DENOMINATOR {
            return Err(TOO_FINE);
        }
        Ok(Floor { numerator: (n / divisor) as i64, denominator: (d / divisor) as i64 })
    }

    /// The floor as a number.
    pub fn get(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

impl Default for Floor {
    fn default() -> Floor {
        Floor { numerator: 5, denominator: 8 }
    }
}

impl fmt::Display for Floor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.numerator, self.denominator)
    }
}

impl FromStr for Floor {
    type Err = ParameterError;

    fn from_str(text: &str) -> Result<Floor, ParameterError> {
        let integer = |digits: &str| {
            if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                return Err(ParameterError("the floor must be a fraction like 5/8 or a decimal like 0.65"));
            }
            digits.parse::<u64>().map_err(|_| TOO_FINE)
        };
        if let Some((numerator, denominator)) = text.split_once('/') {
            return Floor::new(integer(numerator)?, integer(denominator)?);
        }
        let (units, decimals) = text.split_once('.').unwrap_or((text, ""));
        let decimals = decimals.trim_end_matches('0');
        let numerator = integer(&format!("{units}{decimals}"))?;
        let scale = u32::try_from(decimals.len()).ok().and_then(|places| 10_u64.checked_pow(places));
        Floor::new(numerator, scale.ok_or(TOO_FINE)?)
    }
}

#[cfg(test)]
mod tests {
    use super::Floor;

    #[test]
    fn parses_exactly() {
        for (text, floor) in [
            ("5/8", "5/8"),
            ("10/16", "5/8"),
            ("0.65", "13/20"),
            (".5", "1/2"),
            ("0.6250000000000000000000000", "5/8"),
            ("2/3", "2/3"),
            ("0.6666666666666666", "3333333333333333/5000000000000000"),
        ] {
            assert_eq!(text.parse::<Floor>().unwrap().to_string(), floor);
        }
    }

    #[test]
    fn refuses_what_it_cannot_hold() {
        let too_fine = ["0.66666666666666661", "0.600000000000000000000001"];
        let others = ["0.49", "0.6666666666666667", "1", "0/0", "5/0", "-5/8", "", ".", "half", "6e-1", "0.+6"];
        for text in too_fine.iter().chain(&others) {
            assert!(text.parse::<Floor>().is_err(), "{text}");
        }
    }
}
