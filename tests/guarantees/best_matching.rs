//! The best matching of any graph, against brute force in exact numbers.

use std::ops::ControlFlow;

use num_bigint::BigInt;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use treematch::{Algorithm, Comparison, Edge, Goal, Refusal, Shape, Weight};
use treematch::{best_matching, best_matching_until, optimum};

use crate::streams::{edge, random, words};

/// A double, as a whole number of the smallest doubles.
fn exact(number: f64) -> BigInt {
    let mut size = number.abs();
    let mut shift = 1074;
    while size.fract() != 0.0 {
        size *= 2.0;
        shift -= 1;
    }
    let whole: BigInt = format!("{size:.0}").parse().unwrap();
    (if number < 0.0 { -whole } else { whole }) << shift
}

/// Of two matchings, the better has the greater rank.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    pairs: usize,
    score: BigInt,
}

impl Rank {
    /// What an edge adds, if the goal allows it.
    fn of(edge: Edge, goal: Goal) -> Option<Rank> {
        let weight = exact(edge.weight.get());
        match goal {
            Goal::Largest => Some(Rank { pairs: 1, score: BigInt::ZERO }),
            Goal::Heaviest => (edge.weight.get() > 0.0).then_some(Rank { pairs: 0, score: weight }),
            Goal::MostPairs => Some(Rank { pairs: 1, score: weight }),
            Goal::CheapestUpTo(limit) if edge.weight > limit => None,
            _ => Some(Rank { pairs: 1, score: -weight }),
        }
    }

    fn plus(self, other: &Rank) -> Rank {
        Rank { pairs: self.pairs + other.pairs, score: self.score + &other.score }
    }
}

/// The best rank within each set of vertices, from the smaller sets up.
fn brute_force(edges: &[Edge], goal: Goal) -> Rank {
    let mask = |edge: Edge| 1_usize << edge.u.0 | 1 << edge.v.0;
    let ranked: Vec<_> =
        edges.iter().filter_map(|&it| Some((mask(it), Rank::of(it, goal)?))).collect();
    let all = edges.iter().map(|&edge| mask(edge)).max().unwrap_or(0).next_power_of_two();
    let mut best = vec![Rank::default()];
    for set in 1..all {
        let lowest = 1 << set.trailing_zeros();
        let fitting = ranked.iter().filter(|(ends, _)| ends & set == *ends && ends & lowest != 0);
        let with = fitting.map(|(ends, rank)| best[set ^ ends].clone().plus(rank));
        best.push(with.fold(best[set ^ lowest].clone(), Rank::max));
    }
    best.pop().unwrap()
}

/// Checks that the result is a matching of the edges, and returns its rank.
fn found(edges: &[Edge], goal: Goal) -> Rank {
    let best = best_matching(edges, goal).unwrap();
    assert!(best.places.is_sorted());
    assert_eq!(best.edges, best.places.iter().map(|&place| edges[place]).collect::<Vec<_>>());
    let mut ends: Vec<_> = best.edges.iter().flat_map(|edge| edge.ends()).collect();
    ends.sort();
    assert!(ends.windows(2).all(|pair| pair[0] != pair[1]), "not a matching: {best:?}");
    let ranks = best.edges.iter().map(|&edge| Rank::of(edge, goal).expect("the goal allows it"));
    ranks.fold(Rank::default(), |sum, rank| sum.plus(&rank))
}

/// Up to 9 vertices, with repeats, and each weight from `draw`.
fn small_graph(seed: u64, draw: impl Fn(&mut ChaCha8Rng) -> f64) -> Vec<Edge> {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let vertices = rng.random_range(2..10);
    let count = rng.random_range(0..3 * vertices);
    let one = |_| {
        let u = rng.random_range(0..vertices);
        let v = (u + rng.random_range(1..vertices)) % vertices;
        edge(u, v, draw(rng))
    };
    (0..count).map(one).collect()
}

fn goals() -> [Goal; 5] {
    let limited = Goal::CheapestUpTo(Weight::from(2));
    [Goal::Largest, Goal::Heaviest, Goal::MostPairs, Goal::Cheapest, limited]
}

fn assert_exact(seeds: u64, goals: &[Goal], draw: impl Fn(&mut ChaCha8Rng) -> f64) {
    for edges in (0..seeds).map(|seed| small_graph(seed, &draw)) {
        for &goal in goals {
            // The linear path for forests adds up doubles, and has tests of its own.
            if goal == Goal::Heaviest && optimum(&edges).is_ok() {
                continue;
            }
            assert_eq!(found(&edges, goal), brute_force(&edges, goal), "{goal:?} {edges:?}");
        }
    }
}

#[test]
fn is_exact_on_whole_and_decimal_weights_of_any_sign() {
    assert_exact(1000, &goals(), |rng| f64::from(rng.random_range(-2..5)));
    assert_exact(300, &goals(), |rng| f64::from(rng.random_range(-100..4000)) / 1000.0);
}

#[test]
fn is_exact_on_weights_that_are_all_tiny_or_all_huge() {
    for scale in [5e-324, 1e-300, 1e300] {
        assert_exact(100, &goals(), |rng| f64::from(rng.random_range(-10..100)) * scale);
    }
}

#[test]
fn is_exact_on_small_costs_beside_a_penalty_of_1e18() {
    assert_exact(500, &goals(), |rng| [1e18, 0.1, 0.2, 0.3, 1.0, 2.5][rng.random_range(0..6)]);
}

#[test]
fn a_far_larger_penalty_that_is_not_needed_costs_no_precision() {
    let mut checked = 0;
    for seed in 0..500 {
        let edges =
            small_graph(seed, |rng| [1e300, 1e40, 0.1, 0.2, 0.3, 1.0][rng.random_range(0..6)]);
        let best = brute_force(&edges, Goal::Cheapest);
        if best.score > exact(-1e40) {
            assert_eq!(found(&edges, Goal::Cheapest), best, "{edges:?}");
            checked += 1;
        }
    }
    assert!(checked > 200);
}

/// The bounds are those in `docs/solver.md`.
#[test]
fn rounding_stays_within_its_bound_on_weights_from_1e_minus_300_to_1e300() {
    for seed in 0..300 {
        let powers = if seed % 2 == 0 { -300.0..300.0 } else { 0.0..45.0 };
        let edges = small_graph(seed, |rng| 10_f64.powf(rng.random_range(powers.clone())));
        let largest = exact(edges.iter().map(|edge| edge.weight.get()).fold(0.0, f64::max));
        let goals = [Goal::Heaviest, Goal::MostPairs, Goal::Cheapest];
        let is_forest = optimum(&edges).is_ok();
        for goal in goals.into_iter().filter(|&goal| !is_forest || goal != Goal::Heaviest) {
            let ours = found(&edges, goal);
            let best = brute_force(&edges, goal);
            let unit = if goal == Goal::Heaviest { &largest >> 123 } else { (&largest * 9) >> 119 };
            assert_eq!(ours.pairs, best.pairs);
            assert!(best.score - ours.score <= 4 * unit, "{goal:?} {edges:?}");
        }
    }
    // A weight that rounding would lose still gets its pair, where nothing is in its way.
    let apart = [edge(0, 1, 1e300), edge(1, 0, 1.0), edge(2, 3, 1e-300)];
    assert_eq!(best_matching(&apart, Goal::Heaviest).unwrap().places, [0, 2]);
}

#[test]
fn a_forest_gets_the_same_matching_as_from_optimum() {
    for edges in (0..200).map(|seed| random(Shape::Forest, 200, seed)) {
        assert_eq!(best_matching(&edges, Goal::Heaviest).unwrap().edges, optimum(&edges).unwrap());
    }
}

#[test]
fn refuses_what_no_graph_can_have() {
    assert_eq!(best_matching(&words("ab ba cc"), Goal::Largest), Err(Refusal::SelfLoop));
    assert_eq!(best_matching(&[edge(0, u32::MAX, 1.0)], Goal::Cheapest), Err(Refusal::IdTooLarge));
    for weight in [f64::MAX, f64::MIN] {
        let apart = [edge(0, 1, weight), edge(2, 3, weight)];
        assert_eq!(best_matching(&apart, Goal::MostPairs), Err(Refusal::Overflow));
    }
}

fn large_graph() -> Vec<Edge> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let one = |_| {
        let u = rng.random_range(0..20_000);
        let v = (u + rng.random_range(1..20_000)) % 20_000;
        edge(u, v, f64::from(rng.random_range(1..1000)))
    };
    (0..100_000).map(one).collect()
}

#[test]
fn the_caller_can_follow_it_and_stop_it_at_any_report() {
    let edges = large_graph();
    for goal in [Goal::Largest, Goal::Cheapest] {
        let mut shares = Vec::new();
        let follow = |share: f64| {
            shares.push(share);
            ControlFlow::Continue(())
        };
        assert!(best_matching_until(&edges, goal, follow).unwrap().is_some());
        assert!(shares.len() > 2 && shares.is_sorted() && shares[shares.len() - 1] <= 1.0);
        for stop_at in [1, shares.len() / 2, shares.len()] {
            let mut reports = 0;
            let stop = |_| {
                reports += 1;
                if reports == stop_at { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            assert_eq!(best_matching_until(&edges, goal, stop), Ok(None));
            assert_eq!(reports, stop_at);
        }
    }
}

#[test]
fn a_comparison_has_the_optimum_of_a_graph_with_cycles_on_request() {
    let comparison = || Comparison::new([Algorithm::Greedy, Algorithm::RematchWeighted]);
    let report = |mut comparison: Comparison, edges: &[Edge]| {
        comparison.push_all(edges).unwrap();
        comparison.finish(|_| {}).unwrap()
    };
    for edges in (0..100).map(|seed| small_graph(seed, |rng| f64::from(rng.random_range(1..9)))) {
        let standings = report(comparison().with_optimum(true).with_every_step(), &edges).standings;
        assert_eq!(standings[0].curve.len(), edges.len());
        for (step, [by_size, by_weight]) in
            (1..=edges.len()).map(|step| (step, [0, 1].map(|row| standings[row].curve[step - 1])))
        {
            assert_eq!(by_size.optimum, brute_force(&edges[..step], Goal::Largest).pairs as f64);
            assert_eq!(exact(by_weight.optimum), brute_force(&edges[..step], Goal::Heaviest).score);
        }
    }
    assert_eq!(report(comparison(), &words("ab bc ca")).standings[0].optimum, None);
    assert_eq!(report(comparison().with_optimum(false), &words("ab")).standings[0].optimum, None);

    let mut stopped = comparison().with_optimum(true);
    stopped.push_all(&large_graph()).unwrap();
    let stop_late =
        |share| if share < 0.5 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    assert_eq!(stopped.finish_until(stop_late), Ok(None));
}
