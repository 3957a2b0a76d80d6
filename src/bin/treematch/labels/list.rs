//! Labels, and a compact list of them.

use std::collections::TryReserveError;
use std::fmt;

use treematch::Renumbering;

use crate::digits;
use crate::shown::Shown;
use prefetch_index::prefetch_index;

/// A vertex's name. Each byte string has exactly one form, so equal labels compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label<'a> {
    /// Up to 18 digits with no leading zero. Printing the number gives the same bytes back.
    Number(u64),
    Text(&'a [u8]),
}

impl<'a> Label<'a> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Label<'a> {
        let could_be_number = matches!(bytes, [b'0'] | [b'1'..=b'9', ..]) && bytes.len() <= 18;
        could_be_number.then(|| digits::parse(bytes)).flatten().map_or(Label::Text(bytes), Label::Number)
    }

    pub fn to_vec(self) -> Vec<u8> {
        match self {
            Label::Number(number) => itoa::Buffer::new().format(number).into(),
            Label::Text(text) => text.into(),
        }
    }
}

/// For messages.
impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Label::Number(number) => number.fmt(f),
            Label::Text(text) => Shown::brief(text).fmt(f),
        }
    }
}

/// Marks an entry that is no number, but an offset and a length in the text.
const TEXT: u64 = 1 << 63;
const LENGTH_BITS: u32 = 21;

/// Eight bytes for each label, plus the bytes of those that are text. No label in it is empty.
#[derive(Default)]
pub struct LabelList {
    entries: Vec<u64>,
    text: Vec<u8>,
}

impl LabelList {
    /// The longest label, in bytes.
    pub const MAX_LENGTH: usize = (1 << LENGTH_BITS) - 1;

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Makes room for all of `more`.
    pub fn reserve_for(&mut self, more: &LabelList) -> Result<(), TryReserveError> {
        self.entries.try_reserve(more.len() + 1).and_then(|()| self.text.try_reserve(more.text.len()))
    }

    pub fn renumber(&mut self, ids: &Renumbering) {
        ids.retain(&mut self.entries);
        let mut end = 0;
        for entry in self.entries.iter_mut().filter(|entry| **entry >= TEXT) {
            let (offset, length) = (((*entry - TEXT) >> LENGTH_BITS) as usize, *entry as usize & Self::MAX_LENGTH);
            self.text.copy_within(offset..offset + length, end);
            *entry = TEXT | (end as u64) << LENGTH_BITS | length as u64;
            end += length;
        }
        self.text.truncate(end);
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.text.clear();
    }

    #[inline(always)]
    pub fn push(&mut self, label: Label<'_>) {
        let entry = match label {
            Label::Number(number) => number,
            Label::Text(text) => {
                let offset = self.text.len() as u64;
                self.text.extend_from_slice(text);
                TEXT | offset << LENGTH_BITS | text.len() as u64
            }
        };
        self.entries.push(entry);
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Label<'_> {
        self.decode(self.entries[index])
    }

    /// The labels, if all are numbers.
    pub fn numbers(&self) -> Option<&[u64]> {
        self.text.is_empty().then_some(&self.entries)
    }

    /// Appends `number` if `wanted`, without a branch on that.
    #[inline(always)]
    pub fn push_number_if(&mut self, number: u64, wanted: bool) {
        self.entries.push(number);
        self.entries.truncate(self.entries.len() - usize::from(!wanted));
    }

    pub fn iter(&self) -> impl Iterator<Item = Label<'_>> {
        self.entries.iter().map(|&entry| self.decode(entry))
    }

    #[inline(always)]
    fn decode(&self, entry: u64) -> Label<'_> {
        if entry < TEXT {
            return Label::Number(entry);
        }
        let offset = ((entry - TEXT) >> LENGTH_BITS) as usize;
        Label::Text(&self.text[offset..][..entry as usize & Self::MAX_LENGTH])
    }

    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        prefetch_index(&self.entries, index);
    }

    /// The second stage of [`Self::prefetch`], once what that asked for has come.
    #[inline(always)]
    pub fn prefetch_text(&self, index: usize) {
        if !self.text.is_empty()
            && let Label::Text(text) = self.get(index)
        {
            prefetch_index(text, 0);
            prefetch_index(text, text.len().saturating_sub(1));
        }
    }
}
