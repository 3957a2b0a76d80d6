//! Runs every algorithm over one stream.

use super::optimum::{ForestLog, Measure, RootedForest, ratio};
use crate::algorithm::epstein_grid;
use crate::{Algorithm, Edge, Floor, Gamma, Matcher, Refusal};

/// The number of shifts over which `epstein` is averaged.
pub(crate) const EPSTEIN_SHIFTS: u32 = 16;
/// A curve has between half this many points and this many, or one for each step.
const MAX_POINTS: usize = 128;

/// Why an algorithm is out of the comparison.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Misfit {
    NoWeights,
    Refused { step: u64, edge: Edge, refusal: Refusal },
}

/// An algorithm that took the whole stream.
pub(crate) struct Standing {
    pub algorithm: Algorithm,
    pub expected: f64,
    pub disposals: f64,
    /// Known on a forest.
    pub optimum: Option<f64>,
    pub is_estimate: bool,
}

impl Standing {
    pub fn ratio(&self) -> Option<f64> {
        ratio(self.expected, self.optimum?)
    }
}

pub(crate) struct Point {
    pub step: u64,
    pub ratio: f64,
}

pub(crate) struct Curve {
    pub algorithm: Algorithm,
    pub points: Vec<Point>,
}

struct Contender {
    algorithm: Algorithm,
    /// One run, or one for each shift of `epstein`.
    runs: Vec<Matcher>,
    /// The expected value after each multiple of the stride.
    samples: Vec<f64>,
}

impl Contender {
    fn mean(&self, figure: impl Fn(crate::Summary) -> f64) -> f64 {
        self.runs.iter().map(|run| figure(run.summary()) / self.runs.len() as f64).sum()
    }

    fn expected(&self) -> f64 {
        self.mean(|summary| summary.expected.unwrap_or(summary.value))
    }

    fn measure(&self) -> Measure {
        Measure::of(self.algorithm.is_weighted())
    }
}

pub(crate) struct Comparison {
    contenders: Vec<Contender>,
    pub misfits: Vec<(Algorithm, Misfit)>,
    forest: ForestLog,
    step: u64,
    stride: u64,
}

impl Comparison {
    pub fn new(weighted: bool, floor: Floor, gamma: Gamma) -> Comparison {
        use Algorithm::*;
        let all =
            [Growing23, Forest58, Thrifty(floor), Greedy, MinIndex59, Ordinal12, Tirodkar13, McGregor(gamma), Epstein];
        let (fitting, others): (Vec<_>, Vec<_>) = all.into_iter().partition(|a| weighted || !a.is_weighted());
        let contender = |algorithm| {
            let runs = match algorithm {
                Epstein => epstein_grid(EPSTEIN_SHIFTS).collect(),
                _ => vec![Matcher::new(algorithm, 0)],
            };
            Contender { algorithm, runs, samples: Vec::new() }
        };
        Comparison {
            contenders: fitting.into_iter().map(contender).collect(),
            misfits: others.into_iter().map(|algorithm| (algorithm, Misfit::NoWeights)).collect(),
            forest: ForestLog::new(),
            step: 0,
            stride: 1,
        }
    }

    /// The ids in `edges` are below `vertices`.
    pub fn extend(&mut self, mut edges: &[Edge], vertices: usize) {
        self.forest.extend(edges, vertices);
        while !edges.is_empty() {
            let until_sample = (self.stride - self.step % self.stride) as usize;
            let (run, rest) = edges.split_at(until_sample.min(edges.len()));
            self.contenders.retain_mut(|contender| {
                let outcome = contender.runs.iter_mut().try_for_each(|matcher| matcher.push_all(run, vertices));
                let Err(stop) = outcome else { return true };
                let step = self.step + stop.index as u64 + 1;
                self.misfits.push((
                    contender.algorithm,
                    Misfit::Refused { step, edge: run[stop.index], refusal: stop.refusal },
                ));
                false
            });
            self.step += run.len() as u64;
            if run.len() == until_sample {
                self.sample();
            }
            edges = rest;
        }
        // The order must not depend on how the stream was cut into runs.
        self.misfits.sort_by_key(|(_, misfit)| match misfit {
            Misfit::NoWeights => 0,
            Misfit::Refused { step, .. } => *step,
        });
    }

    fn sample(&mut self) {
        let is_full = self.step / self.stride == MAX_POINTS as u64;
        for contender in &mut self.contenders {
            contender.samples.push(contender.expected());
            if is_full {
                contender.samples = contender.samples.iter().copied().skip(1).step_by(2).collect();
            }
        }
        self.stride *= if is_full { 2 } else { 1 };
    }

    pub fn standings(&self) -> Vec<Standing> {
        let forest = self.forest.rooted();
        let mut optima = Optima::new(forest.as_ref(), vec![self.step]);
        let standing = |contender: &Contender| Standing {
            algorithm: contender.algorithm,
            expected: contender.expected(),
            disposals: contender.mean(|summary| summary.expected_disposals.unwrap_or(summary.disposals as f64)),
            optimum: optima.get(contender.measure()).first().copied(),
            is_estimate: contender.runs.len() > 1,
        };
        self.contenders.iter().map(standing).collect()
    }

    /// Each algorithm's ratio against the step, if the stream is a forest.
    pub fn curves(&self) -> Option<Vec<Curve>> {
        let forest = self.forest.rooted()?;
        let steps: Vec<u64> = (1..=self.step.div_ceil(self.stride)).map(|i| (i * self.stride).min(self.step)).collect();
        let mut optima = Optima::new(Some(&forest), steps.clone());
        let curve = |contender: &Contender| {
            let values = contender.samples.iter().copied().chain([contender.expected()]);
            let points = steps.iter().zip(values).zip(optima.get(contender.measure()));
            let points =
                points.filter_map(|((&step, value), &optimum)| Some(Point { step, ratio: ratio(value, optimum)? }));
            Curve { algorithm: contender.algorithm, points: points.collect() }
        };
        Some(self.contenders.iter().map(curve).collect())
    }
}

/// The optimum after some steps, worked out once for each measure that is asked for.
struct Optima<'a> {
    forest: Option<&'a RootedForest<'a>>,
    steps: Vec<u64>,
    by_measure: [Option<Vec<f64>>; 2],
}

impl<'a> Optima<'a> {
    fn new(forest: Option<&'a RootedForest<'a>>, steps: Vec<u64>) -> Optima<'a> {
        Optima { forest, steps, by_measure: [None, None] }
    }

    /// Empty without a forest.
    fn get(&mut self, measure: Measure) -> &[f64] {
        self.by_measure[measure as usize].get_or_insert_with(|| {
            self.steps.iter().filter_map(|&step| Some(self.forest?.value(step as usize, measure))).collect()
        })
    }
}
