//! `treematch worst`. The search itself is tested against brute force with the library.

use crate::compare::standings;
use crate::support::run;

/// The ratio that `compare` gives the stream found, its length, and what was said of it.
fn worst(algorithm: &str, args: &str) -> (f64, usize, String) {
    let outcome = run(&format!("worst -a {algorithm} {args}"), "");
    let rows = standings("--no-header", &outcome.text());
    let ratio =
        rows.iter().find(|row| row["algorithm"] == algorithm).unwrap()["ratio"].as_f64().unwrap();
    let said: f64 = outcome.err.split(' ').nth(1).unwrap().parse().unwrap();
    assert!((said - ratio).abs() < 1e-9, "{outcome:?}");
    (ratio, outcome.text().lines().count(), outcome.err)
}

#[test]
fn small_searches_are_exhaustive_and_give_the_shortest_stream() {
    let (ratio, length, said) = worst("greedy", "-n 5");
    assert!((ratio, length) == (0.5, 3) && said.contains("\nexhaustive"));
    assert_eq!(worst("ordinal12", "-n 3 --weights 3,4").0, 0.5);
}

#[test]
fn a_large_search_says_that_it_is_not() {
    for (algorithm, guarantee) in [("forest58", 0.625), ("thrifty-weighted", 1.0 / 3.0)] {
        let (ratio, length, said) = worst(algorithm, "-n 40 --seconds 0.3 --seed 1");
        assert!(
            ratio >= guarantee
                && length <= 40
                && said.contains("not exhaustive")
                && said.contains("seed 1")
        );
    }
}

#[test]
fn bad_usage() {
    run("worst -a epstein -n 3", "").says(2, &["no exact"]);
    run("worst -a greedy -n 3 --weights 1", "").says(2, &["--weights"]);
    run("worst -a mcgregor -n 3 --weights -1,0", "").says(2, &["above 0"]);
    run("worst -a mcgregor -n 3 --weights 1e308", "").says(1, &["overflow"]);
}
