//! What the user is told about the input.

pub mod foreign;
pub mod note;
pub mod problem;
