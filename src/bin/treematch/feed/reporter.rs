//! Tells the user of notes and invalid lines, in the order of the input.

use std::mem::{Discriminant, discriminant};

use treematch::Refusal;

use super::Job;
use crate::args::input::InputArgs;
use crate::console::Messages;
use crate::failure::Failure;
use crate::input::{Batch, NonEdge, NonEdgeKind, Note, Options, Place, Problem, Subject};
use crate::judge::advice_at;

/// How many skipped lines are reported one by one.
const MOST_REPORTED: u64 = 10;
/// After so many good lines, a bad one is no sign that the whole file is misread.
const FIRST_LINES: u64 = 100;

pub(super) struct Reporter {
    pub options: Options,
    skip_invalid: bool,
    strict: bool,
    pub dedupes: bool,
    /// The kinds of note given for the current file.
    noted: Vec<Discriminant<Note>>,
    /// Some file has spoken of two sides.
    has_two_sides: bool,
    /// Roots, repeats, and removals that found nothing.
    passed_over: u64,
    invalid: u64,
}

impl Reporter {
    pub fn new(options: Options, args: &InputArgs) -> Reporter {
        let InputArgs { skip_invalid, strict, dedupe: dedupes, .. } = *args;
        Reporter {
            options,
            skip_invalid,
            strict,
            dedupes,
            noted: Vec::new(),
            has_two_sides: false,
            passed_over: 0,
            invalid: 0,
        }
    }

    pub fn skipped(&self) -> u64 {
        self.passed_over + self.invalid
    }

    pub fn skips_invalid(&self) -> bool {
        self.skip_invalid
    }

    /// If something in `batch` that is not an edge ends the run, drops those after it, and returns
    /// the number of edges before it.
    pub fn cut_at_end_of_run(&self, batch: &mut Batch) -> Option<usize> {
        let ends_run = |non_edge: &NonEdge| match &non_edge.kind {
            NonEdgeKind::Invalid(_) => !self.skip_invalid,
            NonEdgeKind::Note(note) => self.strict && note.is_doubt(),
            kind => matches!(kind, NonEdgeKind::Fatal(_)),
        };
        batch.non_edges.truncate(batch.non_edges.iter().position(ends_run)? + 1);
        batch.non_edges.back().map(|non_edge| non_edge.row)
    }

    /// Fails if the job ends the run.
    pub fn report(
        &mut self,
        job: &mut Job,
        subject: Subject,
        messages: &mut Messages,
    ) -> Result<(), Failure> {
        let Job { batch, dropped, edges, stop, .. } = job;
        self.has_two_sides |= batch.clues.has_two_sides;
        let Reporter { dedupes, has_two_sides, .. } = *self;
        let problem = |batch: &Batch, row: usize, refusal: Refusal| {
            let [u, v] = batch.labels(row);
            if has_two_sides && refusal == Refusal::SelfLoop {
                return Problem::SameOnBothSides(format!("{u},{v}"));
            }
            Problem::Refused {
                edge: format!("{u},{v}"),
                refusal,
                subject,
                guessed_columns: batch.guessed_columns,
                dedupes,
            }
        };
        for dropped in dropped {
            self.catch_up(batch, dropped.row, messages)?;
            match dropped.refusal {
                None | Some(Refusal::NothingToRemove) => self.passed_over += 1,
                Some(refusal) => self.skip(
                    || (batch.place(dropped.row), problem(batch, dropped.row, refusal)),
                    messages,
                ),
            }
        }
        self.catch_up(batch, edges.len(), messages)?;
        match *stop {
            Some(refusal) if edges.len() < batch.rows() => Err(self.failure(
                batch,
                &batch.place(edges.len()),
                &problem(batch, edges.len(), refusal),
                true,
            )),
            Some(refusal) => Err(refusal.into()),
            None => Ok(()),
        }
    }

    /// Tells of what comes before the edge at `row`.
    fn catch_up(
        &mut self,
        batch: &mut Batch,
        row: usize,
        messages: &mut Messages,
    ) -> Result<(), Failure> {
        while batch.non_edges.front().is_some_and(|non_edge| non_edge.row <= row)
            && let Some(NonEdge { line, kind, .. }) = batch.non_edges.pop_front()
        {
            let place = || Place { file: batch.file.clone(), line };
            match kind {
                NonEdgeKind::NewFile => self.noted.clear(),
                NonEdgeKind::Counted(count) => self.passed_over += count,
                NonEdgeKind::Skipped(_)
                | NonEdgeKind::Lone(_)
                | NonEdgeKind::Note(Note::PlainRoot) => {}
                NonEdgeKind::Note(note) if self.noted.contains(&discriminant(&note)) => {}
                NonEdgeKind::Note(note) => self.note(&format!("{}: ", place()), note, messages)?,
                NonEdgeKind::Invalid(problem) if self.skip_invalid => {
                    self.skip(|| (place(), problem), messages)
                }
                NonEdgeKind::Invalid(problem) => {
                    return Err(self.failure(batch, &place(), &problem, true));
                }
                NonEdgeKind::Fatal(problem) => {
                    return Err(self.failure(batch, &place(), &problem, false));
                }
            }
        }
        Ok(())
    }

    fn note(&mut self, prefix: &str, note: Note, messages: &mut Messages) -> Result<(), Failure> {
        if self.strict && note.is_doubt() {
            return Err(Failure::Data(format!("{prefix}{note} (an error under --strict)")));
        }
        self.noted.push(discriminant(&note));
        messages.note(format_args!("{prefix}note: {note}"));
        Ok(())
    }

    fn skip(&mut self, describe: impl FnOnce() -> (Place, Problem), messages: &mut Messages) {
        self.invalid += 1;
        if self.invalid <= MOST_REPORTED {
            let (place, problem) = describe();
            messages.say(format_args!("{place}: skipped: {problem}"));
        }
    }

    /// The input has ended, after this many accepted edges. `advice` is a last note on the run.
    pub fn finish(
        &mut self,
        edges: u64,
        advice: Option<Note>,
        messages: &mut Messages,
    ) -> Result<(), Failure> {
        let is_suspect = edges == 0
            && (self.invalid > 0 || self.passed_over > 1)
            && !crate::signals::is_stopping();
        let note = if is_suspect { Some(Note::NothingRead) } else { advice };
        note.map_or(Ok(()), |note| self.note("", note, messages))
    }

    pub fn sum_up(&self, messages: &mut Messages) {
        if self.invalid > MOST_REPORTED {
            messages.say(format_args!("skipped {} invalid lines in all", self.invalid));
        }
    }

    /// The failure at a line that is not skipped, with what the lines up to it say of the cause.
    fn failure(&self, batch: &Batch, place: &Place, problem: &Problem, can_skip: bool) -> Failure {
        let line = place.line.filter(|_| problem.suggests_misreading());
        // A file of one column is blamed on its first line, but only later ones showed it.
        let last = line.map(|line| if can_skip { line } else { line.max(batch.last_line) });
        let advice = match last.and_then(|last| advice_at(&batch.head, last, &self.options)) {
            Some(advice) => format!("; {advice}"),
            None if line.is_some_and(|line| line <= FIRST_LINES) => {
                "; treematch inspect may find a better reading".into()
            }
            None => String::new(),
        };
        let skipping =
            if can_skip && problem.is_worth_skipping() { ", or use --skip-invalid" } else { "" };
        Failure::at(place, format_args!("{problem}{skipping}{advice}"))
    }
}
