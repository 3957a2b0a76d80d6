//! The rounding is lossless, exactly: every outcome of the coins goes through the real code.

use std::sync::{Arc, Mutex};

use num_rational::Ratio;
use treematch::{Algorithm, Coins, Edge, Forest58, Growing23, Matcher, Ordinal12, Rule, Shape, Thrifty};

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
        script.probability *= Ratio::new(if heads { favourable } else { total - favourable }.into(), total.into());
        heads
    }
}

pub fn assert_lossless<R: Rule + Clone>(rule: &R, edges: &[Edge]) {
    let zero = Probability::default();
    let (mut sides, mut matched, mut disposals) = (Vec::new(), vec![zero; edges.len()], zero);
    loop {
        let script = Arc::new(Mutex::new(Script { sides, next: 0, probability: 1.into() }));
        let trace = Trace::new(Matcher::with_rule(rule.clone(), Scripted(script.clone()))).extend(edges);
        let (mut script, summary) = (script.lock().unwrap(), trace.matcher.summary());
        (0..edges.len()).filter(|&i| trace.matched[i]).for_each(|i| matched[i] += script.probability);
        disposals += script.probability * summary.disposals;

        // The next outcome turns the last tails to heads.
        sides = std::mem::take(&mut script.sides);
        let Some(tails) = sides.iter().rposition(|&heads| !heads) else {
            let fractions: Vec<_> = trace.parts.iter().map(|&x| Ratio::new(x.into(), R::WHOLE.into())).collect();
            assert_eq!(matched, fractions, "{edges:?}");
            assert_eq!(summary.expected_disposals, Some(*disposals.numer() as f64 / *disposals.denom() as f64));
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
    for stream in ["ab ac de df be gh gi hb jk jl ke", "ab ac de df ae gh gi jk jl gk ek", "ab ac de df be gh hb ij ei"]
    {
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

/// The exact tests replace the seeded coins, and do not reach the mixtures. This covers both.
#[test]
fn seeded_runs_match_each_edge_as_often_as_its_fraction_says() {
    const RUNS: u32 = 4000;
    for algorithm in bounds().into_iter().map(|bound| bound.algorithm) {
        for edges in (0..4).map(|seed| stream_for(algorithm, 24, seed)) {
            let traces: Vec<_> = (0..RUNS).map(|seed| Trace::of(algorithm, seed.into(), &edges)).collect();
            for i in 0..edges.len() {
                let x = f64::from(traces[0].parts[i]) / f64::from(traces[0].whole);
                let share = traces.iter().filter(|trace| trace.matched[i]).count() as f64 / f64::from(RUNS);
                let deviation = (x * (1.0 - x) / f64::from(RUNS)).sqrt();
                assert!((share - x).abs() <= 4.5 * deviation, "{algorithm:?}, edge {i}: {share} for {x}");
            }
        }
    }
}
