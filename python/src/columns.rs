//! Reads a stream from columns of numbers, without the GIL.

use std::collections::TryReserveError;

use hashbrown::HashMap;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use treematch::Weight;
use treematch::ids::{Edge, VertexId};

use crate::errors::NodePair;
use crate::memory::no_memory;
use crate::patience::in_stretches;
use crate::stream::{NodeNames, Stream};

const UNSEEN: VertexId = VertexId(u32::MAX);

/// Integers to ids, in order of first appearance.
struct IntegerIds {
    /// The ids of the small numbers, which need no hashing.
    small: Vec<VertexId>,
    others: HashMap<i64, VertexId>,
    by_id: Vec<i64>,
}

pub enum ReadError {
    NoMemory,
    Weight(Edge, f64),
}

/// The weights of some rows. `_arrays.WeightColumn` has the same fields.
#[derive(FromPyObject)]
pub struct WeightColumn {
    /// In the machine's byte order.
    doubles: PyBackedBytes,
    are_costs: bool,
}

/// Whether a number says that its ends must not be a pair, as in SciPy.
pub fn forbids(number: f64, is_cost: bool) -> bool {
    number == if is_cost { f64::INFINITY } else { f64::NEG_INFINITY }
}

/// The edges of some rows.
pub struct ColumnEdges {
    edges: Vec<Edge>,
    /// In rising order, the rows that forbid their pair and so have no edge.
    forbidden: Vec<usize>,
}

impl ReadError {
    /// The id of the next item of a table by id, for which there is then room.
    #[inline]
    pub fn room_for_next<T>(by_id: &mut Vec<T>) -> Result<VertexId, ReadError> {
        if by_id.len() >= VertexId::LIMIT as usize || by_id.try_reserve(1).is_err() {
            return Err(ReadError::NoMemory);
        }
        Ok(VertexId(by_id.len() as u32))
    }

    pub fn or_stream(
        py: Python<'_>,
        outcome: Result<ColumnEdges, ReadError>,
        names: NodeNames,
        has_weights: bool,
    ) -> PyResult<Stream> {
        match outcome {
            Ok(ColumnEdges { edges, forbidden }) => {
                let mut stream = Stream::new(edges, names, has_weights);
                if !forbidden.is_empty() {
                    stream.pass_over(forbidden.into_iter().map(Ok))?;
                }
                Ok(stream)
            }
            Err(ReadError::NoMemory) => Err(no_memory(())),
            Err(ReadError::Weight(edge, weight)) => {
                Err(NodePair(names.of(py, edge).each_ref()).not_finite(weight))
            }
        }
    }
}

impl IntegerIds {
    fn new(small: usize) -> Result<IntegerIds, TryReserveError> {
        let mut numbering =
            IntegerIds { small: Vec::new(), others: HashMap::new(), by_id: Vec::new() };
        numbering.small.try_reserve_exact(small)?;
        numbering.small.resize(small, UNSEEN);
        Ok(numbering)
    }

    #[inline]
    fn id(&mut self, number: i64) -> Result<VertexId, ReadError> {
        let id = match usize::try_from(number).ok().and_then(|index| self.small.get_mut(index)) {
            Some(id) => id,
            None => {
                self.others.try_reserve(1).map_err(|_| ReadError::NoMemory)?;
                self.others.entry(number).or_insert(UNSEEN)
            }
        };
        if *id == UNSEEN {
            *id = ReadError::room_for_next(&mut self.by_id)?;
            self.by_id.push(number);
        }
        Ok(*id)
    }
}

/// The edges of `len` rows, in which `id` tells the vertex at a row's end 0 or 1. The outer error
/// is a signal's.
pub fn edges(
    py: Python<'_>,
    len: usize,
    column: Option<&WeightColumn>,
    mut id: impl FnMut(usize, usize) -> Result<VertexId, ReadError> + Send,
) -> PyResult<Result<ColumnEdges, ReadError>> {
    let weights = column.map(|column| column.doubles.as_chunks::<8>().0);
    let are_costs = column.is_some_and(|column| column.are_costs);
    let mut taken = ColumnEdges { edges: Vec::new(), forbidden: Vec::new() };
    taken.edges.try_reserve_exact(len).map_err(no_memory)?;
    let outcome = in_stretches(py, len.min(weights.map_or(len, <[_]>::len)), |rows| {
        for row in rows {
            let edge = Edge::new(id(row, 0)?, id(row, 1)?);
            let number = weights.map_or(1.0, |weights| f64::from_ne_bytes(weights[row]));
            match Weight::new(number) {
                Some(weight) => taken.edges.push(Edge::weighted(edge.u, edge.v, weight)),
                None if forbids(number, are_costs) => {
                    taken.forbidden.try_reserve(1).map_err(|_| ReadError::NoMemory)?;
                    taken.forbidden.push(row);
                }
                None => return Err(ReadError::Weight(edge, number)),
            }
        }
        Ok(())
    });
    Ok(outcome?.map(|()| taken))
}

/// The ends are 64-bit integers in the machine's byte order. They come as
/// `bytes`, which no other thread can change.
#[pyfunction]
pub fn read_columns(
    py: Python<'_>,
    u: &[u8],
    v: &[u8],
    weights: Option<WeightColumn>,
) -> PyResult<Stream> {
    let ends = [u, v].map(|it| it.as_chunks::<8>().0);
    let len = ends[0].len().min(ends[1].len());
    let mut numbering = IntegerIds::new(2 * len + 2).map_err(no_memory)?;
    let outcome = edges(py, len, weights.as_ref(), |row, end| {
        numbering.id(i64::from_ne_bytes(ends[end][row]))
    })?;
    ReadError::or_stream(py, outcome, NodeNames::Integers(numbering.by_id), weights.is_some())
}
