//! The way from files to edges between ids, which every command that reads edges shares.

mod reader;
mod reporter;

use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use reader::Reader;
use reporter::Reporter;
pub(super) use reporter::{Taker, cause};

use super::Failure;
use super::console::{Console, Messages, Progress};
use super::input_args::InputArgs;
use crate::guard::Stop;
use crate::input::{Batch, Problem, Weights};
use crate::labels::{Labels, Window};
use crate::table::Renumbering;
use crate::{Edge, VertexId};

/// What a command does with the edges.
pub(super) trait Consumer {
    /// Takes edges until it refuses one.
    fn take(&mut self, edges: &[Edge], labels: &Labels) -> Result<Option<Stop>, Failure>;

    /// The next read could block.
    fn pause(&mut self) -> Result<(), Failure> {
        Ok(())
    }

    /// The window has just forgotten `v`.
    fn forget(&mut self, _v: VertexId, _: &Window, _: &Labels) -> Result<(), Failure> {
        Ok(())
    }

    /// May drop forgotten vertices, and then returns the new numbering.
    fn compact(&mut self, _: &Window, _: &Labels) -> Option<Renumbering> {
        None
    }
}

pub(super) struct Feed {
    reader: Reader,
    reporter: Reporter,
    batch: Batch,
    /// How many of the batch's edges are waiting to be offered.
    waiting: usize,
    edges_read: u64,
    max_vertices: usize,
    pub labels: Labels,
    /// Scratch for one batch.
    ids: Vec<VertexId>,
    edges: Vec<Edge>,
}

impl Feed {
    /// No files means standard input.
    pub fn start(
        files: &[PathBuf],
        args: &InputArgs,
        weights: Weights,
        utf8_only: bool,
        console: &mut Console<'_>,
    ) -> Result<Feed, Failure> {
        let options = args.options(weights, utf8_only)?;
        console.messages.quiet = args.quiet;
        let paths = files.iter().map(PathBuf::as_path).chain(files.is_empty().then_some(Path::new("-")));
        Ok(Feed {
            reader: Reader::start(paths.map(|path| console.source(path)).collect(), options)?,
            reporter: Reporter::new(args.skip_invalid),
            batch: Batch::default(),
            waiting: 0,
            edges_read: 0,
            max_vertices: VertexId::LIMIT as usize,
            labels: Labels::default(),
            ids: Vec::new(),
            edges: Vec::new(),
        })
    }

    /// Roots and invalid lines so far.
    pub fn skipped(&self) -> u64 {
        self.reporter.skipped()
    }

    /// Waits for the first edge, and tells whether it has a weight. `None` if there is no edge.
    pub fn has_weights(&mut self, messages: &mut Messages<'_>) -> Result<Option<bool>, Failure> {
        Ok(self.wait(messages)?.then(|| self.batch.is_weighted()))
    }

    /// Returns whether edges are waiting, as opposed to the input having ended.
    fn wait(&mut self, messages: &mut Messages<'_>) -> Result<bool, Failure> {
        while self.waiting == 0 {
            self.reporter.catch_up(&self.batch, usize::MAX, messages)?;
            if !self.reader.next(&mut self.batch) {
                return Ok(false);
            }
            self.waiting = self.reporter.begin(&mut self.batch);
        }
        Ok(true)
    }

    /// Offers every edge to `consumer`.
    pub fn drive(
        &mut self,
        consumer: &mut impl Consumer,
        taker: Taker,
        window: Option<NonZeroU64>,
        messages: &mut Messages<'_>,
    ) -> Result<(), Failure> {
        let mut window = window.map(Window::new);
        let mut offer_all = || {
            while self.wait(messages)? {
                let rows = std::mem::take(&mut self.waiting);
                match &mut window {
                    None => self.offer_batch(rows, consumer, taker, messages)?,
                    Some(window) => self.offer_singly(rows, window, consumer, taker, messages)?,
                }
                consumer.pause()?;
                self.edges_read += rows as u64;
                messages.progress(Progress { edges: self.edges_read, share: self.reader.share() });
            }
            Ok(())
        };
        let outcome = offer_all();
        messages.clear_progress();
        if !matches!(outcome, Err(Failure::Write(_))) {
            self.reporter.finish(messages);
        }
        outcome
    }

    fn offer_batch(
        &mut self,
        rows: usize,
        consumer: &mut impl Consumer,
        taker: Taker,
        messages: &mut Messages<'_>,
    ) -> Result<(), Failure> {
        self.labels.intern_all(&self.batch.ends, &mut self.ids);
        self.edges.clear();
        let ends = self.ids.chunks_exact(2).take(rows).enumerate();
        self.edges.extend(ends.map(|(row, ends)| Edge::weighted(ends[0], ends[1], self.batch.weight(row))));
        if self.labels.len() > self.max_vertices {
            self.edges.truncate(self.edges.iter().take_while(|edge| edge.span() <= self.max_vertices).count());
        }

        let mut next = 0;
        while let Some(Stop { index, refusal }) = consumer.take(&self.edges[next..], &self.labels)? {
            self.reporter.refused(&self.batch, next + index, refusal, taker, messages)?;
            next += index + 1;
        }
        if self.edges.len() < rows { self.out_of_ids(self.edges.len(), messages) } else { Ok(()) }
    }

    /// What a label means depends on which earlier edges were accepted, so there is no running ahead.
    fn offer_singly(
        &mut self,
        rows: usize,
        window: &mut Window,
        consumer: &mut impl Consumer,
        taker: Taker,
        messages: &mut Messages<'_>,
    ) -> Result<(), Failure> {
        for row in 0..rows {
            let [u, v] = self.batch.labels(row).map(|label| window.identify(label, &mut self.labels));
            let edge = Edge::weighted(u, v, self.batch.weight(row));
            if edge.span() > self.max_vertices {
                return self.out_of_ids(row, messages);
            }
            match consumer.take(&[edge], &self.labels)? {
                Some(stop) => self.reporter.refused(&self.batch, row, stop.refusal, taker, messages)?,
                None => {
                    for forgotten in window.advance(edge).into_iter().flatten() {
                        consumer.forget(forgotten, window, &self.labels)?;
                    }
                }
            }
        }
        if let Some(ids) = consumer.compact(window, &self.labels) {
            self.labels.renumber(&ids);
            window.renumber(&ids);
        }
        Ok(())
    }

    fn out_of_ids(&mut self, row: usize, messages: &mut Messages<'_>) -> Result<(), Failure> {
        self.reporter.catch_up(&self.batch, row, messages)?;
        Err(Failure::at(&self.batch.place(row), Problem::TooManyVertices { limit: self.max_vertices }))
    }
}

#[cfg(test)]
mod tests {
    use clap::{Args, FromArgMatches};

    use super::*;
    use crate::cli::console::Terminals;

    impl Consumer for usize {
        fn take(&mut self, edges: &[Edge], _: &Labels) -> Result<Option<Stop>, Failure> {
            *self += edges.len();
            Ok(None)
        }
    }

    #[test]
    fn stops_at_the_edge_that_needs_one_id_too_many() {
        for window in [None, NonZeroU64::new(5)] {
            let (mut out, mut err) = (Vec::new(), Vec::new());
            let mut console =
                Console::new(Box::new(&b"a,b\nb,c\n\nc,d\nd,e\n"[..]), &mut out, &mut err, Terminals::default());
            let matches = InputArgs::augment_args(clap::Command::new("test")).get_matches_from(["test"]);
            let args = InputArgs::from_arg_matches(&matches).unwrap();
            let mut feed = Feed::start(&[], &args, Weights::Ignored, false, &mut console).unwrap();
            feed.max_vertices = 3;
            let mut taken = 0;
            let outcome = feed.drive(&mut taken, Taker::Command("test"), window, &mut console.messages);
            let Err(Failure::Data(message)) = outcome else { panic!("{outcome:?}") };
            assert!(message.starts_with("<stdin>:4: more vertices than the limit of 3;"), "{message}");
            assert_eq!(taken, 2);
        }
    }
}
