//! Work that sees or makes a whole stream. It uses all the other modules.

pub(crate) mod compare;
pub(crate) mod families;
pub(crate) mod forest_so_far;
pub(crate) mod generate;
pub(crate) mod optimum;
pub(crate) mod replay;
pub(crate) mod report;
pub(crate) mod streams;
pub(crate) mod worst;
