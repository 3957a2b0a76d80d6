//! A stream that is kept, to find its best matching at the end.

use crate::engine::intake::Intake;
use crate::engine::shape_check::ShapeCheck;
use crate::model::edge::Edge;
use crate::model::error::{Refusal, Refused};
use crate::model::shape::Shape;

/// The edges that fit a shape.
#[derive(Clone, Debug)]
pub struct EdgeList {
    check: ShapeCheck,
    pub(crate) edges: Vec<Edge>,
}

impl Intake for EdgeList {
    fn cover(&mut self, vertices: usize) -> Result<(), Refusal> {
        self.check.cover(vertices)
    }

    fn take_covered(&mut self, edges: &[Edge]) -> Result<(), Refused> {
        if let Err(full) = self.edges.try_reserve(edges.len()) {
            return Err(Refused { index: 0, edge: edges[0], refusal: full.into() });
        }
        let outcome = self.check.take_covered(edges);
        let accepted = outcome.err().map_or(edges.len(), |refused| refused.index);
        self.edges.extend_from_slice(&edges[..accepted]);
        outcome
    }
}

impl EdgeList {
    /// With no edges yet.
    pub fn new(shape: Shape) -> EdgeList {
        EdgeList { check: ShapeCheck::new(shape), edges: Vec::new() }
    }

    /// Takes more edges.
    ///
    /// # Errors
    ///
    /// Stops at the first that does not fit the shape or the memory, and may go on after it.
    pub fn push_all(&mut self, edges: &[Edge]) -> Result<(), Refused> {
        self.take(edges)
    }

    /// The edges taken.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// How many vertices they name.
    pub fn vertices(&self) -> u64 {
        self.check.vertices()
    }
}
