//! From the fields of a record to an edge in a batch, whatever the format.

pub mod checks;
mod fields;
mod reader;
mod sink;
mod spelling;
mod weight;

pub use fields::Fields;
pub use reader::{EdgeReader, Matrix, Setup, Symmetry};
pub use sink::{Sink, Skip};
