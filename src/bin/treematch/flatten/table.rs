//! Paths and levels, a line or a row at a time.

use std::borrow::Cow;

use csv::ByteRecord;

use super::lines::for_each_line;
use super::paths::{VertexPath, steps, unquoted};
use super::writer::{FlattenError, OutputField, RecordWriter};
use crate::input::bytes::lines::{first_line, without_mark};
use crate::input::dialect::record::Splitter;
use crate::input::{Delimiter, Problem, Stream};

/// Where the way to a vertex is in its row.
#[derive(Clone, Debug)]
pub enum PathSource {
    Path {
        column: usize,
        separator: String,
    },
    /// Each line is a path with `;` between its steps, and then a count, as profilers write them.
    Stack,
    Levels {
        columns: Vec<usize>,
        /// The cells after the last of those columns are levels too, in a row that has any.
        is_open: bool,
    },
}

#[derive(Clone, Debug)]
pub struct PathTable {
    /// `None` if each line is one field.
    pub delimiter: Option<Delimiter>,
    /// The line of the first row, or of the header. Any before it are titles.
    pub first_line: u64,
    pub has_header: bool,
    pub source: PathSource,
    /// A vertex to put above the first level.
    pub root: Option<String>,
}

/// Whether a line holds no row. A name may start with `#`, so a comment has a blank after that.
pub(super) fn is_filler(line: &[u8]) -> bool {
    matches!(without_mark(line).trim_ascii(), [] | [b'#'] | [b'#', b' ', ..])
}

/// A line of folded stacks, such as `main;read 12`, as its path and its count.
pub(super) fn counted(line: &str) -> Option<(&str, &str)> {
    line.trim_end()
        .rsplit_once(' ')
        .filter(|(_, count)| count.parse::<f64>().is_ok_and(f64::is_finite))
}

/// The levels of a row. Empty cells at its start repeat the row `above`, as in an outline.
pub(super) fn levels<T: Clone + AsRef<str>>(cells: impl Iterator<Item = T>, above: &[T]) -> Vec<T> {
    let mut cells: Vec<_> = cells.collect();
    let indent = cells.iter().position(|cell| !cell.as_ref().is_empty()).unwrap_or(0);
    cells.iter_mut().zip(above).take(indent).for_each(|(cell, above)| cell.clone_from(above));
    cells
}

/// The state between rows.
struct PathRows<'a> {
    table: &'a PathTable,
    names: Option<Vec<String>>,
    above: Vec<String>,
}

impl PathTable {
    pub(super) fn convert(
        &self,
        stream: Stream,
        out: &mut RecordWriter<'_>,
    ) -> Result<(), FlattenError> {
        let (mut splitter, mut rows) =
            (Splitter::default(), PathRows { table: self, names: None, above: Vec::new() });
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

fn write_stack(
    text: &str,
    root: Option<&str>,
    line: u64,
    out: &mut RecordWriter<'_>,
) -> Result<(), FlattenError> {
    let Some((path, count)) = counted(text) else {
        return out.invalid(line, "the stack has no count after it; fix it");
    };
    let trail = VertexPath { steps: &steps(path, ";"), joint: ";", escapes: false, root };
    trail.write(vec![OutputField::text("count", count)], line, out)
}

impl PathRows<'_> {
    fn take(
        &mut self,
        record: &ByteRecord,
        line: u64,
        out: &mut RecordWriter<'_>,
    ) -> Result<(), FlattenError> {
        let cells: Vec<Cow<'_, str>> = record.iter().map(|cell| out.text(cell, line)).collect();
        let PathTable { has_header, ref source, ref root, .. } = *self.table;
        if has_header && self.names.is_none() {
            self.names = Some(cells.into_iter().map(Cow::into_owned).collect());
            return Ok(());
        }
        let cell = |at: usize| cells.get(at).map_or("", |cell| cell);
        let mut level_columns = Vec::new();
        let (steps, joint, own) = match source {
            PathSource::Path { column, separator } => {
                (steps(cell(*column), separator), &separator[..], std::slice::from_ref(column))
            }
            PathSource::Stack => return write_stack(cell(0), root.as_deref(), line, out),
            PathSource::Levels { columns, is_open } => {
                level_columns.clone_from(columns);
                if let Some(last) = columns.last().filter(|_| *is_open) {
                    level_columns.extend(last + 1..cells.len());
                }
                self.above =
                    levels(level_columns.iter().map(|&at| cell(at).to_owned()), &self.above);
                (
                    self.above.iter().map(String::as_str).filter(|name| !name.is_empty()).collect(),
                    "/",
                    &level_columns[..],
                )
            }
        };
        if steps.is_empty() {
            return out.invalid(line, "the row names no vertex; fill it in");
        }
        let field = |at: usize| {
            let name =
                self.names.as_ref().and_then(|names| names.get(at)).filter(|name| !name.is_empty());
            OutputField {
                key: name.map_or_else(|| (at + 1).to_string().into(), Cow::from),
                ..OutputField::text("", cell(at))
            }
        };
        let fields = (0..cells.len())
            .filter(|at| !cells[*at].is_empty() && !own.contains(at))
            .map(field)
            .collect();
        VertexPath {
            steps: &steps,
            joint,
            escapes: matches!(source, PathSource::Levels { .. }),
            root: root.as_deref(),
        }
        .write(fields, line, out)
    }
}
