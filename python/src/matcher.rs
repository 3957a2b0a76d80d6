//! The online matcher over Python's objects.

use std::num::NonZeroU64;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyList, PySet, PyTuple, PyType};
use pyo3::{PyTraverseError, PyVisit, intern};
use treematch::events::{Event, EventKind, Summary};
use treematch::ids::{self, Edge, Matching, Window};
use treematch::{Algorithm, Refusal, Weight};

use crate::errors::{self, Ends, no_memory};
use crate::nodes::Nodes;

#[pyclass(subclass, module = "treematch._native")]
pub struct Matcher {
    algorithm: Algorithm,
    seed: u64,
    /// Python asks that a class be `Sync`. Nothing waits for this lock.
    matcher: Mutex<ids::Matcher>,
    matching: Matching,
    window: Window,
    has_window: bool,
    nodes: Nodes,
    /// Those of the last push.
    events: Vec<Event>,
}

impl Matcher {
    /// A match is of the `arriving` edge, whose ends are at hand.
    fn event<'py>(
        &self,
        Event { kind, step, edge, .. }: Event,
        arriving: &Ends<'_, 'py>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = arriving.0[0].py();
        static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        static NEW: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        // A named tuple's own constructor runs Python code, and takes twice as long as the tuple's.
        let new = NEW.get_or_try_init(py, || py.get_type::<PyTuple>().getattr("__new__").map(Bound::unbind))?;
        let (kind, [u, v]) = match kind {
            EventKind::Match => (intern!(py, "match"), arriving.0),
            _ => (intern!(py, "dispose"), edge.ends().map(|end| self.nodes.get(py, end))),
        };
        let weight = self.algorithm.is_weighted().then_some(edge.weight.get());
        let fields = (kind, step, u, v, weight);
        new.bind(py).call1((CLASS.import(py, "treematch._types", "Event")?, fields))
    }

    fn totals(&self) -> Summary {
        self.matcher.lock().unwrap_or_else(PoisonError::into_inner).summary()
    }

    fn current(&self) -> impl Iterator<Item = Edge> {
        self.matching.edges().filter(|edge| edge.ends().into_iter().any(|end| self.window.remembers(end)))
    }
}

#[pymethods]
impl Matcher {
    #[new]
    fn new(spec: &str, seed: u64, window: Option<NonZeroU64>) -> PyResult<Matcher> {
        let algorithm = errors::algorithm(spec)?;
        Ok(Matcher {
            algorithm,
            seed,
            matcher: Mutex::new(ids::Matcher::new(algorithm, seed)),
            matching: Matching::default(),
            window: window.map(Window::new).unwrap_or_default(),
            has_window: window.is_some(),
            nodes: Nodes::default(),
            events: Vec::new(),
        })
    }

    /// Decide on an edge, and return its events: any disposals, and then any match.
    ///
    /// If the edge is refused, nothing has changed and the next one may follow.
    #[pyo3(signature = (u, v, weight = None))]
    fn push<'py>(
        &mut self,
        u: &Bound<'py, PyAny>,
        v: &Bound<'py, PyAny>,
        weight: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, ends, algorithm) = (u.py(), Ends([u, v]), self.algorithm);
        let weight = match weight {
            Some(weight) => ends.weight(weight)?,
            None if algorithm.is_weighted() => return Err(ends.lacks_weight(algorithm)),
            None => Weight::ONE,
        };
        let matcher = self.matcher.get_mut().unwrap_or_else(PoisonError::into_inner);
        if self.window.is_due()
            && let Some(ids) = matcher.compact(&mut self.window, Some(&mut self.matching)).map_err(no_memory)?
        {
            self.nodes.renumber(&ids);
        }
        let lookups = [self.nodes.find(u)?, self.nodes.find(v)?];
        if lookups[0].is_same(&lookups[1])? {
            return Err(ends.refused(Refusal::SelfLoop, Some(algorithm)));
        }
        self.nodes.reserve(2)?;
        let next = self.nodes.next_id();
        let ids = self.window.ends(lookups.map(|lookup| lookup.id), next);
        let edge = Edge::weighted(ids[0], ids[1], weight);

        // The nodes are stored only once the edge is accepted.
        self.events.clear();
        self.events.extend(matcher.push(edge).map_err(|refusal| ends.refused(refusal, Some(algorithm)))?);
        for (lookup, _) in lookups.into_iter().zip(ids).filter(|&(_, id)| id >= next) {
            self.nodes.add(lookup);
        }
        self.matching.record(&self.events).and_then(|()| self.window.record(edge)).map_err(no_memory)?;
        let list = PyList::empty(py);
        self.events.iter().try_for_each(|&event| list.append(self.event(event, &ends)?))?;
        Ok(list)
    }

    /// Return the node that `v` is matched with, or None if it is free, unknown or forgotten.
    fn mate<'py>(&self, v: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let id = self.nodes.find(v)?.id.filter(|&id| self.window.remembers(id));
        Ok(id.and_then(|id| self.matching.mate(id)).map(|mate| self.nodes.get(v.py(), mate).clone()))
    }

    /// Return the matched pairs. Under a window, a pair leaves once both its ends are forgotten.
    fn edges<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PySet>> {
        PySet::new(py, self.current().map(|edge| (self.nodes.get(py, edge.u), self.nodes.get(py, edge.v))))
    }

    /// Return the totals so far, forgotten nodes included.
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (it, row) = (self.totals(), PyDict::new(py));
        row.set_item("algorithm", self.algorithm.name())?;
        row.set_item("seed", self.seed)?;
        row.set_item("edges", it.edges)?;
        row.set_item("vertices", it.vertices)?;
        row.set_item("matches", it.matches)?;
        row.set_item("disposals", it.disposals)?;
        row.set_item("size", it.size)?;
        row.set_item("value", it.value)?;
        row.set_item("expected", it.expected)?;
        Ok(row)
    }

    fn __len__(&self) -> usize {
        if self.has_window { self.current().count() } else { self.matching.len() }
    }

    fn __repr__(&self) -> String {
        let (spec, summary) = (self.algorithm.spec(), self.totals());
        format!("<Matcher {spec}, seed {}: {} of {} edges matched>", self.seed, summary.size, summary.edges)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.nodes.traverse(&visit)
    }
}
