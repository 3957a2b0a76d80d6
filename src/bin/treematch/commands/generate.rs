//! `treematch gen`: test trees.

use treematch::internal::{About, Gives};
use treematch::{Algorithm, Family, Generator, VertexId};

use crate::args::algorithm::{Parameters, names, seed_or_random};
use crate::console::{Console, Progress};
use crate::failure::Failure;
use crate::output::{RowWriter, Style};

#[derive(clap::Args)]
pub struct Args {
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
    #[arg(long, value_name = "ALG", value_parser = names(), hide_possible_values = true)]
    against: Option<Algorithm>,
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
    /// a comb with barely rising weights, on which ordinal38 tends to 3/8
    HardOrdinal38,
    /// a rising path on which mcgregor, with this --gamma, tends to its guarantee
    HardMcgregor,
}

fn base(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&base: &f64| base > 1.0 && base.is_finite()).ok_or("give a number above 1")
}

impl Args {
    fn family(&self) -> Result<Family, Failure> {
        let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
        let Parameters { ref floor, gamma } = self.parameters;
        let has_idle_gamma = gamma.is_some() && self.family != FamilyName::HardMcgregor;
        if self.family != FamilyName::HardMcm && (self.against.is_some() || floor.is_some() || has_idle_gamma) {
            return usage("--against, --floor and --gamma are for hard-mcm, and --gamma for hard-mcgregor too");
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
                Family::HardMcm(self.parameters.apply(self.against.unwrap_or(Algorithm::Growing23))?)
            }
            FamilyName::HardMwmFlat => Family::HardMwmFlat,
            FamilyName::HardMwmSteep => Family::HardMwmSteep(self.base.unwrap_or(1000.0)),
            FamilyName::HardOrdinal38 => Family::HardOrdinal38,
            FamilyName::HardMcgregor => Family::HardMcGregor(gamma.unwrap_or_default()),
        };
        match (family, Generator::new(family, self.count).overflows_past()) {
            (Family::HardMcm(it), _) if About::of(it).gives < Gives::Fractions => {
                usage(&format!("{it} has no exact fractions to play --against"))
            }
            _ if self.weights && family.is_weighted() => usage("this family has its own weights; drop --weights"),
            (_, Some(most)) => {
                usage(&format!("the weights overflow past {most} edges; lower -n, or any --base or --gamma"))
            }
            _ => Ok(family),
        }
    }
}

pub fn run(args: Args, console: &mut Console) -> Result<(), Failure> {
    let (family, seed) = (args.family()?, seed_or_random(args.seed)?);
    let mut generator = Generator::new(family, args.count).seed(seed);
    if args.weights {
        generator = generator.random_weights();
    }
    if args.shuffle {
        generator = generator.shuffled();
    }
    let edges = generator.edges().map_err(|error| Failure::Data(error.to_string()))?;

    console.messages.quiet = args.quiet;
    let mut rows = RowWriter::new(&mut console.out, Style::default());
    rows.weighted = args.weights || family.is_weighted();
    for (edge, written) in edges.zip(1_u64..) {
        rows.numbered_edge(edge).end()?;
        if written.is_multiple_of(1 << 16) {
            console
                .messages
                .progress(Progress { edges: Some(written), share: Some(written as f64 / f64::from(args.count)) });
        }
    }
    Ok(rows.flush()?)
}
