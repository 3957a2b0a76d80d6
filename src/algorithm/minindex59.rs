//! After Buchbinder, Segev and Tkach: put each edge in the first of three matchings where both of
//! its ends are free, and follow one of them at odds of 5:3:1. 5/9 on forests, with no disposal.
//! O(1) time for each edge and one byte for each vertex, apart from the cycle check.
//!
//! ```text
//! b,c, then a,b and c,d, in ninths:     a -3- b -5- c -3- d
//! ```

use super::first_fit::FirstFit;
use crate::SeededCoins;

pub(super) fn new(coins: &mut SeededCoins) -> FirstFit {
    let followed = match coins.below(9) {
        0..5 => 0,
        5..8 => 1,
        _ => 2,
    };
    FirstFit::new(&[5, 3, 1], followed)
}
