//! The rounding is lossless, exactly: every outcome of the coins goes through the real code.

use std::sync::{Arc, Mutex};

use num_rational::Ratio;
use treematch::{
    Algorithm, Coins, Edge, EventKind, Forest58, Growing23, Matcher, Ordinal12, Ordinal38, Rounder,
    Rule, Shape, Thrifty, ThriftyWeighted,
};

use crate::ratios::{bounds, stream_for};
use crate::streams::{every, every_ranked_tree, words};
use crate::trace::Trace;

type Probability = Ratio<u64>;

/// The sides that the coins show. Past the end of the script they show tails.
struct Script {
    sides: Vec<bool>,
    next: usize,
    probability: Probability,
}

struct Scripted(Arc<Mutex<Script>>);

impl Coins for Scripted {
    fn flip(&mut self, favourable: u32, total: u32) -> bool {
        assert!(0 < favourable && favourable < total, "a certain outcome draws no coin");
        let mut script = self.0.lock().unwrap();
        if script.next == script.sides.len() {
            script.sides.push(false);
        }
        let heads = script.sides[script.next];
        script.next += 1;
        script.probability *=
            Ratio::new(if heads { favourable } else { total - favourable }.into(), total.into());
        heads
    }
}

pub fn assert_lossless<R: Rule + Clone>(rule: &R, edges: &[Edge]) {
    let zero = Probability::default();
    let mut sides = Vec::new();
    let mut matched = vec![zero; edges.len()];
    let mut disposals = zero;
    loop {
        let script = Arc::new(Mutex::new(Script { sides, next: 0, probability: 1.into() }));
        let trace =
            Trace::new(Matcher::with_rule(rule.clone(), Scripted(script.clone()))).extend(edges);
        let mut script = script.lock().unwrap();
        let summary = trace.matcher.summary();
        (0..edges.len())
            .filter(|&i| trace.matched[i])
            .for_each(|i| matched[i] += script.probability);
        disposals += script.probability * summary.disposals;

        // The next outcome turns the last tails to heads.
        sides = std::mem::take(&mut script.sides);
        let Some(tails) = sides.iter().rposition(|&heads| !heads) else {
            let fractions: Vec<_> =
                trace.parts.iter().map(|&x| Ratio::new(x.into(), R::WHOLE.into())).collect();
            assert_eq!(matched, fractions, "{edges:?}");
            assert_eq!(
                summary.expected_disposals,
                Some(*disposals.numer() as f64 / *disposals.denom() as f64)
            );
            return;
        };
        sides.truncate(tails);
        sides.push(true);
    }
}

#[test]
fn growing23_and_thrifty() {
    let thrifty = ["1/2", "5/8", "2/3"].map(|floor| Thrifty::new(floor.parse().unwrap()));
    every(Shape::Growing, 6, &[1.0], |edges| {
        assert_lossless(&Growing23, edges);
        thrifty.iter().for_each(|rule| assert_lossless(rule, edges));
    });
}

#[test]
fn forest58() {
    every(Shape::Forest, 6, &[1.0], |edges| assert_lossless(&Forest58, edges));
    // These reach the merge cases that need more edges.
    for stream in [
        "ab ac de df be gh gi hb jk jl ke",
        "ab ac de df ae gh gi jk jl gk ek",
        "ab ac de df be gh hb ij ei",
    ] {
        assert_lossless(&Forest58, &words(stream));
    }
    for seed in 0..150 {
        assert_lossless(&Forest58, &stream_for(Algorithm::Forest58, 12, seed));
    }
}

#[test]
fn ordinal12() {
    every_ranked_tree(5, |edges| assert_lossless(&Ordinal12, edges));
}

#[test]
fn ordinal38_and_thrifty_weighted() {
    let thrifty = ["3/8", "1/3", "0.1"].map(|floor| ThriftyWeighted::new(floor.parse().unwrap()));
    let check = |edges: &[Edge]| {
        assert_lossless(&Ordinal38, edges);
        thrifty.iter().for_each(|rule| assert_lossless(rule, edges));
    };
    every(Shape::Forest, 4, &[1.0, 2.0, 9.0], check);
    (0..100).for_each(|seed| check(&stream_for(Algorithm::Ordinal38, 9, seed)));
}

/// Over a denominator whose square is too long for one coin. A walk that goes on past 40 fair coins
/// is left out, so the total is short by at most 2^-40 for each draw.
#[test]
fn a_rounder_is_lossless_with_long_odds() {
    struct Walk<'a>(&'a mut Vec<bool>, usize, &'a mut f64);
    impl Coins for Walk<'_> {
        fn flip(&mut self, favourable: u32, total: u32) -> bool {
            self.0.resize(self.0.len().max(self.1 + 1), false);
            let heads = self.0[self.1];
            let odds = f64::from(favourable) / f64::from(total);
            self.1 += 1;
            *self.2 *= if heads { odds } else { 1.0 - odds };
            heads
        }
    }
    let [ab, cd, bc] = words("ab cd bc")[..] else { panic!() };
    let rows = [(ab, "1"), (cd, "1/3"), (ab, "400001/999983"), (bc, "299999/1000003")];
    let mut sides = Vec::new();
    let mut matched = [0.0; 3];
    loop {
        let mut probability = 1.0;
        let mut held = [false; 3];
        let mut rounder = Rounder::new(Walk(&mut sides, 0, &mut probability));
        for (edge, x) in rows {
            for event in rounder.set(edge, x.parse().unwrap()).unwrap() {
                held[[ab, cd, bc].iter().position(|&it| it == event.edge).unwrap()] =
                    event.kind == EventKind::Match;
            }
        }
        (0..3).filter(|&i| held[i]).for_each(|i| matched[i] += probability);
        sides.truncate(40);
        let Some(tails) = sides.iter().rposition(|&heads| !heads) else { break };
        sides.truncate(tails);
        sides.push(true);
    }
    for (matched, x) in
        matched.into_iter().zip([400_001.0 / 999_983.0, 1.0 / 3.0, 299_999.0 / 1_000_003.0])
    {
        assert!((matched - x).abs() < 1e-9, "{matched} for {x}");
    }
}

/// The exact tests replace the seeded coins, and do not reach the mixtures. This covers both.
#[test]
fn seeded_runs_match_each_edge_as_often_as_its_fraction_says() {
    const RUNS: u32 = 4000;
    for algorithm in bounds().into_iter().map(|bound| bound.algorithm) {
        for edges in (0..4).map(|seed| stream_for(algorithm, 24, seed)) {
            let traces: Vec<_> =
                (0..RUNS).map(|seed| Trace::of(algorithm, seed.into(), &edges)).collect();
            for i in 0..edges.len() {
                let x = f64::from(traces[0].parts[i]) / f64::from(traces[0].whole);
                let share =
                    traces.iter().filter(|trace| trace.matched[i]).count() as f64 / f64::from(RUNS);
                let deviation = (x * (1.0 - x) / f64::from(RUNS)).sqrt();
                assert!(
                    (share - x).abs() <= 4.5 * deviation,
                    "{algorithm:?}, edge {i}: {share} for {x}"
                );
            }
        }
    }
}
