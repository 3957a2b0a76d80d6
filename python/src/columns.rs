//! Reads a stream from columns of numbers, without the GIL.

use std::collections::TryReserveError;

use hashbrown::HashMap;
use pyo3::prelude::*;
use treematch::Weight;
use treematch::ids::{Edge, VertexId};

use crate::errors::{NodePair, no_memory};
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

enum Fault {
    NoMemory,
    Weight(Edge, f64),
}

impl Numbering {
    fn new(small: usize) -> Result<Numbering, TryReserveError> {
        let mut numbering = Numbering { small: Vec::new(), others: HashMap::new(), by_id: Vec::new() };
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
            if self.by_id.len() >= VertexId::LIMIT as usize || self.by_id.try_reserve(1).is_err() {
                return Err(Fault::NoMemory);
            }
            *id = VertexId(self.by_id.len() as u32);
            self.by_id.push(number);
        }
        Ok(*id)
    }
}

/// The ends are 64-bit integers and the weights doubles, in the machine's byte order. They come as
/// `bytes`, which no other thread can change.
#[pyfunction]
pub fn read_columns(py: Python<'_>, u: &[u8], v: &[u8], weights: Option<&[u8]>) -> PyResult<Stream> {
    let ([u, v], weights) = ([u, v].map(|it| it.as_chunks::<8>().0), weights.map(|it| it.as_chunks::<8>().0));
    let len = u.len().min(v.len()).min(weights.map_or(usize::MAX, <[_]>::len));
    let (mut numbering, mut edges) = (Numbering::new(2 * len + 2).map_err(no_memory)?, Vec::new());
    edges.try_reserve_exact(len).map_err(no_memory)?;
    let outcome = in_stretches(py, len, |rows| {
        for row in rows {
            let edge = Edge::new(numbering.id(i64::from_ne_bytes(u[row]))?, numbering.id(i64::from_ne_bytes(v[row]))?);
            let weight = weights.map_or(1.0, |weights| f64::from_ne_bytes(weights[row]));
            edges.push(Edge::weighted(edge.u, edge.v, Weight::new(weight).ok_or(Fault::Weight(edge, weight))?));
        }
        Ok(())
    });
    let names = Names::Integers(numbering.by_id);
    match outcome? {
        Ok(()) => Ok(Stream::new(edges, names, weights.is_some())),
        Err(Fault::NoMemory) => Err(no_memory(())),
        Err(Fault::Weight(edge, weight)) => Err(NodePair(names.of(py, edge).each_ref()).not_finite(weight)),
    }
}
