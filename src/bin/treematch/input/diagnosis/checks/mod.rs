//! Looks, as a file is read, for signs that it is being misread. Each look takes bounded memory,
//! and most end after a few rows, which frees the fast paths.

mod first_record;
mod labels;
mod times;

use first_record::FirstRecordCheck;
use labels::{Markers, Spellings};
pub use labels::{is_marker, is_zero};
use times::Times;
use treematch::Weight;

use crate::input::columns::Selection;
use crate::input::dialect::layout::{Layout, Start};
use crate::input::{Batch, Options};
use crate::labels::Label;

pub struct MisreadChecks {
    pub first_record: FirstRecordCheck,
    markers: Markers,
    spellings: Spellings,
    /// `None` once it is settled.
    times: Option<Times>,
}

impl MisreadChecks {
    pub fn new(layout: &Layout, options: &Options) -> MisreadChecks {
        let is_guessed = layout.columns.by_place && layout.width > 2;
        MisreadChecks {
            first_record: FirstRecordCheck::new(layout),
            markers: Markers::default(),
            spellings: Spellings::new(options.numeric_ids),
            times: (is_guessed && matches!(layout.start, Start::Edge)).then(Times::default),
        }
    }

    /// Whether [`Self::edge`] need not see edges between integers from [`Self::least_plain_integer`] up.
    pub fn ignore_integers(&self) -> bool {
        self.times.is_none() && self.first_record.ignores_numbers() && self.spellings.has_integers()
    }

    pub fn least_plain_integer(&self, columns: &Selection) -> u64 {
        u64::from(columns.has_ids && !self.markers.is_zero_an_id())
    }

    /// Whether a parent is a database's null, and no id before it was spelled so.
    #[inline(always)]
    pub fn is_null_parent(&self, parent: &[u8]) -> bool {
        self.markers.is_null_parent(parent)
    }

    /// The id of a root is one too, though it is in no edge yet.
    pub fn root(&mut self, ends: [&[u8]; 2], columns: &Selection, options: &Options) {
        for end in (0..2).filter(|&end| Some(end) != columns.parent && !options.is_null(ends[end])) {
            self.markers.see_root(ends[end]);
            self.spellings.see_root(ends[end]);
        }
    }

    #[inline(always)]
    pub fn edge(
        &mut self,
        ends: [&[u8]; 2],
        labels: [Label<'_>; 2],
        weight: Option<Weight>,
        line: u64,
        columns: &Selection,
        batch: &mut Batch,
    ) {
        self.first_record.edge(ends, line, batch);
        for end in [0, 1] {
            self.markers.see(ends[end], end, columns, line);
            self.spellings.see(labels[end], line, batch);
        }
        self.times.take_if(|times| times.see(weight, line, batch));
    }

    pub fn finish(&self, columns: &Selection, batch: &mut Batch) {
        self.first_record.finish(batch);
        self.markers.finish(columns, batch);
        if let Some(times) = &self.times {
            times.finish(batch);
        }
    }
}
