//! The groups of options that several commands share.

pub mod algorithm;
pub mod costs;
pub mod input;
pub mod output;
