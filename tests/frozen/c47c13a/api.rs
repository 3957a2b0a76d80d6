//! Every public item that the release added, used as a program written against it could use it.

use std::error::Error;
use std::fmt::Debug;
use std::num::NonZeroU64;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use treematch::{
    Action, Algorithm, Breach, Clause, Comparison, Edge, Event, EventKind, Family, Forest, Gamma, Generator, Growing23,
    LabelEdge, LabelEvent, LabelEvents, LabelMatcher, Matcher, Matching, Measure, Misfit, Optimum, Ordinal38,
    ParameterError, Point, Probability, Refusal, Refused, Renumbering, Replay, Report, Rounder, Rule, Search,
    SearchError, SeededCoins, Shape, ShapeCheck, Share, Standing, Step, Streams, ThriftyWeighted, Unweighted, VertexId,
    Violation, Weight, WeightedFloor, Window, Worst,
};

fn edge(u: u32, v: u32, weight: f64) -> Edge {
    Edge::weighted(VertexId(u), VertexId(v), Weight::new(weight).unwrap())
}

fn path() -> [Edge; 4] {
    [edge(0, 1, 1.0), edge(1, 2, 4.0), edge(2, 3, 9.0), edge(3, 4, 2.0)]
}

fn shared<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(item: &T) {
    assert!(!format!("{item:?}").is_empty());
}

fn value<T: Copy + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(item: T) {
    assert_eq!(item, { item });
}

fn exact<T: Copy + Debug + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(item: T) {
    value(item);
}

fn error(error: impl Error + Send + Sync + 'static) {
    assert!(!error.to_string().is_empty());
}

/// Gives every edge more than there is.
struct Greedier;

impl Rule for Greedier {
    const WHOLE: u8 = 1;
    const SHAPE: Shape = Shape::Forest;
    type Vertex = ();
    type Open = Unweighted<0>;

    fn arrive(&mut self, _: &mut Step<'_, Self>) -> Share {
        Share::settled(1)
    }
}

#[test]
fn the_vocabulary() {
    let ends: [VertexId; 2] = path()[1].ends();
    assert_eq!(ends, [VertexId(1), VertexId(2)]);
    assert_eq!([Measure::Size as u8, Measure::Weight as u8, Refusal::OutOfMemory as u8], [0, 1, 6]);
    let clauses = [Clause::OnlyFalls, Clause::OnlyOpen, Clause::Load, Clause::Capacity, Clause::Merge];
    assert_eq!(clauses.map(|clause| clause as u8), [0, 1, 2, 3, 4]);
    assert_eq!([Action::Match, Action::Dispose, Action::Reject].map(|action| action as u8), [0, 1, 2]);
    assert!(!Clause::Load.to_string().is_empty());
    exact((Measure::Size, Clause::Load, Action::Match, WeightedFloor::default()));
    assert_eq!(Refusal::from(Vec::<u8>::new().try_reserve(usize::MAX).unwrap_err()), Refusal::OutOfMemory);

    let floor: Result<WeightedFloor, ParameterError> = WeightedFloor::new(2_u64, 6_u64);
    assert_eq!((floor, "1/3".parse()), (Ok(WeightedFloor::default()), Ok(WeightedFloor::default())));
    assert_eq!((floor.unwrap().get(), floor.unwrap().to_string().as_str()), (1.0 / 3.0, "1/3"));
    let refused = ["1/2", "0"].map(|text| text.parse::<WeightedFloor>().unwrap_err());
    assert_eq!(refused[0], refused[1]);
    exact(refused);

    let half: Result<Probability, ParameterError> = Probability::new(2_u64, 4_u64);
    let (half, quarter) = (half.unwrap(), "0.25".parse::<Probability>().unwrap());
    assert_eq!([half, half, quarter].map(|x| x.to_string()), ["2/4", "2/4", "25/100"]);
    assert!(Probability::new(3, 2).is_err() && Probability::new(0, 0).is_err());
    shared(&half);
}

#[test]
fn the_algorithms() {
    let names: Vec<String> = Algorithm::all().clone().take(11).map(|algorithm| format!("{algorithm:<7}")).collect();
    let first = "growing23 forest58 thrifty greedy  minindex59 ordinal12 tirodkar13 mcgregor epstein ordinal38";
    assert_eq!(names.join(" "), format!("{first} thrifty-weighted"));
    assert!(Algorithm::all().all(|it| it.name().parse() == Ok(it) && !it.help().is_empty()));
    assert!("none".parse::<Algorithm>().is_err());
    let thrifty = Algorithm::ThriftyWeighted("3/8".parse().unwrap());
    assert_eq!((thrifty.to_string().as_str(), thrifty.guarantee()), ("thrifty-weighted", 0.375));
    assert!(thrifty.is_weighted() && Algorithm::Ordinal38.shape() == Shape::Forest);

    fn unit<T: Copy + Debug + Default>(_: T) -> T {
        T::default()
    }
    let rule = ThriftyWeighted::new("3/8".parse().unwrap());
    shared(&rule);
    let expected = [
        Matcher::new(Algorithm::Ordinal38, 1),
        Matcher::with_rule(unit(Ordinal38), SeededCoins::new(1)),
        Matcher::new(thrifty, 1),
        Matcher::with_rule(rule.clone(), SeededCoins::new(1)),
    ]
    .map(|mut matcher| matcher.push_all(&path(), &mut Vec::new()).map(|()| matcher.summary().expected.unwrap()));
    assert_eq!(expected, [8.25, 8.25, 8.25, 8.25].map(Ok));
    assert_eq!([Ordinal38::WHOLE, ThriftyWeighted::WHOLE], [8, 8]);
}

#[test]
fn refusals_and_breaches() {
    let mut check = ShapeCheck::new(Shape::Forest);
    assert_eq!((check.push(path()[0]), check.push(path()[0])), (Ok(()), Err(Refusal::Cycle)));
    let refused: Refused = check.push_all(&[path()[1], path()[0]]).unwrap_err();
    let Refused { index, edge: named, refusal, .. } = refused;
    assert_eq!((index, named, refusal), (1_usize, path()[0], Refusal::Cycle));
    shared(&check);

    let mut matcher = Matcher::with_rule(Greedier, SeededCoins::new(0));
    let mut events: Vec<Event> = Vec::new();
    assert_eq!(matcher.push_all(&path(), &mut events).unwrap_err().refusal, Refusal::BrokenRule);
    let breach: Breach = matcher.breach().unwrap();
    let Breach { clause, vertex, edge: named, .. } = breach;
    assert_eq!((clause, vertex, named, events.len()), (Clause::Load, VertexId(1), edge(1, 2, 1.0), 1));
    value((refused, breach));
    error(refused);
    error(breach);
}

#[test]
fn the_matcher_over_labels() {
    let mut matcher: LabelMatcher<String> = LabelMatcher::new(Algorithm::McGregor(Gamma::default()), 1_u64);
    matcher.push("a".into(), "b".into()).unwrap();
    let mut events: LabelEvents<'_, String> = matcher.push_weighted("b".into(), "c".into(), path()[2].weight).unwrap();
    shared(&events);
    let event: LabelEvent<'_, String> = events.nth(1).unwrap();
    assert!(event == event && event.edge == event.edge && !format!("{event:?}").is_empty());
    let LabelEvent { kind, step, edge: LabelEdge { u, v, weight, .. }, .. } = event;
    assert_eq!((kind, step, u.as_str(), v.as_str(), weight.get()), (EventKind::Match, 2_u64, "b", "c", 9.0));
    assert_eq!((matcher.mate("c"), matcher.is_matched("a")), (Some(&"b".to_owned()), false));
    assert_eq!((matcher.edges().count(), matcher.summary().size, matcher.breach()), (1, 1, None));
    assert!(std::thread::spawn(move || format!("{matcher:?}")).join().unwrap().contains("LabelMatcher"));

    let mut matcher = LabelMatcher::with_rule(Growing23, SeededCoins::new(1)).with_window(NonZeroU64::MIN);
    assert_eq!(matcher.push(1, 1).map(Iterator::count), Err(Refusal::SelfLoop));
    assert!(matcher.push(1, 2).is_ok() && matcher.push(3, 4).is_ok() && !matcher.is_matched(&1));
}

#[test]
fn matchings_and_windows() {
    let (mut matcher, mut matching) = (Matcher::new(Algorithm::Greedy, 1), Matching::default());
    let (mut window, mut check) = (Window::new(NonZeroU64::MIN), ShapeCheck::new(Shape::Graph));
    for edge in path() {
        let done: [Result<(), Refusal>; 3] =
            [matching.record(matcher.push(edge).unwrap()), window.record(edge), check.push(edge)];
        assert_eq!(done, [Ok(()); 3]);
    }
    let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(VertexId);
    assert_eq!((matching.mate(a), matching.is_matched(e), matching.edges().count()), (Some(b), false, 2));
    assert_eq!(matching.match_of(d).map(|event: Event| (event.step, event.edge.u)), Some((3, c)));
    assert_eq!((window.expiry(a), window.remembers(a), window.remembers(e)), (Some(2_u64), false, true));
    assert!(!window.is_due());

    let ids: Renumbering = matcher.compact(&mut window, Some(&mut matching)).unwrap().unwrap();
    let mut names = vec!['a', 'b', 'c', 'd', 'e'];
    ids.retain(&mut names);
    check.renumber(&ids);
    assert_eq!((ids.get(a), ids.get(c), names), (None, Some(a), vec!['c', 'd', 'e']));
    shared(&(matching, window, ids));
}

#[test]
fn the_rounder() {
    let mut rounder: Rounder<SeededCoins> = Rounder::new(SeededCoins::new(1));
    let whole = Probability::new(1, 1).unwrap();
    let events: Result<&[Event], Refusal> = rounder.set(path()[1], whole);
    assert_eq!(events.unwrap()[0].kind, EventKind::Match);
    assert!(rounder.contains(path()[1]) && !rounder.contains(path()[0]));
    assert_eq!([Measure::Size, Measure::Weight].map(|measure| rounder.expected(measure)), [1.0, 4.0]);
    assert_eq!(rounder.set(path()[0], whole), Err(Refusal::BrokenRule));
    assert_eq!(rounder.breach().unwrap().clause, Clause::Load);
    shared(&rounder);
}

#[test]
fn forests_and_replays() {
    let mut forest = Forest::default();
    assert_eq!(forest.push_all(&path()), Ok(()));
    assert_eq!((forest.edges(), forest.vertices()), (&path()[..], 5_u64));
    let best: Optimum = Forest::try_from(&path()[..]).unwrap().optimum(Measure::Weight).unwrap();
    assert_eq!(best.clone(), best);
    let Optimum { edges, value: total, .. } = best;
    assert_eq!((edges, total), (vec![path()[0], path()[2]], 10.0));

    let (mut replay, [first, second, ..]) = (Replay::default(), path());
    assert_eq!(replay.apply(Action::Match, first.ends()), Err(Violation::NotOnArrival(None)));
    assert_eq!((replay.arrive(first), replay.apply(Action::Match, first.ends())), (Ok(()), Ok(first)));
    assert_eq!(replay.apply(Action::Reject, first.ends()), Err(Violation::StepEnded));
    replay.arrive(second).unwrap();
    assert_eq!(replay.apply(Action::Match, second.ends()), Err(Violation::EndTaken(second.u)));
    assert_eq!(replay.apply(Action::Dispose, second.ends()), Err(Violation::NotMatched));
    assert_eq!((replay.edge_at(first.v), replay.value(Measure::Size)), (Some(first), 1.0));
    value(Violation::NotMatched);
    error(Violation::NotMatched);
    shared(&(forest, replay));
}

#[test]
fn the_comparison() {
    let mut comparison = Comparison::new([Algorithm::Greedy, Algorithm::Growing23]).with_curves();
    comparison.push_all(&[path()[0], path()[2], path()[1]]).unwrap();
    assert!(format!("{comparison:?}").contains("Comparison"));
    let report: Report = std::thread::spawn(|| comparison.finish(|_: f64| {})).join().unwrap().unwrap();
    shared(&(report.clone(), Report::default()));
    let Report { standings, misfits, .. } = report;
    let Standing { algorithm, expected, disposals, optimum, estimated_from, ref curve, .. } = standings[0].clone();
    assert_eq!((algorithm, expected, disposals, optimum), (Algorithm::Greedy, 2.0, 0.0, Some(2.0)));
    let Point { step, ratio, .. } = curve[2];
    assert_eq!((estimated_from, standings[0].ratio(), step, ratio), (None::<u32>, Some(1.0), 3_u64, 1.0));
    let Misfit { algorithm, refused, .. } = misfits[0];
    assert_eq!((algorithm, refused.index, refused.refusal), (Algorithm::Growing23, 2, Refusal::Merge));
    value((curve[0], misfits[0]));
}

#[test]
fn generators_and_streams() {
    use Family::{Binary, Comb, Path, Preferential, Random, Star};
    let plain = [Path, Star, Comb, Binary, Random, Preferential, Family::HardMcm(Algorithm::Greedy)];
    let hard =
        [Family::HardMwmFlat, Family::HardMwmSteep(2.0), Family::HardOrdinal38, Family::HardMcGregor(Gamma::default())];
    assert!(!plain.iter().any(|family| family.is_weighted()) && hard.iter().all(|family| family.is_weighted()));
    value((plain, hard));
    let generator: Generator = Generator::new(Random, 3_u32).seed(7_u64).random_weights().shuffled();
    let edges: Vec<Edge> = generator.edges().unwrap().collect();
    assert_eq!(edges, [edge(0, 2, 993.0), edge(0, 1, 660.0), edge(0, 3, 108.0)]);
    shared(&generator);
    let steep = Generator::new(Family::HardMwmSteep(1000.0), 300);
    let refused: Option<ParameterError> = steep.edges().err();
    assert!(refused.is_some() && steep.overflows_past() == Some(205_u32));

    let streams = Streams::new(Shape::Forest, 3_usize).weights(&[Weight::ONE, path()[1].weight]);
    let counts = [streams.clone(), streams.clone().every_orientation()].map(|it| it.for_each(|_: &[Edge]| {}));
    assert_eq!(counts, [82_usize, 182]);
    shared(&streams);
}

#[test]
fn the_search() {
    let search = Search::new(3_usize).weights(&[Weight::ONE]).budget(Duration::from_secs(600)).seed(1_u64);
    let worst: Worst = search.clone().run(|| Matcher::new(Algorithm::Greedy, 0), |_: f64| {}).unwrap();
    assert!(worst.clone() == worst && worst.ratio() == 0.5);
    let Worst { edges, expected, optimum, exhaustive_to, tried, .. } = worst;
    assert_eq!((edges.len(), expected, optimum, exhaustive_to, tried), (3, 1.0, 2.0, 3_usize, 34_u64));

    assert_eq!(search.run(|| Matcher::new(Algorithm::Epstein, 0), |_| {}), Err(SearchError::NotExact));
    assert_eq!(Search::new(0).run(|| Matcher::new(Algorithm::Greedy, 0), |_| {}), Err(SearchError::NoOptimum));
    let broken = search.run(|| Matcher::with_rule(Greedier, SeededCoins::new(0)), |_| {}).unwrap_err();
    assert!(matches!(&broken, SearchError::Broken(edges, breach) if edges.len() == 2 && breach.clause == Clause::Load));
    assert_ne!(broken.clone(), SearchError::Refused(vec![path()[0]], Refusal::Overflow));
    shared(&search);
    error(broken);
}
