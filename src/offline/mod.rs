//! Work that sees or makes a whole stream: the optimum, log replay and generators.

pub(crate) mod optimum;
