//! The standard traits of the plain types, and what errors show.

use std::collections::HashSet;

use treematch::algorithms::{Floor, Gamma, Shape};
use treematch::analysis::{Family, Generator, Measure};
use treematch::events::EventKind;
use treematch::ids::{Edge, Matcher, Matching, VertexId, Window};
use treematch::rules::Probability;
use treematch::{Algorithm, LabelMatcher, Weight};

#[test]
fn a_spec_parses_back_to_the_same_algorithm() {
    let tuned = [
        "thrifty:13/20",
        "thrifty-forest:7/11",
        "thrifty-weighted:1/10",
        "mcgregor:0.1",
        "ordinal12:one-bit",
        "ordinal12:0",
    ];
    assert_eq!(tuned.map(|spec| spec.parse::<Algorithm>().unwrap().spec()), tuned);
    let all: HashSet<Algorithm> =
        Algorithm::all().chain(tuned.map(|spec| spec.parse().unwrap())).collect();
    assert_eq!(all.len(), Algorithm::all().count() + tuned.len());
    assert!(all.iter().all(|&algorithm| algorithm.spec().parse() == Ok(algorithm)));
    assert_eq!("thrifty:0.65".parse(), Ok(Algorithm::Thrifty(Floor::new(13, 20).unwrap())));
}

#[test]
fn errors_show_the_refused_value() {
    for (error, shown) in [
        ("0.70".parse::<Floor>().unwrap_err(), "from 1/2 to 2/3, but got \"0.70\""),
        (Floor::new(1, 3).unwrap_err(), "\"1/3\""),
        ("half\n".parse::<Probability>().unwrap_err(), "\"half\\n\""),
        (Gamma::new(-1.5).unwrap_err(), "\"-1.5\""),
        ("best".parse::<Algorithm>().unwrap_err(), "\"best\""),
        ("greedy:1/2".parse::<Algorithm>().unwrap_err(), "\"greedy:1/2\""),
        ("é".repeat(99).parse::<Algorithm>().unwrap_err(), "éé...\""),
        (Weight::try_from(f64::NAN).unwrap_err(), "\"NaN\""),
        (Generator::new(Family::HardMwmSteep(0.5), 9).edges().err().unwrap(), "\"0.5\""),
    ] {
        assert!(error.to_string().ends_with(shown), "{error}");
    }
}

#[test]
fn plain_types_convert_compare_and_print() {
    let edge = Edge::from((3, 40));
    assert_eq!((u32::from(edge.u), usize::from(edge.v), f64::from(edge.weight)), (3, 40, 1.0));
    let shown = format!(
        "{edge} {} {} {} {}",
        VertexId::from(7),
        EventKind::Dispose,
        Shape::Forest,
        Measure::Size
    );
    assert_eq!(shown, "3,40 7 dispose forest size");
    let mut weights = [2.5, -0.0, -1.0, 0.0].map(|weight| Weight::try_from(weight).unwrap());
    weights.sort();
    assert_eq!(weights.map(|weight| weight.to_string()), ["-1", "0", "0", "2.5"]);
    assert_eq!((HashSet::from(weights).len(), Weight::from(-1)), (3, weights[0]));

    let mut matcher = LabelMatcher::new(Algorithm::Greedy, 0);
    let event = matcher.push(String::from("a"), String::from("b")).unwrap().next().unwrap();
    assert_eq!(HashSet::from([event, event]).len(), 1);
}

#[test]
fn a_window_chooses_the_ids_and_the_default_forgets_nothing() {
    let [a, b, c, d, e, f] = [0, 1, 2, 3, 4, 5].map(VertexId);
    for (mut window, ends, left) in
        [(Window::new(1.try_into().unwrap()), [e, f], 1), (Window::default(), [a, e], 2)]
    {
        let mut matcher = Matcher::new(Algorithm::Greedy, 0);
        let mut matching = Matching::default();
        for edge in [Edge::new(a, b), Edge::new(c, d)] {
            matching.record(matcher.push(edge).unwrap()).and(window.record(edge)).unwrap();
        }
        assert_eq!(
            (window.ends([Some(a), None], e), window.ends([None, Some(d)], e)),
            (ends, [e, d])
        );
        matcher.compact(&mut window, Some(&mut matching)).unwrap();
        assert_eq!(matching.len(), left);
    }
}
