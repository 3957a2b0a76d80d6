//! Paths and levels, a line or a row at a time.

use std::borrow::Cow;

use csv::ByteRecord;

use super::out::{Field, Out, Stop};
use super::trails::{Trail, steps, unquoted};
use crate::input::bytes::lines::{Fill, Lines, first_line, without_mark};
use crate::input::dialect::record::Splitter;
use crate::input::{Delimiter, MAX_RECORD, Problem, Source, Stream};

/// Where the way to a vertex is in its row.
#[derive(Clone, Debug)]
pub enum Way {
    Path { column: usize, separator: String },
    Levels(Vec<usize>),
}

#[derive(Clone, Debug)]
pub struct Table {
    /// `None` if each line is one field.
    pub delimiter: Option<Delimiter>,
    /// The line of the first row, or of the header. Any before it are titles.
    pub first_line: u64,
    pub has_header: bool,
    pub way: Way,
    /// A vertex to put above the first level.
    pub root: Option<String>,
}

/// Whether a line holds no row. A name may start with `#`, so a comment has a blank after that.
pub(super) fn is_filler(line: &[u8]) -> bool {
    matches!(without_mark(line).trim_ascii(), [] | [b'#'] | [b'#', b' ', ..])
}

/// Visits each line or record with its number. `visit` gets the text from there on, and returns the
/// length of what it took, or `None` if that is not complete.
pub(super) fn for_each_line(
    stream: Stream,
    out: &mut Out<'_>,
    mut visit: impl FnMut(&[u8], u64, &mut Out<'_>) -> Result<Option<usize>, Stop>,
) -> Result<(), Stop> {
    let (mut lines, mut fill) = (Lines::new(Source::stdin(stream), None, MAX_RECORD), Fill::More);
    while fill == Fill::More {
        out.flush()?;
        fill = lines.fill()?;
        while !lines.ready().is_empty() {
            lines.check_length(first_line(lines.ready()).len())?;
            let Some(length) = visit(lines.ready(), lines.line(), out)? else { break };
            lines.take(length)?;
        }
    }
    Ok(lines.finish()?)
}

/// The levels of a row. Empty cells at its start repeat the row `above`, as in an outline.
pub(super) fn levels<T: Clone + AsRef<str>>(cells: impl Iterator<Item = T>, above: &[T]) -> Vec<T> {
    let mut cells: Vec<_> = cells.collect();
    let indent = cells.iter().position(|cell| !cell.as_ref().is_empty()).unwrap_or(0);
    cells.iter_mut().zip(above).take(indent).for_each(|(cell, above)| cell.clone_from(above));
    cells
}

/// The state between rows.
struct Rows<'a> {
    table: &'a Table,
    names: Option<Vec<String>>,
    above: Vec<String>,
}

impl Table {
    pub(super) fn convert(&self, stream: Stream, out: &mut Out<'_>) -> Result<(), Stop> {
        let (mut splitter, mut rows) =
            (Splitter::default(), Rows { table: self, names: None, above: Vec::new() });
        for_each_line(stream, out, |text, line, out| {
            let first = first_line(text);
            if line < self.first_line || is_filler(first) {
                return Ok(Some(first.len()));
            }
            let Some(delimiter) = self.delimiter else {
                return rows
                    .take(&ByteRecord::from(vec![unquoted(without_mark(first))]), line, out)
                    .map(|()| Some(first.len()));
            };
            let Some(extent) = splitter.split(text, delimiter) else { return Ok(None) };
            if !extent.well_formed {
                out.invalid(line, Problem::TextAfterQuote)?;
            } else if !splitter.is_blank() {
                rows.take(&splitter.fields, line, out)?;
            }
            Ok(Some(extent.length))
        })
    }
}

impl Rows<'_> {
    fn take(&mut self, record: &ByteRecord, line: u64, out: &mut Out<'_>) -> Result<(), Stop> {
        let cells: Vec<Cow<'_, str>> = record.iter().map(|cell| out.text(cell, line)).collect();
        let Table { has_header, ref way, ref root, .. } = *self.table;
        if has_header && self.names.is_none() {
            self.names = Some(cells.into_iter().map(Cow::into_owned).collect());
            return Ok(());
        }
        let cell = |at: usize| cells.get(at).map_or("", |cell| cell);
        let (steps, joint, own) = match way {
            Way::Path { column, separator } => {
                (steps(cell(*column), separator), &separator[..], std::slice::from_ref(column))
            }
            Way::Levels(columns) => {
                self.above = levels(columns.iter().map(|&at| cell(at).to_owned()), &self.above);
                (
                    self.above.iter().map(String::as_str).filter(|name| !name.is_empty()).collect(),
                    "/",
                    &columns[..],
                )
            }
        };
        if steps.is_empty() {
            return out.invalid(line, "the row names no vertex; fill it in");
        }
        let field = |at: usize| {
            let name =
                self.names.as_ref().and_then(|names| names.get(at)).filter(|name| !name.is_empty());
            Field {
                key: name.map_or_else(|| (at + 1).to_string().into(), Cow::from),
                ..Field::text("", cell(at))
            }
        };
        let fields = (0..cells.len())
            .filter(|at| !cells[*at].is_empty() && !own.contains(at))
            .map(field)
            .collect();
        Trail {
            steps: &steps,
            joint,
            escapes: matches!(way, Way::Levels(_)),
            root: root.as_deref(),
        }
        .write(fields, line, out)
    }
}
