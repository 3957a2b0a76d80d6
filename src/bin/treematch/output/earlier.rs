//! The `--keep` fields of the earlier edges, which may yet be matched.

use std::collections::VecDeque;
use std::num::NonZeroU64;

use treematch::{Event, EventKind, Refusal};

/// A copy that fails softly if there is no memory for it.
pub(super) fn copied(bytes: &[u8]) -> Result<Box<[u8]>, Refusal> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(bytes.len())?;
    copy.extend_from_slice(bytes);
    Ok(copy.into())
}

/// By default it keeps nothing.
#[derive(Default)]
pub struct EarlierFields {
    /// As they are to be written, the newest edge's first.
    rendered: VecDeque<Box<[u8]>>,
    /// How many edges to keep them for.
    most: u64,
}

impl EarlierFields {
    pub fn new(window: Option<NonZeroU64>) -> EarlierFields {
        EarlierFields { rendered: VecDeque::new(), most: window.map_or(u64::MAX, NonZeroU64::get) }
    }

    /// Takes those of the arriving edge, if it keeps any.
    pub fn push<'a>(&mut self, render: impl FnOnce() -> &'a [u8]) -> Result<(), Refusal> {
        if self.most > 0 {
            self.rendered.truncate(usize::try_from(self.most - 1).unwrap_or(usize::MAX));
            self.rendered.try_reserve(1)?;
            self.rendered.push_front(copied(render())?);
        }
        Ok(())
    }

    /// Those of the edge in a rematch of the current step.
    pub(super) fn of(&self, event: &Event) -> Option<&[u8]> {
        let EventKind::Rematch { age, .. } = event.kind else { return None };
        self.of_age(age as usize)
    }

    /// Those of the edge that came so many edges before the last.
    pub fn of_age(&self, age: usize) -> Option<&[u8]> {
        self.rendered.get(age).map(|fields| &**fields)
    }
}
