//! Rules from outside the crate get the same rounding, and are held to its contract.

use treematch::{Clause, Matcher, Refusal, Rule, SeededCoins, Shape, Share, Step, Unweighted, VertexId};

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
        let (u, v) = (step.parent(), step.child());
        for end in [u, v, u] {
            step.open(end).for_each(|edge| step.lower(edge, Share::open(edge.parts * 2 / 3)));
        }
        let x = step.room(u) * step.room(v) / 12;
        if step.open(u).count().max(step.open(v).count()) < 2 { Share::open(x) } else { Share::settled(x) }
    });
    every(Shape::Forest, 5, &[1.0], |edges| assert_lossless(&rule, edges));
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
