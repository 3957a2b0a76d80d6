//! Which fields hold the ends and the weight.

pub mod header;
pub mod names;
