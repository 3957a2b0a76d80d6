//! Takes the records after a file's preamble, each by the fastest path that fits it.

use bstr::ByteSlice;
use treematch::Weight;

use crate::input::bytes::lines::{Lines, first_line, line_end_length, without_mark};
use crate::input::diagnosis::foreign;
use crate::input::dialect::declaration::Matrix;
use crate::input::dialect::layout::{Layout, Start};
use crate::input::dialect::notation::{ARROWS, Notation, is_footer, is_rule};
use crate::input::dialect::plain::{Integers, Plain, Span};
use crate::input::dialect::record::{Splitter, comment};
use crate::input::edges::{EdgeReader, invalid_unread};
use crate::input::{AtLine, Basis, Batch, Column, Format, MAX_RECORD, Note, Options, Problem, Reading};
use crate::labels::Label;
use crate::shown::Shown;

pub struct Body {
    splitter: Splitter,
    /// Scratch for the fast path, one entry for each field.
    spans: Vec<Span>,
    edges: EdgeReader,
    /// How many records there were, where each must be counted.
    records: u64,
}

/// The lines that a fast path has yet to take.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    rest: &'a [u8],
    line: u64,
}

impl Cursor<'_> {
    /// Takes lines for as long as they are `N` integers that need no second look.
    #[inline(always)]
    fn read_integers<const N: usize>(&mut self, edges: &EdgeReader, batch: &mut Batch) {
        let (delimiter, weighted) = (edges.layout.delimiter, edges.layout.columns.weight.is_some());
        let least = edges.checks.least_plain_integer(&edges.layout.columns);
        while let Some(Integers { values, length }) = Integers::<N>::read(self.rest, delimiter)
            && (values[0] != values[1]) & (values[0].min(values[1]) >= least)
        {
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
    pub fn new(layout: Layout, options: &Options) -> Body {
        let mut edges = EdgeReader::new(layout, options);
        edges.weight_is_optional = edges.layout.notation.is_some_and(|notation| notation != Notation::Arrow);
        Body { splitter: Splitter::default(), spans: Vec::new(), edges, records: 0 }
    }

    /// Takes every complete record, or as many as the batch has room for.
    pub fn read(&mut self, lines: &mut Lines, options: &Options, batch: &mut Batch) -> Result<(), AtLine> {
        let Layout { width, ref columns, .. } = self.edges.layout;
        batch.guessed_columns = (columns.by_place && width > 2).then_some(width);
        loop {
            if self.edges.begun && self.edges.checks.first_record.is_settled() && self.edges.layout.notation.is_none() {
                self.read_plain(lines, options, batch)?;
            }
            if lines.ready().is_empty() || batch.is_full() {
                return Ok(());
            }
            let Some(length) = self.read_any(lines, options, batch)? else { return Ok(()) };
            lines.take(length)?;
        }
    }

    /// Takes lines for as long as they are plain.
    fn read_plain(&mut self, lines: &mut Lines, options: &Options, batch: &mut Batch) -> Result<(), AtLine> {
        let mut cursor = Cursor { rest: lines.ready(), line: lines.line() };
        let integer_width = self.edges.integer_width(options);
        self.spans.resize(self.edges.layout.width, Span::default());
        // A byte-order mark, a comment, and in a table a rule or a footer.
        let mut is_special = [false; 256];
        let in_table = if self.edges.layout.is_table { &b"-=+|("[..] } else { &[] };
        [&[0xEF], &options.comment[..], in_table]
            .into_iter()
            .flatten()
            .for_each(|&b| is_special[usize::from(b)] = true);
        while !batch.is_full() {
            match integer_width {
                Some(2) => cursor.read_integers::<2>(&self.edges, batch),
                Some(3) => cursor.read_integers::<3>(&self.edges, batch),
                _ => {}
            }
            let Cursor { rest, line } = cursor;
            let plain = Plain::split(rest, self.edges.layout.delimiter, &mut self.spans);
            let Some(plain) = plain.filter(|plain| !is_special[usize::from(rest[0])] && plain.length <= MAX_RECORD)
            else {
                break;
            };
            self.records += 1;
            self.edges.take(&plain, line, options, batch).map_err(|problem| AtLine::new(line, problem))?;
            cursor.pass_line(plain.length + line_end_length(&rest[plain.length..]));
        }
        lines.take_lines(lines.ready().len() - cursor.rest.len(), cursor.line - lines.line());
        Ok(())
    }

    /// Reads one record of any sort, and returns its length if it is complete.
    fn read_any(&mut self, lines: &Lines, options: &Options, batch: &mut Batch) -> Result<Option<usize>, AtLine> {
        let (text, line, layout) = (lines.ready(), lines.line(), &self.edges.layout);
        let first = first_line(text);
        lines.check_length(first.len())?;
        if let Some(rest) = comment(text, &options.comment) {
            let is_edge_shaped = !rest[0].is_ascii_whitespace()
                && self.splitter.split(&text[..=first.len()], layout.delimiter).is_some()
                && self.splitter.fields.len() == layout.width
                && self.splitter.fields[0].iter().any(|byte| !options.comment.contains(byte))
                && !matches!(&layout.start, Start::Header(header) if header.names.iter().skip(1).eq(self.splitter.fields.iter().skip(1)));
            if is_edge_shaped {
                batch.note(line, Note::CommentedEdge);
                self.edges.skip(&self.splitter.fields, options, batch);
            }
            return Ok(Some(first.len()));
        }
        if let Some(notation) = layout.notation.filter(|&notation| notation != Notation::Arrow) {
            match notation.split(first, &mut self.splitter.fields) {
                Ok(()) if self.splitter.fields.is_empty() => {}
                Ok(()) => {
                    self.count_declared(line, batch);
                    self.edges.take(&self.splitter.fields, line, options, batch).map_err(|why| lines.at_line(why))?
                }
                Err(problem) => self.edges.invalid(&self.splitter.fields, line, problem, options, batch),
            }
            return Ok(Some(first.len()));
        }
        // A character of UTF-16 can hold the byte of a line end, so the first line may have been a piece.
        let could_be_second_piece =
            self.edges.checks.first_record.is_at_second() && matches!(layout.start, Start::Edge);
        if could_be_second_piece && options.encoding.is_none() && foreign::is_utf16(first, false) {
            return Err(lines.at_line(Problem::UnmarkedUtf16));
        }
        if self.is_decoration(without_mark(first), batch) {
            return Ok(Some(first.len()));
        }

        let Some(extent) = self.splitter.split(text, self.edges.layout.delimiter) else { return Ok(None) };
        lines.check_length(extent.length)?;
        if extent.well_formed && self.splitter.is_blank() {
            return Ok(Some(extent.length));
        }
        self.records += 1;
        self.allow_row_names(first, line, batch);
        let (fields, first_record) = (&self.splitter.fields, &self.edges.checks.first_record);
        let problem = if first_record.unmasks_title(&text[..=extent.length]) {
            Some(Problem::OtherDelimiter)
        } else if !extent.well_formed {
            Some(Problem::TextAfterQuote)
        } else {
            self.check_shape(options)
        };
        self.edges.checks.first_record.record(fields, line, &self.edges.layout, batch);
        match problem {
            Some(problem @ Problem::Width { .. }) => self.edges.invalid(fields, line, problem, options, batch),
            Some(problem) => invalid_unread(line, problem, options, batch),
            None => self.edges.take(fields, line, options, batch).map_err(|problem| lines.at_line(problem))?,
        }
        Ok(Some(extent.length))
    }

    /// Holds a DIMACS edge against the problem line. One that is out of range is read all the same.
    fn count_declared(&mut self, line: u64, batch: &mut Batch) {
        let Start::Dimacs(Matrix { size, .. }) = self.edges.layout.start else { return };
        self.records += 1;
        let is_beyond = |end: &&[u8]| end.to_str_lossy().parse().ok().is_none_or(|index: u64| index > size);
        if let Some(end) = self.splitter.fields.iter().take(2).find(is_beyond) {
            batch.note(line, Note::VertexCount { declared: size, found: Shown::brief(end).to_string() });
        }
    }

    /// Whether a line is a rule or the footer of a printed table.
    fn is_decoration(&mut self, line: &[u8], batch: &mut Batch) -> bool {
        let (layout, first_record) = (&mut self.edges.layout, &mut self.edges.checks.first_record);
        let has_header = matches!(layout.start, Start::Header(_));
        // After an edge, a short run of dashes could be a label.
        let is_first_rule = first_record.is_at_second() && (has_header || line.contains_str("---"));
        if (layout.is_table || is_first_rule) && is_rule(line) {
            if !std::mem::replace(&mut layout.is_table, true) && !has_header {
                first_record.call_a_header(batch);
            }
            return true;
        }
        (layout.is_table || (has_header && !line.iter().any(|&byte| layout.delimiter.splits(byte)))) && is_footer(line)
    }

    /// R writes a quoted name before each row, and none for it in the quoted header.
    fn allow_row_names(&mut self, text: &[u8], line: u64, batch: &mut Batch) {
        let (layout, fields) = (&mut self.edges.layout, &self.splitter.fields);
        let is_from_r = matches!(&layout.start, Start::Header(header) if header.is_quoted) && text.starts_with(b"\"");
        if is_from_r && self.records == 1 && fields.len() == layout.width + 1 && !fields[layout.width].is_empty() {
            layout.width += 1;
            layout.columns.shift();
            if &fields[0] != b"1" {
                batch.note(line, Note::RowNames);
            }
        }
    }

    /// A record may have empty fields to spare, and a root may stop after its ends.
    fn check_shape(&self, options: &Options) -> Option<Problem> {
        let (fields, Layout { width, delimiter, columns, notation, .. }) = (&self.splitter.fields, &self.edges.layout);
        let ends = fields.get(columns.ends[0]).zip(fields.get(columns.ends[1]));
        let is_root = ends.is_some_and(|(u, v)| options.is_null(u) || options.is_null(v));
        if (fields.len() < *width && !is_root) || fields.iter().skip(*width).any(|field| !field.is_empty()) {
            let early = self.edges.checks.first_record.is_at_second();
            return Some(Problem::Width { found: fields.len(), expected: *width, delimiter: *delimiter, early });
        }
        notation.filter(|_| !ARROWS.iter().any(|arrow| arrow.as_bytes() == &fields[1])).map(Notation::misfit)
    }

    pub fn reading(&self, options: &Options) -> Reading {
        let Layout { delimiter, notation, width, ref columns, ref start, .. } = self.edges.layout;
        let names = if let Start::Header(header) = start { Some(&header.names) } else { None };
        let format = match (start, notation) {
            (Start::MatrixMarket(_), _) => Format::Other("Matrix Market"),
            (Start::Dimacs(_), _) => Format::Other("DIMACS"),
            (_, Some(notation)) => Format::Other(notation.example()),
            (_, None) => Format::Delimited { delimiter, has_header: names.is_some() },
        };
        let basis = match format {
            _ if options.columns.is_some() => Basis::Option,
            Format::Other(_) => Basis::Declaration,
            _ if columns.by_place => Basis::Place,
            _ => Basis::Names,
        };
        // The header has no name for R's row names.
        let shift = names.map_or(0, |names| width - names.len());
        let column = |at: usize| Column::naming(names, at - shift);
        let (ends, weight) = (columns.ends.map(column), columns.weight.map(column));
        Reading { format, width, ends, weight, basis, parent: columns.parent, has_ids: columns.has_ids }
    }

    pub fn finish(&mut self, line: u64, batch: &mut Batch) {
        self.edges.checks.finish(&self.edges.layout.columns, batch);
        if let Start::MatrixMarket(matrix) | Start::Dimacs(matrix) = &self.edges.layout.start
            && matrix.entries != self.records
        {
            batch.note(line, Note::EntryCount { declared: matrix.entries, found: self.records });
        }
    }
}
