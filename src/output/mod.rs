//! Everything that is written for other programs or for people to read.

pub(crate) mod dot;
pub(crate) mod formula;
mod matching;
pub(crate) mod report;
mod rows;
pub(crate) mod svg;

pub(crate) use matching::FinalMatching;
pub(crate) use rows::{Format, Rows, Style, shortest};
