//! A sign that the third column, taken by its place, holds no weights.

use treematch::Weight;

use crate::input::{Batch, Note};

/// Weights that are all Unix times from 1995 to 2039, in seconds or in thousandths of them and so on.
#[derive(Default)]
pub struct Times {
    rows: u8,
    first_line: u64,
}

impl Times {
    /// Returns true once it is settled.
    pub fn see(&mut self, weight: Option<Weight>, line: u64, batch: &mut Batch) -> bool {
        let is_time =
            |weight: Weight| [1.0, 1e3, 1e6, 1e9].iter().any(|unit| (8e8..2.2e9).contains(&(weight.get() / unit)));
        if !weight.is_some_and(is_time) {
            return true;
        }
        self.first_line = if self.rows == 0 { line } else { self.first_line };
        self.rows += 1;
        if self.rows == 16 {
            self.finish(batch);
        }
        self.rows == 16
    }

    pub fn finish(&self, batch: &mut Batch) {
        if self.rows > 0 {
            batch.note(self.first_line, Note::TimesAsWeights);
        }
    }
}
