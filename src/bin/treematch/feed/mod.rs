//! The way from files to a command's work, which every command that reads edges shares.
//!
//! One thread parses. The caller's thread screens each batch and later consumes its result, and a
//! third thread does the work between the two.

mod job;
mod reader;
mod repeats;
mod reporter;
mod screen;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};
use std::thread;

pub use job::{Job, Record, Worker};
use reader::{Next, Reader};
use reporter::Reporter;
pub use screen::{Purpose, Screen};
use treematch::{Refusal, Renumbering, Shape, Window};

use crate::args::input::InputArgs;
use crate::console::{Console, Messages, Progress};
use crate::failure::Failure;
use crate::input::{Batch, Demands, Subject};
use crate::signals;

/// How many batches may be with the worker at once.
const DEPTH: usize = 4;
/// A batch of fewer rows is not worth waking the worker's thread for, as on a live pipe.
const FEW_ROWS: usize = 64;

/// What a command does with each finished job, on the caller's thread.
pub trait Consumer<W> {
    /// What it writes must be flushed, since the next read could block.
    fn consume(&mut self, job: &Job, screen: &Screen) -> Result<(), Failure>;

    /// May drop the vertices that the window has forgotten. No job is under way.
    fn compact(&mut self, _: &mut W, _: &mut Window) -> Result<Option<Renumbering>, Refusal> {
        Ok(None)
    }

    /// The answer to SIGUSR1. No job is under way.
    fn stats(&self, _: &W, _skipped: u64) -> String {
        String::new()
    }
}

/// For a worker that keeps its own result.
impl<W> Consumer<W> for () {
    fn consume(&mut self, _: &Job, _: &Screen) -> Result<(), Failure> {
        Ok(())
    }
}

pub struct Feed {
    reader: Reader,
    reporter: Reporter,
    /// A batch that was read for a look at its first edge, and is yet to be screened.
    peeked: Option<Batch>,
    dedupe: bool,
    steps: u64,
    pub screen: Screen,
}

impl Feed {
    /// No files means standard input.
    pub fn start(
        files: &[PathBuf],
        args: &InputArgs,
        demands: Demands,
        console: &mut Console,
    ) -> Result<Feed, Failure> {
        let options = args.options(demands)?;
        console.messages.quiet = args.quiet;
        let paths = files.iter().map(PathBuf::as_path).chain(files.is_empty().then_some(Path::new("-")));
        Ok(Feed {
            reader: Reader::start(paths.map(|path| console.source(path, "edges, one u,v")).collect(), options)?,
            reporter: Reporter::new(args.skip_invalid, args.strict),
            peeked: None,
            dedupe: args.dedupe,
            steps: 0,
            screen: Screen::new(Purpose::new(Subject::Command("treematch"), Shape::Graph), false, false),
        })
    }

    /// From now on SIGINT and SIGTERM end the input, and SIGUSR1 prints the stats.
    pub fn handle_signals(&self) -> Result<(), Failure> {
        signals::handle(self.reader.waker()).map_err(Failure::no_thread)
    }

    /// Roots, repeats and invalid lines so far.
    pub fn skipped(&self) -> u64 {
        self.reporter.skipped()
    }

    /// Waits for the first edge, and tells whether it has a weight. `None` if there is no edge.
    pub fn has_weights(&mut self, messages: &mut Messages) -> Result<Option<bool>, Failure> {
        self.has_weights_after(&mut (), &(), messages)
    }

    /// The same, while `consumer` gets the jobs without an edge that come first.
    pub fn has_weights_after<W>(
        &mut self,
        consumer: &mut impl Consumer<W>,
        idle_worker: &W,
        messages: &mut Messages,
    ) -> Result<Option<bool>, Failure> {
        loop {
            if signals::take_stats_request() {
                messages.print(consumer.stats(idle_worker, self.skipped()));
            }
            let mut job = match self.reader.next(true) {
                Next::Batch(batch) => Job::new(batch, None),
                Next::Nothing => continue,
                Next::End => return Ok(None),
            };
            if self.reporter.cut_at_end_of_run(&mut job.batch).unwrap_or(job.batch.rows()) > 0 {
                return Ok(Some(self.peeked.insert(job.batch).is_weighted()));
            }
            self.close(&mut job, consumer, Subject::Command("treematch"), messages)?;
        }
    }

    /// Offers every edge to `worker`, which sees none after a line that ends the run.
    pub fn drive<W: Worker>(
        &mut self,
        purpose: Purpose,
        worker: &mut W,
        consumer: &mut impl Consumer<W>,
        messages: &mut Messages,
    ) -> Result<(), Failure> {
        let skip_invalid = self.reporter.skips_invalid();
        self.screen = Screen::new(purpose, self.dedupe, skip_invalid);
        let worker = Mutex::new(worker);
        let lock = || worker.lock().expect("a panic ends the process");
        let outcome = thread::scope(|scope| {
            let ((submit, submitted), (give_back, done)) = (mpsc::channel::<Job>(), mpsc::channel());
            let work = move || {
                for mut job in submitted {
                    job.work(*lock(), skip_invalid);
                    let is_last = job.is_last;
                    if give_back.send(job).is_err() || is_last {
                        break;
                    }
                }
            };
            thread::Builder::new().spawn_scoped(scope, work).map_err(Failure::no_thread)?;

            let (mut spare, mut owed, mut goes_on, mut wants_stats) = (Vec::new(), 0, true, false);
            loop {
                wants_stats |= signals::take_stats_request();
                if owed == 0 {
                    if std::mem::take(&mut wants_stats) {
                        messages.print(consumer.stats(*lock(), self.skipped()));
                    }
                    self.screen.compact(|window| consumer.compact(*lock(), window))?;
                }
                // A read may block only when no result is owed.
                let may_read =
                    goes_on && (owed == 0 || (owed < DEPTH && !wants_stats && !self.screen.window().is_due()));
                let next = match self.peeked.take() {
                    Some(batch) => Next::Batch(batch),
                    None if may_read => self.reader.next(owed == 0),
                    None => Next::Nothing,
                };
                let mut job = match next {
                    Next::Batch(batch) => {
                        let mut job = Job::new(batch, spare.pop());
                        let end = self.reporter.cut_at_end_of_run(&mut job.batch);
                        self.screen.admit(&mut job, end);
                        goes_on = !job.is_last;
                        if owed > 0 || job.batch.rows() >= FEW_ROWS {
                            _ = submit.send(job);
                            owed += 1;
                            continue;
                        }
                        job.work(*lock(), skip_invalid);
                        job
                    }
                    _ if owed > 0 => {
                        owed -= 1;
                        done.recv().expect("a panic ends the process")
                    }
                    Next::Nothing if goes_on => continue,
                    _ => return self.reporter.finish(self.steps, messages),
                };
                self.close(&mut job, consumer, purpose.subject, messages)?;
                spare.push(job);
            }
        });
        messages.clear_progress();
        if !matches!(outcome, Err(Failure::Write(_))) {
            self.reporter.sum_up(messages);
        }
        outcome
    }

    /// Consumes a job, and says what there is to say of its batch.
    fn close<W>(
        &mut self,
        job: &mut Job,
        consumer: &mut impl Consumer<W>,
        subject: Subject,
        messages: &mut Messages,
    ) -> Result<(), Failure> {
        job.steps_before = self.steps;
        match consumer.consume(job, &self.screen) {
            // Bad data that is already known counts for more than a closed pipe.
            Err(Failure::Write(error)) if job.is_last => {
                return self.reporter.report(job, subject, messages).and(Err(Failure::Write(error)));
            }
            consumed => consumed.and_then(|()| self.reporter.report(job, subject, messages))?,
        }
        self.steps += job.accepted().map(|edges| edges.len() as u64).sum::<u64>();
        messages.progress(Progress { edges: Some(self.steps), share: self.reader.share() });
        self.reader.recycle(std::mem::take(&mut job.batch));
        Ok(())
    }
}
