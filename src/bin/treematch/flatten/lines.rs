//! The loop over the lines of a file, for the layouts that stream.

use super::writer::{FlattenError, RecordWriter};
use crate::input::bytes::lines::{FillOutcome, Lines, first_line, line_end_length};
use crate::input::{MAX_RECORD, Problem, Source, Stream};

/// Visits each line or record with its number. `visit` gets the text from there on, and returns the
/// length of what it took, or `None` if that is not complete.
pub(super) fn for_each_line(
    stream: Stream,
    out: &mut RecordWriter<'_>,
    mut visit: impl FnMut(&[u8], u64, &mut RecordWriter<'_>) -> Result<Option<usize>, FlattenError>,
) -> Result<(), FlattenError> {
    let mut lines = Lines::new(Source::stdin(stream), None, MAX_RECORD);
    let mut fill = FillOutcome::More;
    while fill == FillOutcome::More {
        out.flush()?;
        fill = lines.fill()?;
        while !lines.ready().is_empty() {
            let text = lines.ready();
            let first = first_line(text).len();
            if first > MAX_RECORD {
                out.invalid(lines.line(), Problem::LongLine)?;
                lines.take_lines(first + line_end_length(&text[first..]), 1);
            } else if let Some(length) = visit(text, lines.line(), out)? {
                lines.take(length)?;
            } else {
                break;
            }
        }
        if let Some(line) = lines.drop_long_line() {
            out.invalid(line, Problem::LongLine)?;
        }
    }
    Ok(lines.finish()?)
}
