//! Rules from outside the crate get the same rounding, and are held to its contract.

use treematch::{
    Clause, Matcher, Refusal, Rule, SeededCoins, Shape, Share, Step, Unweighted, VertexId,
};

use treematch::{SearchError, hard_mcm_against};

use crate::oracle::tree_optimum;
use crate::rounding::assert_lossless;
use crate::streams::{every, words};

/// A rule in twelfths, given as a function.
#[derive(Clone)]
struct Custom(fn(&mut Step<'_, Custom>) -> Share);

impl Rule for Custom {
    const WHOLE: u8 = 12;
    const SHAPE: Shape = Shape::Forest;
    type Vertex = ();
    type Open = Unweighted<2>;

    fn arrive(&mut self, step: &mut Step<'_, Self>) -> Share {
        self.0(step)
    }
}

#[test]
fn a_rule_that_lowers_in_stages_is_rounded_exactly() {
    let rule = Custom(|step| {
        let u = step.parent();
        let v = step.child();
        for end in [u, v, u] {
            step.open(end).for_each(|edge| step.lower(edge, Share::open(edge.parts * 2 / 3)));
        }
        let x = step.room(u) * step.room(v) / 12;
        if step.open(u).count().max(step.open(v).count()) < 2 {
            Share::open(x)
        } else {
            Share::settled(x)
        }
    });
    every(Shape::Forest, 5, &[1.0], |edges| assert_lossless(&rule, edges));
}

/// Builds a tree at `a` and one at `b` from these open edges, each as its fraction before and after
/// the merge `ab`, which gets `x`. A settled edge at each end takes up `loads` more.
#[derive(Clone, Debug)]
struct Merge {
    falls: [Vec<[u8; 2]>; 2],
    loads: [u8; 2],
    x: u8,
}

impl Rule for Merge {
    const WHOLE: u8 = 6;
    const SHAPE: Shape = Shape::Forest;
    /// How many edges it has.
    type Vertex = usize;
    type Open = Unweighted<2>;

    fn arrive(&mut self, step: &mut Step<'_, Self>) -> Share {
        if step.merges() {
            for (end, falls) in step.edge().ends().into_iter().zip(&self.falls) {
                step.open(end)
                    .zip(falls)
                    .for_each(|(edge, &[_, to])| step.lower(edge, Share::open(to)));
            }
            return Share::settled(self.x);
        }
        let hub = step.edge().u;
        step[hub] += 1;
        let fall = self.falls[hub.0 as usize].get(step[hub] - 1);
        fall.map_or(Share::settled(self.loads[hub.0 as usize]), |&[from, _]| Share::open(from))
    }
}

impl Merge {
    /// The four bounds of the contract on 6 x, straight from its text.
    fn bounds(&self) -> [u8; 4] {
        let room = |end: usize, at: usize| {
            6 - self.loads[end] - self.falls[end].iter().map(|x| x[at]).sum::<u8>()
        };
        let swaps = |end: usize, t: u8| {
            self.falls[end].iter().map(|[a, b]| (6 * (a - b)).min(t * a)).sum::<u8>()
        };
        let f = room(0, 0);
        let g = room(1, 0);
        let r = room(0, 1);
        let s = room(1, 1);
        [r * s, f * s + swaps(0, s), g * r + swaps(1, r), f * g + swaps(0, g) + swaps(1, f)]
    }
}

#[test]
fn every_merge_in_sixths_is_rounded_exactly_up_to_its_bound_and_refused_above() {
    let one = || (1..=6_u8).flat_map(|from| (0..=from).map(move |to| [from, to]));
    let two =
        one().flat_map(|a| one().filter(move |&b| a <= b && b[0] > b[1]).map(move |b| vec![a, b]));
    let lists =
        one().map(|fall| vec![fall]).chain(two).flat_map(|falls| [(falls.clone(), 0), (falls, 1)]);
    let sides: Vec<_> =
        lists.filter(|(falls, load)| falls.iter().map(|x| x[0]).sum::<u8>() + load <= 6).collect();
    let mut first_to_hold = [0; 4];
    for (u, v) in sides.iter().flat_map(|u| sides.iter().map(move |v| (u, v))) {
        let mut merge = Merge { falls: [u.0.clone(), v.0.clone()], loads: [u.1, v.1], x: 0 };
        let stars = [&"ac ad ae"[..3 * u.0.len() + 2], &"bf bg bh"[..3 * v.0.len() + 2]];
        let edges = words(&format!("{} {} ab", stars[0], stars[1]));
        let bounds = merge.bounds();
        merge.x = bounds.iter().max().unwrap() / 6;
        first_to_hold[bounds.iter().position(|&bound| 6 * merge.x <= bound).unwrap()] += 1;
        assert_lossless(&merge, &edges);

        let mut matcher =
            Matcher::with_rule(Merge { x: merge.x + 1, ..merge }, SeededCoins::new(0));
        assert_eq!(matcher.push_all(&edges, &mut Vec::new()).unwrap_err().index, edges.len() - 1);
    }
    assert!(first_to_hold.iter().all(|&count| count >= 50), "{first_to_hold:?}");
}

/// The rule is refused at the last edge of the stream, and from then on.
#[track_caller]
fn assert_breaks(stream: &str, clause: Clause, at: u8, rule: fn(&mut Step<'_, Custom>) -> Share) {
    let mut matcher = Matcher::with_rule(Custom(rule), SeededCoins::new(0));
    let edges = words(stream);
    let (&last, earlier) = edges.split_last().unwrap();
    earlier.iter().for_each(|&edge| assert!(matcher.push(edge).is_ok()));
    assert_eq!(matcher.push(last), Err(Refusal::BrokenRule));
    assert_eq!(matcher.push(words("yz")[0]), Err(Refusal::BrokenRule));
    assert_eq!(matcher.summary().edges, earlier.len() as u64);
    let breach = matcher.breach().unwrap();
    assert_eq!((breach.clause, breach.vertex), (clause, VertexId((at - b'a').into())));
}

#[test]
fn every_breach_is_refused() {
    assert_breaks("ab", Clause::Load, b'a', |_| Share::settled(13));
    assert_breaks("ab cb", Clause::Load, b'b', |_| Share::settled(7));
    assert_breaks("ab ac ad", Clause::Capacity, b'a', |_| Share::open(1));
    assert_breaks("ab cd bc", Clause::Merge, b'b', |_| Share::settled(6));
    assert_breaks("ab ac", Clause::OnlyFalls, b'a', |step| {
        step.open(step.parent()).for_each(|edge| step.lower(edge, Share::open(edge.parts + 1)));
        Share::open(1)
    });
    assert_breaks("ab ac", Clause::OnlyOpen, b'a', |step| {
        for edge in step.open(step.parent()) {
            step.lower(edge, Share::settled(2));
            step.lower(edge, Share::settled(1));
        }
        Share::open(3)
    });
}

#[test]
fn the_adversary_holds_any_rule_to_two_thirds() {
    /// Lowers the edges at the parent to `KEPT`, and takes up to `MOST`.
    fn capped<const KEPT: u8, const MOST: u8>(step: &mut Step<'_, Custom>) -> Share {
        let parent = step.parent();
        for edge in step.open(parent) {
            step.lower(edge, Share::settled(edge.parts.min(KEPT)));
        }
        Share::open(step.room(parent).min(MOST))
    }
    let rules =
        [capped::<12, 12>, capped::<4, 12>, capped::<0, 12>, capped::<6, 6>, capped::<5, 7>];
    for rule in rules.map(Custom) {
        for n in 1..30 {
            let tree = hard_mcm_against(rule.clone(), 2 * n).unwrap();
            assert_eq!(tree_optimum(&tree), f64::from(n));
            let mut matcher = Matcher::with_rule(rule.clone(), SeededCoins::new(0));
            matcher.push_all(&tree, &mut Vec::new()).unwrap();
            let twelfths = (12.0 * matcher.summary().expected.unwrap()).round();
            assert!(twelfths <= f64::from(8 * (n + 1)), "{tree:?}");
        }
    }
    let cheat = hard_mcm_against(Custom(|_| Share::settled(12)), 10);
    assert!(matches!(cheat, Err(SearchError::Broken(edges, _)) if edges.len() == 2));
}
