//! `treematch opt`: the exact optimum of a forest.

use std::path::PathBuf;

use treematch::{Forest, Measure, Shape};

use crate::args::input::InputArgs;
use crate::args::output::OutputArgs;
use crate::console::Console;
use crate::failure::Failure;
use crate::feed::{Feed, Purpose};
use crate::input::{Demands, Subject, Weights};
use crate::output::RowWriter;

#[derive(clap::Args)]
pub struct Args {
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

pub fn run(args: Args, console: &mut Console) -> Result<(), Failure> {
    let weights = if args.unweighted { Weights::Ignored } else { Weights::IfPresent };
    let utf8_only = args.output.is_json() && args.emit == Emit::Matching;
    let mut feed =
        Feed::start(&args.files, &args.input, Demands::new(weights, utf8_only), console)?;
    let weighted = feed.has_weights(&mut console.messages)?.unwrap_or(false);
    let mut forest = Forest::default();
    feed.drive(
        Purpose::new(Subject::Command("opt"), Shape::Forest),
        &mut forest,
        &mut (),
        &mut console.messages,
    )?;

    let optimum = forest.optimum(if weighted { Measure::Weight } else { Measure::Size })?;
    let mut rows;
    if args.emit == Emit::Matching {
        rows = RowWriter::new(&mut console.out, args.output.style());
        rows.weighted = weighted;
        rows.edge_header("u,v");
        optimum.edges.iter().try_for_each(|&edge| rows.edge(edge, feed.screen.labels()).end())?;
    } else {
        rows = RowWriter::json(&mut console.out);
        rows.integer("edges", forest.edges().len() as u64).integer("vertices", forest.vertices());
        rows.integer("skipped", feed.skipped()).integer("size", optimum.edges.len() as u64);
        rows.number("value", optimum.value).end()?;
    }
    Ok(rows.flush()?)
}
