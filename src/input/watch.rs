//! Looks, as a file is read, for signs that a guess about its first record was wrong.

use bstr::ByteSlice;
use csv::ByteRecord;

use super::delimiter::{CANDIDATES, guess};
use super::header::names_the_ends;
use super::layout::{Layout, Start};
use super::notice::Note;
use super::record::Splitter;
use super::weight::looks_numeric;
use super::{Batch, Delimiter};
use crate::shown::Shown;

enum Doubt {
    None,
    /// A line taken for a header, whose names might be vertices.
    Header {
        line: u64,
        names: Vec<Vec<u8>>,
    },
    /// A first edge between two words, with only numbers after it so far.
    Edge {
        line: u64,
        followed: bool,
    },
}

pub(super) struct Watch {
    /// Records so far, with the header, counted up to 3.
    records: u8,
    doubt: Doubt,
    /// The first record was words between blanks, as a title is.
    began_with_words: bool,
}

impl Watch {
    pub fn new(layout: &Layout) -> Watch {
        let (records, doubt) = match &layout.start {
            Start::Edge => (0, Doubt::None),
            Start::Header { guessed, .. } if guessed.is_empty() => (1, Doubt::None),
            Start::Header { line, guessed } => (1, Doubt::Header { line: *line, names: guessed.clone() }),
            Start::MatrixMarket => (2, Doubt::None),
        };
        Watch { records, doubt, began_with_words: false }
    }

    /// Whether [`Self::record`] has seen all it needs.
    pub fn is_settled(&self) -> bool {
        self.records >= 2
    }

    /// Whether the next record is the second, which is where a title shows.
    pub fn is_at_second(&self) -> bool {
        self.records == 1
    }

    /// Whether this record, given with its line end, shows the one before to have been a title.
    pub fn unmasks_title(&self, record: &[u8]) -> bool {
        // A decimal comma in the weight is no sign.
        let labels = |record: &[u8]| record.fields().take(2).any(|word| word.find_byteset(CANDIDATES).is_some());
        self.is_at_second()
            && self.began_with_words
            && guess(record, &mut Splitter::default()).is_some_and(|guess| guess.delimiter != Delimiter::Blanks)
            && (labels(record) || !record.fields().nth(2).is_some_and(looks_numeric) || record.contains(&b'\t'))
    }

    /// Counts a record of any sort.
    pub fn record(&mut self, fields: &ByteRecord, line: u64, layout: &Layout, batch: &mut Batch) {
        self.records = (self.records + 1).min(3);
        let ends = || [layout.columns.u, layout.columns.v].into_iter().filter_map(|i| fields.get(i));
        if self.records == 1 && !ends().any(looks_numeric) {
            self.began_with_words = layout.delimiter_is_guessed && layout.delimiter == Delimiter::Blanks;
            if layout.header_is_guessed {
                self.doubt = Doubt::Edge { line, followed: false };
            }
        } else if self.records == 2 && layout.header_is_guessed && matches!(layout.start, Start::Edge) {
            // Single letters are likelier to be vertices.
            if fields.len() == layout.width && names_the_ends(fields) && ends().all(|end| end.len() > 1) {
                self.doubt = Doubt::None;
                batch.note(line, Note::LooksLikeHeader(line));
            }
        }
    }

    /// Whether [`Self::edge`] need not see edges between numbers.
    pub fn ignores_numbers(&self) -> bool {
        match &self.doubt {
            Doubt::None => true,
            Doubt::Header { names, .. } => !names.iter().any(|name| looks_numeric(name)),
            Doubt::Edge { followed, .. } => *followed,
        }
    }

    #[inline(always)]
    pub fn edge(&mut self, ends: [&[u8]; 2], line: u64, batch: &mut Batch) {
        match &mut self.doubt {
            Doubt::None => {}
            Doubt::Header { line: header_line, names } => {
                // The first bytes nearly always differ, which spares a call to compare the rest.
                let is_name = |end: &&[u8]| names.iter().any(|name| name.first() == end.first() && name == end);
                if let Some(name) = ends.into_iter().find(is_name) {
                    let name = Shown::brief(name).to_string();
                    batch.note(line, Note::HeaderNameIsVertex { name, header_line: *header_line });
                    self.doubt = Doubt::None;
                }
            }
            Doubt::Edge { line: first, .. } if *first == line => {}
            Doubt::Edge { followed, .. } if ends.iter().all(|end| end.iter().all(u8::is_ascii_digit)) => {
                *followed = true
            }
            Doubt::Edge { .. } => self.doubt = Doubt::None,
        }
    }

    pub fn finish(&self, batch: &mut Batch) {
        if let Doubt::Edge { line, followed: true } = self.doubt {
            batch.note(line, Note::LooksLikeHeader(line));
        }
    }
}
