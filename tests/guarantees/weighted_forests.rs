//! `ordinal38` and `thrifty-weighted`: worked examples, and weights of every size.

use treematch::{Algorithm, Edge, Matcher, Shape};

use crate::oracle::tree_optimum;
use crate::streams::{random, reweighted, words};
use crate::trace::Trace;

fn all() -> [Algorithm; 3] {
    let thrifty = |floor: &str| Algorithm::ThriftyWeighted(floor.parse().unwrap());
    [Algorithm::Ordinal38, thrifty("3/8"), thrifty("1/3")]
}

#[test]
fn worked_examples() {
    for (stream, fractions) in [
        ("ab5 ac3 ad4 ae4", ["5030", "5030", "5030"]),
        ("ab4 cd4 bc4", ["333", "333", "333"]),
        ("ab20 bc1 cd1 de20", ["5335", "5335", "8008"]),
        ("ab1 bc2 cd4 de8 ef16", ["33335", "33335", "33335"]),
        ("ab9 ac9 de9 df9 ad10", ["03033", "53530", "53530"]),
        ("ab10 bc9 cd10 de1 ef10 fg1", ["535353", "535353", "535080"]),
        ("ab50 cd1 de9 ef1", ["8353", "8353", "8080"]),
    ] {
        let parts = |algorithm| {
            Trace::of(algorithm, 0, &words(stream)).parts.iter().map(u8::to_string).collect()
        };
        assert_eq!(all().map::<_, String>(parts), fractions, "{stream}");
    }
}

fn decisions(algorithm: Algorithm, edges: &[Edge]) -> (Vec<u8>, Vec<bool>) {
    let trace = Trace::of(algorithm, 1, edges);
    (trace.parts, trace.matched)
}

#[test]
fn ordinal38_only_compares_weights() {
    let maps: [fn(f64) -> f64; 4] = [f64::sqrt, |w| w.ln() + 1.0, |w| w.powi(30), |w| 1e-300 * w];
    for edges in (0..300).map(|seed| reweighted(&random(Shape::Forest, 60, seed), |w| w + 1.0)) {
        let plain = decisions(Algorithm::Ordinal38, &edges);
        assert!(
            maps.into_iter()
                .all(|map| decisions(Algorithm::Ordinal38, &reweighted(&edges, map)) == plain)
        );
    }
}

/// Down to the least subnormal and up to a total near the largest double, past the change of unit.
#[test]
fn a_power_of_two_changes_no_decision() {
    for edges in (0..200).map(|seed| random(Shape::Forest, 60, seed)) {
        let total: f64 = edges.iter().map(|edge| edge.weight.get()).sum();
        let largest = 2_f64.powi(1023 - total.max(1.0).log2().floor() as i32);
        for algorithm in all() {
            for factor in [f64::from_bits(1), 2_f64.powi(790), largest] {
                assert_eq!(
                    decisions(algorithm, &reweighted(&edges, |w| w * factor)),
                    decisions(algorithm, &edges)
                );
            }
        }
    }
}

#[test]
fn a_negative_edge_is_as_if_it_never_came() {
    for edges in (0..300).map(|seed| reweighted(&random(Shape::Forest, 60, seed), |w| w - 1.0)) {
        let others: Vec<_> =
            edges.iter().copied().filter(|edge| edge.weight.get() >= 0.0).collect();
        for algorithm in all() {
            let with = edges.iter().zip(Trace::of(algorithm, 0, &edges).parts);
            let kept = with
                .filter(|&(edge, parts)| edge.weight.get() >= 0.0 || parts > 0)
                .map(|(_, parts)| parts);
            assert!(kept.eq(Trace::of(algorithm, 0, &others).parts));
        }
    }
}

#[test]
fn the_floor_holds_up_to_rounding_on_large_forests_of_wild_weights() {
    for seed in 0..40 {
        let mut count = seed as f64;
        let edges = reweighted(&random(Shape::Forest, 1500, seed), |w| {
            count += 1.0;
            w * 10_f64.powf((count * 0.7).sin() * [0.1, 3.0, 290.0][seed as usize % 3])
        });
        for algorithm in all() {
            let mut matcher = Matcher::new(algorithm, seed);
            for (index, &edge) in edges.iter().enumerate() {
                matcher.push(edge).unwrap();
                if index % 97 == 0 {
                    let floor = algorithm.guarantee() * tree_optimum(&edges[..=index]);
                    assert!(
                        matcher.summary().expected.unwrap() >= floor * (1.0 - 1e-12),
                        "{algorithm} at {seed}"
                    );
                }
            }
        }
    }
}
