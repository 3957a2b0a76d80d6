//! The accepted edges, for `--dedupe`.

use std::collections::{HashSet, VecDeque};
use std::num::NonZeroU64;

use treematch::{Edge, Refusal, Renumbering, Shape, VertexId};

/// An edge's ends, the lower id first.
type Ends = [VertexId; 2];

fn ends(edge: Edge) -> Ends {
    [edge.u.min(edge.v), edge.u.max(edge.v)]
}

/// Under a window an edge is forgotten with either of its ends, whose label then means a new id.
pub(super) struct Repeats {
    seen: HashSet<Ends, ahash::RandomState>,
    /// A graph can have far more edges than vertices, so there an edge also expires once this many
    /// more were accepted.
    lifetime: Option<NonZeroU64>,
    /// Those that have yet to expire, oldest first. `None` for one that lost an end.
    recent: VecDeque<Option<Ends>>,
}

impl Repeats {
    pub fn new(shape: Shape, window: Option<NonZeroU64>) -> Repeats {
        Repeats {
            seen: HashSet::default(),
            lifetime: window.filter(|_| shape == Shape::Graph),
            recent: VecDeque::new(),
        }
    }

    pub fn contains(&self, edge: Edge) -> bool {
        self.seen.contains(&ends(edge))
    }

    pub fn insert(&mut self, edge: Edge) -> Result<(), Refusal> {
        self.seen.try_reserve(1)?;
        self.seen.insert(ends(edge));
        if let Some(lifetime) = self.lifetime {
            self.recent.try_reserve(1)?;
            self.recent.push_back(Some(ends(edge)));
            if self.recent.len() as u64 > lifetime.get()
                && let Some(Some(expired)) = self.recent.pop_front()
            {
                self.seen.remove(&expired);
            }
        }
        Ok(())
    }

    pub fn renumber(&mut self, ids: &Renumbering) -> Result<(), Refusal> {
        let renumbered = |[u, v]: Ends| Some([ids.get(u)?, ids.get(v)?]);
        let mut kept = Vec::new();
        kept.try_reserve_exact(self.seen.len())?;
        kept.extend(self.seen.drain().filter_map(renumbered));
        self.seen.extend(kept);
        self.recent.iter_mut().for_each(|ends| *ends = ends.and_then(renumbered));
        Ok(())
    }
}
