//! `treematch draw`: a run as Graphviz DOT.

use std::path::PathBuf;

use super::Failure;
use super::algorithm_args::AlgorithmArgs;
use super::console::Console;
use super::feed::{Consumer, Feed, Taker};
use super::input_args::InputArgs;
use crate::guard::Stop;
use crate::labels::Labels;
use crate::output::dot::Drawing;
use crate::{Edge, Matcher};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Edge files, read as one stream; none, or -, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
    #[command(flatten)]
    input: InputArgs,
}

struct Artist {
    matcher: Matcher,
    drawing: Drawing,
}

impl Consumer for Artist {
    fn take(&mut self, edges: &[Edge], _: &Labels) -> Result<Option<Stop>, Failure> {
        for (index, &edge) in edges.iter().enumerate() {
            match self.matcher.push(edge) {
                Ok(events) => self.drawing.push(edge, events),
                Err(refusal) => return Ok(Some(Stop { index, refusal })),
            }
        }
        Ok(None)
    }
}

pub(super) fn run(args: Args, console: &mut Console<'_>) -> Result<(), Failure> {
    let (weights, seed) = (args.algorithm.weights(Ok)?, args.algorithm.seed()?);
    let mut feed = Feed::start(&args.files, &args.input, weights, true, console)?;
    let algorithm = args.algorithm.resolve(weights, &mut feed, &mut console.messages)?;
    let mut artist = Artist { matcher: Matcher::new(algorithm, seed).report_fractions(), drawing: Drawing::default() };
    let outcome = feed.drive(&mut artist, Taker::Algorithm(algorithm), None, &mut console.messages);
    // After bad data too, so that no decision is lost.
    artist.drawing.write(console.out, &feed.labels, algorithm.is_weighted())?;
    outcome
}
