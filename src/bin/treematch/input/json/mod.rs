//! JSON Lines: an object or an array on each line.

mod mapping;
mod paths;
mod reader;
mod value;

pub use paths::members;
pub use reader::JsonReader;
pub use value::{Scalar, has_prefix, is_first_record, scalar, without_prefix};
