//! Exact ratios, as users write them.

use std::str::FromStr;

use crate::ParameterError;

/// Two integers as they were written, not reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[display("{numerator}/{denominator}")]
pub(crate) struct Ratio {
    pub numerator: u64,
    pub denominator: u64,
}

impl FromStr for Ratio {
    type Err = ParameterError;

    fn from_str(text: &str) -> Result<Ratio, ParameterError> {
        let too_long = || ParameterError::new("it must have few enough digits to be held exactly", text);
        let integer = |digits: &str| {
            if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                return Err(ParameterError::new("it must be a fraction like 5/8 or a decimal like 0.65", text));
            }
            digits.parse::<u64>().map_err(|_| too_long())
        };
        if let Some((numerator, denominator)) = text.split_once('/') {
            return Ok(Ratio { numerator: integer(numerator)?, denominator: integer(denominator)? });
        }
        let (units, decimals) = text.split_once('.').unwrap_or((text, ""));
        let decimals = decimals.trim_end_matches('0');
        let numerator = integer(&format!("{units}{decimals}"))?;
        let scale = u32::try_from(decimals.len()).ok().and_then(|places| 10_u64.checked_pow(places));
        Ok(Ratio { numerator, denominator: scale.ok_or_else(too_long)? })
    }
}

/// An exact fraction from 0 to 1, for a [`Rounder`](crate::Rounder). It parses from `1/3`, `1` or
/// `0.25`, and is not reduced, so 1/2 and 2/4 are not equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
pub struct Probability(pub(crate) Ratio);

impl Probability {
    /// # Errors
    ///
    /// If the denominator is 0 or below the numerator.
    pub fn new(numerator: u64, denominator: u64) -> Result<Probability, ParameterError> {
        if denominator == 0 || numerator > denominator {
            return Err(ParameterError::new("a probability must be from 0 to 1", Ratio { numerator, denominator }));
        }
        Ok(Probability(Ratio { numerator, denominator }))
    }
}

impl FromStr for Probability {
    type Err = ParameterError;

    fn from_str(text: &str) -> Result<Probability, ParameterError> {
        let Ratio { numerator, denominator } = text.parse()?;
        Probability::new(numerator, denominator).map_err(|error| ParameterError::new(error.reason(), text))
    }
}
