//! Turns a batch's labels into ids, and drops the rows that must leave no trace.

use std::num::NonZeroU64;

use treematch::{Edge, Refusal, Renumbering, Shape, ShapeCheck, VertexId, Window};

use super::Job;
use super::job::Dropped;
use super::repeats::Repeats;
use crate::input::Subject;
use crate::labels::{BulkIndex, Label, Labels, RowIndex};

/// The buffers of the batches under way cannot fail softly, as the tables can. So the run counts as
/// out of memory once there is no room for all of them to be made again.
fn check_headroom(rows: usize) -> Result<(), Refusal> {
    const BYTES_PER_ROW: usize = 512;
    let mut probe = Vec::<u8>::new();
    probe.try_reserve_exact((rows * BYTES_PER_ROW).min(12 << 20))?;
    // Freed whole, it would make glibc put large tables in its heap, where growing leaves holes.
    std::hint::black_box(&mut probe).shrink_to(1);
    Ok(())
}

/// What the edges are for.
#[derive(Clone, Copy)]
pub struct Purpose {
    pub subject: Subject,
    /// The worker must refuse just what a check of this shape does.
    pub shape: Shape,
    pub window: Option<NonZeroU64>,
    /// The result depends on the order of the ids, so a skipped line must not take any.
    pub ids_matter: bool,
}

impl Purpose {
    pub fn new(subject: Subject, shape: Shape) -> Purpose {
        Purpose { subject, shape, window: None, ids_matter: false }
    }
}

enum Index {
    /// Every label of a batch gets its id at once.
    Bulk(BulkIndex),
    /// A label gets its id only once its edge is accepted.
    ByRow(RowIndex),
}

/// Decides which rows are accepted, where what a row means depends on the rows before it. It does so
/// with a check of its own, so that the screen can still run ahead of the worker.
struct Judge {
    check: ShapeCheck,
    repeats: Option<Repeats>,
    window: Window,
    skip_invalid: bool,
}

#[derive(PartialEq)]
enum Verdict {
    Accepted,
    Dropped,
    EndsRun,
}

impl Judge {
    #[inline(always)]
    fn judge(&mut self, job: &mut Job, row: usize) -> Verdict {
        let edge = job.edges[row];
        if self.repeats.as_ref().is_some_and(|repeats| repeats.contains(edge)) {
            job.dropped.push(Dropped { row, refusal: None });
            return Verdict::Dropped;
        }
        let Err(refusal) = self.accept(edge) else { return Verdict::Accepted };
        job.refuse(row, refusal, self.skip_invalid);
        if job.stop.is_some() { Verdict::EndsRun } else { Verdict::Dropped }
    }

    #[inline(always)]
    fn accept(&mut self, edge: Edge) -> Result<(), Refusal> {
        self.check.push(edge)?;
        if let Some(repeats) = &mut self.repeats {
            repeats.insert(edge)?;
        }
        self.window.record(edge)
    }
}

pub struct Screen {
    index: Index,
    judge: Judge,
    /// Scratch for one batch.
    ids: Vec<VertexId>,
}

impl Screen {
    pub(super) fn new(purpose: Purpose, dedupe: bool, skip_invalid: bool) -> Screen {
        let is_by_row = purpose.window.is_some() || (purpose.ids_matter && skip_invalid);
        let index = if is_by_row { Index::ByRow(RowIndex::default()) } else { Index::Bulk(BulkIndex::default()) };
        let repeats = dedupe.then(|| Repeats::new(purpose.shape, purpose.window));
        let (check, window) = (ShapeCheck::new(purpose.shape), purpose.window.map(Window::new).unwrap_or_default());
        Screen { index, judge: Judge { check, repeats, window, skip_invalid }, ids: Vec::new() }
    }

    pub fn labels(&self) -> &Labels {
        let (Index::Bulk(BulkIndex { labels, .. }) | Index::ByRow(RowIndex { labels, .. })) = &self.index;
        labels
    }

    /// The vertex with this label. `None` also where a label can have several, as under a window.
    pub fn find(&self, label: Label<'_>) -> Option<VertexId> {
        if let Index::Bulk(index) = &self.index { index.find(label) } else { None }
    }

    /// It runs ahead of the job being consumed.
    pub fn window(&self) -> &Window {
        &self.judge.window
    }

    /// Fills in the edges of `job`, up to the row `end` at which its batch ends the run.
    pub(super) fn admit(&mut self, job: &mut Job, end: Option<usize>) {
        job.is_last = end.is_some();
        if let Err(refusal) = self.try_admit(job, end.unwrap_or(job.batch.rows())) {
            job.refuse(job.edges.len(), refusal, false);
        }
    }

    fn try_admit(&mut self, job: &mut Job, rows: usize) -> Result<(), Refusal> {
        check_headroom(rows)?;
        match &mut self.index {
            Index::Bulk(index) => {
                index.intern_all(&job.batch.ends, &mut self.ids)?;
                let ends = self.ids.chunks_exact(2).take(rows).enumerate();
                job.edges.extend(ends.map(|(row, ends)| Edge::weighted(ends[0], ends[1], job.batch.weight(row))));
                // With no repeats to drop, the worker's own check is enough.
                for row in 0..if self.judge.repeats.is_some() { rows } else { 0 } {
                    if self.judge.judge(job, row) == Verdict::EndsRun {
                        break;
                    }
                }
            }
            Index::ByRow(index) => {
                index.prepare(&job.batch.ends)?;
                for row in 0..rows {
                    let (labels, next) = (&job.batch.ends, index.labels.next());
                    let [u, v] =
                        self.judge.window.ends([index.find(labels, 2 * row), index.find(labels, 2 * row + 1)], next);
                    let is_new_loop = u == next && v > next && labels.get(2 * row) == labels.get(2 * row + 1);
                    job.edges.push(Edge::weighted(u, if is_new_loop { u } else { v }, job.batch.weight(row)));
                    match self.judge.judge(job, row) {
                        Verdict::Accepted => {}
                        Verdict::Dropped => continue,
                        Verdict::EndsRun => break,
                    }
                    for end in (0..2).filter(|&end| [u, v][end] >= next) {
                        index.add(&job.batch.ends, 2 * row + end);
                    }
                }
            }
        }
        Ok(())
    }

    /// If it is due, has `compact` choose what to drop, and follows it.
    pub(super) fn compact(
        &mut self,
        compact: impl FnOnce(&mut Window) -> Result<Option<Renumbering>, Refusal>,
    ) -> Result<(), Refusal> {
        let Judge { check, repeats, window, .. } = &mut self.judge;
        if let Index::ByRow(index) = &mut self.index
            && window.is_due()
            && let Some(ids) = compact(window)?
        {
            index.renumber(&ids);
            check.renumber(&ids);
            if let Some(repeats) = repeats {
                repeats.renumber(&ids)?;
            }
        }
        Ok(())
    }
}
