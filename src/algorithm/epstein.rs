//! After Epstein, Levin, Segev and Weimann: round weights down to geometric classes with one
//! random shift, and let an edge replace its conflicts if all are in lower classes. 1/5.3567 on
//! any weighted graph. O(1) time for each edge and O(1) space for each vertex.
//!
//! ```text
//! a =1= b, then b,c,6:     6 is over 5.3567 times 1, so b,c replaces a,b at every shift
//! ```

use super::preemptive::{Policy, Preemptive};

/// The ratio between classes, which is also the competitive ratio that it gives.
pub(super) const BASE: f64 = 5.3567;

/// Where the classes begin, in (0, 1].
pub(super) struct Shift {
    shift: f64,
    log_base: f64,
}

impl Shift {
    /// Weight 0 is in a class below all others. `libm` gives the same bits on every platform,
    /// which the system's logarithm does not.
    fn class(&self, weight: f64) -> f64 {
        (libm::log(weight) / self.log_base - self.shift).floor()
    }
}

impl Policy for Shift {
    fn replaces(&self, weight: f64, conflicts: impl Iterator<Item = f64>) -> bool {
        let heaviest = conflicts.fold(0.0, f64::max);
        weight > heaviest && self.class(weight) > self.class(heaviest)
    }
}

pub(super) fn new(shift: f64) -> Preemptive<Shift, 1> {
    Preemptive::new([Shift { shift, log_base: libm::log(BASE) }], None, 0)
}
