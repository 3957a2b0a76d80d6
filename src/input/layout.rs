//! The columns of a file, as its first record shows them.

use csv::ByteRecord;

use super::delimiter::Guess;
use super::header::{self, Evidence, Selection};
use super::notice::Note;
use super::{Batch, Delimiter, Fault, Options};

/// A file's first record, after any titles.
pub(super) struct FirstRecord {
    pub line: u64,
    pub fields: ByteRecord,
    pub guess: Guess,
    pub delimiter_is_guessed: bool,
    /// Why it is a header, if it is.
    pub evidence: Option<Evidence>,
}

/// How to read the rest of a file.
pub(super) struct Layout {
    pub delimiter: Delimiter,
    pub delimiter_is_guessed: bool,
    pub header_is_guessed: bool,
    /// The number of fields in a record.
    pub width: usize,
    pub columns: Selection,
    pub start: Start,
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

impl FirstRecord {
    /// Whether it would be a header, but might just as well be a sentence.
    pub fn could_be_prose(&self) -> bool {
        let least_words = if self.evidence == Some(Evidence::KnownNames) { 4 } else { 3 };
        let is_words = self.delimiter_is_guessed && self.guess.delimiter == Delimiter::Blanks;
        self.evidence.is_some() && is_words && self.fields.len() >= least_words
    }

    /// Chooses the columns, and notes what is doubtful about them.
    pub fn layout(self, options: &Options, batch: &mut Batch) -> Result<Layout, Fault> {
        let FirstRecord { line, fields, guess: Guess { delimiter, rival }, delimiter_is_guessed, evidence } = self;
        let columns = header::select(&fields, evidence.is_some(), options);
        let columns = columns.map_err(|problem| Fault { line: Some(line), problem })?;
        if let Some(rival) = rival {
            batch.note(line, Note::Rival { chosen: delimiter, rival });
        }
        if evidence == Some(Evidence::Shape) && !columns.weight.is_some_and(|i| header::is_weight_name(&fields[i])) {
            batch.note(line, Note::HeaderByShape);
        }
        if evidence.is_none() && options.columns.is_none() && fields.iter().skip(3).any(|field| !field.is_empty()) {
            batch.note(line, Note::ExtraColumns(fields.len()));
        }
        let start = match evidence {
            None => Start::Edge,
            Some(Evidence::Told) => Start::Header { line, guessed: Vec::new() },
            Some(_) => Start::Header { line, guessed: [columns.u, columns.v].map(|i| fields[i].to_vec()).into() },
        };
        let header_is_guessed = options.header.is_none();
        Ok(Layout { delimiter, delimiter_is_guessed, header_is_guessed, width: fields.len(), columns, start })
    }
}
