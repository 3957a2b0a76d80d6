//! Tells the user of notes and invalid lines, in the order of the input.

use std::fmt::Display;
use std::mem::{Discriminant, discriminant};

use crate::cli::Failure;
use crate::cli::console::Messages;
use crate::input::{Batch, Note, Notice, NoticeKind, Place};
use crate::{Algorithm, Refusal};

/// How many skipped lines are reported one by one.
const MOST_REPORTED: u64 = 10;

/// What an edge was offered to, for the wording of a refusal.
#[derive(Clone, Copy)]
pub(in crate::cli) enum Taker {
    Algorithm(Algorithm),
    Command(&'static str),
}

/// What an edge does that gets it refused.
pub(in crate::cli) fn cause(refusal: Refusal) -> &'static str {
    match refusal {
        Refusal::SelfLoop => "is a self-loop",
        Refusal::Cycle => "closes a cycle or repeats an edge",
        Refusal::Merge => "joins two trees",
        Refusal::Overflow => "makes the total weight overflow",
        Refusal::IdTooLarge | Refusal::BrokenRule => "meets an internal error",
    }
}

fn way_out(refusal: Refusal, taker: Taker) -> &'static str {
    match (refusal, taker) {
        (Refusal::Cycle | Refusal::Merge, Taker::Algorithm(algorithm)) if algorithm.is_weighted() => {
            "use --alg mcgregor"
        }
        (Refusal::Merge, Taker::Algorithm(_)) => "use --alg forest58",
        (Refusal::Cycle, Taker::Algorithm(_)) => "use --alg greedy, or --skip-invalid",
        (Refusal::Overflow, _) => "scale the weights down",
        _ => "remove it, or use --skip-invalid",
    }
}

pub(super) struct Reporter {
    skip_invalid: bool,
    /// The kinds of note given for the current file.
    noted: Vec<Discriminant<Note>>,
    roots: u64,
    invalid: u64,
}

impl Reporter {
    pub fn new(skip_invalid: bool) -> Reporter {
        Reporter { skip_invalid, noted: Vec::new(), roots: 0, invalid: 0 }
    }

    pub fn skipped(&self) -> u64 {
        self.roots + self.invalid
    }

    pub fn skips_invalid(&self) -> bool {
        self.skip_invalid
    }

    /// The row before which a notice of `batch` ends the run, if one does.
    pub fn end_of_run(&self, batch: &Batch) -> Option<usize> {
        let ends_run = |notice: &&Notice| match notice.kind {
            NoticeKind::Invalid(_) => !self.skip_invalid,
            NoticeKind::Fatal(_) => true,
            NoticeKind::Roots(_) | NoticeKind::NewFile | NoticeKind::Note(_) => false,
        };
        batch.notices.iter().find(ends_run).map(|notice| notice.row)
    }

    pub fn rows_to_offer(&self, batch: &Batch) -> usize {
        self.end_of_run(batch).unwrap_or(batch.rows())
    }

    /// Gives the notices that come before the edge at `row`.
    pub fn catch_up(&mut self, batch: &mut Batch, row: usize, messages: &mut Messages<'_>) -> Result<(), Failure> {
        while batch.notices.front().is_some_and(|notice| notice.row <= row)
            && let Some(Notice { line, kind, .. }) = batch.notices.pop_front()
        {
            let place = || Place { file: batch.file.clone(), line };
            match kind {
                NoticeKind::Roots(count) => self.roots += count,
                NoticeKind::NewFile => self.noted.clear(),
                NoticeKind::Note(note) if self.noted.contains(&discriminant(&note)) => {}
                NoticeKind::Note(note) => {
                    self.noted.push(discriminant(&note));
                    messages.note(format_args!("{}: note: {note}", place()));
                }
                NoticeKind::Invalid(problem) => self.invalid(&place(), problem, messages)?,
                NoticeKind::Fatal(problem) => return Err(Failure::at(&place(), problem)),
            }
        }
        Ok(())
    }

    pub fn refused(
        &mut self,
        batch: &mut Batch,
        row: usize,
        refusal: Refusal,
        taker: Taker,
        messages: &mut Messages<'_>,
    ) -> Result<(), Failure> {
        self.catch_up(batch, row, messages)?;
        let ([u, v], cause, way_out) = (batch.labels(row), cause(refusal), way_out(refusal, taker));
        let name = match taker {
            Taker::Algorithm(algorithm) => algorithm.name(),
            Taker::Command(name) => name,
        };
        self.invalid(
            &batch.place(row),
            format_args!("edge {u},{v} {cause}, which {name} cannot take; {way_out}"),
            messages,
        )
    }

    fn invalid(&mut self, place: &Place, problem: impl Display, messages: &mut Messages<'_>) -> Result<(), Failure> {
        if !self.skip_invalid {
            return Err(Failure::at(place, problem));
        }
        self.invalid += 1;
        if self.invalid <= MOST_REPORTED {
            let problem = problem.to_string();
            // The way out is left off if it is the one that the user has taken.
            let cause = problem.rsplit_once("; ").filter(|(_, way_out)| way_out.contains("--skip-invalid"));
            let problem = cause.map_or(problem.as_str(), |(cause, _)| cause);
            messages.say(format_args!("{place}: skipped: {problem}"));
        }
        Ok(())
    }

    pub fn finish(&self, messages: &mut Messages<'_>) {
        if self.invalid > MOST_REPORTED {
            messages.say(format_args!("skipped {} invalid lines in all", self.invalid));
        }
    }
}
