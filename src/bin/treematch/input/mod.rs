//! Bytes to edges. `docs/input.md` is the reference for every rule here.
//!
//! Each guess is made from lines already read, and none depends on how the bytes were chunked.

mod batch;
pub mod bytes;
pub mod columns;
pub mod diagnosis;
pub mod dialect;
mod edges;
mod file;
pub mod json;
pub mod numbers;
mod options;
mod reading;
mod spelling;
mod weight;

pub use batch::{Batch, Kept, NonEdge, NonEdgeKind, SkippedRecord};
pub use bytes::head::Head;
pub use bytes::lines::MAX_RECORD;
pub use bytes::source::{Source, Stream};
pub use diagnosis::note::Note;
pub use diagnosis::problem::{AtLine, Place, Problem, Subject};
pub use dialect::delimiter::Delimiter;
pub use file::read;
pub use options::{Column, Columns, Demands, InputFormat, Options, Weights};
pub use reading::{Basis, Format, Reading};
