//! Which move the rule makes. That depends only on the two ends and the margin, so each pair of ends
//! is worked out when it is first met, as a short list of moves to try in turn.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use hashbrown::HashMap;

use super::margin::{Amount, Changes, Prices};
use super::moves::{Move, Moves};
use super::piece::{End, EndKey};
use super::safety::is_safe;
use crate::{ForestFloor, Share};

/// A move, as the rule carries it out.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// For each end, what the open edges of its piece are left with.
    pub shares: [[Share; 2]; 2],
    pub new: Share,
    /// What it adds to the margin.
    pub change: Amount,
}

/// The moves in falling order of `rank`, up to the first that `is_last`. A move is left out if it
/// adds no more to the margin than one before it, since it would never be reached. Of two with one
/// rank, the first to be enumerated is taken: the output for a seed depends on that.
fn shortlist<K: Ord>(
    moves: &Moves<'_>,
    prices: &Prices,
    rank: impl Fn(&Move<'_>, Amount) -> K,
    is_last: impl Fn(&Move<'_>) -> bool,
) -> Vec<Plan> {
    let (changes, mut all, mut ranks) = (Changes::new(moves, prices), Vec::new(), Vec::new());
    _ = moves.try_for_each(|candidate| {
        ranks.push((rank(&candidate, changes.of(&candidate)), Reverse(all.len())));
        all.push(candidate);
        ControlFlow::Continue(())
    });
    let (mut ranks, mut plans) = (BinaryHeap::from(ranks), Vec::<Plan>::new());
    while let Some((_, Reverse(index))) = ranks.pop() {
        let candidate = &all[index];
        let (change, is_last) = (changes.of(candidate), is_last(candidate));
        if is_last || plans.last().is_none_or(|earlier| change > earlier.change) {
            let new = if candidate.joined.is_some() { Share::open(candidate.x) } else { Share::settled(candidate.x) };
            plans.push(Plan { shares: candidate.sides.map(|side| side.shares), new, change });
        }
        if is_last {
            break;
        }
    }
    plans
}

/// The moves worth trying at one pair of ends.
struct Case {
    /// Those that lower nothing: the largest new fraction first, and then the largest margin.
    keeping: Vec<Plan>,
    /// Any, by their gain plus the margin and then by the smallest falls. The last is safe. Most
    /// cases never need these, and they take far longer to find.
    lowering: OnceLock<Vec<Plan>>,
}

impl Case {
    #[cold]
    fn new(ends: &[End; 2], prices: &Prices) -> Case {
        let moves = Moves::new(*ends, false, prices.debts);
        Case { keeping: shortlist(&moves, prices, |it, change| (it.x, change), |_| false), lowering: OnceLock::new() }
    }

    #[inline(always)]
    fn choose(&self, ends: &[End; 2], prices: &Prices, margin: Amount) -> Plan {
        let affordable = |plans: &[Plan]| plans.iter().find(|plan| margin + plan.change >= 0).copied();
        affordable(&self.keeping).unwrap_or_else(|| {
            let plans = self.lowering.get_or_init(|| {
                let moves = Moves::new(*ends, true, prices.debts);
                let rank = |it: &Move<'_>, change| (prices.worth(it.gain()) + change, Reverse(it.fall()));
                shortlist(&moves, prices, rank, |it| is_safe(&moves, it))
            });
            affordable(plans).unwrap_or(plans[plans.len() - 1])
        })
    }
}

type PairKey = [EndKey; 2];
type Cases = HashMap<(ForestFloor, PairKey), Arc<Case>>;

/// The cases that any rule in this process has met. A search makes a new rule for each of millions
/// of short streams, and could not afford to work them out again.
static SHARED: LazyLock<Mutex<Cases>> = LazyLock::new(Mutex::default);
/// At this size it starts afresh, so that a sweep over many floors takes bounded memory.
const MOST_SHARED: usize = 1 << 15;

/// A case, with a copy of the plan that is usually taken. That saves two loads.
#[derive(Clone)]
struct Met {
    first: Option<Plan>,
    case: Arc<Case>,
}

#[derive(Clone)]
pub(super) struct Chooser {
    pub floor: ForestFloor,
    pub prices: Prices,
    /// Those that this rule has met, which it reads without a lock.
    cases: HashMap<PairKey, Met>,
}

impl Chooser {
    pub fn new(floor: ForestFloor) -> Chooser {
        Chooser { floor, prices: Prices::new(floor), cases: HashMap::new() }
    }

    #[inline(always)]
    pub fn choose(&mut self, ends: &[End; 2], margin: Amount) -> Plan {
        let key = [ends[0].key(), ends[1].key()];
        match self.cases.get(&key) {
            Some(&Met { first: Some(plan), .. }) if margin + plan.change >= 0 => plan,
            Some(met) => met.case.choose(ends, &self.prices, margin),
            None => self.choose_at_first_meeting(ends, key, margin),
        }
    }

    #[cold]
    fn choose_at_first_meeting(&mut self, ends: &[End; 2], key: PairKey, margin: Amount) -> Plan {
        let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
        if shared.len() >= MOST_SHARED {
            shared.clear();
        }
        let case =
            Arc::clone(shared.entry((self.floor, key)).or_insert_with(|| Arc::new(Case::new(ends, &self.prices))));
        drop(shared);
        self.cases.entry(key).or_insert(Met { first: case.keeping.first().copied(), case }).case.choose(
            ends,
            &self.prices,
            margin,
        )
    }
}
