//! From the fields of a record to an edge in a batch, whatever the format.

pub mod checks;
mod fields;
mod lone;
mod reader;
mod removal;
mod sink;
mod spelling;
mod weight;

pub use fields::Fields;
pub use lone::lone_items_as_written;
pub use reader::{DeclaredMatrix, EdgeReader, FormatSetup, Symmetry};
pub use sink::{Sink, Skip};
pub use weight::WeightReader;
