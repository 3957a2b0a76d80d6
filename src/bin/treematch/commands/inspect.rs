//! `treematch inspect`: how a file should be read, and the command that does so.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::{Args as _, FromArgMatches};
use encoding_rs::{UTF_16BE, UTF_16LE};
use treematch::internal::recommended;
use treematch::{Edge, Refusal, Shape, ShapeCheck};

use crate::args::input::InputArgs;
use crate::console::Console;
use crate::failure::Failure;
use crate::input::{AtLine, Basis, Demands, InputFormat, Note, Options, Place, Problem, Reading, Weights};
use crate::shown::Shown;
use crate::survey::{Finding, Sample, Trial, option_words, quoted, unfold};

#[derive(clap::Args)]
pub struct Args {
    /// The file; none, or -, is standard input
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    file: PathBuf,
    #[command(flatten)]
    input: InputArgs,
}

/// What the edges of a trial are like as a graph.
#[derive(Default)]
struct Form {
    repeats: usize,
    /// The lines of the first edges that join two trees, and that close a cycle.
    first_merge: Option<u64>,
    first_cycle: Option<u64>,
    cycles: usize,
}

impl Form {
    fn of(trial: &Trial) -> Form {
        let (mut form, mut seen) = (Form::default(), HashSet::new());
        let (mut growing, mut forest) = (ShapeCheck::new(Shape::Growing), ShapeCheck::new(Shape::Forest));
        for it in &trial.edges {
            let edge = Edge::new(it.edge.u.min(it.edge.v), it.edge.u.max(it.edge.v));
            if !seen.insert(edge) {
                form.repeats += 1;
            } else if forest.push(edge) == Err(Refusal::Cycle) {
                form.cycles += 1;
                form.first_cycle.get_or_insert(it.line);
            } else if growing.push(edge) == Err(Refusal::Merge) {
                form.first_merge.get_or_insert(it.line);
            }
        }
        form
    }

    fn shape(&self) -> String {
        match (self.first_cycle, self.first_merge) {
            (Some(line), _) => format!("a graph with {}; the first closes on line {line}", count(self.cycles, "cycle")),
            (None, Some(line)) => format!("a forest, but not a growing one: line {line} joins two trees"),
            (None, None) => "a growing forest: each edge brings a new vertex".to_owned(),
        }
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The sample as the reader should get it, and what makes it so.
struct Prepared {
    sample: Sample,
    own: Trial,
    /// The filter for `jq`, if the records are spread over lines.
    jq: Option<String>,
}

fn prepare(mut sample: Sample, mut options: Options) -> Prepared {
    let mut own = Trial::run(&sample, options.clone());
    if matches!(own.fatal, Some(AtLine { problem: Problem::UnmarkedUtf16, .. })) {
        // The zeros of ASCII stand second in little-endian order.
        let zeros = |start: usize| sample.text.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
        let encoding = if zeros(1) >= zeros(0) { UTF_16LE } else { UTF_16BE };
        let text = encoding.decode_without_bom_handling(&sample.text[..sample.text.len() / 2 * 2]).0 + "\n";
        (sample.text, options.encoding) = (text.as_bytes().into(), Some(encoding));
        own = Trial::run(&sample, options.clone());
    }
    let is_spread = matches!(own.fatal, Some(AtLine { problem: Problem::Foreign(it), .. }) if it.is_spread_json);
    match is_spread.then(|| unfold(&sample)).flatten() {
        Some((filter, sample)) => Prepared { own: Trial::run(&sample, options), sample, jq: Some(filter) },
        None => Prepared { sample, own, jq: None },
    }
}

fn ends(trial: &Trial, reading: &Reading, was_given: bool) -> String {
    let [u, v] = reading.ends.each_ref().map(|end| Shown::brief(end.to_string().as_bytes()).to_string());
    let basis = match reading.basis {
        Basis::Declaration => return "as the format has them".to_owned(),
        Basis::Option if was_given => "as given",
        Basis::Option => "by their values and names",
        Basis::Names => "by their names",
        Basis::Place => "by their place",
    };
    let (link, (id, parent)) = (&trial.link, if trial.parent == 1 { (&u, &v) } else { (&v, &u) });
    format!(
        "fields {u} and {v}, {basis}; of {} in {parent}, {} also in {id}",
        count(link.edges, "value"),
        match link.hits {
            0 => "none is".to_owned(),
            1 => "1 is".to_owned(),
            hits => format!("{hits} are"),
        }
    )
}

fn roots(trial: &Trial) -> String {
    let nulls = trial.options.nulls.iter().map(|null| format!(" or {}", Shown::brief(null))).collect::<String>();
    let own = if trial.options.self_roots { ", or both ends the same" } else { "" };
    match trial.roots as usize {
        0 => "none: every record is an edge".to_owned(),
        roots => format!("{} with no parent: an end that is missing or null{nulls}{own}", count(roots, "record")),
    }
}

/// The lines of the report, each with its heading.
fn report(finding: &Finding, reading: &Reading, form: &Form, was_given: bool) -> Vec<(&'static str, String)> {
    let trial = &finding.trial;
    let prefix = if trial.options.format == Some(InputFormat::PrefixedJsonl) { ", each after a prefix" } else { "" };
    let skipped = trial.options.skip_lines as usize;
    let title =
        if skipped > 0 { format!(", after {} of something else", count(skipped, "line")) } else { String::new() };
    let weight = reading.weight.as_ref().filter(|_| trial.is_weighted);
    let edge = |edge: Edge| trial.labels().show(edge) + &weight.map_or(String::new(), |_| format!(",{}", edge.weight));
    let first: Vec<_> = trial.edges.iter().take(3).map(|seen| edge(seen.edge)).collect();
    let mut lines = vec![
        ("Format", format!("{}{prefix}{title}", reading.format)),
        ("Ends", ends(trial, reading, was_given)),
        ("Weight", weight.map_or("none".into(), |it| format!("field {}", Shown::brief(it.to_string().as_bytes())))),
        ("Roots", roots(trial)),
        (
            "Repeats",
            if form.repeats == 0 { "none".into() } else { format!("{} seen before", count(form.repeats, "edge")) },
        ),
        ("Shape", form.shape()),
        (
            "Edges",
            if first.is_empty() {
                "none".into()
            } else {
                format!("{}, starting with  {}", trial.edges.len(), first.join("  "))
            },
        ),
    ];
    if let Some(AtLine { line: Some(line), problem }) = trial.first_invalid.as_ref() {
        lines.push(("Invalid", format!("{}, such as line {line}: {problem}", count(trial.invalid, "line"))));
    }
    if let Some(rival) = &finding.rival {
        lines.push((
            "Doubt",
            format!("another reading is equally good: --columns {}", quoted(rival.to_string().as_bytes())),
        ));
    }
    lines
}

fn command(trial: &Trial, form: &Form, args: &Args, jq: Option<&str>) -> Result<String, Failure> {
    let algorithm = recommended(if form.cycles == 0 { Shape::Forest } else { Shape::Graph }, trial.is_weighted);
    let defaults = InputArgs::augment_args(clap::Command::new("")).try_get_matches_from([""]);
    let defaults = defaults.and_then(|matches| InputArgs::from_arg_matches(&matches)).map_err(Failure::Syntax)?;
    let mut words = vec![format!("treematch --alg {algorithm}")];
    words.extend(option_words(&trial.options, &defaults.options(trial.options.demands.clone())?));
    words.extend((args.input.dedupe || (form.repeats > 0 && form.cycles == 0)).then(|| "--dedupe".into()));
    words.extend((args.input.skip_invalid || trial.invalid > 0).then(|| "--skip-invalid".into()));

    let path = args.file.as_os_str().as_encoded_bytes();
    let file = if path == b"-" {
        String::new()
    } else {
        format!(" {}{}", if path.starts_with(b"-") { "./" } else { "" }, quoted(path))
    };
    let run = words.join(" ");
    Ok(match jq.map(|filter| quoted(filter.as_bytes())) {
        Some(filter) if args.file.extension().is_some_and(|it| it == "gz") => {
            format!("gzip -cd{file} | jq -c {filter} | {run}")
        }
        Some(filter) => format!("jq -c {filter}{file} | {run}"),
        None => run + &file,
    })
}

pub fn run(args: Args, console: &mut Console) -> Result<(), Failure> {
    let options = args.input.options(Demands::new(Weights::IfPresent, false))?;
    let source = console.source(Path::new(&args.file), "records, one");
    let name = source.name();
    let failure = |at: &AtLine| Failure::at(&Place { file: name.clone(), line: at.line }, &at.problem);
    let read = Sample::read(source, &options).map_err(|at| failure(&at))?;
    let (line_count, was_given) = (read.line_count() as usize, options.columns.clone());
    let Prepared { sample, own, jq } = prepare(read, options);
    let finding = Finding::of(&sample, own);
    let (trial, form) = (&finding.trial, Form::of(&finding.trial));
    let Some(reading) = trial.reading.as_ref().filter(|_| trial.is_usable()) else {
        let none = || Failure::Data(format!("{name}: found no two fields that make edges"));
        return Err(trial.fatal.as_ref().or(trial.first_invalid.as_ref()).map_or_else(none, failure));
    };

    let extent = if sample.is_whole { "all of it" } else { "only the start, so later lines may differ" };
    let mut lines = vec![("Read", format!("{} of {name}: {extent}", count(line_count, "line")))];
    lines.extend(
        jq.as_ref()
            .map(|_| ("Layout", "JSON that jq must put one record to a line; jq 1.6 rounds ids above 2^53".into())),
    );
    lines.extend(report(&finding, reading, &form, was_given.is_some() && was_given == trial.options.columns));
    let is_open = |note: &&Note| note.is_doubt() && (sample.is_whole || !matches!(note, Note::EntryCount { .. }));
    lines.extend(trial.notes.iter().filter(is_open).take(2).map(|note| ("Doubt", note.to_string())));
    let text: String = lines.iter().map(|(heading, line)| format!("{heading:<8} {line}\n")).collect();
    console.print(format!("{text}\n{}\n", command(trial, &form, &args, jq.as_deref())?).as_bytes())
}
