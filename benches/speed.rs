//! Times the whole process beside `cut`, `mawk` and, if given, GraST. Prints a Markdown table.
//!
//!     cargo bench -- [--edges N] [--runs N] [--no-large] [--no-mawk] [--grast PATH]

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use clap::Parser;
use wait4::Wait4;

const TREEMATCH: &str = env!("CARGO_BIN_EXE_treematch");
const GREEDY_IN_AWK: &str = "!($1 in m) && !($2 in m) { m[$1]; m[$2]; print }";

#[derive(Parser)]
struct Args {
    /// The size of the standard inputs
    #[arg(long, default_value_t = 10_000_000)]
    edges: u64,
    /// How many runs each median is taken over
    #[arg(long, default_value = "7")]
    runs: std::num::NonZeroUsize,
    /// Leave out the inputs of ten times the size, which need 5 GB of disk
    #[arg(long)]
    no_large: bool,
    /// Leave out mawk, which takes most of the time
    #[arg(long)]
    no_mawk: bool,
    /// GraST's stmatch program
    #[arg(long)]
    grast: Option<PathBuf>,
    /// Set by cargo bench, and not by cargo test
    #[arg(long, hide = true)]
    bench: bool,
}

/// How the vertices 0, 1, 2... are named.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    Serial,
    /// The same integers in a scattered order.
    Scattered,
    /// Spread over all 64 bits.
    Sparse,
    /// Sixteen bytes of text.
    Text,
}

struct Input {
    title: &'static str,
    /// Arguments for `treematch gen`.
    family: &'static str,
    naming: Naming,
    /// The size, in tenths of the standard one.
    tenths: u64,
    runs: &'static [&'static str],
}

const fn input(
    title: &'static str,
    family: &'static str,
    naming: Naming,
    tenths: u64,
    runs: &'static [&'static str],
) -> Input {
    Input { title, family, naming, tenths, runs }
}

const INPUTS: [Input; 11] = [
    input("random tree", "random", Naming::Serial, 10, &["growing23", "forest58", "thrifty"]),
    input("shuffled", "random --shuffle", Naming::Serial, 10, &["forest58"]),
    input("weighted", "random --weights", Naming::Serial, 10, &["ordinal12"]),
    input("16-byte text labels", "random", Naming::Text, 5, &["growing23"]),
    input("scattered integers", "random", Naming::Scattered, 10, &["growing23"]),
    input("sparse 64-bit ids", "random", Naming::Sparse, 10, &["growing23"]),
    input("star", "star", Naming::Serial, 10, &["growing23"]),
    input("path", "path", Naming::Serial, 10, &["growing23"]),
    input("random tree", "random", Naming::Serial, 100, &["growing23"]),
    input("shuffled", "random --shuffle", Naming::Serial, 100, &["forest58"]),
    input("path", "path", Naming::Serial, 100, &["forest58 --window 1000"]),
];

/// Writes `header`, and then what `row` makes of each edge of `input` and its weight field.
fn write_edges(
    path: &Path,
    input: &Input,
    edges: u64,
    header: &str,
    row: impl Fn(u64, u64, Option<&str>) -> String,
) -> io::Result<()> {
    let args = format!("gen {} -q --seed 1 -n {edges}", input.family);
    let mut generator = Command::new(TREEMATCH).args(args.split(' ')).stdout(Stdio::piped()).spawn()?;
    let mut out = BufWriter::new(File::create(path)?);
    out.write_all(header.as_bytes())?;
    for line in BufReader::new(generator.stdout.take().expect("it is piped")).lines() {
        let line = line?;
        let mut fields = line.split(',');
        let [u, v] = [(); 2].map(|()| fields.next().and_then(|id| id.parse().ok()).expect("gen writes two ids"));
        writeln!(out, "{}", row(u, v, fields.next()))?;
    }
    assert!(generator.wait()?.success());
    // So that no write-back runs beside the timings.
    out.into_inner()?.sync_all()
}

fn write_csv(path: &Path, input: &Input, edges: u64) -> io::Result<()> {
    // An odd multiplier, and a prime one, keep distinct vertices distinct.
    let mixed = |v: u64| v.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let name = |v: u64| match input.naming {
        Naming::Serial => v.to_string(),
        Naming::Scattered => (v * 2_654_435_761 % (edges + 1)).to_string(),
        Naming::Sparse => mixed(v).to_string(),
        Naming::Text => format!("v{:015x}", mixed(v) % (1 << 60)),
    };
    write_edges(path, input, edges, "", |u, v, w| {
        format!("{},{}{}", name(u), name(v), w.map_or(String::new(), |w| format!(",{w}")))
    })
}

/// GraST takes only the entries below the diagonal.
fn write_matrix_market(path: &Path, input: &Input, edges: u64) -> io::Result<()> {
    let field = if input.family.contains("--weights") { "real" } else { "pattern" };
    let header = format!("%%MatrixMarket matrix coordinate {field} symmetric\n{0} {0} {edges}\n", edges + 1);
    write_edges(path, input, edges, &header, |u, v, w| {
        format!("{} {} {}", v + 1, u + 1, w.unwrap_or_default()).trim_end().to_owned()
    })
}

#[derive(Clone, Copy)]
struct Sample {
    seconds: f64,
    peak_bytes: u64,
}

fn measure(command: &mut Command) -> io::Result<Sample> {
    let start = Instant::now();
    let usage = command.stdout(Stdio::null()).spawn()?.wait4()?;
    assert!(usage.status.success(), "{command:?} failed");
    Ok(Sample { seconds: start.elapsed().as_secs_f64(), peak_bytes: usage.rusage.maxrss })
}

/// Runs the commands in turn, so that a change in the machine's speed touches all alike. The
/// first round only warms up.
fn medians(commands: &mut [Command], runs: usize) -> io::Result<Vec<Sample>> {
    let mut samples = vec![Vec::new(); commands.len()];
    for _ in 0..=runs {
        for (command, samples) in commands.iter_mut().zip(&mut samples) {
            samples.push(measure(command)?);
        }
    }
    let median = |samples: &mut Vec<Sample>| {
        samples[1..].sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Sample { peak_bytes: samples.iter().map(|sample| sample.peak_bytes).fold(0, u64::max), ..samples[1 + runs / 2] }
    };
    Ok(samples.iter_mut().map(median).collect())
}

fn command(program: impl AsRef<Path>, args: &[&str], file: &Path) -> Command {
    let mut command = Command::new(program.as_ref());
    command.args(args).arg(file);
    command
}

fn main() -> io::Result<()> {
    let args = Args::parse();
    if !args.bench {
        return Ok(());
    }
    let [csv, matrix] = ["edges.csv", "edges.mtx"].map(|name| Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
    println!(
        "| Input | Edges | Algorithm | Seconds | Times `cut` | mawk, times `cut` | GraST, times `cut` | Peak MB | Bytes per vertex |"
    );
    println!("| --- | ---: | --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    for input in INPUTS.iter().filter(|input| input.tenths <= 10 || !args.no_large) {
        let (edges, is_large) = (args.edges * input.tenths / 10, input.tenths > 10);
        write_csv(&csv, input, edges)?;
        let mut commands = vec![command("cut", &["-d,", "-f1"], &csv)];
        for run in input.runs {
            commands.push(command(TREEMATCH, &format!("-q --seed 1 --alg {run}").split(' ').collect::<Vec<_>>(), &csv));
        }
        if let Some(grast) = args.grast.as_ref().filter(|_| input.naming == Naming::Serial && !is_large) {
            write_matrix_market(&matrix, input, edges)?;
            commands.push(command(grast, &["-a", "fb", "-f"], &matrix));
        }
        let samples = medians(&mut commands, if is_large { args.runs.get().min(3) } else { args.runs.get() })?;
        let mawk = (!args.no_mawk && !is_large).then(|| measure(&mut command("mawk", &["-F,", GREEDY_IN_AWK], &csv)));
        let mawk = mawk.and_then(|outcome| outcome.inspect_err(|error| eprintln!("mawk: {error}")).ok());

        let times_cut = |sample: Option<&Sample>| {
            sample.map_or(String::new(), |sample| format!("{:.1}", sample.seconds / samples[0].seconds))
        };
        let (mawk, grast) = (times_cut(mawk.as_ref()), times_cut(samples.get(1 + input.runs.len())));
        for (run, sample) in input.runs.iter().zip(&samples[1..]) {
            let (millions, bytes) = (edges as f64 / 1e6, sample.peak_bytes as f64);
            let figures = format!(
                "{:.2} | {} | {mawk} | {grast} | {:.0} | {:.1}",
                sample.seconds,
                times_cut(Some(sample)),
                bytes / 1e6,
                bytes / (edges + 1) as f64
            );
            println!("| {} | {millions}M | {run} | {figures} |", input.title);
        }
    }
    _ = fs::remove_file(matrix);
    fs::remove_file(csv)
}
