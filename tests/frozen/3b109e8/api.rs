//! Every public item that the release added, used as a program written against it could use it.

use std::collections::HashSet;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::ControlFlow;
use std::time::Duration;

use treematch::algorithms::{Floor, Forest58, ForestFloor, Gamma, Growing23, Ordinal12, Ordinal38, Shape};
use treematch::algorithms::{Thrifty, ThriftyForest, ThriftyWeighted, WeightedFloor};
use treematch::analysis::{Action, Comparison, Family, Forest, Generator, Measure, Misfit, Optimum, Point, Replay};
use treematch::analysis::{Report, Search, Standing, Streams, Worst, optimum};
use treematch::errors::{Breach, Clause, ParameterError, Refused, SearchError, Violation};
use treematch::events::{Dual, Event, EventKind, Fraction, LabelEdge, LabelEvent, LabelEvents, Summary};
use treematch::ids::{Edge, Matcher, Matching, Renumbering, ShapeCheck, VertexId, Window};
use treematch::rules::{Capacity, Coins, OpenEdge, Probability, Rounder, Rule, SeededCoins, Share, Step};
use treematch::rules::{Unweighted, Weighted};
use treematch::{Algorithm, LabelMatcher, Refusal, Weight};

fn path() -> [Edge; 3] {
    [(0, 1), (1, 2), (2, 3)].map(Edge::from)
}

/// It holds if it compiles.
#[test]
fn the_traits_of_each_type() {
    fn key<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
    fn shown<T: Copy + Debug + Display + Eq + Hash + Send + Sync>() {}
    fn compared<T: Clone + Debug + PartialEq>() {}
    fn equal<T: Clone + Debug + Eq>() {}
    fn cloned<T: Clone + Debug>() {}
    fn debugged<T: Debug>() {}
    fn capacity<T: Capacity + Copy + Default + Debug>() {}
    fn rule<T: Rule + Clone + Debug>() {}
    fn coins<T: Coins>() {}

    let _ = [shown::<Algorithm>, shown::<Floor>, shown::<ForestFloor>, shown::<WeightedFloor>, shown::<Gamma>];
    let _ = [shown::<VertexId>, shown::<Edge>, shown::<Weight>, shown::<Measure>, shown::<Shape>];
    let _ = [shown::<Refusal>, shown::<Refused>, shown::<Clause>, shown::<Breach>, shown::<Violation>];
    let _ = [shown::<EventKind>, shown::<Fraction>, shown::<Probability>];
    let _ = [key::<Growing23>, key::<Forest58>, key::<Ordinal12>, key::<Ordinal38>, key::<Share>, key::<OpenEdge>];
    let _ = [key::<Event>, key::<Action>, key::<Misfit>, key::<LabelEdge<String>>, key::<LabelEvent<String>>];
    let _ = [compared::<Generator>, compared::<Family>, compared::<Optimum>, compared::<Worst>, compared::<Dual>];
    let _ = [compared::<Report>, compared::<Standing>, compared::<Point>, compared::<Summary>];
    let _ = [equal::<Search>, equal::<SearchError>, equal::<Streams>, equal::<ParameterError>];
    let _ = [cloned::<ShapeCheck>, cloned::<Matching>, cloned::<Window>, cloned::<Renumbering>, cloned::<Forest>];
    let _ = [cloned::<Replay>, cloned::<Rounder<SeededCoins>>, coins::<SeededCoins>];
    let _ = [debugged::<Matcher>, debugged::<LabelMatcher<u8>>, debugged::<LabelEvents<u8>>, debugged::<Comparison>];
    let _ = [capacity::<Unweighted<1>>, capacity::<Weighted<2>>];
    let _ = [rule::<ThriftyForest>, rule::<Thrifty>, rule::<ThriftyWeighted>];
    let _: fn(&Step<'_, ThriftyForest>) -> Edge = |step| step.edge();
    assert_eq!((ThriftyForest::WHOLE, ThriftyForest::SHAPE), (12, Shape::Forest));
}

#[test]
fn thrifty_forest_and_forest711() {
    let floor: treematch::ForestFloor = ForestFloor::new(6, 10).unwrap();
    assert_eq!((Ok(floor), floor, floor.get()), ("0.6".parse(), ForestFloor::default(), 0.6));
    assert!(ForestFloor::new(2, 3).is_err() && floor.to_string() == "3/5");
    let added: Vec<_> = Algorithm::all().skip(11).take(2).collect();
    assert_eq!(added, [Algorithm::ThriftyForest(floor), Algorithm::Forest711]);
    let facts = |it: Algorithm| (it.name(), it.shape(), it.is_weighted(), it.guarantee());
    assert_eq!(facts(added[0]), ("thrifty-forest", Shape::Forest, false, 0.6));
    assert_eq!(facts(added[1]), ("forest711", Shape::Forest, false, 7.0 / 11.0));

    let rule: treematch::ThriftyForest = ThriftyForest::new(floor);
    let [own, built_in] = [Matcher::with_rule(rule, SeededCoins::new(3)), Matcher::new(added[0], 3)].map(|mut it| {
        let mut events = Vec::new();
        it.push_all(&path(), &mut events).unwrap();
        (events, it.summary().expected)
    });
    assert!(own == built_in && own.1 == Some(1.5));
}

#[test]
fn specs() {
    let floors = ["thrifty:13/20", "thrifty-forest:7/11", "thrifty-weighted:1/10"];
    for spec in floors.into_iter().chain(["mcgregor:0.1", "ordinal12:one-bit", "ordinal12:0", "ordinal12", "greedy"]) {
        assert_eq!(spec.parse::<Algorithm>().unwrap().spec(), spec);
    }
    assert_eq!("ordinal12:1".parse(), Ok(Algorithm::OneBit(Some(true))));
    let error: ParameterError = "greedy:1/2".parse::<Algorithm>().unwrap_err();
    let reason: &'static str = error.reason();
    assert!(error.to_string().contains(reason) && error.to_string().contains("greedy:1/2"));
}

#[test]
fn conversions() {
    let edge = Edge::from((3, 40));
    assert_eq!((u32::from(edge.u), usize::from(edge.v), f64::from(edge.weight)), (3, 40, 1.0));
    let kinds = format!("{} {} {} {}", EventKind::Match, EventKind::Dispose, Shape::Growing, Measure::Weight);
    assert_eq!(format!("{edge} {} {kinds}", VertexId::from(7)), "3,40 7 match dispose growing weight");
    let mut weights = [Weight::try_from(2.5).unwrap(), Weight::from(-1_i32), Weight::from(2_u32)];
    weights.sort();
    assert_eq!(weights.map(|weight| weight.to_string()), ["-1", "2", "2.5"]);
    assert!(HashSet::from(weights).len() == 3 && Weight::try_from(f64::NAN).is_err());
    assert_eq!((f64::from(Gamma::new(0.5).unwrap()), Gamma::new(0.5).unwrap().to_string()), (0.5, "0.5".into()));
    assert_eq!("1e-05".parse::<Probability>(), Probability::new(1, 100_000));

    let mut matcher = Matcher::new(Algorithm::Greedy, 0).report_fractions();
    let EventKind::Fraction(x) = matcher.push(edge).unwrap()[0].kind else { panic!("the fraction comes first") };
    assert_eq!((f64::from(x), x.to_string()), (1.0, "1/1".into()));
    assert_ne!(Refusal::SumTooLong, Refusal::OutOfMemory);
    assert_eq!(optimum(&path()).unwrap().len(), 2);
}

#[test]
fn windows_and_matchings() {
    let [a, b, c, d, e, f] = [0, 1, 2, 3, 4, 5].map(VertexId);
    for (mut window, ends, left) in [(Window::new(1.try_into().unwrap()), [e, f], 1), (Window::default(), [a, e], 2)] {
        let (mut matcher, mut matching) = (Matcher::new(Algorithm::Greedy, 0), Matching::default());
        assert!(matching.is_empty());
        for edge in [Edge::new(a, b), Edge::new(c, d)] {
            matching.record(matcher.push(edge).unwrap()).and(window.record(edge)).unwrap();
        }
        assert_eq!(window.ends([Some(a), None], e), ends);
        matcher.compact(&mut window, Some(&mut matching)).unwrap();
        assert_eq!(matching.len(), left);
    }
}

#[test]
fn searches() {
    let search = Search::new(3).pace(1_000_000).budget(Duration::from_secs(600));
    let greedy = search.run_until(|| Matcher::new(Algorithm::Greedy, 0), |_: f64| ControlFlow::Continue(()));
    assert_eq!(greedy.unwrap().ratio(), 0.5);
    assert_eq!(search.run_by(Shape::Forest, Measure::Size, |_: &[Edge]| Some(1.0)).unwrap().optimum, 3.0);
    assert_eq!(search.run_by(Shape::Growing, Measure::Weight, |_| None), Err(SearchError::Stopped));
}
