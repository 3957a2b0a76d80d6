//! Times the whole process beside `cut` or `jq`, `mawk` and, if given, GraST and DynMatch. Prints a
//! Markdown table.
//!
//!     cargo bench -- [--edges N] [--runs N] [--only TEXT] [--no-large] [--no-mawk]
//!                    [--grast PATH] [--dynmatch PATH]

mod dynmatch;
mod inputs;
mod lobby;
mod timing;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use clap::Parser;
use inputs::{INPUTS, Naming};
use timing::{Sample, delays, measure, medians};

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
    /// Only the inputs whose title holds this text
    #[arg(long, default_value = "")]
    only: String,
    /// Leave out the inputs of ten times the size, which need 5 GB of disk
    #[arg(long)]
    no_large: bool,
    /// Leave out mawk, which is slow
    #[arg(long)]
    no_mawk: bool,
    /// GraST's stmatch program
    #[arg(long)]
    grast: Option<PathBuf>,
    /// DynMatch's dynmatch program, for a tenth of the edges
    #[arg(long)]
    dynmatch: Option<PathBuf>,
    /// Set by cargo bench, and not by cargo test
    #[arg(long, hide = true)]
    bench: bool,
}

/// Arguments are split at spaces.
fn command(program: impl AsRef<Path>, args: &str, file: &Path) -> Command {
    let mut command = Command::new(program.as_ref());
    command.args(args.split_whitespace()).arg(file);
    command
}

fn main() -> io::Result<()> {
    let args = Args::parse();
    if !args.bench {
        return Ok(());
    }
    let [lines, matrix] =
        ["edges.txt", "edges.mtx"].map(|name| Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
    println!("| Input | Edges | Run | Time | Times the peer | Peak MB | Bytes per vertex |");
    println!("| --- | ---: | --- | ---: | ---: | ---: | ---: |");
    for input in INPUTS
        .iter()
        .filter(|it| (it.tenths <= 10 || !args.no_large) && it.title.contains(&args.only))
    {
        let edges = args.edges * input.tenths / 10;
        let is_large = input.tenths > 10;
        let is_json = input.naming == Naming::Json;
        inputs::write_lines(&lines, input, edges)?;
        let peer = if is_json {
            command("jq", "-r .parent_id,.id", &lines)
        } else {
            command("cut", "-d, -f1", &lines)
        };
        let seed = |run: &str| if run == "compare" { "" } else { "--seed 1" };
        let runs = input
            .runs
            .iter()
            .map(|run| command(TREEMATCH, &format!("{run} -q {}", seed(run)), &lines));
        let mut commands: Vec<_> = [peer].into_iter().chain(runs).collect();
        let mut names: Vec<_> = input.runs.iter().map(|run| format!("`{run}`")).collect();
        let has_rivals = input.title == INPUTS[0].title && !is_large;
        if let Some(grast) = args.grast.as_ref().filter(|_| has_rivals) {
            inputs::write_matrix_market(&matrix, input, edges)?;
            commands.push(command(grast, "-a fb -f", &matrix));
            names.push("GraST".into());
        }
        let is_slow = is_large || input.runs.contains(&"compare");
        let mut samples =
            medians(&mut commands, if is_slow { args.runs.get().min(3) } else { args.runs.get() })?;
        if has_rivals && !args.no_mawk {
            samples.push(measure(Command::new("mawk").args(["-F,", GREEDY_IN_AWK]).arg(&lines))?);
            names.push("mawk".into());
        }

        for (name, Sample { seconds, peak_bytes }) in names.iter().zip(&samples[1..]) {
            let millions = edges as f64 / 1e6;
            let bytes = *peak_bytes as f64;
            let places = if is_json { 3 } else { 1 };
            let time = format!("{seconds:.2} s | {:.places$}", seconds / samples[0].seconds);
            let memory =
                format!("{:.0} | {:.1}", bytes / 1e6, bytes / input.vertices(edges) as f64);
            println!("| {} | {millions}M | {name} | {time} | {memory} |", input.title);
        }
    }
    // Short enough for the cases that a rule works out at first sight to count.
    inputs::write_lines(&lines, &INPUTS[1], 1000)?;
    const SHORT: &str = "-a forest711";
    let short =
        medians(&mut [command("cut", "-d, -f1", &lines), command(TREEMATCH, SHORT, &lines)], 21)?;
    let time = short[1].seconds * 1e3;
    let ratio = short[1].seconds / short[0].seconds;
    println!("| {} | 1000 | `{SHORT}` | {time:.1} ms | {ratio:.1} | | |", INPUTS[1].title);

    const LIVE: &str = "-a thrifty --window 100000";
    let stdin = Path::new("-");
    let delays = delays(&mut [command("cat", "", stdin), command(TREEMATCH, LIVE, stdin)], 5000)?;
    for (index, name) in ["median", "99th percentile"].into_iter().enumerate() {
        let peer = delays[0][index];
        let own = delays[1][index];
        println!(
            "| live pipe, {name} delay | 1 | `{LIVE}` | {own:.0} µs | {:.1} | | |",
            own / peer
        );
    }
    if let Some(program) = &args.dynmatch {
        dynmatch::report(program, [&lines, &matrix], args.edges / 10, args.runs.get())?;
    }
    _ = [matrix, lines].map(fs::remove_file);
    Ok(())
}
