//! What the user is told about the input, and the looks that lead to it.

pub mod checks;
pub mod foreign;
pub mod note;
pub mod problem;
