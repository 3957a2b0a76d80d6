//! After Tirodkar and Vishwanathan: follow `mcgregor` with gamma 0 or gamma 1, at odds of 1 to 2.
//! 1/3 on weighted growing trees. O(1) time for each edge and O(1) space for each vertex.
//!
//! ```text
//! a =2= b, then b,c,3:     gamma 0 moves to b,c and gamma 1 stays, so a,b has 2/3 and b,c 1/3
//! ```

use super::Gamma;
use super::preemptive::Preemptive;
use crate::{Coins, SeededCoins};

pub(super) fn new(coins: &mut SeededCoins) -> Preemptive<Gamma, 2> {
    Preemptive::new([Gamma(0.0), Gamma(1.0)], Some([1, 2]), usize::from(coins.flip(2, 3)))
}
