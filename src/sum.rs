//! Sums of weights that do not drift.

/// A running sum that keeps its rounding error, so adding a weight and later taking it away
/// leaves no trace in the digits that a double shows.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sum {
    rounded: f64,
    error: f64,
}

impl Sum {
    #[inline]
    pub fn add(&mut self, term: f64) {
        // Knuth's two-sum.
        let rounded = self.rounded + term;
        let term_part = rounded - self.rounded;
        self.error += (self.rounded - (rounded - term_part)) + (term - term_part);
        self.rounded = rounded;
    }

    pub fn get(self) -> f64 {
        self.rounded + self.error
    }

    pub fn of(terms: impl IntoIterator<Item = f64>) -> f64 {
        let mut sum = Sum::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum.get()
    }
}

#[cfg(test)]
mod tests {
    use super::Sum;

    #[test]
    fn a_removed_term_leaves_no_trace() {
        assert_eq!(Sum::of([0.1, 1e20, -1e20]), 0.1);
        assert_eq!(Sum::of([0.1; 10]), 1.0);
    }
}
