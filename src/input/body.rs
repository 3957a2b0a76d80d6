//! The records after a file's preamble: each is an edge, a root, nothing, or invalid.

use bstr::ByteSlice;

use super::lines::{Lines, first_line, line_end_length};
use super::notice::Note;
use super::plain::{Integers, Plain};
use super::preamble::{Layout, Start};
use super::record::{Fields, Splitter, comment};
use super::watch::Watch;
use super::weight::{WeightReader, looks_numeric};
use super::{Batch, Fault, MAX_RECORD, NoticeKind, Options, Problem, Weights};
use crate::Weight;
use crate::labels::Label;
use crate::shown::Shown;

pub(super) struct Body {
    splitter: Splitter,
    /// Scratch for the fast path, one entry for each field.
    ends: Vec<usize>,
    comment_noted: bool,
    /// From the preamble, to be noted before the first edge.
    doubtful_comment: Option<u64>,
    rows: Rows,
}

/// Turns the fields of a record into an edge.
struct Rows {
    layout: Layout,
    weights: WeightReader,
    /// Whether the first edge has come, and settled if weights are read.
    begun: bool,
    watch: Watch,
}

/// The lines that a fast path has yet to take.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    rest: &'a [u8],
    line: u64,
}

impl Cursor<'_> {
    #[inline(always)]
    fn pass_line(&mut self, length: usize) {
        *self = Cursor { rest: &self.rest[length..], line: self.line + 1 };
    }
}

impl Body {
    pub fn new(layout: Layout, doubtful_comment: Option<u64>) -> Body {
        let (ends, weights, watch) = (vec![0; layout.width], WeightReader::new(layout.delimiter), Watch::new(&layout));
        let rows = Rows { layout, weights, begun: false, watch };
        Body { splitter: Splitter::default(), ends, comment_noted: false, doubtful_comment, rows }
    }

    /// Takes every complete record.
    pub fn read(&mut self, lines: &mut Lines, options: &mut Options, batch: &mut Batch) -> Result<(), Fault> {
        if let Some(line) = self.doubtful_comment.take() {
            self.note_comment(line, batch);
        }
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
                Some(2) => self.rows.read_integers::<2>(&mut cursor, batch),
                Some(3) => self.rows.read_integers::<3>(&mut cursor, batch),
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
            let is_edge_shaped = !self.comment_noted
                && !rest[0].is_ascii_whitespace()
                && self.splitter.split(&text[..=length], layout.delimiter).is_some()
                && self.splitter.fields.len() == layout.width
                && self.splitter.fields[0].iter().any(|byte| !options.comment.contains(byte));
            if is_edge_shaped {
                self.note_comment(line, batch);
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

    fn note_comment(&mut self, line: u64, batch: &mut Batch) {
        self.comment_noted = true;
        batch.note(line, Note::CommentedEdge);
    }

    pub fn finish(&mut self, batch: &mut Batch) {
        self.rows.watch.finish(batch);
    }
}

impl Rows {
    /// The width of a line, if a line of integers is certain to be the edge `u,v[,w]` and no more.
    fn integer_width(&self, options: &Options) -> Option<usize> {
        let Layout { width, ref columns, ref start, .. } = self.layout;
        let is_certain = (columns.u, columns.v) == (0, 1)
            && columns.weight.is_none_or(|column| column == 2)
            && !matches!(start, Start::MatrixMarket)
            && !options.comment.iter().any(u8::is_ascii_digit)
            && !options.nulls.iter().any(|null| matches!(Label::new(null), Label::Number(_)))
            && self.watch.ignores_numbers();
        is_certain.then_some(width)
    }

    #[inline(always)]
    fn read_integers<const N: usize>(&self, cursor: &mut Cursor<'_>, batch: &mut Batch) {
        let (delimiter, weighted) = (self.layout.delimiter, self.layout.columns.weight.is_some());
        while let Some(Integers { values, length }) = Integers::<N>::read(cursor.rest, delimiter) {
            let weight = values.get(2).filter(|_| weighted).and_then(|&weight| Weight::new(weight as f64));
            batch.push(cursor.line, [Label::Number(values[0]), Label::Number(values[1])], weight);
            cursor.pass_line(length);
        }
    }

    /// A record may have empty fields to spare, and a root may stop after its ends.
    fn check_width(&self, fields: &csv::ByteRecord, options: &Options) -> Option<Problem> {
        let Layout { width, delimiter, ref columns, .. } = self.layout;
        let ends = fields.get(columns.u).zip(fields.get(columns.v));
        let is_root = ends.is_some_and(|(u, v)| options.is_null(u) || options.is_null(v));
        let is_ragged = (fields.len() < width && !is_root) || fields.iter().skip(width).any(|field| !field.is_empty());
        is_ragged.then(|| Problem::Width {
            found: fields.len(),
            expected: width,
            delimiter,
            early: self.watch.is_at_second(),
        })
    }

    /// The labels of a record's ends, or `None` if it is no edge.
    #[inline(always)]
    fn ends<'a>(
        &mut self,
        fields: &'a impl Fields,
        line: u64,
        options: &Options,
        batch: &mut Batch,
    ) -> Option<[&'a [u8]; 2]> {
        let (u, v) = (fields.field(self.layout.columns.u), fields.field(self.layout.columns.v));
        if options.is_null(u) || options.is_null(v) {
            if (0..fields.count()).any(|i| !fields.field(i).is_empty()) {
                self.root(line, batch);
            }
            return None;
        }
        let is_diagonal = matches!(self.layout.start, Start::MatrixMarket) && u == v;
        (!is_diagonal).then_some([u, v])
    }

    #[cold]
    fn root(&mut self, line: u64, batch: &mut Batch) {
        if !std::mem::replace(&mut self.layout.roots_noted, true) {
            batch.note(line, Note::Root);
        }
        batch.notify(Some(line), NoticeKind::Roots(1));
    }

    /// Settles, at the file's first edge, whether weights are read.
    fn begin(
        &mut self,
        fields: &impl Fields,
        line: u64,
        options: &mut Options,
        batch: &mut Batch,
    ) -> Result<(), Problem> {
        self.begun = true;
        let columns = &mut self.layout.columns;
        if let (Some(name), Some(column)) = (columns.doubtful_weight.take(), columns.weight) {
            let first = fields.field(column);
            match options.weights {
                Weights::IfPresent if !first.is_empty() && !looks_numeric(first) => {
                    columns.weight = None;
                    batch.note(line, Note::NotWeights(name));
                }
                Weights::IfPresent | Weights::Required => batch.note(line, Note::WeightByPlace(name)),
                Weights::Ignored | Weights::Absent => columns.weight = None,
            }
        }
        match (options.weights, columns.weight) {
            (Weights::Required, None) => return Err(Problem::NoWeights),
            (Weights::IfPresent, None) => options.weights = Weights::Absent,
            (Weights::IfPresent, Some(_)) => options.weights = Weights::Required,
            (Weights::Absent, Some(_)) => batch.note(line, Note::LateWeights),
            _ => {}
        }
        columns.weight = columns.weight.filter(|_| options.weights == Weights::Required);
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, ends: [&[u8]; 2], fields: &impl Fields, line: u64, options: &Options, batch: &mut Batch) {
        if options.utf8_only
            && let Some(label) = ends.into_iter().find(|label| !label.is_utf8())
        {
            return batch.notify(Some(line), NoticeKind::Invalid(Problem::NotUtf8(Shown::brief(label).to_string())));
        }
        let weight = match self.layout.columns.weight.map(|column| self.weights.read(fields.field(column))) {
            Some(Err(problem)) => return batch.notify(Some(line), NoticeKind::Invalid(problem)),
            Some(Ok(weight)) => Some(weight),
            None => None,
        };
        self.watch.edge(ends, line, batch);
        batch.push(line, [Label::new(ends[0]), Label::new(ends[1])], weight);
    }
}
