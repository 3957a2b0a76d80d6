//! The search for a worst input, against an algorithm or a rule in Python.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use treematch::Weight;
use treematch::algorithms::Shape;
use treematch::analysis::{Measure, Search, Worst};
use treematch::errors::{Clause, SearchError};
use treematch::ids::{Edge, Matcher};
use treematch::rules::{Probability, Rounder, SeededCoins};

use crate::errors::{self, BrokenRule, value_error};
use crate::patience::PAUSE;

/// The edges that a simple rule in Python is sure to get through in a second.
const PYTHON_PACE: u32 = 30_000;

/// `_worst.Scope`.
#[derive(FromPyObject)]
pub struct Scope {
    n: usize,
    weights: Option<Vec<f64>>,
    seconds: f64,
    seed: u64,
}

/// A row of the log that `_rules.play` returns: an edge gets this fraction.
#[derive(FromPyObject)]
struct Assignment {
    u: u32,
    v: u32,
    numerator: u64,
    denominator: u64,
}

impl Scope {
    fn search(&self) -> PyResult<Search> {
        let search =
            Search::new(self.n).seed(self.seed).budget(Duration::try_from_secs_f64(self.seconds).map_err(value_error)?);
        let Some(weights) = &self.weights else { return Ok(search) };
        let weights = weights.iter().map(|&it| Weight::try_from(it)).collect::<Result<Vec<_>, _>>();
        Ok(search.weights(&weights.map_err(value_error)?))
    }
}

/// The edges as `(u, v)`, or `(u, v, weight)`.
fn tuples(py: Python<'_>, edges: &[Edge], measure: Measure) -> PyResult<Vec<Py<PyAny>>> {
    let tuple = |edge: &Edge| match measure {
        Measure::Weight => (edge.u.0, edge.v.0, edge.weight.get()).into_py_any(py),
        _ => (edge.u.0, edge.v.0).into_py_any(py),
    };
    edges.iter().map(tuple).collect()
}

fn result(py: Python<'_>, found: Result<Worst, SearchError>, measure: Measure) -> PyResult<Py<PyAny>> {
    let it = found.map_err(value_error)?;
    let fields = (tuples(py, &it.edges, measure)?, it.ratio(), it.expected, it.optimum, it.exhaustive_to);
    py.import("treematch._types")?.call_method1("Worst", fields).map(Bound::unbind)
}

#[pyfunction]
pub fn worst_for_algorithm(py: Python<'_>, spec: &str, scope: Scope) -> PyResult<Py<PyAny>> {
    let (algorithm, search) = (errors::algorithm(spec)?, scope.search()?);
    let (mut signal, mut last_look) = (Ok(()), Instant::now());
    let progress = |_| {
        if last_look.elapsed() > PAUSE {
            (signal, last_look) = (Python::attach(|py| py.check_signals()), Instant::now());
        }
        if signal.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let found = py.detach(|| search.run_until(|| Matcher::new(algorithm, 0), progress));
    signal.and_then(|()| result(py, found, if algorithm.is_weighted() { Measure::Weight } else { Measure::Size }))
}

/// The expected value of the rule's fractions, which the rounding checks against its contract.
fn expected(play: &Bound<'_, PyAny>, edges: &[Edge], measure: Measure) -> PyResult<f64> {
    let (py, mut rounder, mut arrived) = (play.py(), Rounder::new(SeededCoins::new(0)), 0);
    let log: Vec<Assignment> = play.call1((tuples(py, edges, measure)?,))?.extract()?;
    for row in log {
        let mut edge = Edge::from((row.u, row.v));
        if let Some(&next) = edges.get(arrived).filter(|next| next.ends() == edge.ends()) {
            (edge, arrived) = (next, arrived + 1);
        }
        let x = Probability::new(row.numerator, row.denominator).map_err(value_error)?;
        let Err(refusal) = rounder.set(edge, x) else { continue };
        let why = match rounder.breach() {
            Some(it) if it.clause == Clause::Merge => {
                format!("{it}; for a rule on growing trees, give shape='growing'")
            }
            Some(breach) => breach.to_string(),
            None => refusal.to_string(),
        };
        return Err(BrokenRule::new_err((why, tuples(py, &edges[..arrived], measure)?)));
    }
    Ok(rounder.expected(measure))
}

#[pyfunction]
pub fn worst_for_rule(play: &Bound<'_, PyAny>, is_growing: bool, scope: Scope) -> PyResult<Py<PyAny>> {
    let shape = if is_growing { Shape::Growing } else { Shape::Forest };
    let (measure, mut error) = (if scope.weights.is_some() { Measure::Weight } else { Measure::Size }, None);
    let search = scope.search()?.pace(PYTHON_PACE);
    let found =
        search.run_by(shape, measure, |edges| expected(play, edges, measure).map_err(|it| error = Some(it)).ok());
    error.map_or_else(|| result(play.py(), found, measure), Err)
}
