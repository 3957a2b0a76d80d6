//! Signs that a guess about a file's first record was wrong.

use bstr::ByteSlice;
use csv::ByteRecord;
use treematch::internal::{Meaning, named_ends};

use crate::input::columns::{Header, Selection};
use crate::input::numbers::looks_numeric;
use crate::input::{Batch, Note};
use crate::shown::Shown;

/// What is still in doubt.
pub enum HeaderCheck {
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

/// The first bytes nearly always differ, which spares a call to compare the rest.
fn is_among(label: &[u8], names: &[Vec<u8>; 2]) -> bool {
    names.iter().any(|name| name.first() == label.first() && name == label)
}

/// Whether `label` is one of `names`, or counts on from one, as `node3` does from `node2`.
fn continues(label: &[u8], names: &[Vec<u8>; 2]) -> bool {
    fn word(text: &[u8]) -> &[u8] {
        text.trim_end_with(|c| c.is_ascii_digit())
    }
    let counts_on = |name: &[u8]| word(name) == word(label) && word(label).len() < label.len();
    names.iter().any(|name| name.first() == label.first() && (name == label || counts_on(name)))
}

impl HeaderCheck {
    pub fn new(header: Option<&Header>, columns: &Selection) -> HeaderCheck {
        let guessed = header.filter(|header| header.is_guessed);
        guessed
            .map_or(HeaderCheck::None, |header| HeaderCheck::Header { line: header.line, names: header.ends(columns) })
    }

    pub fn call_a_header(&mut self, line: u64, batch: &mut Batch) {
        *self = HeaderCheck::None;
        batch.note(line, Note::LooksLikeHeader(line));
    }

    pub fn doubt_edge(&mut self, fields: &ByteRecord, line: u64, columns: &Selection) {
        let ends = || columns.ends.into_iter().filter_map(|i| fields.get(i));
        let has_names = ends().all(|name| Meaning::Column.fits(name)) || named_ends(fields).is_some();
        let names = ends().map(Vec::from).collect::<Vec<_>>().try_into().ok();
        let names = names.filter(|_| has_names && !fields.iter().any(looks_numeric));
        *self = HeaderCheck::Edge { line, names, followed: false };
    }

    /// Whether [`Self::edge`] need not see edges between numbers.
    pub fn ignores_numbers(&self) -> bool {
        match self {
            HeaderCheck::None => true,
            HeaderCheck::Header { names, .. } => !names.iter().any(|name| looks_numeric(name)),
            HeaderCheck::Edge { followed, .. } => *followed,
        }
    }

    pub fn edge(&mut self, ends: [&[u8]; 2], line: u64, batch: &mut Batch) {
        match self {
            HeaderCheck::None => {}
            HeaderCheck::Header { line: header_line, names } => {
                if let Some(name) = ends.into_iter().find(|end| is_among(end, names)) {
                    let name = Shown::brief(name).to_string();
                    batch.note(line, Note::HeaderNameIsVertex { name, header_line: *header_line });
                    *self = HeaderCheck::None;
                }
            }
            HeaderCheck::Edge { line: first, .. } if *first == line => {}
            HeaderCheck::Edge { names: Some(names), followed, .. } if !ends.iter().any(|end| continues(end, names)) => {
                *followed = true
            }
            HeaderCheck::Edge { followed, .. } if ends.iter().all(|end| end.iter().all(u8::is_ascii_digit)) => {
                *followed = true
            }
            HeaderCheck::Edge { .. } => *self = HeaderCheck::None,
        }
    }

    pub fn finish(&self, batch: &mut Batch) {
        if let HeaderCheck::Edge { line, followed: true, .. } = *self {
            batch.note(line, Note::LooksLikeHeader(line));
        }
    }
}
