//! Match an edge if both of its ends are free. 1/2 on any graph. O(1) time for each edge and one
//! byte for each vertex.
//!
//! ```text
//! b === c, then a,b and c,d:     a --- b === c --- d
//! ```

use super::first_fit::FirstFit;

pub(super) fn new() -> FirstFit {
    FirstFit::new(&[1], 0)
}
