//! `treematch gen`: test trees.

use super::Failure;
use super::algorithm_args::{AlgorithmName, Parameters, seed_or_random};
use super::console::{Console, Progress};
use crate::labels::Label;
use crate::offline::generate::{Family, shuffled, with_random_weights};
use crate::output::{Rows, Style};
use crate::{Algorithm, Edge, VertexId};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The kind of tree
    family: FamilyName,
    /// The number of edges
    #[arg(short = 'n', long = "edges", value_name = "N", value_parser = clap::value_parser!(u32).range(..i64::from(VertexId::LIMIT)))]
    count: u32,
    /// Fix the random choices, to make the output repeatable
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Write the edges in random order
    #[arg(long)]
    shuffle: bool,
    /// Give each edge a random integer weight from 1 to 1000
    #[arg(long)]
    weights: bool,
    /// The algorithm that hard-mcm plays against [default: growing23]
    #[arg(long, value_name = "ALG", hide_possible_values = true)]
    against: Option<AlgorithmName>,
    #[command(flatten)]
    parameters: Parameters,
    /// The ratio between the weights of hard-mwm-steep [default: 1000]
    #[arg(long, value_name = "C", value_parser = base, hide_short_help = true)]
    base: Option<f64>,
    /// Show no progress bar
    #[arg(short, long, hide_short_help = true)]
    quiet: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum FamilyName {
    /// each edge extends the last
    Path,
    /// every edge is at the root
    Star,
    /// a path, then a leaf at each of its vertices
    Comb,
    /// a complete binary tree, level by level
    Binary,
    /// each parent is uniform among the earlier vertices
    Random,
    /// each parent is chosen in proportion to its degree
    Preferential,
    /// the paper's T_n, with N = 2n: two children, then on from the one with the larger fraction
    HardMcm,
    /// the paper's I1: T_n with weights 1 + i/1000000
    HardMwmFlat,
    /// the paper's I2: T_n with weights C^i
    HardMwmSteep,
}

fn base(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&base: &f64| base > 1.0 && base.is_finite()).ok_or("give a number above 1")
}

impl Args {
    fn family(&self) -> Result<Family, Failure> {
        let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
        let Parameters { floor, gamma } = self.parameters;
        if self.family != FamilyName::HardMcm && (self.against.is_some() || floor.is_some() || gamma.is_some()) {
            return usage("--against, --floor and --gamma are for hard-mcm");
        }
        if self.family != FamilyName::HardMwmSteep && self.base.is_some() {
            return usage("--base is for hard-mwm-steep");
        }
        let family = match self.family {
            FamilyName::Path => Family::Path,
            FamilyName::Star => Family::Star,
            FamilyName::Comb => Family::Comb,
            FamilyName::Binary => Family::Binary,
            FamilyName::Random => Family::Random,
            FamilyName::Preferential => Family::Preferential,
            FamilyName::HardMcm => {
                Family::HardMcm(self.against.unwrap_or(AlgorithmName::Growing23).with(self.parameters)?)
            }
            FamilyName::HardMwmFlat => Family::HardMwmFlat,
            FamilyName::HardMwmSteep => Family::HardMwmSteep { base: self.base.unwrap_or(1000.0) },
        };
        match (family, family.max_edges(self.count)) {
            (Family::HardMcm(Algorithm::Epstein), _) => usage("epstein has no exact fractions to play --against"),
            _ if self.weights && family.is_weighted() => usage("this family has its own weights; drop --weights"),
            (_, most) if most < self.count => {
                usage(&format!("the weights overflow past {most} edges; lower -n or --base"))
            }
            _ => Ok(family),
        }
    }
}

pub(super) fn run(args: Args, console: &mut Console<'_>) -> Result<(), Failure> {
    let (family, seed) = (args.family()?, seed_or_random(args.seed)?);
    let mut edges: Box<dyn Iterator<Item = Edge>> = Box::new(family.edges(args.count, seed));
    if args.weights {
        edges = Box::new(with_random_weights(edges, seed));
    }
    if args.shuffle {
        edges = Box::new(shuffled(edges, seed));
    }

    console.messages.quiet = args.quiet;
    let mut rows = Rows::new(console.out, Style::default());
    for (edge, written) in edges.zip(1_u64..) {
        rows.label("u", Label::Number(edge.u.0.into())).label("v", Label::Number(edge.v.0.into()));
        if args.weights || family.is_weighted() {
            rows.number("w", edge.weight.get());
        }
        rows.end()?;
        if written.is_multiple_of(1 << 16) {
            console.messages.progress(Progress { edges: written, share: Some(written as f64 / f64::from(args.count)) });
        }
    }
    Ok(rows.flush()?)
}
