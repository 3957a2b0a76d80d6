//! Turns a batch's labels into ids, and drops the rows that must leave no trace.

use std::num::NonZeroU64;

use treematch::{Edge, Refusal, Renumbering, Shape, ShapeCheck, VertexId, Window};

use super::Job;
use super::job::Dropped;
use super::repeats::Repeats;
use crate::input::Subject;
use crate::labels::Labels;

/// How many rows ahead a label's place in the index is prefetched.
const AHEAD: usize = 8;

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

#[derive(Default)]
pub struct Screen {
    pub labels: Labels,
    /// It runs ahead of the job being consumed.
    pub window: Option<Window>,
    /// Present where what a row means depends on which earlier rows were accepted. The screen then
    /// finds that out for itself, so that it can still run ahead of the worker.
    check: Option<ShapeCheck>,
    repeats: Option<Repeats>,
    /// A label gets its id only once its edge is accepted.
    is_sparing: bool,
    skip_invalid: bool,
    /// Scratch for one batch.
    ids: Vec<VertexId>,
}

impl Screen {
    pub(super) fn new(purpose: Purpose, dedupe: bool, skip_invalid: bool) -> Screen {
        let is_sparing = purpose.window.is_some() || (purpose.ids_matter && skip_invalid);
        Screen {
            window: purpose.window.map(Window::new),
            check: (is_sparing || dedupe).then(|| ShapeCheck::new(purpose.shape)),
            repeats: dedupe.then(|| Repeats::new(purpose.shape, purpose.window)),
            is_sparing,
            skip_invalid,
            ..Screen::default()
        }
    }

    /// Fills in the edges of `job`, up to the row `end` at which its batch ends the run.
    pub(super) fn admit(&mut self, job: &mut Job, end: Option<usize>) {
        job.is_last = end.is_some();
        let rows = end.unwrap_or(job.batch.rows());
        let outcome = check_headroom(rows).and_then(|()| match self.is_sparing {
            true => self.admit_sparingly(job, rows),
            false => self.admit_together(job, rows),
        });
        if let Err(refusal) = outcome {
            job.refuse(job.edges.len(), refusal, false);
        }
    }

    fn admit_together(&mut self, job: &mut Job, rows: usize) -> Result<(), Refusal> {
        self.labels.intern_all(&job.batch.ends, &mut self.ids)?;
        let ends = self.ids.chunks_exact(2).take(rows).enumerate();
        job.edges.extend(ends.map(|(row, ends)| Edge::weighted(ends[0], ends[1], job.batch.weight(row))));
        if self.check.is_some() {
            _ = (0..rows).try_for_each(|row| self.judge(job, row).map(drop));
        }
        Ok(())
    }

    fn admit_sparingly(&mut self, job: &mut Job, rows: usize) -> Result<(), Refusal> {
        self.labels.prepare(&job.batch.ends)?;
        for row in 0..rows {
            let (ends, mut next) = (&job.batch.ends, self.labels.len() as u32);
            let known = [2 * row, 2 * row + 1].map(|at| {
                self.labels.prefetch_prepared(at + 2 * AHEAD);
                let newest = self.labels.find_prepared(ends, at);
                newest.filter(|&v| self.window.as_ref().is_none_or(|window| window.remembers(v)))
            });
            let [u, v] = known.map(|id| {
                next += u32::from(id.is_none());
                id.unwrap_or(VertexId(next.wrapping_sub(1)))
            });
            let is_new_loop = known[0].is_none() && ends.get(2 * row) == ends.get(2 * row + 1);
            job.edges.push(Edge::weighted(u, if is_new_loop { u } else { v }, job.batch.weight(row)));
            let Some(is_accepted) = self.judge(job, row) else { break };
            for end in [0, 1] {
                if is_accepted && known[end].is_none() {
                    self.labels.add_prepared(&job.batch.ends, 2 * row + end);
                }
            }
        }
        Ok(())
    }

    /// Whether the edge of `row` is accepted. `None` if it ends the run.
    #[inline(always)]
    fn judge(&mut self, job: &mut Job, row: usize) -> Option<bool> {
        let edge = job.edges[row];
        if self.repeats.as_ref().is_some_and(|repeats| repeats.contains(edge)) {
            job.dropped.push(Dropped { row, refusal: None });
            return Some(false);
        }
        let mut accept = || {
            self.check.as_mut().map_or(Ok(()), |check| check.push(edge))?;
            self.repeats.as_mut().map_or(Ok(()), |repeats| repeats.insert(edge))?;
            self.window.as_mut().map_or(Ok(()), |window| window.record(edge))
        };
        match accept() {
            Ok(()) => Some(true),
            Err(refusal) => job.refuse(row, refusal, self.skip_invalid).then_some(false),
        }
    }

    /// Whether the jobs under way should finish, so that the tables can be compacted.
    pub(super) fn is_due(&self) -> bool {
        self.window.as_ref().is_some_and(Window::is_due)
    }

    /// If it is due, has `compact` choose what to drop, and follows it.
    pub(super) fn compact(
        &mut self,
        compact: impl FnOnce(&mut Window) -> Result<Option<Renumbering>, Refusal>,
    ) -> Result<(), Refusal> {
        if let Some(ids) = self.window.as_mut().filter(|window| window.is_due()).map_or(Ok(None), compact)? {
            self.labels.renumber(&ids);
            self.check.iter_mut().for_each(|check| check.renumber(&ids));
            self.repeats.as_mut().map_or(Ok(()), |repeats| repeats.renumber(&ids))?;
        }
        Ok(())
    }
}
