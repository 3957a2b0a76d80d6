//! The way from files to edges between ids, which every command that reads edges shares.

mod pipeline;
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
    /// A batch that was read for a look at its first edge, and is yet to be offered.
    peeked: Option<Batch>,
    edges_read: u64,
    max_vertices: usize,
    pub labels: Labels,
    /// Scratch for one batch.
    ids: Vec<VertexId>,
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
            peeked: None,
            edges_read: 0,
            max_vertices: VertexId::LIMIT as usize,
            labels: Labels::default(),
            ids: Vec::new(),
        })
    }

    /// Roots and invalid lines so far.
    pub fn skipped(&self) -> u64 {
        self.reporter.skipped()
    }

    /// Waits for the first edge, and tells whether it has a weight. `None` if there is no edge.
    pub fn has_weights(&mut self, messages: &mut Messages<'_>) -> Result<Option<bool>, Failure> {
        while let Some(mut batch) = self.next_batch() {
            if self.reporter.rows_to_offer(&batch) > 0 {
                return Ok(Some(self.peeked.insert(batch).is_weighted()));
            }
            self.reporter.catch_up(&mut batch, usize::MAX, messages)?;
        }
        Ok(None)
    }

    /// Offers every edge to `consumer`.
    pub fn drive(
        &mut self,
        consumer: &mut impl Consumer,
        taker: Taker,
        window: Option<NonZeroU64>,
        messages: &mut Messages<'_>,
    ) -> Result<(), Failure> {
        let (mut window, mut edges) = (window.map(Window::new), Vec::new());
        let mut offer_all = || {
            while let Some(mut batch) = self.next_batch() {
                let offered = match &mut window {
                    None => {
                        self.identify(&batch, &mut edges);
                        let mut next = 0;
                        while let Some(stop) = consumer.take(&edges[next..], &self.labels)? {
                            self.reporter.refused(&mut batch, next + stop.index, stop.refusal, taker, messages)?;
                            next += stop.index + 1;
                        }
                        edges.len()
                    }
                    Some(window) => self.offer_singly(&mut batch, window, consumer, taker, messages)?,
                };
                consumer.pause()?;
                self.close(batch, offered, messages)?;
            }
            Ok(())
        };
        let outcome = offer_all();
        self.conclude(outcome, messages)
    }

    /// Waits for a batch. `None` at the end of the input.
    fn next_batch(&mut self) -> Option<Batch> {
        self.peeked.take().or_else(|| self.reader.next())
    }

    /// Sets `edges` to those of `batch`, up to any line that ends the run or finds no id left.
    fn identify(&mut self, batch: &Batch, edges: &mut Vec<Edge>) {
        self.labels.intern_all(&batch.ends, &mut self.ids);
        edges.clear();
        let ends = self.ids.chunks_exact(2).take(self.reporter.rows_to_offer(batch)).enumerate();
        edges.extend(ends.map(|(row, ends)| Edge::weighted(ends[0], ends[1], batch.weight(row))));
        if self.labels.len() > self.max_vertices {
            edges.truncate(edges.iter().take_while(|edge| edge.span() <= self.max_vertices).count());
        }
    }

    /// What a label means depends on which earlier edges were accepted, so there is no running ahead.
    /// Returns how many edges were offered.
    fn offer_singly(
        &mut self,
        batch: &mut Batch,
        window: &mut Window,
        consumer: &mut impl Consumer,
        taker: Taker,
        messages: &mut Messages<'_>,
    ) -> Result<usize, Failure> {
        let rows = self.reporter.rows_to_offer(batch);
        for row in 0..rows {
            let [u, v] = batch.labels(row).map(|label| window.identify(label, &mut self.labels));
            let edge = Edge::weighted(u, v, batch.weight(row));
            if edge.span() > self.max_vertices {
                return Ok(row);
            }
            match consumer.take(&[edge], &self.labels)? {
                Some(stop) => self.reporter.refused(batch, row, stop.refusal, taker, messages)?,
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
        Ok(rows)
    }

    /// Says what is left to say of a batch whose first `offered` edges were offered.
    fn close(&mut self, mut batch: Batch, offered: usize, messages: &mut Messages<'_>) -> Result<(), Failure> {
        self.reporter.catch_up(&mut batch, offered, messages)?;
        if offered < batch.rows() {
            return Err(Failure::at(&batch.place(offered), Problem::TooManyVertices { limit: self.max_vertices }));
        }
        self.edges_read += offered as u64;
        messages.progress(Progress { edges: self.edges_read, share: self.reader.share() });
        self.reader.recycle(batch);
        Ok(())
    }

    fn conclude(&self, outcome: Result<(), Failure>, messages: &mut Messages<'_>) -> Result<(), Failure> {
        messages.clear_progress();
        if !matches!(outcome, Err(Failure::Write(_))) {
            self.reporter.finish(messages);
        }
        outcome
    }
}

#[cfg(test)]
mod tests {
    use clap::{Args, FromArgMatches};

    use super::*;
    use crate::cli::console::Terminals;
    use crate::{Algorithm, Matcher};

    impl Consumer for usize {
        fn take(&mut self, edges: &[Edge], _: &Labels) -> Result<Option<Stop>, Failure> {
            *self += edges.len();
            Ok(None)
        }
    }

    #[test]
    fn stops_at_the_edge_that_needs_one_id_too_many() {
        for (window, pipelined) in [(None, false), (NonZeroU64::new(5), false), (None, true)] {
            let (mut out, mut err) = (Vec::new(), Vec::new());
            let mut console =
                Console::new(Box::new(&b"a,b\nb,c\n\nc,d\nd,e\n"[..]), &mut out, &mut err, Terminals::default());
            let matches = InputArgs::augment_args(clap::Command::new("test")).get_matches_from(["test"]);
            let args = InputArgs::from_arg_matches(&matches).unwrap();
            let mut feed = Feed::start(&[], &args, Weights::Ignored, false, &mut console).unwrap();
            feed.max_vertices = 3;
            let (mut taken, mut matcher, taker) = (0, Matcher::new(Algorithm::Greedy, 0), Taker::Command("test"));
            let outcome = if pipelined {
                feed.drive_matcher(&mut matcher, |_, _| Ok(()), taker, &mut console.messages)
            } else {
                feed.drive(&mut taken, taker, window, &mut console.messages)
            };
            let Err(Failure::Data(message)) = outcome else { panic!("{outcome:?}") };
            assert!(message.starts_with("<stdin>:4: more vertices than the limit of 3;"), "{message}");
            assert_eq!(taken as u64 + matcher.summary().edges, 2);
        }
    }
}
