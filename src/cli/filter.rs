//! `treematch [FILE]...`: edges in, decisions out.

use std::io;
use std::num::NonZeroU64;
use std::path::PathBuf;

use super::Failure;
use super::algorithm_args::{AlgorithmArgs, no_use_for};
use super::console::Console;
use super::feed::{Consumer, Feed, Taker};
use super::input_args::InputArgs;
use super::output_args::OutputArgs;
use crate::guard::Stop;
use crate::labels::{Labels, Window};
use crate::output::report::{self, Totals};
use crate::output::{FinalMatching, Rows};
use crate::table::Renumbering;
use crate::{Algorithm, Edge, Event, Matcher, VertexId};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Edge files, read as one stream; none, or -, is standard input
    #[arg(value_name = "FILE", hide_short_help = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
    /// Write events, matching, fractions, duals or summary
    #[arg(long, value_name = "WHAT", default_value = "events", hide_default_value = true, hide_possible_values = true)]
    emit: Emit,
    #[command(flatten)]
    output: OutputArgs,
    /// Print a summary on standard error at the end
    #[arg(long)]
    stats: bool,
    /// Forget a vertex that the last N arrivals did not name
    #[arg(long, value_name = "N")]
    window: Option<NonZeroU64>,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Emit {
    Events,
    Matching,
    Fractions,
    Duals,
    Summary,
}

impl Args {
    /// Passes the algorithm on if it can give what is to be written.
    fn check(&self, algorithm: Algorithm) -> Result<Algorithm, Failure> {
        match self.emit {
            Emit::Fractions if algorithm == Algorithm::Epstein => {
                Err(no_use_for("--emit fractions", algorithm, "all others"))
            }
            Emit::Duals if self.window.is_some() => {
                Err(Failure::Usage("--emit duals needs every vertex; drop --window".into()))
            }
            Emit::Duals if Matcher::new(algorithm, 0).duals().is_none() => {
                Err(no_use_for("--emit duals", algorithm, "growing23, forest58 and ordinal12"))
            }
            _ => Ok(algorithm),
        }
    }
}

pub(super) fn run(args: Args, console: &mut Console<'_>) -> Result<(), Failure> {
    let (weights, seed) = (args.algorithm.weights(|algorithm| args.check(algorithm))?, args.algorithm.seed()?);
    let utf8_only = args.output.is_json() && args.emit != Emit::Summary;
    let mut feed = Feed::start(&args.files, &args.input, weights, utf8_only, console)?;
    let algorithm = args.check(args.algorithm.resolve(weights, &mut feed, &mut console.messages)?)?;

    let rows =
        if args.emit == Emit::Summary { Rows::json(console.out) } else { Rows::new(console.out, args.output.style()) };
    let mut filter = Filter::new(algorithm, seed, args.emit, rows)?;
    let (taker, messages) = (Taker::Algorithm(algorithm), &mut console.messages);
    let outcome = if args.window.is_some() {
        feed.drive(&mut filter, taker, args.window, messages)
    } else {
        let Filter { matcher, writer } = &mut filter;
        let write =
            |events: &[Event], labels: &Labels| Ok(writer.write(events, labels).and_then(|()| writer.rows.flush())?);
        feed.drive_matcher(matcher, write, taker, messages)
    };
    let totals = Totals { algorithm, seed, skipped: feed.skipped(), summary: filter.matcher.summary() };
    if outcome.as_ref().is_err_and(|failure| matches!(failure, Failure::Write(_)) || totals.summary.edges == 0) {
        return outcome;
    }

    // After bad data too, so that no decision is lost.
    filter.finish(&totals, &feed.labels)?;
    if args.stats {
        console.messages.print(totals.for_people());
    }
    outcome
}

struct Filter<'a> {
    matcher: Matcher,
    writer: Writer<'a>,
}

struct Writer<'a> {
    emit: Emit,
    weighted: bool,
    rows: Rows<'a>,
    /// Empty unless the matching is to be written.
    matching: FinalMatching,
}

impl Writer<'_> {
    fn write(&mut self, events: &[Event], labels: &Labels) -> io::Result<()> {
        match self.emit {
            Emit::Events => report::decisions(&mut self.rows, events, labels, self.weighted)?,
            Emit::Fractions => report::fractions(&mut self.rows, events, labels)?,
            Emit::Matching => self.matching.record(events, labels.len()),
            Emit::Duals | Emit::Summary => {}
        }
        Ok(())
    }
}

impl<'a> Filter<'a> {
    fn new(algorithm: Algorithm, seed: u64, emit: Emit, mut rows: Rows<'a>) -> Result<Filter<'a>, Failure> {
        let (matcher, weighted) = (Matcher::new(algorithm, seed), algorithm.is_weighted());
        match emit {
            Emit::Events => rows.header("event,step,u,v", weighted),
            Emit::Matching => rows.header("u,v", weighted),
            Emit::Fractions => rows.header("event,step,u,v,x", false),
            Emit::Duals => rows.header("vertex,dual", false),
            Emit::Summary => {}
        }
        rows.flush()?;
        let matcher = if emit == Emit::Fractions { matcher.report_fractions() } else { matcher };
        Ok(Filter { matcher, writer: Writer { emit, weighted, rows, matching: FinalMatching::default() } })
    }

    fn finish(self, totals: &Totals, labels: &Labels) -> io::Result<()> {
        let Writer { emit, weighted, mut rows, matching } = self.writer;
        match emit {
            Emit::Events | Emit::Fractions => {}
            Emit::Matching => matching.remaining().try_for_each(|edge| rows.edge(edge, labels, weighted).end())?,
            Emit::Duals => self
                .matcher
                .duals()
                .into_iter()
                .flatten()
                .try_for_each(|(v, dual)| report::dual(&mut rows, v, dual, labels))?,
            Emit::Summary => totals.write(&mut rows)?,
        }
        rows.flush()
    }
}

impl Consumer for Filter<'_> {
    fn take(&mut self, edges: &[Edge], labels: &Labels) -> Result<Option<Stop>, Failure> {
        let stop = self.matcher.push_all(edges, labels.len()).err();
        self.writer.write(self.matcher.events(), labels)?;
        Ok(stop)
    }

    fn pause(&mut self) -> Result<(), Failure> {
        Ok(self.writer.rows.flush()?)
    }

    fn forget(&mut self, v: VertexId, window: &Window, labels: &Labels) -> Result<(), Failure> {
        let Writer { emit, weighted, rows, matching } = &mut self.writer;
        if *emit == Emit::Matching
            && let Some(edge) = matching.take_final(v, |end| window.has_forgotten(end))
        {
            rows.edge(edge, labels, *weighted).end()?;
        }
        Ok(())
    }

    fn compact(&mut self, window: &Window, labels: &Labels) -> Option<Renumbering> {
        let mut keep = window.due(labels)?;
        self.matcher.keep_neighbours(&mut keep);
        self.writer.matching.keep_ends(&mut keep);
        let ids = Renumbering::keeping(&keep);
        self.matcher.renumber(&ids);
        self.writer.matching.renumber(&ids);
        Some(ids)
    }
}
