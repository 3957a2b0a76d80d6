//! Reads a stream from columns of numbers, without the GIL.

use std::collections::TryReserveError;

use hashbrown::HashMap;
use pyo3::prelude::*;
use treematch::Weight;
use treematch::ids::{Edge, VertexId};

use crate::errors::NodePair;
use crate::memory::no_memory;
use crate::patience::in_stretches;
use crate::stream::{Names, Stream};

const UNSEEN: VertexId = VertexId(u32::MAX);

/// Integers to ids, in order of first appearance.
struct Numbering {
    /// The ids of the small numbers, which need no hashing.
    small: Vec<VertexId>,
    others: HashMap<i64, VertexId>,
    by_id: Vec<i64>,
}

pub enum Fault {
    NoMemory,
    Weight(Edge, f64),
}

impl Fault {
    /// The id of the next item of a table by id, for which there is then room.
    #[inline]
    pub fn room_for_next<T>(by_id: &mut Vec<T>) -> Result<VertexId, Fault> {
        if by_id.len() >= VertexId::LIMIT as usize || by_id.try_reserve(1).is_err() {
            return Err(Fault::NoMemory);
        }
        Ok(VertexId(by_id.len() as u32))
    }

    pub fn or_stream(
        py: Python<'_>,
        outcome: Result<Vec<Edge>, Fault>,
        names: Names,
        has_weights: bool,
    ) -> PyResult<Stream> {
        match outcome {
            Ok(edges) => Ok(Stream::new(edges, names, has_weights)),
            Err(Fault::NoMemory) => Err(no_memory(())),
            Err(Fault::Weight(edge, weight)) => {
                Err(NodePair(names.of(py, edge).each_ref()).not_finite(weight))
            }
        }
    }
}

impl Numbering {
    fn new(small: usize) -> Result<Numbering, TryReserveError> {
        let mut numbering =
            Numbering { small: Vec::new(), others: HashMap::new(), by_id: Vec::new() };
        numbering.small.try_reserve_exact(small)?;
        numbering.small.resize(small, UNSEEN);
        Ok(numbering)
    }

    #[inline]
    fn id(&mut self, number: i64) -> Result<VertexId, Fault> {
        let id = match usize::try_from(number).ok().and_then(|index| self.small.get_mut(index)) {
            Some(id) => id,
            None => {
                self.others.try_reserve(1).map_err(|_| Fault::NoMemory)?;
                self.others.entry(number).or_insert(UNSEEN)
            }
        };
        if *id == UNSEEN {
            *id = Fault::room_for_next(&mut self.by_id)?;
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
    weights: Option<&[u8]>,
    mut id: impl FnMut(usize, usize) -> Result<VertexId, Fault> + Send,
) -> PyResult<Result<Vec<Edge>, Fault>> {
    let (weights, mut edges) = (weights.map(|it| it.as_chunks::<8>().0), Vec::new());
    edges.try_reserve_exact(len).map_err(no_memory)?;
    let outcome = in_stretches(py, len.min(weights.map_or(len, <[_]>::len)), |rows| {
        for row in rows {
            let edge = Edge::new(id(row, 0)?, id(row, 1)?);
            let weight = weights.map_or(1.0, |weights| f64::from_ne_bytes(weights[row]));
            edges.push(Edge::weighted(
                edge.u,
                edge.v,
                Weight::new(weight).ok_or(Fault::Weight(edge, weight))?,
            ));
        }
        Ok(())
    });
    Ok(outcome?.map(|()| edges))
}

/// The ends are 64-bit integers and the weights doubles, in the machine's byte order. They come as
/// `bytes`, which no other thread can change.
#[pyfunction]
pub fn read_columns(
    py: Python<'_>,
    u: &[u8],
    v: &[u8],
    weights: Option<&[u8]>,
) -> PyResult<Stream> {
    let ends = [u, v].map(|it| it.as_chunks::<8>().0);
    let len = ends[0].len().min(ends[1].len());
    let mut numbering = Numbering::new(2 * len + 2).map_err(no_memory)?;
    let outcome =
        edges(py, len, weights, |row, end| numbering.id(i64::from_ne_bytes(ends[end][row])))?;
    Fault::or_stream(py, outcome, Names::Integers(numbering.by_id), weights.is_some())
}
