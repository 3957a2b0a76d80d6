//! Bytes to edges. `docs/input.md` is the reference for every rule here.
//!
//! Each guess is made from lines already read, and none depends on how the bytes were chunked.
//! A folder uses only those before it: `diagnosis`, `bytes`, `edges`, `json`, `dialect`.

mod action;
mod batch;
pub mod bytes;
mod clues;
pub mod columns;
mod delimiter;
pub mod diagnosis;
pub mod dialect;
pub mod edges;
mod file;
pub mod json;
pub mod numbers;
mod options;
mod reading;
pub mod signs;

pub use action::{ActionWord, RowAction};
pub use batch::{Batch, KeptFields, LoneItem, NonEdge, NonEdgeKind, SkippedRecord};
pub use bytes::head::FileHead;
pub use bytes::lines::MAX_RECORD;
pub use bytes::source::{Source, Stream};
pub use clues::JobClues;
pub use delimiter::Delimiter;
pub use diagnosis::note::Note;
pub use diagnosis::problem::{Place, Problem, ProblemAtLine, Subject};
pub use file::read;
pub use options::{COMMENT, Column, ColumnList, Columns, Demands, InputFormat, Options, WeightUse};
pub use reading::{EndsBasis, FileFormat, Reading};
