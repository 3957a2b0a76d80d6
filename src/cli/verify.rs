//! `treematch verify`: checks anyone's event log against its edges.

use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use super::algorithm_args::{AlgorithmName, Parameters};
use super::console::Console;
use super::feed::{Consumer, Feed, Taker};
use super::input_args::InputArgs;
use crate::guard::{Guard, Stop};
use crate::input::{LogReader, Place, Source, Weights};
use crate::labels::Labels;
use crate::offline::optimum::{ForestLog, Measure, ratio};
use crate::offline::replay::{Entry, Replay};
use crate::output::{Rows, formula};
use crate::sum::Sum;
use crate::{Edge, Shape};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The edge file, or - for standard input
    edges: PathBuf,
    /// The event log, as CSV or JSON Lines, or - for standard input
    events: PathBuf,
    /// Count an edge as invalid if this algorithm would, for a log made with --skip-invalid
    #[arg(short, long, value_name = "NAME", hide_possible_values = true)]
    alg: Option<AlgorithmName>,
    /// Measure by weight even if the log gives no weights
    #[arg(long)]
    weighted: bool,
    /// The log was made with this --window
    #[arg(long, value_name = "N")]
    window: Option<NonZeroU64>,
    /// The log was made with --escape-formulas
    #[arg(long)]
    escape_formulas: bool,
    #[command(flatten)]
    input: InputArgs,
}

/// The log, read one event ahead.
struct Log {
    reader: LogReader,
    name: Arc<str>,
    escaped: bool,
    next: Entry,
    has_next: bool,
}

impl Log {
    fn open(source: Source, escaped: bool) -> Result<Log, Failure> {
        let mut log = Log {
            name: source.name(),
            reader: LogReader::new(source),
            escaped,
            next: Entry::default(),
            has_next: false,
        };
        log.advance().map(|()| log)
    }

    fn advance(&mut self) -> Result<(), Failure> {
        self.has_next =
            self.reader.next(&mut self.next).map_err(|fault| Failure::at(&self.place(fault.line), fault.problem))?;
        if self.escaped {
            self.next.ends.iter_mut().for_each(formula::remove_guard);
        }
        Ok(())
    }

    fn place(&self, line: Option<u64>) -> Place {
        Place { file: Arc::clone(&self.name), line }
    }

    /// Applies the events up to and including those of `step`.
    fn replay_to(&mut self, step: u64, replay: &mut Replay, labels: &Labels) -> Result<(), Failure> {
        while self.has_next && self.next.step <= step {
            if let Err(violation) = replay.apply(&self.next, labels) {
                return Err(Failure::at(
                    &self.place(Some(self.next.line)),
                    format_args!("{}, but {violation}", self.next),
                ));
            }
            self.advance()?;
        }
        Ok(())
    }
}

struct Verifier {
    guard: Guard,
    log: Log,
    replay: Replay,
    forest: ForestLog,
}

impl Consumer for Verifier {
    fn take(&mut self, edges: &[Edge], labels: &Labels) -> Result<Option<Stop>, Failure> {
        let (admitted, stop) = self.guard.admit_all(edges, labels.len());
        self.forest.extend(admitted, labels.len());
        for &edge in admitted {
            self.replay.arrive(edge, labels);
            self.log.replay_to(self.replay.step, &mut self.replay, labels)?;
        }
        Ok(stop)
    }
}

pub(super) fn run(args: Args, console: &mut Console<'_>) -> Result<(), Failure> {
    if args.edges == Path::new("-") && args.events == Path::new("-") {
        return Err(Failure::Usage("only one of EDGES and EVENTS can be standard input".into()));
    }
    let algorithm = args.alg.map(|name| name.with(Parameters::default())).transpose()?;
    let log = Log::open(console.source(&args.events), args.escape_formulas)?;
    let weights = match (log.has_next.then_some(log.next.weight), algorithm) {
        _ if args.weighted || algorithm.is_some_and(|algorithm| algorithm.is_weighted()) => Weights::Required,
        (Some(Some(_)), _) => Weights::Required,
        (None, None) => Weights::IfPresent,
        _ => Weights::Ignored,
    };
    let mut feed = Feed::start(&[args.edges], &args.input, weights, log.reader.is_json(), console)?;
    let measure = Measure::of(feed.has_weights(&mut console.messages)?.unwrap_or(false));

    let guard = Guard::new(algorithm.map_or(Shape::Graph, |algorithm| algorithm.shape()));
    let mut verifier = Verifier { guard, log, replay: Replay::default(), forest: ForestLog::new() };
    let taker = algorithm.map_or(Taker::Command("verify"), Taker::Algorithm);
    feed.drive(&mut verifier, taker, args.window, &mut console.messages)?;
    let Verifier { mut log, mut replay, forest, .. } = verifier;
    log.replay_to(u64::MAX, &mut replay, &feed.labels)?;

    let value = Sum::of(replay.matching().map(|edge| measure.value(edge)));
    let optimum = forest.rooted().map(|forest| forest.value(replay.step as usize, measure));
    let mut rows = Rows::json(console.out);
    rows.integer("edges", replay.step).integer("events", replay.events);
    rows.word("measure", if measure == Measure::Weight { "weight" } else { "size" });
    rows.integer("size", replay.matching().count() as u64).number("value", value);
    rows.number("optimum", optimum).number("ratio", optimum.and_then(|optimum| ratio(value, optimum))).end()?;
    Ok(rows.flush()?)
}
