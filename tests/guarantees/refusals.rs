//! Edges that do not fit are refused, exactly those, and without a trace.

use treematch::{Algorithm, Edge, Matcher, Refusal, Shape};

use crate::oracle::tree_of;
use crate::ratios::bounds;
use crate::streams::{edge, random, words};

#[test]
fn a_refused_edge_changes_nothing() {
    for algorithm in bounds().into_iter().map(|bound| bound.algorithm) {
        for seed in 0..100 {
            let mut noisy = Matcher::new(algorithm, seed);
            let mut clean = Matcher::new(algorithm, seed);
            let mut accepted: Vec<Edge> = Vec::new();
            let forest = random(Shape::Forest, 40, seed);
            let noise = random(Shape::Graph, 40, seed);
            for next in forest.iter().zip(noise).flat_map(|(&a, b)| [a, b, edge(b.u.0, b.u.0, 1.0)])
            {
                let is_known = |v| accepted.iter().any(|edge| edge.u == v || edge.v == v);
                let refusal = match algorithm.shape() {
                    _ if next.u == next.v => Some(Refusal::SelfLoop),
                    Shape::Graph => None,
                    _ if tree_of(&accepted, next.u.0).contains(&next.v.0) => Some(Refusal::Cycle),
                    Shape::Growing if is_known(next.u) && is_known(next.v) => Some(Refusal::Merge),
                    _ => None,
                };
                if let Some(refusal) = refusal {
                    assert_eq!(noisy.push(next), Err(refusal));
                } else {
                    assert_eq!(noisy.push(next), Ok(clean.push(next).unwrap()));
                    accepted.push(next);
                }
                assert_eq!(noisy.summary(), clean.summary());
            }
        }
    }
}

#[test]
fn limits() {
    let mut matcher = Matcher::new(Algorithm::Tirodkar13, 0);
    assert_eq!(matcher.push(edge(0, 1 << 31, 1.0)), Err(Refusal::IdTooLarge));
    matcher.push(edge(0, 1, 1.5e308)).unwrap();
    assert_eq!(matcher.push(edge(2, 3, 1e308)), Err(Refusal::Overflow));
    assert_eq!((matcher.summary().vertices, matcher.summary().expected), (2, Some(1.5e308)));
}

#[test]
fn unweighted_algorithms_ignore_weights() {
    let mut matcher = Matcher::new(Algorithm::Greedy, 0);
    words("ab-5 cd1e308 ef1e308")
        .into_iter()
        .for_each(|edge| assert_eq!(matcher.push(edge).unwrap().len(), 1));
    assert_eq!(matcher.summary().value, 3.0);
}
