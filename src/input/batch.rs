//! What one read of one file held.

use std::collections::VecDeque;
use std::sync::Arc;

use super::notice::Note;
use super::{Notice, NoticeKind, Place};
use crate::Weight;
use crate::labels::{Label, LabelList};

#[derive(Default)]
pub(crate) struct Batch {
    pub file: Arc<str>,
    /// Two labels for each edge.
    pub ends: LabelList,
    /// Empty if weights are not read.
    weights: Vec<Weight>,
    lines: Vec<u64>,
    pub notices: VecDeque<Notice>,
}

impl Batch {
    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    pub fn is_weighted(&self) -> bool {
        !self.weights.is_empty()
    }

    pub fn labels(&self, row: usize) -> [Label<'_>; 2] {
        [self.ends.get(2 * row), self.ends.get(2 * row + 1)]
    }

    #[inline(always)]
    pub fn weight(&self, row: usize) -> Weight {
        self.weights.get(row).copied().unwrap_or(Weight::ONE)
    }

    pub fn place(&self, row: usize) -> Place {
        Place { file: Arc::clone(&self.file), line: Some(self.lines[row]) }
    }

    pub(super) fn reset(&mut self, file: &Arc<str>) {
        self.file = Arc::clone(file);
        self.ends.clear();
        self.weights.clear();
        self.lines.clear();
        self.notices.clear();
    }

    #[inline(always)]
    pub(super) fn push(&mut self, line: u64, [u, v]: [Label<'_>; 2], weight: Option<Weight>) {
        self.ends.push(u);
        self.ends.push(v);
        if let Some(weight) = weight {
            self.weights.push(weight);
        }
        self.lines.push(line);
    }

    pub(super) fn notify(&mut self, line: Option<u64>, kind: NoticeKind) {
        self.notices.push_back(Notice { row: self.rows(), line, kind });
    }

    pub(super) fn roots(&mut self, first_line: u64, count: u64) {
        self.note(first_line, Note::Root);
        self.notify(Some(first_line), NoticeKind::Roots(count));
    }

    pub(super) fn note(&mut self, line: u64, note: Note) {
        self.notify(Some(line), NoticeKind::Note(note));
    }
}
