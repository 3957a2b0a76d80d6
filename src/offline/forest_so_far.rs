//! A stream that is stored for as long as it is a forest.

use crate::{Edge, Forest, Refusal, Refused, Shape, ShapeCheck};

/// Holds a stream to a shape, and keeps its edges until the first cycle.
#[derive(Debug)]
pub struct ForestSoFar {
    check: ShapeCheck,
    /// `None` from the first cycle on.
    pub forest: Option<Forest>,
}

impl ForestSoFar {
    /// With no edges yet.
    pub fn new(shape: Shape) -> ForestSoFar {
        ForestSoFar { check: ShapeCheck::new(shape), forest: Some(Forest::default()) }
    }

    /// Takes edges. From the first cycle on, it moves all that it accepted to `unkept`.
    ///
    /// # Errors
    ///
    /// Stops at the first edge that does not fit the shape or the memory.
    pub fn push_all(&mut self, edges: &[Edge], unkept: &mut Vec<Edge>) -> Result<(), Refused> {
        let outcome = self.check.push_all(edges);
        let mut accepted = &edges[..outcome.err().map_or(edges.len(), |refused| refused.index)];
        if let Some(forest) = &mut self.forest {
            match forest.push_all(accepted) {
                Ok(()) => return outcome,
                Err(refused) if refused.refusal != Refusal::Cycle => return Err(refused),
                Err(refused) => accepted = &accepted[refused.index..],
            }
            *unkept = self.forest.take().map(Forest::into_edges).unwrap_or_default();
        }
        unkept.try_reserve(accepted.len()).map_err(|full| Refused {
            index: 0,
            edge: edges[0],
            refusal: full.into(),
        })?;
        unkept.extend_from_slice(accepted);
        outcome
    }
}
