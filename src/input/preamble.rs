//! The lines before a file's first edge: comments, titles, declarations and the header.

use bstr::ByteSlice;
use csv::ByteRecord;

use super::delimiter::{Guess, guess};
use super::header::{self, Evidence, Selection};
use super::lines::{Lines, first_line, without_mark};
use super::notice::Note;
use super::record::{Splitter, comment};
use super::{Batch, Delimiter, Fault, NoticeKind, Options, Problem};

/// More one-field lines than this mean that the delimiter is one we do not know.
const MAX_TITLES: u32 = 5;

/// How to read the rest of a file.
pub(super) struct Layout {
    pub delimiter: Delimiter,
    pub delimiter_is_guessed: bool,
    pub header_is_guessed: bool,
    /// The number of fields in a record.
    pub width: usize,
    pub columns: Selection,
    pub start: Start,
    pub roots_noted: bool,
}

/// The record that the layout came from.
pub(super) enum Start {
    /// An edge or a root, not yet taken.
    Edge,
    /// `guessed` holds the names of the ends, unless an option said that there is a header.
    Header {
        line: u64,
        guessed: Vec<Vec<u8>>,
    },
    MatrixMarket,
}

/// A record whose meaning the next one will tell. Either way it is no edge, so nothing waits.
struct Held {
    line: u64,
    fields: ByteRecord,
    evidence: Evidence,
}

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
    /// Three or more words: a header if the next record has as many, else a title.
    words: Option<Held>,
    /// A comment such as `#rust,#go`, which was probably an edge.
    doubtful_comment: Option<u64>,
}

impl Preamble {
    /// Takes lines until it knows the layout, or needs more.
    pub fn read(&mut self, lines: &mut Lines, options: &Options, batch: &mut Batch) -> Result<Option<Layout>, Fault> {
        while !lines.ready().is_empty() {
            if self.read_as_text(lines, options)? {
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
                layout = self.read_as_record(lines.line(), guess, fixed.is_none(), options, batch)?;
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
    fn read_as_text(&mut self, lines: &Lines, options: &Options) -> Result<bool, Fault> {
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
        if line.get(..14).is_some_and(|start| start.eq_ignore_ascii_case(b"%%MatrixMarket")) {
            self.matrix_width = Some(matrix_width(line).map_err(|why| lines.fault(Problem::MatrixMarket(why)))?);
        } else if let Some(rest) = comment(line, &options.comment) {
            let marker = line[line.len() - rest.len() - 1];
            let is_tag = |text: &[u8]| text.chars().next().is_some_and(char::is_alphanumeric);
            if is_tag(rest) && rest.split(|&byte| byte == marker).skip(1).any(is_tag) {
                self.doubtful_comment.get_or_insert(lines.line());
            }
        } else if let Some(delimiter) = declared_delimiter(line) {
            self.declared = Some(delimiter);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Deals with the record in the splitter.
    fn read_as_record(
        &mut self,
        line: u64,
        Guess { delimiter, rival }: Guess,
        delimiter_is_guessed: bool,
        options: &Options,
        batch: &mut Batch,
    ) -> Result<Option<Layout>, Fault> {
        let mut fields = self.splitter.fields.clone();
        let fault = |line, problem| Fault { line: Some(line), problem };
        let (mut line, mut evidence) = (line, None);
        let mut start = Start::Edge;

        if let Some(width) = self.matrix_width {
            check_size_line(&fields).map_err(|why| fault(line, Problem::MatrixMarket(why)))?;
            fields.truncate(width);
            start = Start::MatrixMarket;
        } else if let Some(held) =
            self.words.take_if(|held| delimiter == Delimiter::Blanks && held.fields.len() == fields.len())
        {
            (line, fields, evidence) = (held.line, held.fields, Some(held.evidence));
        } else {
            if let Some(held) = self.words.take() {
                self.title(held.line, batch)?;
            }
            if fields.len() == 1 {
                return self.title(line, batch).map(|()| None);
            }
            if fields.iter().filter(|field| !field.is_empty()).count() == 1 {
                extend(&mut self.padded, line);
                return Ok(None);
            }
            evidence = header::evidence(&fields, options);
            let could_be_prose = fields.len() > 3 || (fields.len() == 3 && evidence != Some(Evidence::KnownNames));
            if let Some(evidence) =
                evidence.filter(|_| could_be_prose && delimiter_is_guessed && delimiter == Delimiter::Blanks)
            {
                self.words = Some(Held { line, fields, evidence });
                return Ok(None);
            }
        }

        let roots_noted = self.settle_padded(evidence.is_some(), batch);
        let columns = header::select(&fields, evidence.is_some(), options).map_err(|problem| fault(line, problem))?;
        if let Some(rival) = rival {
            batch.note(line, Note::Rival { chosen: delimiter, rival });
        }
        if evidence == Some(Evidence::Shape) && !columns.weight.is_some_and(|i| header::is_weight_name(&fields[i])) {
            batch.note(line, Note::HeaderByShape);
        }
        if let Some(evidence) = evidence {
            let names = [columns.u, columns.v].map(|i| fields[i].to_vec());
            start = Start::Header { line, guessed: if evidence == Evidence::Told { Vec::new() } else { names.into() } };
        } else if fields.iter().skip(3).any(|field| !field.is_empty()) && options.columns.is_none() {
            batch.note(line, Note::ExtraColumns(fields.len()));
        }
        Ok(Some(Layout {
            delimiter,
            delimiter_is_guessed,
            header_is_guessed: options.header.is_none(),
            width: fields.len(),
            columns,
            start,
            roots_noted,
        }))
    }

    fn title(&mut self, line: u64, batch: &mut Batch) -> Result<(), Fault> {
        match extend(&mut self.titles, line) {
            1 => batch.note(line, Note::Title),
            count if count > MAX_TITLES.into() => return self.no_delimiter(),
            _ => {}
        }
        Ok(())
    }

    fn no_delimiter(&self) -> Result<(), Fault> {
        self.titles.map_or(Ok(()), |run| Err(Fault { line: Some(run.first_line), problem: Problem::NoDelimiter }))
    }

    /// Returns whether the padded rows were roots.
    fn settle_padded(&mut self, header_follows: bool, batch: &mut Batch) -> bool {
        let Some(Run { first_line, count }) = self.padded.take() else { return false };
        if !header_follows {
            batch.note(first_line, Note::Root);
            batch.notify(Some(first_line), NoticeKind::Roots(count));
        } else if self.titles.is_none() {
            batch.note(first_line, Note::Title);
        }
        !header_follows
    }

    pub fn take_comment(&mut self) -> Option<u64> {
        self.doubtful_comment.take()
    }

    /// The file had no edge.
    pub fn finish(&mut self, batch: &mut Batch) -> Result<(), Fault> {
        if let Some(line) = self.take_comment() {
            batch.note(line, Note::CommentedEdge);
        }
        if let Some(held) = self.words.take() {
            batch.note(held.line, Note::HeaderByShape);
            return Ok(());
        }
        if self.settle_padded(false, batch) { Ok(()) } else { self.no_delimiter() }
    }
}

/// Excel's `sep=;` line, which it may have quoted or padded with more delimiters.
fn declared_delimiter(line: &[u8]) -> Option<Delimiter> {
    let line = line.strip_prefix(b"\"").unwrap_or(line);
    let (&byte, rest) = line.get(4..).filter(|_| line[..4].eq_ignore_ascii_case(b"sep="))?.split_first()?;
    let delimiter = [byte].to_str().ok()?.parse().ok();
    delimiter.filter(|_| rest.iter().all(|&other| other == byte || other == b'"'))
}

/// The number of fields in each entry of a Matrix Market file.
fn matrix_width(banner: &[u8]) -> Result<usize, &'static str> {
    let banner = banner.to_ascii_lowercase();
    match banner.fields().skip(1).collect::<Vec<_>>()[..] {
        [b"matrix", b"coordinate", b"pattern", ..] => Ok(2),
        [b"matrix", b"coordinate", b"real" | b"double" | b"integer", ..] => Ok(3),
        _ => Err("only real, integer and pattern matrices in coordinate form are edge lists; convert it"),
    }
}

fn check_size_line(fields: &ByteRecord) -> Result<(), &'static str> {
    let numbers: Option<Vec<u64>> = fields.iter().map(|field| field.to_str().ok()?.parse().ok()).collect();
    match numbers.as_deref() {
        Some([rows, columns, _]) if rows == columns => Ok(()),
        Some([_, _, _]) => {
            Err("it is not square, so rows and columns are different vertices; give them different labels")
        }
        _ => Err("the size line must hold the numbers of rows, columns and entries; add it"),
    }
}
