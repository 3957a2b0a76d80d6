//! A whole stream of edges, and what can be worked out from it.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PySet};
use treematch::Algorithm;
use treematch::analysis::{Comparison, Forest, Measure, Standing};
use treematch::errors::Refused;
use treematch::ids::{Edge, Matcher, Matching, VertexId};
use treematch::internal::About;

use crate::errors::{self, NodePair, no_memory};
use crate::nodes::Nodes;
use crate::patience::{aside, in_stretches, now_and_then};

/// The edges that a matcher takes at once, few enough for their events to stay in the cache.
const SLICE: usize = 1 << 13;

/// What the ids stand for.
pub enum Names {
    Objects(Nodes),
    Integers(Vec<i64>),
}

impl Names {
    pub fn of<'py>(&self, py: Python<'py>, edge: Edge) -> [Bound<'py, PyAny>; 2] {
        edge.ends().map(|id: VertexId| match self {
            Names::Objects(nodes) => nodes.get(py, id).clone(),
            Names::Integers(numbers) => PyInt::new(py, numbers[usize::from(id)]).into_any(),
        })
    }
}

#[pyclass(frozen, module = "treematch._native")]
pub struct Stream {
    edges: Arc<Vec<Edge>>,
    names: Names,
    #[pyo3(get)]
    has_weights: bool,
}

impl Stream {
    pub fn new(edges: Vec<Edge>, names: Names, has_weights: bool) -> Stream {
        Stream { edges: Arc::new(edges), names, has_weights }
    }

    fn refused(&self, py: Python<'_>, refused: Refused, algorithm: Option<Algorithm>) -> PyErr {
        NodePair(self.names.of(py, refused.edge).each_ref()).refused(refused.refusal, algorithm)
    }

    fn pairs<'py>(&self, py: Python<'py>, edges: impl Iterator<Item = Edge>) -> PyResult<Bound<'py, PySet>> {
        let pairs = PySet::empty(py)?;
        for (turn, edge) in edges.enumerate() {
            now_and_then(py, turn)?;
            pairs.add(<(_, _)>::from(self.names.of(py, edge)))?;
        }
        Ok(pairs)
    }
}

fn row<'py>(py: Python<'py>, it: &Standing) -> PyResult<Bound<'py, PyDict>> {
    let row = PyDict::new(py);
    row.set_item("algorithm", it.algorithm.name())?;
    row.set_item("measure", if it.algorithm.is_weighted() { "weight" } else { "size" })?;
    row.set_item("expected", it.expected)?;
    row.set_item("optimum", it.optimum)?;
    row.set_item("ratio", it.ratio())?;
    row.set_item("guarantee", it.algorithm.guarantee())?;
    row.set_item("disposals", it.disposals)?;
    row.set_item("estimate", it.estimated_from.is_some())?;
    row.set_item("rematches", About::of(it.algorithm).rematches())?;
    Ok(row)
}

#[pymethods]
impl Stream {
    fn matching<'py>(&self, py: Python<'py>, spec: &str, seed: u64) -> PyResult<Bound<'py, PySet>> {
        let algorithm = errors::algorithm(spec)?;
        if let Some(&first) = self.edges.first().filter(|_| algorithm.is_weighted() && !self.has_weights) {
            return Err(NodePair(self.names.of(py, first).each_ref()).lacks_weight(algorithm));
        }
        let (mut matcher, mut matching, mut events) = (Matcher::new(algorithm, seed), Matching::default(), Vec::new());
        let mut has_room = true;
        let outcome = in_stretches(py, self.edges.len(), |stretch| {
            self.edges[stretch].chunks(SLICE).try_for_each(|slice| {
                events.clear();
                matcher.push_all(slice, &mut events).map(|()| has_room &= matching.record(&events).is_ok())
            })
        });
        outcome?.map_err(|refused| self.refused(py, refused, Some(algorithm)))?;
        if has_room { self.pairs(py, matching.edges()) } else { Err(no_memory(())) }
    }

    fn optimum<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PySet>> {
        // Without weights every edge weighs 1, so the heaviest matching is the largest.
        let edges = Arc::clone(&self.edges);
        let best = aside(py, move || Forest::try_from(&edges[..]).map(|forest| forest.optimum(Measure::Weight)))?;
        let best = best.map_err(|refused| self.refused(py, refused, None))?.map_err(no_memory)?;
        self.pairs(py, best.edges.into_iter())
    }

    fn compare<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let mut comparison = Comparison::new(Algorithm::all().filter(|it| self.has_weights || !it.is_weighted()));
        let edges = Arc::clone(&self.edges);
        let report = aside(py, move || comparison.push_all(&edges).map(|()| comparison.finish(|_| {})))?;
        let report = report.map_err(|refused| self.refused(py, refused, None))?.map_err(no_memory)?;
        report.standings.iter().map(|standing| row(py, standing)).collect()
    }
}
