//! `treematch opt`: the exact optimum of a forest.

use std::path::PathBuf;

use super::Failure;
use super::console::Console;
use super::feed::{Consumer, Feed, Taker};
use super::input_args::InputArgs;
use super::output_args::OutputArgs;
use crate::guard::{Guard, Stop};
use crate::input::Weights;
use crate::labels::Labels;
use crate::offline::optimum::{Measure, RootedForest};
use crate::output::Rows;
use crate::sum::Sum;
use crate::{Edge, Shape};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Edge files, read as one forest; none, or -, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write the matching, or a summary
    #[arg(long, value_name = "WHAT", default_value = "matching")]
    emit: Emit,
    /// Maximize the size even if there are weights
    #[arg(long)]
    unweighted: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Emit {
    Matching,
    Summary,
}

struct Forest {
    guard: Guard,
    edges: Vec<Edge>,
}

impl Consumer for Forest {
    fn take(&mut self, edges: &[Edge], labels: &Labels) -> Result<Option<Stop>, Failure> {
        let (admitted, stop) = self.guard.admit_all(edges, labels.len());
        self.edges.extend_from_slice(admitted);
        Ok(stop)
    }
}

pub(super) fn run(args: Args, console: &mut Console<'_>) -> Result<(), Failure> {
    let weights = if args.unweighted { Weights::Ignored } else { Weights::IfPresent };
    let utf8_only = args.output.is_json() && args.emit == Emit::Matching;
    let mut feed = Feed::start(&args.files, &args.input, weights, utf8_only, console)?;
    let weighted = feed.has_weights(&mut console.messages)?.unwrap_or(false);
    let mut forest = Forest { guard: Guard::new(Shape::Forest), edges: Vec::new() };
    feed.drive(&mut forest, Taker::Command("opt"), None, &mut console.messages)?;

    let mut matching = RootedForest::new(&forest.edges).matching(forest.edges.len(), Measure::of(weighted));
    let mut rows;
    if args.emit == Emit::Matching {
        rows = Rows::new(console.out, args.output.style());
        rows.header("u,v", weighted);
        matching.try_for_each(|edge| rows.edge(edge, &feed.labels, weighted).end())?;
    } else {
        let mut size = 0;
        let value = Sum::of(matching.inspect(|_| size += 1).map(|edge| edge.weight.get()));
        rows = Rows::json(console.out);
        rows.integer("edges", forest.edges.len() as u64).integer("vertices", forest.guard.vertices());
        rows.integer("skipped", feed.skipped()).integer("size", size).number("value", value).end()?;
    }
    Ok(rows.flush()?)
}
