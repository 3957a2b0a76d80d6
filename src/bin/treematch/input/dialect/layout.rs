//! The columns of a file, as its first record shows them.

use csv::ByteRecord;
use treematch::internal::Meaning;

use crate::input::columns::{self, ColumnSelection, Header, HeaderEvidence};
use crate::input::dialect::guess::DelimiterGuess;
use crate::input::dialect::notation::{ARROWS, Notation};
use crate::input::dialect::record::pad;
use crate::input::edges::{DeclaredMatrix, FormatSetup, Sink};
use crate::input::numbers::{is_number, looks_numeric};
use crate::input::signs::is_column_name;
use crate::input::{ActionWord, Column, Delimiter, MAX_RECORD, Note, Options, ProblemAtLine};

/// A file's first record, after any titles.
pub struct FirstRecord {
    pub line: u64,
    pub fields: ByteRecord,
    pub guess: DelimiterGuess,
    pub delimiter_is_guessed: bool,
    /// Its first field is in quotes.
    pub is_quoted: bool,
    /// It stands between the bars of a printed table.
    pub is_bordered: bool,
    /// Why it is a header, if it is.
    pub evidence: Option<HeaderEvidence>,
}

/// How to read the rest of a file.
pub struct RecordLayout {
    pub delimiter: Delimiter,
    pub notation: Option<Notation>,
    pub delimiter_is_guessed: bool,
    pub header_is_guessed: bool,
    /// The number of fields in a record.
    pub width: usize,
    pub start: LayoutSource,
    /// It is a printed table, with rules and a footer.
    pub is_table: bool,
}

/// A layout, and the columns that were chosen from it.
pub struct TableStart {
    pub layout: RecordLayout,
    pub columns: ColumnSelection,
}

/// The record that the layout came from.
pub enum LayoutSource {
    /// An edge or a root, not yet taken.
    Edge,
    Header(Header),
    MatrixMarket(DeclaredMatrix),
    /// The problem line, which declares as much as the size line of a matrix.
    Dimacs(DeclaredMatrix),
}

impl RecordLayout {
    /// For records that `notation` makes of their lines as `u`, `v` and a weight that may be empty.
    pub fn of_notation(notation: Notation, start: LayoutSource) -> RecordLayout {
        RecordLayout {
            delimiter: Delimiter::COMMA,
            notation: Some(notation),
            delimiter_is_guessed: false,
            header_is_guessed: false,
            width: 3,
            start,
            is_table: false,
        }
    }

    pub fn setup(&self) -> FormatSetup {
        FormatSetup {
            header: if let LayoutSource::Header(header) = &self.start {
                Some(header.clone())
            } else {
                None
            },
            matrix: if let LayoutSource::MatrixMarket(matrix) = self.start {
                Some(matrix)
            } else {
                None
            },
            delimiter: self.delimiter,
            weight_is_optional: self.notation.is_some_and(|notation| notation != Notation::Arrow),
        }
    }
}

impl FirstRecord {
    /// Settles whether it is a header.
    pub fn weigh(&mut self, is_indented: bool, options: &Options) {
        let fields = &self.fields;
        let has_no_numbers = || !fields.iter().any(looks_numeric);
        // As psql prints it.
        let is_centred = is_indented && self.guess.delimiter == Delimiter::Byte(b'|');
        self.evidence = match columns::evidence(fields, options) {
            _ if self.has_arrow(options) => None,
            None if options.header.is_some() => None,
            None if self.is_bordered && options.columns.is_none() && has_no_numbers() => {
                Some(HeaderEvidence::KnownNames)
            }
            None if is_centred && fields.iter().all(|name| Meaning::Column.fits(name)) => {
                Some(HeaderEvidence::KnownNames)
            }
            evidence => evidence,
        };
    }

    /// Whether it is names in needless quotes, as R writes a header. Only the next line can then
    /// tell.
    pub fn may_be_quoted_header(&self, text: &[u8], options: &Options) -> bool {
        let is_name = |name: &[u8]| is_column_name(name) || Meaning::ParentHint.fits(name);
        let has_names =
            || self.fields.iter().any(is_name) || matches!(self.fields.as_slice(), b"xy" | b"ij");
        let is_undecided =
            self.evidence.is_none() && options.header.is_none() && self.fields.len() > 1;
        is_undecided
            && self.is_quoted
            && text.ends_with(b"\"")
            && has_names()
            && !self.fields.iter().any(looks_numeric)
    }

    /// Makes it a header if the `next` line is numbers without quotes, after any row name.
    pub fn weigh_by_next(&mut self, next: &[u8]) {
        let values = next.split(|&byte| self.guess.delimiter.splits(byte)).map(<[u8]>::trim_ascii);
        let values: Vec<_> = values.skip(usize::from(next.starts_with(b"\""))).collect();
        let is_bare = |value: &&[u8]| is_number(value) || matches!(*value, b"" | b"NA");
        if values.len() == self.fields.len()
            && values.iter().all(is_bare)
            && values.iter().any(|it| is_number(it))
        {
            self.evidence = Some(HeaderEvidence::KnownNames);
        }
    }

    /// As in `a -> b`.
    fn has_arrow(&self, options: &Options) -> bool {
        let is_arrow = |field: &[u8]| ARROWS.iter().any(|arrow| arrow.as_bytes() == field);
        let is_free =
            options.columns.is_none() && options.action.is_none() && options.header != Some(true);
        is_free && self.fields.len() > 2 && is_arrow(&self.fields[1]) && !self.fields[2].is_empty()
    }

    /// Whether it would be a header, but might just as well be a sentence.
    pub fn could_be_prose(&self) -> bool {
        let least_words = if self.evidence == Some(HeaderEvidence::KnownNames) { 4 } else { 3 };
        let is_words = self.delimiter_is_guessed && self.guess.delimiter == Delimiter::Blanks;
        self.evidence.is_some() && is_words && self.fields.len() >= least_words
    }

    /// Without a header, the first record tells how many fields there are. Under `--action` it must
    /// have room for both ends, and a removal also for the other fields that the options name.
    fn pad_for_action(&mut self, options: &Options) {
        let Some(action) = options.action_index().and_then(|at| self.fields.get(at)) else {
            return;
        };
        if self.evidence.is_some() {
            return;
        }
        let mut last = 2;
        if ActionWord::is_removal(action) {
            last = options.given_columns().filter_map(Column::index).fold(last, usize::max);
        }
        pad(&mut self.fields, last.min(MAX_RECORD) + 1);
    }

    /// Chooses the columns, and notes what is doubtful about them.
    pub fn layout(mut self, sink: &mut Sink<'_>) -> Result<TableStart, ProblemAtLine> {
        self.pad_for_action(sink.options);
        let (options, has_arrow) = (sink.options, self.has_arrow(sink.options));
        let FirstRecord {
            line,
            fields,
            guess: DelimiterGuess { delimiter, rival },
            is_quoted,
            evidence,
            ..
        } = self;
        let mut columns = columns::select(&fields, evidence.is_some(), options)
            .map_err(|why| ProblemAtLine::new(line, why))?;
        if has_arrow {
            columns = ColumnSelection {
                kept: columns.kept,
                ..ColumnSelection::at(&[0, 2, 3][..fields.len().min(4) - 1])
            };
        } else if self.is_bordered
            && evidence.is_none()
            && columns.by_place
            && fields.len() > 3
            && columns.action.is_none()
        {
            columns = ColumnSelection {
                kept: columns.kept,
                ..ColumnSelection::at(&[1, 2, 3][..fields.len().min(5) - 2])
            };
        }
        if let Some(rival) = rival {
            sink.note(line, Note::Rival { chosen: delimiter, rival });
        }
        let has_known_names =
            columns.weight.is_some_and(|i| Meaning::LikelyWeight.fits(&fields[i]))
                || (options.columns.is_none() && !columns.by_place && columns.ends != [0, 1]);
        if evidence == Some(HeaderEvidence::Shape)
            && !has_known_names
            && !columns.clues.has_two_sides
        {
            sink.note(line, Note::HeaderByShape);
        }
        let is_placed = evidence.is_none() && options.columns.is_none();
        let used = 3 + usize::from(columns.action.is_some());
        let used = used.max(columns.ends[1] + 2);
        if is_placed && fields.iter().skip(used).any(|field| !field.is_empty()) {
            sink.note(line, Note::ExtraColumns(fields.len()));
        }
        let width = fields.len();
        let start = evidence.map_or(LayoutSource::Edge, |evidence| {
            let is_guessed = matches!(evidence, HeaderEvidence::KnownNames | HeaderEvidence::Shape);
            let is_named = evidence != HeaderEvidence::Told
                || options.names_a_column()
                || columns::names_the_ends(&fields);
            let can_repeat =
                is_named || columns.ends.iter().all(|&end| Meaning::Column.fits(&fields[end]));
            LayoutSource::Header(Header { line, names: fields, is_quoted, is_guessed, can_repeat })
        });
        let layout = RecordLayout {
            delimiter,
            notation: has_arrow.then_some(Notation::Arrow),
            delimiter_is_guessed: self.delimiter_is_guessed,
            header_is_guessed: options.header.is_none() && !has_arrow,
            width,
            start,
            is_table: self.is_bordered,
        };
        Ok(TableStart { layout, columns })
    }
}
