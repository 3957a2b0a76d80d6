//! `treematch compare`: every algorithm that fits, side by side.

use std::path::{Path, PathBuf};

use super::Failure;
use super::algorithm_args::Parameters;
use super::console::Console;
use super::feed::{Consumer, Feed, Taker, cause};
use super::input_args::InputArgs;
use super::output_args::FormatName;
use crate::guard::{Guard, Stop};
use crate::input::Weights;
use crate::labels::Labels;
use crate::offline::compare::{Comparison, EPSTEIN_SHIFTS, Misfit, Standing};
use crate::output::{Rows, report, svg};
use crate::shown::Shown;
use crate::{Edge, Shape};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Edge files, read as one stream; none, or -, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write rows for programs, not a table
    #[arg(long, value_name = "NAME")]
    format: Option<FormatName>,
    /// Start CSV output with the names of its columns
    #[arg(long)]
    output_header: bool,
    /// Also draw each ratio against the step, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Ignore any weights
    #[arg(long)]
    unweighted: bool,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    input: InputArgs,
}

/// An edge that no algorithm can take is invalid. Any other only rules out those that cannot.
struct Arena {
    guard: Guard,
    comparison: Comparison,
}

impl Consumer for Arena {
    fn take(&mut self, edges: &[Edge], labels: &Labels) -> Result<Option<Stop>, Failure> {
        let (admitted, stop) = self.guard.admit_all(edges, labels.len());
        self.comparison.extend(admitted, labels.len());
        Ok(stop)
    }
}

pub(super) fn run(args: Args, console: &mut Console<'_>) -> Result<(), Failure> {
    let weights = if args.unweighted { Weights::Ignored } else { Weights::IfPresent };
    let mut feed = Feed::start(&args.files, &args.input, weights, false, console)?;
    let weighted = feed.has_weights(&mut console.messages)?.unwrap_or(false);
    let Parameters { floor, gamma } = args.parameters;
    let comparison = Comparison::new(weighted, floor.unwrap_or_default(), gamma.unwrap_or_default());
    let mut arena = Arena { guard: Guard::new(Shape::Graph), comparison };
    feed.drive(&mut arena, Taker::Command("compare"), None, &mut console.messages)?;

    // The plot comes first, so that a closed pipe does not cost it.
    let plotted = args.plot.map_or(Ok(()), |path| plot(&arena.comparison, &path));
    let standings = arena.comparison.standings();
    let remarks = remarks(&arena.comparison, &standings, &feed.labels);
    if let Some(format) = args.format {
        report::standings(&mut Rows::new(console.out, format.style(args.output_header)), &standings)?;
        remarks.iter().for_each(|remark| console.messages.note(format_args!("note: {remark}")));
    } else {
        console.print(format!("{}\n{}\n", report::standings_table(&standings), remarks.join("\n")).as_bytes())?;
    }
    plotted
}

fn remarks(comparison: &Comparison, standings: &[Standing], labels: &Labels) -> Vec<String> {
    let mut remarks = Vec::new();
    let weighted = standings.iter().map(|standing| standing.algorithm).filter(|algorithm| algorithm.is_weighted());
    let weighted: Vec<_> = weighted.map(|algorithm| algorithm.name()).collect();
    if !weighted.is_empty() {
        remarks.push(format!("{}: measured by weight, the others by size", weighted.join(", ")));
    }
    for standing in standings.iter().filter(|standing| standing.is_estimate) {
        remarks.push(format!("{}: an estimate, the mean over {EPSTEIN_SHIFTS} shifts", standing.algorithm.name()));
    }
    for group in comparison.misfits.chunk_by(|a, b| a.1 == b.1) {
        let names: Vec<_> = group.iter().map(|(algorithm, _)| algorithm.name()).collect();
        let why = match group[0].1 {
            Misfit::NoWeights => "no weights were read".to_owned(),
            Misfit::Refused { step, edge, refusal } => {
                format!("edge {} at step {step} {}", labels.show(edge), cause(refusal))
            }
        };
        remarks.push(format!("{}: did not fit, as {why}", names.join(", ")));
    }
    if standings.iter().any(|standing| standing.optimum.is_none()) {
        remarks.push("no optimum: the graph is not a forest".to_owned());
    }
    remarks
}

fn plot(comparison: &Comparison, path: &Path) -> Result<(), Failure> {
    let failure = |why: &dyn std::fmt::Display| {
        Failure::Data(format!("{}: cannot write the plot: {why}", Shown::whole(path.as_os_str().as_encoded_bytes())))
    };
    let curves = comparison.curves().ok_or_else(|| failure(&"only a forest has an optimum to plot against"))?;
    let svg = svg::plot(&curves).map_err(|error| failure(&error))?;
    std::fs::write(path, svg).map_err(|error| failure(&error))
}
