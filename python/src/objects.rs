//! Reads a stream from Python's objects: tuples, or the adjacency of a networkx graph.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFloat, PyInt, PyMapping, PyString, PyTuple};
use treematch::Weight;
use treematch::ids::{Edge, VertexId};

use crate::errors::{NodePair, no_memory};
use crate::nodes::Nodes;
use crate::patience::now_and_then;
use crate::stream::{Names, Stream};

/// Which weights are wanted. `_edges.Weights` explains the fields.
#[derive(FromPyObject)]
pub struct Weights<'py> {
    wanted: bool,
    key: Option<Bound<'py, PyAny>>,
}

struct Reader<'py> {
    weights: Weights<'py>,
    nodes: Nodes,
    edges: Vec<Edge>,
    /// Whether the first edge had a weight, or data to look for one in.
    is_weighted: Option<bool>,
    found_weight: bool,
}

impl<'py> Reader<'py> {
    fn new(weights: Weights<'py>) -> Self {
        Reader { weights, nodes: Nodes::default(), edges: Vec::new(), is_weighted: None, found_weight: false }
    }

    /// From a number, or from data, in which a missing weight is 1 as in networkx.
    fn weight(&mut self, ends: &NodePair<'_, 'py>, third: &Bound<'py, PyAny>) -> PyResult<Option<Weight>> {
        let is_number = third.is_instance_of::<PyFloat>() || third.is_instance_of::<PyInt>();
        let value = match (&self.weights.key, (!is_number).then(|| third.cast::<PyMapping>().ok()).flatten()) {
            (_, None) => third.clone(),
            (None, Some(_)) => return Ok(None),
            (Some(key), Some(data)) if data.contains(key)? => data.get_item(key)?,
            (Some(_), Some(_)) => return Ok(Some(Weight::ONE)),
        };
        self.found_weight = true;
        ends.weight(&value).map(Some)
    }

    #[inline]
    fn push(
        &mut self,
        [u, v]: [VertexId; 2],
        ends: NodePair<'_, 'py>,
        third: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<()> {
        now_and_then(ends.0[0].py(), self.edges.len())?;
        let weight = third.filter(|_| self.weights.wanted).map_or(Ok(None), |third| self.weight(&ends, third))?;
        if *self.is_weighted.get_or_insert(weight.is_some()) != weight.is_some() {
            return Err(PyValueError::new_err(ends.says("differs from the first; give all edges a weight, or none")));
        }
        self.edges.try_reserve(1).map_err(no_memory)?;
        self.edges.push(Edge::weighted(u, v, weight.unwrap_or(Weight::ONE)));
        Ok(())
    }

    fn finish(self) -> Stream {
        let has_weights = self.found_weight || (self.edges.is_empty() && self.weights.key.is_some());
        Stream::new(self.edges, Names::Objects(self.nodes), has_weights)
    }
}

/// The items of an edge as a tuple, if it has two or three.
fn items<'py>(edge: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyTuple>> {
    let items = match edge.cast::<PyTuple>() {
        Ok(tuple) => Some(tuple.clone()),
        Err(_) if edge.is_instance_of::<PyString>() || edge.is_instance_of::<PyBytes>() => None,
        // These would give their keys.
        Err(_) if edge.is_instance_of::<PyDict>() => None,
        Err(_) => match edge.try_iter() {
            Ok(items) => Some(PyTuple::new(edge.py(), items.take(4).collect::<PyResult<Vec<_>>>()?)?),
            Err(error) if error.is_instance_of::<PyTypeError>(edge.py()) => None,
            Err(error) => return Err(error),
        },
    };
    let message = || format!("an edge must be (u, v), (u, v, weight) or (u, v, data), but got {edge:?}");
    match items {
        Some(items) if (2..=3).contains(&items.len()) => Ok(items),
        Some(_) => Err(PyValueError::new_err(message())),
        None => Err(PyTypeError::new_err(message())),
    }
}

#[pyfunction]
pub fn read_edges<'py>(edges: &Bound<'py, PyAny>, weights: Weights<'py>) -> PyResult<Stream> {
    let mut reader = Reader::new(weights);
    for edge in edges.try_iter()? {
        let items = items(edge?)?;
        let (u, v) = (items.get_borrowed_item(0)?, items.get_borrowed_item(1)?);
        let third = if items.len() == 3 { Some(items.get_item(2)?) } else { None };
        let ids = [reader.nodes.intern(&u)?, reader.nodes.intern(&v)?];
        reader.push(ids, NodePair([&u, &v]), third.as_ref())?;
    }
    Ok(reader.finish())
}

/// Takes the edges in the order of `Graph.edges`, but without its generator and its set.
#[pyfunction]
pub fn read_adjacency<'py>(adjacency: &Bound<'py, PyAny>, nodes: usize, weights: Weights<'py>) -> PyResult<Stream> {
    let (mut reader, mut is_done) = (Reader::new(weights), Vec::new());
    reader.nodes.reserve(nodes)?;
    for row in adjacency.try_iter()? {
        let (u, neighbours): (Bound<'py, PyAny>, Bound<'py, PyAny>) = row?.extract()?;
        let first = reader.nodes.intern(&u)?;
        // Touching the data of an edge is a cache miss, so the keys alone are walked.
        for v in neighbours.try_iter()? {
            let v = v?;
            let second = reader.nodes.intern(&v)?;
            if is_done.get(usize::from(second)) != Some(&true) {
                let data = reader.weights.wanted.then(|| neighbours.get_item(&v)).transpose()?;
                reader.push([first, second], NodePair([&u, &v]), data.as_ref())?;
            }
        }
        is_done.resize(reader.nodes.next_id().into(), false);
        is_done[usize::from(first)] = true;
    }
    Ok(reader.finish())
}
