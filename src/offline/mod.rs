//! Work that sees or makes a whole stream.

#[cfg(feature = "cli")]
pub(crate) mod compare;
#[cfg(feature = "cli")]
pub(crate) mod generate;
pub(crate) mod optimum;
#[cfg(feature = "cli")]
pub(crate) mod replay;
