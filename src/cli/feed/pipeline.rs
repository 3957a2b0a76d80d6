//! Decides on a thread of its own, while the caller's thread looks up the labels of later batches
//! and writes the events of earlier ones.

use std::sync::mpsc;
use std::thread;

use super::{Feed, Taker};
use crate::cli::Failure;
use crate::cli::console::Messages;
use crate::guard::Stop;
use crate::input::Batch;
use crate::labels::Labels;
use crate::{Edge, Event, Matcher};

/// How many batches may be with the matcher at once.
const DEPTH: usize = 4;

/// A batch on its way to the matcher and back.
#[derive(Default)]
struct Job {
    batch: Batch,
    edges: Vec<Edge>,
    vertices: usize,
    events: Vec<Event>,
    refused: Vec<Stop>,
}

impl Job {
    /// Returns false if a refusal ends the run.
    fn decide(&mut self, matcher: &mut Matcher, skip_invalid: bool) -> bool {
        self.events.clear();
        let mut next = 0;
        loop {
            let outcome = matcher.push_all(&self.edges[next..], self.vertices);
            self.events.extend_from_slice(matcher.events());
            let Err(Stop { index, refusal }) = outcome else { return true };
            self.refused.push(Stop { index: next + index, refusal });
            if !skip_invalid {
                return false;
            }
            next += index + 1;
        }
    }
}

impl Feed {
    /// Like [`Feed::drive`] without a window. Gives each batch's events to `write`, and does so
    /// before it waits for more input. The matcher sees no edge after a line that ends the run.
    pub fn drive_matcher(
        &mut self,
        matcher: &mut Matcher,
        mut write: impl FnMut(&[Event], &Labels) -> Result<(), Failure>,
        taker: Taker,
        messages: &mut Messages<'_>,
    ) -> Result<(), Failure> {
        let skip_invalid = self.reporter.skips_invalid();
        let outcome = thread::scope(|scope| {
            let ((submit, submitted), (give_back, decided)) = (mpsc::channel::<Job>(), mpsc::channel());
            let work = move || {
                for mut job in submitted {
                    let goes_on = job.decide(matcher, skip_invalid);
                    if give_back.send(job).is_err() || !goes_on {
                        break;
                    }
                }
            };
            thread::Builder::new().spawn_scoped(scope, work).map_err(Failure::no_thread)?;

            let (mut spare, mut owed, mut goes_on) = (Vec::new(), 0, true);
            loop {
                // A read may block only when no events are owed.
                while goes_on
                    && owed < DEPTH
                    && let Some(batch) = if owed == 0 { self.next_batch() } else { self.reader.next_if_ready() }
                {
                    let mut job = Job { batch, ..spare.pop().unwrap_or_default() };
                    self.identify(&job.batch, &mut job.edges);
                    job.vertices = self.labels.len();
                    goes_on = job.edges.len() == job.batch.rows() && self.reporter.end_of_run(&job.batch).is_none();
                    _ = submit.send(job);
                    owed += 1;
                }
                // Only a panic, which the scope passes on, can keep an owed job from coming back.
                let Some(Ok(mut job)) = (owed > 0).then(|| decided.recv()) else { return Ok(()) };
                write(&job.events, &self.labels)?;
                for Stop { index, refusal } in job.refused.drain(..) {
                    self.reporter.refused(&mut job.batch, index, refusal, taker, messages)?;
                }
                self.close(std::mem::take(&mut job.batch), job.edges.len(), messages)?;
                spare.push(job);
                owed -= 1;
            }
        });
        self.conclude(outcome, messages)
    }
}
