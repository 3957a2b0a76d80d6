//! Reads the logs that the filter writes, for `verify` and `round`.

mod fraction_steps;
mod reader;

pub use fraction_steps::FractionSteps;
pub use reader::{Claim, LogKind, LogReader};
