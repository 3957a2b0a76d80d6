//! `treematch opt`: the best matching of a finished file.

use std::ops::ControlFlow;
use std::path::PathBuf;

use treematch::internal::EdgeList;
use treematch::{Goal, Optimum, Shape, Weight, best_matching_until};

use crate::args::input::InputArgs;
use crate::args::output::{KeepArgs, OutputArgs};
use crate::console::{Console, Messages};
use crate::failure::Failure;
use crate::feed::{Consumer, Feed, Job, Purpose, Record, Screen};
use crate::input::{Demands, Subject, Weights};
use crate::output::{EarlierFields, RowWriter};

#[derive(clap::Args)]
pub struct Args {
    /// Edge files, read as one graph; none, or -, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write the matching, or a summary
    #[arg(long, value_name = "WHAT", default_value = "matching")]
    emit: Emit,
    /// Maximize the size even if there are weights
    #[arg(long, conflicts_with_all = ["costs", "max_cost"])]
    unweighted: bool,
    /// Make as many pairs as possible, and of those matchings take the heaviest
    #[arg(long, conflicts_with_all = ["costs", "max_cost"])]
    most_pairs: bool,
    /// The weights are costs: make as many pairs as possible, at the least total
    #[arg(long)]
    costs: bool,
    /// The same as --costs, without the edges that cost more than C
    #[arg(long, value_name = "C", value_parser = cost_limit, allow_hyphen_values = true)]
    max_cost: Option<Weight>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    keep: KeepArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Emit {
    Matching,
    Summary,
}

/// An infinite limit is no limit.
fn cost_limit(text: &str) -> Result<Weight, &'static str> {
    let number = text.parse::<f64>().ok();
    let limit = number.and_then(|number| Weight::new(number.clamp(f64::MIN, f64::MAX)));
    limit.ok_or("give a number, such as 12.5")
}

impl Args {
    fn has_costs(&self) -> bool {
        self.costs || self.max_cost.is_some()
    }

    fn demands(&self) -> Demands {
        let weights = if self.unweighted {
            Weights::Ignored
        } else if self.has_costs() {
            Weights::Required
        } else {
            Weights::IfPresent
        };
        let utf8_only = self.output.is_json() && self.emit == Emit::Matching;
        let keep = self.keep.fields(&self.output);
        Demands { are_costs: self.has_costs(), keep, ..Demands::new(weights, utf8_only) }
    }

    fn goal(&self, has_weights: bool) -> Goal {
        match self.max_cost {
            Some(limit) => Goal::CheapestUpTo(limit),
            None if self.costs => Goal::Cheapest,
            None if !has_weights => Goal::Largest,
            None if self.most_pairs => Goal::MostPairs,
            None => Goal::Heaviest,
        }
    }
}

/// Writes the matching, and until then holds the `--keep` fields of every edge.
struct MatchingWriter<'a> {
    rows: RowWriter<'a>,
    kept: EarlierFields,
}

impl Consumer<EdgeList> for MatchingWriter<'_> {
    fn consume(&mut self, job: &Job, _: &Screen) -> Result<(), Failure> {
        if !self.rows.keeps_fields() {
            return Ok(());
        }
        job.try_for_each(|record| match record {
            Record::Accepted { row, .. } => {
                Ok(self.kept.push(|| self.rows.rendered(job.batch.kept(row)))?)
            }
            Record::Dropped { .. } | Record::NoEdge(_) => Ok(()),
        })
    }
}

impl MatchingWriter<'_> {
    fn write(
        mut self,
        optimum: &Optimum,
        graph: &EdgeList,
        screen: &Screen,
    ) -> Result<(), Failure> {
        self.rows.edge_header("u,v");
        for (&edge, place) in optimum.edges.iter().zip(&optimum.places) {
            let fields = self.kept.of_age(graph.edges().len() - 1 - place).unwrap_or_default();
            self.rows.edge(edge, screen.labels()).append(fields).end()?;
        }
        Ok(self.rows.flush()?)
    }
}

/// Finds a best matching, with a progress bar if that takes long.
pub fn solve(graph: &EdgeList, goal: Goal, messages: &mut Messages) -> Result<Optimum, Failure> {
    let found = messages.with_progress(|progress| {
        best_matching_until(graph.edges(), goal, |share| {
            progress(share);
            ControlFlow::Continue(())
        })
    });
    Ok(found?.expect("only the end of the process stops it"))
}

pub fn run(args: Args, console: &mut Console) -> Result<(), Failure> {
    if args.emit == Emit::Summary && args.keep.is_given() {
        return Err(Failure::Usage("--keep needs an --emit that has edges".into()));
    }
    let demands = args.demands();
    let keep = demands.keep.clone();
    let mut feed = Feed::start(&args.files, &args.input, demands, console)?;
    let has_weights = feed.has_weights(&mut console.messages)?.unwrap_or(args.has_costs());
    let mut rows = RowWriter::new(&mut console.out, args.output.style()).keeping(&keep);
    rows.weighted = has_weights;
    let mut writer = MatchingWriter { rows, kept: EarlierFields::new(None) };
    let mut graph = EdgeList::new(Shape::Graph);
    let purpose = Purpose::new(Subject::Command("opt"), Shape::Graph);
    feed.drive(purpose, &mut graph, &mut writer, &mut console.messages)?;

    let optimum = solve(&graph, args.goal(has_weights), &mut console.messages)?;
    if args.emit == Emit::Matching {
        return writer.write(&optimum, &graph, &feed.screen);
    }
    let mut rows = RowWriter::json(&mut console.out);
    rows.integer("edges", graph.edges().len() as u64).integer("vertices", graph.vertices());
    rows.integer("skipped", feed.skipped()).integer("size", optimum.edges.len() as u64);
    rows.number("value", optimum.value).end()?;
    Ok(rows.flush()?)
}
