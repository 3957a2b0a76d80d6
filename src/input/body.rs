//! Takes the records after a file's preamble, each by the fastest path that fits it.

use super::layout::Layout;
use super::lines::{Lines, first_line, line_end_length};
use super::notice::Note;
use super::plain::{Integers, Plain};
use super::record::{Splitter, comment};
use super::rows::Rows;
use super::{Batch, Fault, MAX_RECORD, NoticeKind, Options, Problem};
use crate::Weight;
use crate::labels::Label;

pub(super) struct Body {
    splitter: Splitter,
    /// Scratch for the fast path, one entry for each field.
    ends: Vec<usize>,
    rows: Rows,
}

/// The lines that a fast path has yet to take.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    rest: &'a [u8],
    line: u64,
}

impl Cursor<'_> {
    /// Takes lines for as long as they are `N` integers.
    #[inline(always)]
    fn read_integers<const N: usize>(&mut self, layout: &Layout, batch: &mut Batch) {
        let (delimiter, weighted) = (layout.delimiter, layout.columns.weight.is_some());
        while let Some(Integers { values, length }) = Integers::<N>::read(self.rest, delimiter) {
            let weight = values.get(2).filter(|_| weighted).and_then(|&weight| Weight::new(weight as f64));
            batch.push(self.line, [Label::Number(values[0]), Label::Number(values[1])], weight);
            self.pass_line(length);
        }
    }

    #[inline(always)]
    fn pass_line(&mut self, length: usize) {
        *self = Cursor { rest: &self.rest[length..], line: self.line + 1 };
    }
}

impl Body {
    pub fn new(layout: Layout) -> Body {
        Body { splitter: Splitter::default(), ends: vec![0; layout.width], rows: Rows::new(layout) }
    }

    /// Takes every complete record.
    pub fn read(&mut self, lines: &mut Lines, options: &mut Options, batch: &mut Batch) -> Result<(), Fault> {
        loop {
            if self.rows.begun && self.rows.watch.is_settled() {
                self.read_plain(lines, options, batch);
            }
            if lines.ready().is_empty() || !self.read_any(lines, options, batch)? {
                return Ok(());
            }
        }
    }

    /// Takes lines for as long as they are plain.
    fn read_plain(&mut self, lines: &mut Lines, options: &Options, batch: &mut Batch) {
        let mut cursor = Cursor { rest: lines.ready(), line: lines.line() };
        let integer_width = self.rows.integer_width(options);
        loop {
            match integer_width {
                Some(2) => cursor.read_integers::<2>(&self.rows.layout, batch),
                Some(3) => cursor.read_integers::<3>(&self.rows.layout, batch),
                _ => {}
            }
            let Cursor { rest, line } = cursor;
            // 0xEF may start a byte-order mark.
            let starts_plainly = |first: &u8| *first != 0xEF && !options.comment.iter().any(|marker| marker == first);
            let plain = Plain::split(rest, self.rows.layout.delimiter, &mut self.ends);
            let Some(plain) = plain.filter(|plain| starts_plainly(&rest[0]) && plain.length() <= MAX_RECORD) else {
                break;
            };
            if let Some(ends) = self.rows.ends(&plain, line, options, batch) {
                self.rows.push(ends, &plain, line, options, batch);
            }
            cursor.pass_line(plain.length() + line_end_length(&rest[plain.length()..]));
        }
        lines.take_lines(lines.ready().len() - cursor.rest.len(), cursor.line - lines.line());
    }

    /// Takes one record of any sort. Returns false if it is not complete.
    fn read_any(&mut self, lines: &mut Lines, options: &mut Options, batch: &mut Batch) -> Result<bool, Fault> {
        let (text, line, layout) = (lines.ready(), lines.line(), &self.rows.layout);
        if let Some(rest) = comment(text, &options.comment) {
            let length = first_line(text).len();
            lines.check_length(length)?;
            let is_edge_shaped = !rest[0].is_ascii_whitespace()
                && self.splitter.split(&text[..=length], layout.delimiter).is_some()
                && self.splitter.fields.len() == layout.width
                && self.splitter.fields[0].iter().any(|byte| !options.comment.contains(byte));
            if is_edge_shaped {
                batch.note(line, Note::CommentedEdge);
            }
            return lines.take(length).map(|()| true);
        }

        let Some(extent) = self.splitter.split(text, layout.delimiter) else { return Ok(false) };
        lines.check_length(extent.length)?;
        let fields = &self.splitter.fields;
        if extent.well_formed && self.splitter.is_blank() {
            return lines.take(extent.length).map(|()| true);
        }
        let problem = if self.rows.watch.unmasks_title(&text[..=extent.length]) {
            Some(Problem::OtherDelimiter)
        } else if !extent.well_formed {
            Some(Problem::TextAfterQuote)
        } else {
            self.rows.check_width(fields, options)
        };
        self.rows.watch.record(fields, line, layout, batch);
        if let Some(problem) = problem {
            batch.notify(Some(line), NoticeKind::Invalid(problem));
        } else if let Some(ends) = self.rows.ends(fields, line, options, batch) {
            if !self.rows.begun {
                self.rows.begin(fields, line, options, batch).map_err(|problem| lines.fault(problem))?;
            }
            self.rows.push(ends, fields, line, options, batch);
        }
        lines.take(extent.length).map(|()| true)
    }

    pub fn finish(&mut self, batch: &mut Batch) {
        self.rows.watch.finish(batch);
    }
}
