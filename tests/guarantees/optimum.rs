//! The offline optimum against brute force.

use treematch::{Edge, Forest, Refusal, Shape, optimum};

use crate::oracle::{brute_force, tree_optimum};
use crate::streams::{edge, every, random, words};

fn value(edges: &[Edge]) -> f64 {
    let matching = optimum(edges).unwrap();
    let mut ends: Vec<_> = matching.iter().flat_map(|edge| [edge.u, edge.v]).collect();
    ends.sort();
    assert!(ends.windows(2).all(|pair| pair[0] != pair[1]), "not a matching: {matching:?}");
    let mut rest = edges.iter();
    assert!(matching.iter().all(|edge| rest.any(|given| given == edge)), "not in stream order");
    matching.iter().map(|edge| edge.weight.get()).sum()
}

#[test]
fn equals_brute_force() {
    let check = |edges: &[Edge]| assert_eq!(value(edges), brute_force(edges), "{edges:?}");
    every(Shape::Forest, 7, &[1.0], check);
    every(Shape::Forest, 5, &[-1.0, 0.0, 1.0, 2.5], check);
    (0..2000).for_each(|seed| check(&random(Shape::Forest, 22, seed)));
}

#[test]
fn equals_the_recursive_method_on_larger_forests() {
    for edges in (0..500).map(|seed| random(Shape::Forest, 500, seed)) {
        assert_eq!(value(&edges), tree_optimum(&edges));
    }
}

#[test]
fn a_long_path_needs_no_stack() {
    let path: Vec<_> = (0..1_000_001).map(|i| edge(i, i + 1, 1.0)).collect();
    assert_eq!(value(&path), 500_001.0);
}

#[test]
fn refuses_all_but_forests() {
    assert_eq!(optimum(&words("ab bc ca")), Err(Refusal::Cycle));
    assert_eq!(optimum(&words("aa")), Err(Refusal::SelfLoop));
    assert_eq!(optimum(&[edge(0, u32::MAX, 1.0)]), Err(Refusal::IdTooLarge));
    assert_eq!(optimum(&[]), Ok(vec![]));

    let path = (0..700).map(|i| edge(i, i + 1, 1.0));
    for (bad, refusal) in
        [(edge(5, 9, 1.0), Refusal::Cycle), (edge(0, u32::MAX, 1.0), Refusal::IdTooLarge)]
    {
        let edges: Vec<_> =
            path.clone().take(600).chain([bad]).chain(path.clone().skip(600)).collect();
        let refused = Forest::try_from(&edges[..]).unwrap_err();
        assert_eq!((refused.index, refused.edge, refused.refusal), (600, bad, refusal));
    }
}
