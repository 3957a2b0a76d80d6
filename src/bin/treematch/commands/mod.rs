//! One file for each command.

pub mod compare;
pub mod draw;
pub mod filter;
pub mod flatten;
pub mod generate;
pub mod inspect;
pub mod opt;
pub mod round;
pub mod verify;
pub mod worst;
