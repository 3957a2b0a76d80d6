//! Signs that columns taken by their place are the wrong ones.

use treematch::Weight;

use crate::input::columns::header::Selection;
use crate::input::numbers::looks_numeric;
use crate::input::{Batch, Note};
use crate::shown::Shown;

/// So many rows settle it.
const ROWS: usize = 200;
/// An end with more values than this varies.
const FEW: usize = 6;

/// An end that takes few values, as the kind of link does in `1 pp 2`.
#[derive(Default)]
pub struct SteadyEnd {
    rows: usize,
    first_line: u64,
    /// Up to one more than [`FEW`] for each end.
    values: [Vec<Vec<u8>>; 2],
    /// Those of the first rows, in the first end and in the third column.
    neighbours: [Vec<Vec<u8>>; 2],
}

impl SteadyEnd {
    /// Returns true once it is settled.
    pub fn see(&mut self, ends: [&[u8]; 2], third: &[u8], line: u64, columns: &Selection, batch: &mut Batch) -> bool {
        self.first_line = if self.rows == 0 { line } else { self.first_line };
        self.rows += 1;
        for (values, end) in self.values.iter_mut().zip(ends) {
            values.extend((values.len() <= FEW && !values.iter().any(|value| value == end)).then(|| end.to_vec()));
        }
        for (values, field) in self.neighbours.iter_mut().zip([ends[0], third]) {
            values.extend((values.len() < FEW).then(|| field.to_vec()));
        }
        // A hub that also stands in the other column is a vertex.
        let is_shared =
            self.values[0].iter().any(|value| value == ends[1]) || self.values[1].iter().any(|value| value == ends[0]);
        if self.rows == ROWS && !is_shared {
            self.finish(columns, batch);
        }
        is_shared || self.rows == ROWS || self.values.iter().all(|values| values.len() > FEW)
    }

    /// A star has a steady end too, so few rows are enough only where the other two columns look
    /// like the edge, and a number in the first column is never doubted.
    pub fn finish(&self, columns: &Selection, batch: &mut Batch) {
        let is_words = |values: &[Vec<u8>]| !values.iter().any(|value| looks_numeric(value));
        let [firsts, thirds] = &self.neighbours;
        let is_between_ends = is_words(&self.values[1])
            && (thirds.iter().any(|third| firsts.contains(third)) || firsts.iter().all(|first| looks_numeric(first)));
        for (end, values) in self.values.iter().enumerate().rev() {
            let is_steady = match end {
                0 => is_words(values) && values.len() <= 2 && self.rows >= 20,
                _ if is_between_ends => {
                    self.rows >= 2 * values.len() || thirds.iter().any(|third| firsts.contains(third))
                }
                _ => self.rows >= 20,
            };
            if let Some(value) = values.first().filter(|_| is_steady && values.len() <= FEW && self.rows > 1) {
                let value = Shown::brief(value).to_string();
                batch.note(self.first_line, Note::HardlyVaries { column: columns.ends[end] + 1, value });
            }
        }
    }
}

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
