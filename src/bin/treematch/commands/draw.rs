//! `treematch draw`: a run as Graphviz DOT.

use std::path::PathBuf;

use treematch::Matcher;

use crate::args::algorithm::AlgorithmArgs;
use crate::args::input::InputArgs;
use crate::console::Console;
use crate::failure::Failure;
use crate::feed::{Consumer, Feed, Job, Purpose, Record, Screen};
use crate::input::{Demands, Subject, Weights};
use crate::output::dot::Drawing;

#[derive(clap::Args)]
pub struct Args {
    /// Edge files, read as one stream; none, or -, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
    /// Show the state after N edges, with every vertex where it will be at the end
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    #[command(flatten)]
    input: InputArgs,
}

impl Consumer<Matcher> for Drawing {
    fn consume(&mut self, job: &Job, _: &Screen) -> Result<(), Failure> {
        job.try_for_each(|record| match record {
            Record::Accepted { edge, events, .. } => Ok(self.push(edge, events)?),
            _ => Ok(()),
        })
    }
}

pub fn run(args: Args, console: &mut Console) -> Result<(), Failure> {
    let (weights, seed) = (args.algorithm.weights(Ok)?, args.algorithm.seed()?);
    let mut feed = Feed::start(&args.files, &args.input, Demands::new(weights, true), console)?;
    let found =
        if weights == Weights::IfPresent { feed.has_weights(&mut console.messages)? } else { None };
    let algorithm = args.algorithm.resolve(found)?;
    let (mut matcher, mut drawing) = (
        Matcher::new(algorithm, seed).report_fractions(),
        Drawing::new(algorithm, seed, args.step),
    );
    let purpose = Purpose::new(Subject::Algorithm(algorithm), algorithm.shape());
    let outcome = feed.drive(purpose, &mut matcher, &mut drawing, &mut console.messages);
    // After bad data too, so that no decision is lost.
    let written = drawing.write(&mut console.out, feed.screen.labels());
    outcome.and(written)
}
