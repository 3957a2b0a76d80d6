//! Trees and tables of scores that are not kept as edges, to JSON Lines that the filter reads.
//! `docs/flatten.md` is the reference.

mod guess;
mod ids;
mod json;
mod lines;
mod logfmt;
mod matrix;
mod newick;
mod opening;
mod outline;
mod paths;
mod table;
mod writer;

use std::io::Read;

pub use guess::{LayoutGuess, LayoutHints, LayoutKind, TreeLayout, guess};
pub use json::JsonKeys;
pub use opening::PeekedStream;
pub use outline::{OutlineStyle, has_drawing_marks};
pub use writer::{FlattenError, RecordWriter};

use crate::input::{Problem, Stream};

/// The most bytes that one JSON value or Newick tree may have.
const MAX_DOCUMENT: usize = 1 << 30;

/// Writes the records of one file, which is decoded already.
pub fn convert(
    stream: Stream,
    layout: &TreeLayout,
    out: &mut RecordWriter<'_>,
) -> Result<(), FlattenError> {
    let outcome = match layout {
        TreeLayout::Table(table) => table.convert(stream, out),
        TreeLayout::Matrix(table) => table.convert(stream, out),
        TreeLayout::Json(layout) => json::convert(stream, layout, out),
        TreeLayout::Logfmt => logfmt::convert(stream, out),
        TreeLayout::Outline(style) => outline::convert(stream, *style, out),
        TreeLayout::Newick => newick::convert(stream, out),
    };
    // After bad data too, so that no record is lost.
    outcome.and(out.flush())
}

/// Reads on into `buffer`, for a format that does not go by lines. Returns false at the end.
fn read_more(
    stream: &mut Stream,
    buffer: &mut Vec<u8>,
    line: u64,
    out: &mut RecordWriter<'_>,
) -> Result<bool, FlattenError> {
    if buffer.len() > MAX_DOCUMENT {
        return Err(FlattenError::at(line, "the document is over the limit of 1 GiB; split it"));
    }
    out.flush()?;
    let mut chunk = [0; 1 << 16];
    let count = stream
        .read(&mut chunk)
        .map_err(|error| FlattenError::at(line, Problem::Unreadable(error)))?;
    buffer.try_reserve(count)?;
    buffer.extend_from_slice(&chunk[..count]);
    Ok(count > 0)
}

/// The line ends in `text`.
fn count_lines(text: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', text).count() as u64
}
