//! The search for the worst input, and the enumeration behind it.

use std::collections::HashSet;
use std::time::Duration;

use treematch::{
    Algorithm, Clause, Edge, Matcher, Rule, Search, SearchError, SeededCoins, Shape, Share, Step,
    Streams, Unweighted, Weight,
};

use crate::oracle::{brute_force, tree_of};
use crate::streams::edge;

/// Against all sequences of pairs of ids, filtered by the definitions.
#[test]
fn every_orientation_is_every_stream() {
    for shape in [Shape::Growing, Shape::Forest, Shape::Graph] {
        let mut all = HashSet::new();
        let mut pending = vec![(Vec::<Edge>::new(), 0)];
        let key = |edges: &[Edge]| edges.iter().map(|edge| edge.ends()).collect::<Vec<_>>();
        while let Some((edges, n)) = pending.pop() {
            for (u, v) in (0..=n).flat_map(|u| (0..=n + 1).map(move |v| (u, v))) {
                let fits = match (u < n, v < n) {
                    (true, true) => {
                        u != v
                            && (shape == Shape::Graph
                                || shape == Shape::Forest && !tree_of(&edges, u).contains(&v))
                    }
                    (true, false) => v == n,
                    (false, _) => v == n + 1,
                };
                let longer = [&edges[..], &[edge(u, v, 1.0)]].concat();
                if fits && all.insert(key(&longer)) && longer.len() < 4 {
                    pending.push((longer, n.max(v + 1)));
                }
            }
        }
        let streams = Streams::new(shape, 4).every_orientation();
        assert_eq!(all.len(), streams.for_each(|edges| assert!(all.contains(&key(edges)))));
    }
}

#[test]
fn finds_the_lowest_ratio_that_brute_force_does() {
    for algorithm in Algorithm::all().filter(|&algorithm| algorithm != Algorithm::Epstein) {
        let (limit, weights) =
            if algorithm.is_weighted() { (3, &[1.0, 2.0, 5.0][..]) } else { (5, &[1.0][..]) };
        let ratio = |edges: &[Edge]| {
            let mut matcher = Matcher::new(algorithm, 0);
            matcher.push_all(edges, &mut Vec::new()).unwrap();
            matcher.summary().expected.unwrap() / brute_force(edges)
        };
        let mut lowest = f64::MAX;
        let weights: Vec<_> = weights.iter().map(|&weight| Weight::new(weight).unwrap()).collect();
        let streams = Streams::new(algorithm.shape(), limit).weights(&weights).every_orientation();
        streams.for_each(|edges| lowest = lowest.min(ratio(edges)));
        let worst = Search::new(limit)
            .budget(Duration::from_secs(600))
            .run(|| Matcher::new(algorithm, 0), |_| {})
            .unwrap();
        assert!(
            (worst.ratio() - lowest).abs() < 1e-12 && worst.ratio() == ratio(&worst.edges),
            "{algorithm}"
        );
        assert_eq!(worst.exhaustive_to, limit);
    }
}

/// Gives an edge this many quarters if its parent has an odd id, and otherwise up to a half.
struct Fussy(u8);

impl Rule for Fussy {
    const WHOLE: u8 = 4;
    const SHAPE: Shape = Shape::Forest;
    type Vertex = ();
    type Open = Unweighted<0>;

    fn arrive(&mut self, step: &mut Step<'_, Self>) -> Share {
        let room = step.room(step.parent()) * step.room(step.child()) / 4;
        Share::settled(if step.parent().0 % 2 == 1 { self.0 } else { room.min(2) })
    }
}

#[test]
fn a_rule_of_one_s_own_meets_the_streams_that_only_it_tells_apart() {
    let search = |quarters| {
        Search::new(3).run(|| Matcher::with_rule(Fussy(quarters), SeededCoins::new(0)), |_| {})
    };
    assert_eq!(search(0).unwrap().ratio(), 0.25);
    let Err(SearchError::Broken(edges, breach)) = search(3) else { panic!() };
    assert_eq!((edges, breach.clause), (vec![edge(0, 1, 1.0), edge(1, 2, 1.0)], Clause::Load));
    assert_eq!(
        Search::new(3).run(|| Matcher::new(Algorithm::Epstein, 0), |_| {}),
        Err(SearchError::NotExact)
    );
}

#[test]
fn a_search_by_a_function_agrees_with_one_by_a_matcher_and_both_can_be_stopped() {
    let make = || Matcher::new(Algorithm::Forest58, 0);
    let expected = |edges: &[treematch::Edge]| {
        let mut matcher = make();
        matcher.push_all(edges, &mut Vec::new()).ok().and(matcher.summary().expected)
    };
    let search = Search::new(5);
    let shape = treematch::Shape::Forest;
    let size = treematch::Measure::Size;
    assert_eq!(
        search.run_by(shape, size, expected).unwrap().ratio(),
        search.run(make, |_| {}).unwrap().ratio()
    );
    assert_eq!(search.run_by(shape, size, |_| None), Err(SearchError::Stopped));
    assert!(search.clone().pace(10).run_by(shape, size, expected).unwrap().exhaustive_to < 5);

    let endless = Search::new(50).budget(Duration::from_secs(1 << 30));
    assert!(endless.run_until(make, |_| std::ops::ControlFlow::Break(())).unwrap().tried < 3);
}
