//! Turns a batch's labels into ids, and drops the rows that must leave no trace.

use std::num::NonZeroU64;

use treematch::internal::{
    About, Admission, Change, ChangeKind, CostLedger, Lookup, admit_removal, endless_window,
};
use treematch::{Edge, Refusal, Renumbering, Reward, Shape, ShapeCheck, VertexId, Window};

use super::Job;
use super::job::DroppedRow;
use super::repeats::Repeats;
use crate::input::{Batch, Note, Options, RowAction, Subject};
use crate::labels::{BulkIndex, Label, Labels, RowIndex, Side};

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

/// What a command does with weights.
#[derive(Clone, Copy, PartialEq)]
pub enum Objective {
    /// It seeks a large total, and decides as the edges come.
    Online,
    /// It seeks the largest total, with hindsight.
    Heaviest,
    /// The same among the matchings with the most pairs.
    MostPairs,
    /// It seeks the least total, or none.
    Other,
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
    pub objective: Objective,
}

impl Purpose {
    pub fn new(subject: Subject, shape: Shape) -> Purpose {
        Purpose { subject, shape, window: None, ids_matter: false, objective: Objective::Online }
    }

    /// Whether an edge can be matched after its own step.
    fn goes_back(&self) -> bool {
        match self.subject {
            Subject::Algorithm(algorithm) => About::of(algorithm).rematches(),
            Subject::Command(_) => self.objective == Objective::Heaviest,
        }
    }
}

enum LabelIndex {
    /// Every label of a batch gets its id at once.
    Bulk(BulkIndex),
    /// A label gets its id only once its edge is accepted.
    ByRow(RowIndex),
}

/// Decides which rows are accepted, where what a row means depends on the rows before it. It does
/// so with a check of its own, so that the screen can still run ahead of the worker.
struct RowGate {
    check: ShapeCheck,
    repeats: Option<Repeats>,
    skip_invalid: bool,
    /// A repeat has come with another weight, and has had its note.
    has_differing_repeat: bool,
}

impl RowGate {
    /// Whether the edge at `row` is accepted. If not, the row is dropped or ends the run.
    #[inline(always)]
    fn accepts(&mut self, job: &mut Job, row: usize) -> bool {
        let edge = job.edges[row];
        if let Some(repeats) = self.repeats.as_ref().filter(|repeats| repeats.contains(edge)) {
            if !self.has_differing_repeat && repeats.first_weight(edge) != edge.weight {
                self.has_differing_repeat = true;
                job.batch.note_before_row(row, Note::RepeatDiffers);
            }
            job.dropped.push(DroppedRow { row, refusal: None });
            return false;
        }
        let outcome = self
            .check
            .push(edge)
            .and_then(|()| self.repeats.as_mut().map_or(Ok(()), |it| it.insert(edge)));
        outcome.map_err(|refusal| job.refuse(row, refusal, self.skip_invalid)).is_ok()
    }

    /// Adds the row of a removal, which is `None` if its labels are not present. Whether there is an
    /// edge to withdraw is for the worker to tell.
    fn add_removal(&mut self, job: &mut Job, removal: Option<Change>) -> Result<(), Refusal> {
        let Some(Change { kind, edge }) = removal else {
            job.edges.push(Edge::from((0, 0)));
            job.refuse(job.edges.len() - 1, Refusal::NothingToRemove, false);
            return Ok(());
        };
        if let Some(repeats) = self.repeats.as_mut().filter(|_| kind == ChangeKind::Withdrawal) {
            repeats.withdraw(edge)?;
        }
        job.edges.push(edge);
        Ok(())
    }
}

pub struct Screen {
    index: LabelIndex,
    gate: RowGate,
    window: Window,
    has_removals: bool,
    /// Under a reward, the worker gets the worth of each edge, and the ledger holds the costs.
    reward: Option<Reward>,
    ledger: CostLedger,
    /// Scratch for one batch.
    ids: Vec<VertexId>,
}

impl Screen {
    pub(super) fn new(
        purpose: Purpose,
        options: &Options,
        dedupe: bool,
        skip_invalid: bool,
    ) -> Screen {
        let has_removals = options.action.is_some();
        let is_by_row =
            purpose.window.is_some() || has_removals || (purpose.ids_matter && skip_invalid);
        let index = if is_by_row {
            LabelIndex::ByRow(RowIndex::new(options.sides))
        } else {
            LabelIndex::Bulk(BulkIndex::new(options.sides))
        };
        let repeats = dedupe.then(|| Repeats::new(purpose.shape, purpose.window));
        let check = ShapeCheck::new(purpose.shape);
        let window = match purpose.window {
            Some(size) => Window::new(size),
            None if has_removals => endless_window(),
            None => Window::default(),
        };
        let gate = RowGate { check, repeats, skip_invalid, has_differing_repeat: false };
        let ledger = CostLedger::new(purpose.goes_back(), purpose.window);
        Screen {
            index,
            gate,
            window,
            has_removals,
            reward: options.demands.reward,
            ledger,
            ids: Vec::new(),
        }
    }

    /// Whether a record can be a removal.
    pub fn has_removals(&self) -> bool {
        self.has_removals
    }

    /// The costs of the jobs consumed so far, if there is a reward.
    pub fn costs(&self) -> Option<&CostLedger> {
        self.reward.map(|_| &self.ledger)
    }

    /// Makes a finished job show costs, if there is a reward.
    pub(super) fn restore_costs(&mut self, job: &mut Job) -> Result<(), Refusal> {
        self.reward.map_or(Ok(()), |_| job.restore_costs(&mut self.ledger))
    }

    pub fn labels(&self) -> &Labels {
        let (LabelIndex::Bulk(BulkIndex { labels, .. })
        | LabelIndex::ByRow(RowIndex { labels, .. })) = &self.index;
        labels
    }

    /// The vertex with this label. `None` also where a label can have several, as under a window or
    /// with removals.
    pub fn find(&self, label: Label<'_>, side: Side) -> Option<VertexId> {
        let LabelIndex::Bulk(index) = &self.index else { return None };
        index.labels.sides.with_key(label, side, |key| index.find(key))
    }

    /// It runs ahead of the job being consumed.
    pub fn window(&self) -> &Window {
        &self.window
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
        let reward = self.reward;
        let weight = |batch: &Batch, row: usize| match reward {
            Some(reward) => reward.worth(batch.weight(row)),
            None => batch.weight(row),
        };
        match &mut self.index {
            LabelIndex::Bulk(index) => {
                index.intern_all(&job.batch.ends, &mut self.ids)?;
                let ends = self.ids.chunks_exact(2).take(rows).enumerate();
                job.edges.extend(
                    ends.map(|(row, ends)| {
                        Edge::weighted(ends[0], ends[1], weight(&job.batch, row))
                    }),
                );
                if self.gate.repeats.is_none() {
                    // With no repeats to drop, the worker's own check is enough.
                    return Ok(());
                }
                for row in 0..rows {
                    if !self.gate.accepts(job, row) && job.stop.is_some() {
                        break;
                    }
                }
            }
            LabelIndex::ByRow(index) => {
                index.prepare(&job.batch.ends)?;
                for row in 0..rows {
                    let (labels, next) = (&job.batch.ends, index.labels.next());
                    let newest = [index.find(labels, 2 * row), index.find(labels, 2 * row + 1)];
                    let RowAction { kind, has_end } = job.batch.action(row);
                    if kind != ChangeKind::Arrival {
                        let named = [0, 1].map(|end| newest[end].filter(|_| has_end[end]));
                        self.gate.add_removal(job, admit_removal(&mut self.window, kind, named))?;
                        continue;
                    }
                    let is_loop =
                        newest[0] == newest[1] && labels.get(2 * row) == labels.get(2 * row + 1);
                    match Admission::new(
                        &mut self.window,
                        Lookup { newest, is_loop, next },
                        weight(&job.batch, row),
                    ) {
                        Ok(admission) => {
                            job.edges.push(admission.edge);
                            if self.gate.accepts(job, row) {
                                admission
                                    .accept(&mut self.window)
                                    .for_each(|end| _ = index.add(&job.batch.ends, 2 * row + end));
                            }
                        }
                        Err(refusal) => {
                            job.edges.push(Edge::new(next, next));
                            job.refuse(row, refusal, self.gate.skip_invalid);
                        }
                    }
                    if job.stop.is_some() {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// If it is due, has `compact` choose what to drop, follows it, and returns the new ids.
    pub(super) fn compact(
        &mut self,
        compact: impl FnOnce(&mut Window) -> Result<Option<Renumbering>, Refusal>,
    ) -> Result<Option<Renumbering>, Refusal> {
        let LabelIndex::ByRow(index) = &mut self.index else { return Ok(None) };
        if !self.window.is_due() {
            return Ok(None);
        }
        let Some(ids) = compact(&mut self.window)? else { return Ok(None) };
        index.renumber(&ids);
        self.gate.check.renumber(&ids);
        self.ledger.renumber(&ids);
        if let Some(repeats) = &mut self.gate.repeats {
            repeats.renumber(&ids)?;
        }
        Ok(Some(ids))
    }
}
