//! `ordinal12` needs one bit, and only the order of the weights.

use treematch::{Algorithm, Edge, Shape};

use crate::streams::{every_ranked_tree, random, reweighted, words};
use crate::trace::Trace;

fn both(edges: &[Edge]) -> [Trace; 2] {
    [false, true].map(|bit| Trace::of(Algorithm::OneBit(Some(bit)), 0, edges))
}

#[test]
fn the_two_runs_split_the_live_edges() {
    let check = |edges: &[Edge]| {
        let [zero, one] = both(edges);
        for (i, &halves) in zero.parts.iter().enumerate() {
            assert_eq!(u8::from(zero.matched[i]) + u8::from(one.matched[i]), halves);
        }
        let expected =
            Trace::of(Algorithm::Ordinal12, 0, edges).matcher.summary().expected.unwrap();
        assert_eq!(zero.value() + one.value(), 2.0 * expected);
    };
    every_ranked_tree(5, check);
    (0..500).for_each(|seed| check(&random(Shape::Growing, 100, seed)));
}

#[test]
fn an_edge_at_a_free_parent_joins_matching_1() {
    // b loses its only edge before b,e arrives.
    let [zero, one] = both(&words("ab1 ac2 ad3 be1"));
    assert_eq!(zero.matched, [false, true, false, false]);
    assert_eq!(one.matched, [false, false, true, true]);
}

#[test]
fn a_seed_picks_one_of_the_two_runs_fairly() {
    let edges = words("ab1 cd1 ef1 gh1 ij1 kl1 mn1 op1 aq2 cr2");
    let [zero, one] = both(&edges).map(|trace| trace.matched);
    let runs: Vec<_> =
        (0..1000).map(|seed| Trace::of(Algorithm::OneBit(None), seed, &edges).matched).collect();
    assert!(runs.iter().all(|run| *run == zero || *run == one));
    assert!((440..560).contains(&runs.iter().filter(|run| **run == one).count()));
}

#[test]
fn increasing_maps_change_no_decision() {
    let maps: [fn(f64) -> f64; 4] = [f64::sqrt, |w| w.ln() + 1.0, |w| w.powi(30), |w| 1e-300 * w];
    for seed in 0..300 {
        let edges = reweighted(&random(Shape::Growing, 60, seed), |w| w + 1.0);
        for map in maps {
            let mapped = reweighted(&edges, map);
            let mut plain = Trace::of(Algorithm::Ordinal12, seed, &[]);
            let mut other = Trace::of(Algorithm::Ordinal12, seed, &[]);
            for (&edge, &image) in edges.iter().zip(&mapped) {
                plain.push(edge);
                other.push(image);
                assert_eq!((&plain.parts, &plain.matched), (&other.parts, &other.matched));
            }
        }
    }
}
