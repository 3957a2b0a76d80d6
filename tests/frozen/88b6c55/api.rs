//! Every public item that the release added, used as a program written against it could use it.

use treematch::analysis::{Action, Comparison, Point, Replay};
use treematch::errors::Violation;
use treematch::events::EventKind;
use treematch::ids::{Edge, Matcher, VertexId};
use treematch::{Algorithm, LabelMatcher, Shape, Weight};

/// A path whose middle edge comes first.
fn path() -> [Edge; 3] {
    [(1, 2), (0, 1), (2, 3)].map(Edge::from)
}

#[test]
fn the_two_rules_that_go_back() {
    let added: Vec<_> = Algorithm::all().skip(13).take(2).collect();
    assert_eq!(added, [Algorithm::Rematch, Algorithm::RematchWeighted]);
    let facts = |it: Algorithm| (it.spec(), it.shape(), it.is_weighted(), it.guarantee());
    assert_eq!(facts(added[0]), ("rematch".into(), Shape::Graph, false, 2.0 / 3.0));
    assert_eq!(facts(added[1]), ("rematch-weighted".into(), Shape::Graph, true, 0.45));
    assert_eq!("rematch-weighted".parse(), Ok(Algorithm::RematchWeighted));

    let mut matcher = LabelMatcher::new(Algorithm::Rematch, 0);
    matcher.push('b', 'c').unwrap();
    matcher.push('a', 'b').unwrap();
    let kinds: Vec<_> = matcher.push('c', 'd').unwrap().map(|event| event.kind).collect();
    let [EventKind::Dispose, EventKind::Rematch { age, .. }, EventKind::Match] = kinds[..] else {
        panic!("{kinds:?}");
    };
    assert_eq!((age, kinds[1].to_string()), (1_u32, "rematch".into()));
}

#[test]
fn a_matcher_with_a_window() {
    for (window, size) in [(1, 1), (2, 2)] {
        let matcher = Matcher::new(Algorithm::Rematch, 0);
        let mut matcher = matcher.with_window(window.try_into().unwrap());
        matcher.push_all(&path(), &mut Vec::new()).unwrap();
        assert_eq!(matcher.summary().size, size);
    }
}

#[test]
fn a_replay_with_rematches() {
    let [a, b, c, d] = [0, 1, 2, 3].map(VertexId);
    let mut replay = Replay::default().with_rematches(None);
    replay.arrive(path()[0]).unwrap();
    replay.apply(Action::Match, [b, c]).unwrap();
    replay.arrive(path()[1]).unwrap();
    replay.arrive(path()[2]).unwrap();
    replay.apply(Action::Dispose, [b, c]).unwrap();
    assert_eq!(replay.rematch([a, d], None), Err(Violation::NotEarlier));
    assert_eq!(replay.rematch([b, a], Some(Weight::ONE)), Ok(path()[1]));
    assert_eq!(replay.apply(Action::Dispose, [a, b]), Err(Violation::AfterRematch));

    let mut replay = Replay::default().with_rematches(Some(9.try_into().unwrap()));
    for weight in [1, 2, 3] {
        replay.arrive(Edge::weighted(a, b, Weight::from(weight))).unwrap();
    }
    assert_eq!(replay.rematch([a, b], None), Err(Violation::Ambiguous));
}

#[test]
fn a_point_for_every_step() {
    let mut comparison = Comparison::new([Algorithm::Greedy]).with_every_step();
    comparison.push_all(&path()).unwrap();
    let report = comparison.finish(|_| {}).unwrap();
    let values = |&Point { step, expected, optimum, .. }: &Point| (step, expected, optimum);
    let curve: Vec<_> = report.standings[0].curve.iter().map(values).collect();
    assert_eq!(curve, [(1, 1.0, 1.0), (2, 1.0, 1.0), (3, 1.0, 2.0)]);
}
