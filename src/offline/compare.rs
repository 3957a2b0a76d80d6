//! Runs many algorithms over one stream.

use std::sync::Mutex;
use std::thread;

use super::forest_so_far::ForestSoFar;
use super::optimum::RootedForest;
use crate::algorithm::epstein_at;
use crate::store::table::headroom;
use crate::{
    Algorithm, Edge, Forest, Matcher, Measure, Misfit, Point, Refusal, Refused, Report, Shape,
};
use crate::{Standing, Summary};

/// The number of evenly spaced shifts over which `epstein` is averaged.
const EPSTEIN_SHIFTS: u32 = 16;
/// A curve has between half this many points and this many, or one for each step.
const MAX_POINTS: usize = 128;
/// The edges that a run takes at once, few enough for their events to stay in the cache.
const SLICE: usize = 1 << 13;
/// Once the stream has a cycle, this many edges at most wait to be run.
const BACKLOG: usize = 1 << 18;

/// Exact expected values of many algorithms on one stream, beside its optimum.
///
/// A forest is stored, and the algorithms run over it two at a time at the end, so only two hold
/// memory at once. From the first cycle on, those that take cycles run as the edges come.
///
/// ```
/// use treematch::{Algorithm, Comparison, Family, Generator};
///
/// let comb: Vec<_> = Generator::new(Family::Comb, 999).edges()?.collect();
/// let mut comparison = Comparison::new([Algorithm::Growing23, Algorithm::Greedy]);
/// comparison.push_all(&comb)?;
/// let report = comparison.finish(|_share_done| {})?;
/// assert!(report.standings[0].ratio() >= Some(2.0 / 3.0));
/// assert_eq!(report.standings[1].ratio(), Some(0.5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(derive_more::Debug)]
#[debug("Comparison {{ runs: {}, .. }}", self.runs.len())]
pub struct Comparison {
    runs: Vec<Run>,
    /// An edge that this refuses is one that no algorithm can take.
    stream: ForestSoFar,
    /// From the first cycle on, the edges that the runs have yet to take.
    backlog: Vec<Edge>,
    /// The most points on a curve, if curves are wanted.
    points: Option<usize>,
}

/// An algorithm, or one shift of `epstein`.
struct Run {
    /// The algorithm's place in the list given.
    place: usize,
    algorithm: Algorithm,
    state: State,
    /// The expected value after each stride.
    samples: Vec<f64>,
}

enum State {
    Running(Box<Matcher>),
    Finished(Summary),
    Refused(Refused),
}

fn expected(summary: Summary) -> f64 {
    summary.expected.unwrap_or(summary.value)
}

impl Run {
    /// Takes `edges`, with a sample after each `stride` of them if one is given.
    fn advance(&mut self, edges: &[Edge], stride: Option<usize>) {
        let State::Running(matcher) = &mut self.state else { return };
        if let Some((refusal, &edge)) = headroom().err().zip(edges.first()) {
            self.state = State::Refused(Refused { index: 0, edge, refusal });
            return;
        }
        let mut events = Vec::new();
        for stretch in edges.chunks(stride.unwrap_or(usize::MAX)) {
            for slice in stretch.chunks(SLICE) {
                events.clear();
                if let Err(refused) = matcher.push_all(slice, &mut events) {
                    self.state = State::Refused(Refused {
                        index: matcher.summary().edges as usize,
                        ..refused
                    });
                    return;
                }
            }
            self.samples.extend(stride.map(|_| expected(matcher.summary())));
        }
    }

    fn finish(&mut self) {
        if let State::Running(matcher) = &self.state {
            self.state = State::Finished(matcher.summary());
        }
    }
}

/// Does `work` on every item, on this thread and one more if it can be had. `progress` hears the
/// share begun.
fn in_parallel<T: Send>(
    items: &mut [T],
    work: impl Fn(&mut T) + Sync,
    mut progress: impl FnMut(f64),
) {
    let (count, queue) = (items.len(), Mutex::new(items.iter_mut().enumerate()));
    let next = || queue.lock().ok()?.next();
    thread::scope(|scope| {
        _ = thread::Builder::new()
            .spawn_scoped(scope, || std::iter::from_fn(next).for_each(|(_, item)| work(item)));
        while let Some((index, item)) = next() {
            progress(index as f64 / count as f64);
            work(item);
        }
    });
}

impl Comparison {
    /// A comparison of these algorithms, such as [`Algorithm::all`].
    pub fn new(algorithms: impl IntoIterator<Item = Algorithm>) -> Comparison {
        let mut runs = Vec::new();
        for (place, algorithm) in algorithms.into_iter().enumerate() {
            let shifted = |point| {
                let shift = (f64::from(point) + 0.5) / f64::from(EPSTEIN_SHIFTS);
                Matcher::assemble(epstein_at(shift), algorithm.shape(), true)
            };
            let matchers = match algorithm {
                Algorithm::Epstein => (0..EPSTEIN_SHIFTS).map(shifted).collect(),
                _ => vec![Matcher::new(algorithm, 0)],
            };
            let run = |matcher| Run {
                place,
                algorithm,
                state: State::Running(Box::new(matcher)),
                samples: Vec::new(),
            };
            runs.extend(matchers.into_iter().map(run));
        }
        Comparison {
            runs,
            stream: ForestSoFar::new(Shape::Graph),
            backlog: Vec::new(),
            points: None,
        }
    }

    /// Also fills in [`Standing::curve`], at the cost of an optimum for each point.
    #[must_use]
    pub fn with_curves(self) -> Comparison {
        Comparison { points: Some(MAX_POINTS), ..self }
    }

    /// The same with a point for every step, which takes quadratic time.
    #[must_use]
    pub fn with_every_step(self) -> Comparison {
        Comparison { points: Some(usize::MAX), ..self }
    }

    /// Takes the next edges.
    ///
    /// # Errors
    ///
    /// Stops at an edge that no algorithm can take, and may go on after it. Any other edge only
    /// makes a [`Misfit`] of those that cannot.
    pub fn push_all(&mut self, edges: &[Edge]) -> Result<(), Refused> {
        let outcome = self.stream.push_all(edges, &mut self.backlog);
        if self.backlog.len() >= BACKLOG {
            let backlog = std::mem::take(&mut self.backlog);
            in_parallel(&mut self.runs, |run| run.advance(&backlog, None), |_| {});
        }
        outcome
    }

    /// Runs what is left to run. `progress` is told the share done, from 0 to 1.
    ///
    /// # Errors
    ///
    /// [`Refusal::OutOfMemory`].
    pub fn finish(mut self, progress: impl FnMut(f64)) -> Result<Report, Refusal> {
        let is_forest = self.stream.forest.is_some();
        let edges = self.stream.forest.map_or(self.backlog, Forest::into_edges);
        let stride = self
            .points
            .filter(|_| is_forest)
            .map(|points| (edges.len() / points + 1).next_power_of_two());
        let work = |run: &mut Run| {
            run.advance(&edges, stride);
            run.finish();
        };
        in_parallel(&mut self.runs, work, progress);

        // Each point of a curve, and then the end.
        let points = stride
            .into_iter()
            .flat_map(|stride| (1..=edges.len().div_ceil(stride)).map(move |i| i * stride));
        let steps: Vec<usize> =
            points.map(|step| step.min(edges.len())).chain([edges.len()]).collect();
        let mut optima = [Measure::Size, Measure::Weight].map(|measure| (measure, Ok(Vec::new())));
        if is_forest {
            let forest = RootedForest::new(&edges)?;
            let wanted: Vec<_> = self.runs.iter().map(|run| run.algorithm.measure()).collect();
            let work = |(measure, optima): &mut (Measure, Result<Vec<f64>, Refusal>)| {
                if wanted.contains(measure) {
                    *optima = steps.iter().map(|&step| forest.value(step, *measure)).collect();
                }
            };
            in_parallel(&mut optima, work, |_| {});
        }

        let mut report = Report::default();
        for runs in self.runs.chunk_by(|a, b| a.place == b.place) {
            let algorithm = runs[0].algorithm;
            let optima =
                optima[algorithm.measure() as usize].1.as_ref().map_err(|&refusal| refusal)?;
            match standing(runs, &steps, optima) {
                Ok(standing) => report.standings.push(standing),
                Err(refused) if refused.refusal == Refusal::OutOfMemory => {
                    return Err(refused.refusal);
                }
                Err(refused) => report.misfits.push(Misfit { algorithm, refused }),
            }
        }
        report.misfits.sort_by_key(|misfit| misfit.refused.index);
        Ok(report)
    }
}

/// The mean of one algorithm's finished runs. `optima` are those after `steps`, or none.
fn standing(runs: &[Run], steps: &[usize], optima: &[f64]) -> Result<Standing, Refused> {
    let mut summaries = Vec::new();
    for run in runs {
        match &run.state {
            State::Running(matcher) => summaries.push(matcher.summary()),
            State::Finished(summary) => summaries.push(*summary),
            State::Refused(refused) => return Err(*refused),
        }
    }
    let mean = |of: &dyn Fn(usize) -> f64| {
        (0..runs.len()).map(|i| of(i) / runs.len() as f64).sum::<f64>().min(f64::MAX)
    };
    let point = |at: usize| {
        let (expected, optimum) = (mean(&|i| runs[i].samples[at]), optima[at]);
        Point { step: steps[at] as u64, ratio: expected / optimum, expected, optimum }
    };
    Ok(Standing {
        algorithm: runs[0].algorithm,
        expected: mean(&|i| expected(summaries[i])),
        disposals: mean(&|i| {
            summaries[i].expected_disposals.unwrap_or(summaries[i].disposals as f64)
        }),
        optimum: optima.last().copied(),
        estimated_from: (runs.len() > 1).then_some(runs.len() as u32),
        curve: (0..runs[0].samples.len()).filter(|&at| optima[at] > 0.0).map(point).collect(),
    })
}
