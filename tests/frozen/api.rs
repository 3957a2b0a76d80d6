//! Every public item, used as a program written against the release could use it.

use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use treematch::{
    Algorithm, Capacity, Coins, Dual, Edge, Event, EventKind, Floor, Forest58, Fraction, Gamma, Growing23, Matcher,
    OpenEdge, Ordinal12, ParameterError, Refusal, Rule, SeededCoins, Shape, Share, Step, Summary, Thrifty, Unweighted,
    VertexId, Weight, Weighted, optimum,
};

fn edge(u: u32, v: u32, weight: f64) -> Edge {
    Edge::weighted(VertexId(u), VertexId(v), Weight::new(weight).unwrap())
}

fn path() -> [Edge; 4] {
    [edge(0, 1, 1.0), edge(1, 2, 4.0), edge(2, 3, 9.0), edge(3, 4, 2.0)]
}

fn after_path(mut matcher: Matcher) -> Summary {
    path().into_iter().for_each(|edge| assert!(matcher.push(edge).is_ok()));
    matcher.summary()
}

fn value<T: Copy + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(value: T) {
    assert_eq!(value, { value });
}

#[test]
fn the_vocabulary() {
    fn key<T: Default + Ord + Hash>() -> T {
        T::default()
    }
    fn exact<T: Copy + Debug + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(item: T) {
        value(item);
    }
    assert_eq!((key::<VertexId>().0, VertexId::LIMIT), (0_u32, 1_u32 << 31));
    assert!(Weight::default() < Weight::ONE && Weight::ONE.get() == 1.0 && Weight::new(f64::NAN).is_none());
    let mut plain = Edge::new(VertexId(1), VertexId(2));
    let Edge { u, v, weight, .. } = plain;
    assert_eq!((u, v, weight), (VertexId(1), VertexId(2), Weight::ONE));
    plain.weight = Weight::default();
    assert_eq!(plain, edge(1, 2, 0.0));
    value((plain, weight, Dual::Weight(1.0), Algorithm::Greedy, Gamma::default()));
    exact((u, EventKind::Dispose, Shape::Graph, Refusal::Merge, Floor::default(), Share::open(1)));

    assert_eq!([Shape::Growing, Shape::Forest, Shape::Graph].map(|shape| shape as u8), [0, 1, 2]);
    use Refusal::{BrokenRule, Cycle, IdTooLarge, Merge, Overflow, SelfLoop};
    for (refusal, number) in [SelfLoop, Cycle, Merge, Overflow, IdTooLarge, BrokenRule].into_iter().zip(0..) {
        assert_eq!(refusal as u8, number);
        assert!(!Box::<dyn Error + Send + Sync>::from(refusal).to_string().is_empty());
    }
}

#[test]
fn the_parameters() {
    let floor: Result<Floor, ParameterError> = Floor::new(10_u64, 16_u64);
    assert_eq!((floor, "0.625".parse()), (Ok(Floor::default()), Ok(Floor::default())));
    assert_eq!((Floor::default().get(), Floor::default().to_string().as_str()), (0.625, "5/8"));
    assert!(Floor::new(1, 3).is_err() && "1/3".parse::<Floor>().is_err());
    assert_eq!(("1".parse(), Gamma::new(1.5).unwrap().to_string().as_str()), (Gamma::new(1.0), "1.5"));
    let error: ParameterError = Gamma::new(-1.0).unwrap_err();
    value(error);
    assert!(Box::<dyn Error + Send + Sync>::from(error).to_string().contains("gamma"));
}

#[test]
fn the_algorithms() {
    use Shape::{Forest, Graph, Growing};
    for (algorithm, name, shape, weighted, guarantee, expected) in [
        (Algorithm::Growing23, "growing23", Growing, false, 2.0 / 3.0, Some(5.0 / 3.0)),
        (Algorithm::Forest58, "forest58", Forest, false, 0.625, Some(1.875)),
        (Algorithm::Ordinal12, "ordinal12", Growing, true, 0.5, Some(8.0)),
        (Algorithm::OneBit(None), "ordinal12", Growing, true, 0.5, Some(8.0)),
        (Algorithm::OneBit(Some(true)), "ordinal12", Growing, true, 0.5, Some(8.0)),
        (Algorithm::Thrifty(Floor::new(1, 2).unwrap()), "thrifty", Growing, false, 0.5, Some(2.0)),
        (Algorithm::Greedy, "greedy", Graph, false, 0.5, Some(2.0)),
        (Algorithm::MinIndex59, "minindex59", Forest, false, 5.0 / 9.0, Some(16.0 / 9.0)),
        (Algorithm::McGregor(Gamma::new(1.0).unwrap()), "mcgregor", Graph, true, 1.0 / 6.0, Some(9.0)),
        (Algorithm::Epstein, "epstein", Graph, true, 1.0 / 5.3567, None),
        (Algorithm::Tirodkar13, "tirodkar13", Growing, true, 1.0 / 3.0, Some(9.0)),
    ] {
        let facts: (&'static str, Shape, bool, f64) =
            (algorithm.name(), algorithm.shape(), algorithm.is_weighted(), algorithm.guarantee());
        assert_eq!(facts, (name, shape, weighted, guarantee));
        assert_eq!(after_path(Matcher::new(algorithm, 1_u64)).expected, expected, "{name}");
    }
}

#[test]
fn the_matcher() {
    let matcher = Matcher::new(Algorithm::Growing23, 42).report_fractions();
    let mut matcher = std::thread::spawn(move || matcher).join().unwrap();
    let events: Result<&[Event], Refusal> = matcher.push(path()[0]);
    let &[Event { kind: EventKind::Fraction(x), step, edge: named, .. }, matched] = events.unwrap() else { panic!() };
    let Fraction { parts, whole, .. } = x;
    assert_eq!((parts, whole, step, named, x.to_string().as_str()), (3_u8, 3_u8, 1_u64, path()[0], "3/3"));
    assert_eq!(matched.kind, EventKind::Match);
    assert_eq!(matcher.push(path()[0]), Err(Refusal::Cycle));
    let duals: Vec<(VertexId, Dual)> = matcher.duals().unwrap().collect();
    assert_eq!((duals[0].1.get(), duals), (1.0, vec![(VertexId(0), Dual::Fraction(x))]));
    assert!(format!("{matcher:?}").contains("Matcher") && Matcher::new(Algorithm::Greedy, 0).duals().is_none());

    let Summary { edges, vertices, matches, disposals, size, value: held, expected, expected_disposals, .. } =
        matcher.summary();
    assert_eq!([edges, vertices, matches, disposals, size], [1_u64, 2, 1, 0, 1]);
    assert_eq!((held, expected, expected_disposals), (1.0, Some(1.0), Some(0.0)));
    value((matched, x, matcher.summary()));

    let best: Result<Vec<Edge>, Refusal> = optimum(&path());
    assert_eq!(best, Ok(vec![path()[0], path()[2]]));
    assert_eq!(optimum(&[path()[0]; 2]), Err(Refusal::Cycle));
}

struct Heads;

impl Coins for Heads {
    fn flip(&mut self, favourable: u32, total: u32) -> bool {
        favourable < total
    }
}

/// Lowers the parent's open edges to a quarter, and counts each vertex's children.
struct Quarters<C>(std::marker::PhantomData<fn() -> C>);

impl<C: Capacity + 'static> Rule for Quarters<C> {
    const WHOLE: u8 = 4;
    const SHAPE: Shape = Shape::Growing;
    type Vertex = u8;
    type Open = C;

    fn arrive(&mut self, step: &mut Step<'_, Self>) -> Share {
        let (parent, child): (VertexId, VertexId) = (step.parent(), step.child());
        assert!(!step.merges() && step.edge().v == child && step[child] == 0);
        step[parent] += 1;
        for open in step.open(parent) {
            let OpenEdge { at, other, parts, weight, .. } = open;
            assert!(at == parent && other < at && parts > 1 && weight >= Weight::ONE);
            value(open);
            step.lower(open, Share::settled(1));
        }
        Share::open_above(1, step.room(parent))
    }
}

#[test]
fn the_rules() {
    fn unit<T: Copy + Debug + Default>(_: T) -> T {
        T::default()
    }
    let expected = |matcher| after_path(matcher).expected.unwrap();
    let coins = SeededCoins::new(7);
    assert_eq!(expected(Matcher::with_rule(Quarters::<Unweighted<1>>(Default::default()), Heads)), 1.5);
    assert_eq!(expected(Matcher::with_rule(Quarters::<Weighted<1>>(Default::default()), coins.clone())), 5.0);
    assert_eq!(expected(Matcher::with_rule(unit(Growing23), Heads)), 5.0 / 3.0);
    assert_eq!(expected(Matcher::with_rule(unit(Forest58), Heads)), 1.875);
    assert_eq!(expected(Matcher::with_rule(unit(Ordinal12), Heads)), 8.0);
    let thrifty = Thrifty::new(Floor::new(1, 2).unwrap());
    assert_eq!(expected(Matcher::with_rule(thrifty.clone(), Heads)), 2.0);
    assert_eq!([Growing23::WHOLE, Forest58::WHOLE, Ordinal12::WHOLE, Thrifty::WHOLE], [3, 8, 2, 3]);
    assert!(!format!("{:?}", (thrifty, &coins, Unweighted::<1>, Weighted::<1>)).is_empty());

    let mut coins = coins;
    let sides: String = (0..24).map(|_| if coins.flip(1, 3) { 'H' } else { 't' }).collect();
    assert_eq!(sides, "HHHHHtHtHtttHHHttttttHtt");
}
