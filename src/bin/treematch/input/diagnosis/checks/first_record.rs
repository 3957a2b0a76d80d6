//! Signs that a guess about a file's first record was wrong.

use bstr::ByteSlice;
use csv::ByteRecord;
use treematch::internal::{Meaning, named_ends};

use crate::input::columns::names_the_ends;
use crate::input::dialect::guess::{CANDIDATES, guess};
use crate::input::dialect::layout::{Layout, Start};
use crate::input::dialect::record::Splitter;
use crate::input::numbers::looks_numeric;
use crate::input::{Batch, Delimiter, Note};
use crate::shown::Shown;

enum Suspect {
    None,
    /// A line taken for a header, whose names might be vertices.
    Header {
        line: u64,
        names: [Vec<u8>; 2],
    },
    /// A first edge between two words. So far only numbers have `followed` it or, if the words look
    /// like `names` of columns, only other labels.
    Edge {
        line: u64,
        names: Option<[Vec<u8>; 2]>,
        followed: bool,
    },
}

pub struct FirstRecordCheck {
    /// Records so far, with the header, counted up to 3.
    records: u8,
    first_line: u64,
    suspect: Suspect,
    /// The first record was words between blanks, as a title is.
    began_with_words: bool,
}

/// The first bytes nearly always differ, which spares a call to compare the rest.
#[inline(always)]
fn is_among(label: &[u8], names: &[Vec<u8>; 2]) -> bool {
    names.iter().any(|name| name.first() == label.first() && name == label)
}

/// Whether `label` is one of `names`, or counts on from one, as `node3` does from `node2`.
#[inline(always)]
fn continues(label: &[u8], names: &[Vec<u8>; 2]) -> bool {
    fn word(text: &[u8]) -> &[u8] {
        text.trim_end_with(|c| c.is_ascii_digit())
    }
    let counts_on = |name: &[u8]| word(name) == word(label) && word(label).len() < label.len();
    names.iter().any(|name| name.first() == label.first() && (name == label || counts_on(name)))
}

impl FirstRecordCheck {
    pub fn new(layout: &Layout) -> FirstRecordCheck {
        let (records, suspect) = match &layout.start {
            Start::Edge => (0, Suspect::None),
            Start::Header(header) if header.is_guessed => (
                1,
                Suspect::Header { line: header.line, names: layout.columns.ends.map(|end| header.names[end].to_vec()) },
            ),
            Start::Header(_) => (1, Suspect::None),
            Start::MatrixMarket(_) | Start::Dimacs(_) => (2, Suspect::None),
        };
        FirstRecordCheck { records, first_line: 0, suspect, began_with_words: false }
    }

    /// Something shows that the first edge was a header.
    pub fn call_a_header(&mut self, batch: &mut Batch) {
        self.suspect = Suspect::None;
        batch.note(self.first_line, Note::LooksLikeHeader(self.first_line));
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
        let ends = || layout.columns.ends.into_iter().filter_map(|i| fields.get(i));
        self.first_line = if self.records == 1 { line } else { self.first_line };
        if self.records == 1 && !ends().any(looks_numeric) {
            self.began_with_words = layout.delimiter_is_guessed && layout.delimiter == Delimiter::Blanks;
            if layout.header_is_guessed {
                let has_names = ends().all(|name| Meaning::Column.fits(name)) || named_ends(fields).is_some();
                let names = ends().map(Vec::from).collect::<Vec<_>>().try_into().ok();
                let names = names.filter(|_| has_names && !fields.iter().any(looks_numeric));
                self.suspect = Suspect::Edge { line, names, followed: false };
            }
        } else if self.records == 2 && layout.header_is_guessed && matches!(layout.start, Start::Edge) {
            // Single letters are likelier to be vertices.
            if fields.len() == layout.width && names_the_ends(fields) && ends().all(|end| end.len() > 1) {
                self.suspect = Suspect::None;
                batch.note(line, Note::LooksLikeHeader(line));
            }
        }
    }

    /// Whether [`Self::edge`] need not see edges between numbers.
    pub fn ignores_numbers(&self) -> bool {
        match &self.suspect {
            Suspect::None => true,
            Suspect::Header { names, .. } => !names.iter().any(|name| looks_numeric(name)),
            Suspect::Edge { followed, .. } => *followed,
        }
    }

    #[inline(always)]
    pub fn edge(&mut self, ends: [&[u8]; 2], line: u64, batch: &mut Batch) {
        match &mut self.suspect {
            Suspect::None => {}
            Suspect::Header { line: header_line, names } => {
                if let Some(name) = ends.into_iter().find(|end| is_among(end, names)) {
                    let name = Shown::brief(name).to_string();
                    batch.note(line, Note::HeaderNameIsVertex { name, header_line: *header_line });
                    self.suspect = Suspect::None;
                }
            }
            Suspect::Edge { line: first, .. } if *first == line => {}
            Suspect::Edge { names: Some(names), followed, .. } if !ends.iter().any(|end| continues(end, names)) => {
                *followed = true
            }
            Suspect::Edge { followed, .. } if ends.iter().all(|end| end.iter().all(u8::is_ascii_digit)) => {
                *followed = true
            }
            Suspect::Edge { .. } => self.suspect = Suspect::None,
        }
    }

    pub fn finish(&self, batch: &mut Batch) {
        if let Suspect::Edge { line, followed: true, .. } = self.suspect {
            batch.note(line, Note::LooksLikeHeader(line));
        }
    }
}
