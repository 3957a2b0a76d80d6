//! The lines before a file's first edge: comments, titles, declarations and the header.

use bstr::ByteSlice;

use super::delimiter::{Guess, guess};
use super::layout::{FirstRecord, Layout, Start};
use super::lines::{Lines, first_line, without_mark};
use super::notice::Note;
use super::record::{Splitter, comment};
use super::{Batch, Delimiter, Fault, NoticeKind, Options, Problem, declaration, header};

/// More one-field lines than this mean that the delimiter is one we do not know.
const MAX_TITLES: u64 = 5;

/// A run of lines of one sort.
#[derive(Clone, Copy)]
struct Run {
    first_line: u64,
    count: u64,
}

fn extend(run: &mut Option<Run>, line: u64) -> u64 {
    let run = run.get_or_insert(Run { first_line: line, count: 0 });
    run.count += 1;
    run.count
}

#[derive(Default)]
pub(super) struct Preamble {
    splitter: Splitter,
    /// From a `sep=` line.
    declared: Option<Delimiter>,
    /// The width that a Matrix Market banner declared.
    matrix_width: Option<usize>,
    /// Lines of one field.
    titles: Option<Run>,
    /// Rows with one field filled, such as `name,,`: titles if a header follows, else roots.
    padded: Option<Run>,
    /// A line of words: a header if the next record has as many, else a title. Either way it is no
    /// edge, so no decision waits.
    words: Option<FirstRecord>,
}

impl Preamble {
    /// Takes lines until it knows the layout, or needs more.
    pub fn read(&mut self, lines: &mut Lines, options: &Options, batch: &mut Batch) -> Result<Option<Layout>, Fault> {
        while !lines.ready().is_empty() {
            if self.read_as_text(lines, options, batch)? {
                lines.take(first_line(lines.ready()).len())?;
                continue;
            }
            let fixed = options.delimiter.or(self.declared).or(self.matrix_width.map(|_| Delimiter::Blanks));
            let told = fixed.map(|delimiter| Guess { delimiter, rival: None });
            let Some(guess) = told.or_else(|| guess(lines.ready(), &mut self.splitter)) else { break };
            let Some(extent) = self.splitter.split(lines.ready(), guess.delimiter) else { break };
            lines.check_length(extent.length)?;

            let mut layout = None;
            if !extent.well_formed {
                batch.notify(Some(lines.line()), NoticeKind::Invalid(Problem::TextAfterQuote));
            } else if !self.splitter.is_blank() {
                let (line, fields) = (lines.line(), self.splitter.fields.clone());
                let record = FirstRecord { line, fields, guess, delimiter_is_guessed: fixed.is_none(), evidence: None };
                layout = self.read_as_record(record, options, batch)?;
            }
            let is_data = layout.as_ref().is_some_and(|layout| match layout.start {
                Start::Header { line, .. } => line < lines.line(),
                Start::Edge => true,
                Start::MatrixMarket => false,
            });
            if !is_data {
                lines.take(extent.length)?;
            }
            if layout.is_some() {
                return Ok(layout);
            }
        }
        Ok(None)
    }

    /// Returns true if the next line is dealt with and holds no fields.
    fn read_as_text(&mut self, lines: &Lines, options: &Options, batch: &mut Batch) -> Result<bool, Fault> {
        let line = first_line(lines.ready());
        lines.check_length(line.len())?;
        if options.encoding.is_none()
            && line.len() > 1
            && 3 * line.iter().filter(|&&byte| byte == 0).count() >= line.len()
        {
            return Err(lines.fault(Problem::UnmarkedUtf16));
        }
        if lines.line() <= options.skip_lines {
            return Ok(true);
        }
        let line = without_mark(line);
        if let Some(width) = declaration::matrix_width(line).map_err(|why| lines.fault(Problem::MatrixMarket(why)))? {
            self.matrix_width = Some(width);
        } else if let Some(rest) = comment(line, &options.comment) {
            // Here a comment with the shape of an edge is usually a header. `#rust,#go` is not.
            let marker = line[line.len() - rest.len() - 1];
            let is_tag = |text: &[u8]| text.chars().next().is_some_and(char::is_alphanumeric);
            if is_tag(rest) && rest.split(|&byte| byte == marker).skip(1).any(is_tag) {
                batch.note(lines.line(), Note::CommentedEdge);
            }
        } else if let Some(delimiter) = declaration::delimiter(line) {
            self.declared = Some(delimiter);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn read_as_record(
        &mut self,
        mut record: FirstRecord,
        options: &Options,
        batch: &mut Batch,
    ) -> Result<Option<Layout>, Fault> {
        if let Some(width) = self.matrix_width {
            let checked = declaration::check_size_line(&record.fields);
            checked.map_err(|why| Fault { line: Some(record.line), problem: Problem::MatrixMarket(why) })?;
            record.fields.truncate(width);
            return Ok(Some(Layout { start: Start::MatrixMarket, ..record.layout(options, batch)? }));
        }
        match self.words.take() {
            Some(words) if record.guess.delimiter == Delimiter::Blanks && words.fields.len() == record.fields.len() => {
                return self.settle(words, options, batch);
            }
            Some(words) => self.title(words.line, batch)?,
            None => {}
        }
        record.evidence = header::evidence(&record.fields, options);
        if record.fields.len() == 1 {
            self.title(record.line, batch)?;
        } else if record.fields.iter().filter(|field| !field.is_empty()).count() == 1 {
            extend(&mut self.padded, record.line);
        } else if record.could_be_prose() {
            self.words = Some(record);
        } else {
            return self.settle(record, options, batch);
        }
        Ok(None)
    }

    fn settle(&mut self, record: FirstRecord, options: &Options, batch: &mut Batch) -> Result<Option<Layout>, Fault> {
        match self.padded.take() {
            Some(run) if record.evidence.is_some() => batch.note(run.first_line, Note::Title),
            Some(run) => batch.roots(run.first_line, run.count),
            None => {}
        }
        record.layout(options, batch).map(Some)
    }

    fn title(&mut self, line: u64, batch: &mut Batch) -> Result<(), Fault> {
        batch.note(line, Note::Title);
        if extend(&mut self.titles, line) > MAX_TITLES { self.no_delimiter() } else { Ok(()) }
    }

    fn no_delimiter(&self) -> Result<(), Fault> {
        self.titles.map_or(Ok(()), |run| Err(Fault { line: Some(run.first_line), problem: Problem::NoDelimiter }))
    }

    /// The file had no edge.
    pub fn finish(&self, batch: &mut Batch) -> Result<(), Fault> {
        match (&self.words, self.padded) {
            (Some(words), _) => batch.note(words.line, Note::HeaderByShape),
            (None, Some(run)) => batch.roots(run.first_line, run.count),
            (None, None) => self.no_delimiter()?,
        }
        Ok(())
    }
}
