//! `treematch inspect`: how a file should be read, and the command that does so.

use std::collections::HashMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use treematch::internal::{recommended, rematching, undirected};
use treematch::{Edge, Refusal, Shape, ShapeCheck};

use crate::args::input::InputArgs;
use crate::console::Console;
use crate::failure::Failure;
use crate::flatten::{FlattenError, TreeLayout};
use crate::input::{
    Demands, EndsBasis, InputFormat, Note, Options, Place, ProblemAtLine, Reading, WeightUse,
};
use crate::judge::{Flattened, Verdict, are_named, option_words, quoted};
use crate::labels::Sides;
use crate::shown::Shown;
use crate::survey::{Finding, NARROW, Sample, SampledFile, Trial, job_reading, removal_reading};

#[derive(clap::Args)]
pub struct InspectArgs {
    /// The file; none, or -, is standard input
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    file: PathBuf,
    #[command(flatten)]
    input: InputArgs,
}

/// What the edges of a trial are like as a graph.
#[derive(Default)]
struct GraphForm {
    repeats: usize,
    /// The repeats that came the other way round.
    reversed: usize,
    /// The lines of the first edges that join two trees, and that close a cycle.
    first_merge: Option<u64>,
    first_cycle: Option<u64>,
    cycles: usize,
}

impl GraphForm {
    fn of(trial: &Trial) -> GraphForm {
        let (mut form, mut seen) = (GraphForm::default(), HashMap::new());
        let (mut growing, mut forest) =
            (ShapeCheck::new(Shape::Growing), ShapeCheck::new(Shape::Forest));
        for it in &trial.edges {
            let [low, high] = undirected(it.edge);
            let edge = Edge::new(low, high);
            if let Some(&first_end) = seen.get(&edge) {
                form.repeats += 1;
                form.reversed += usize::from(first_end != it.edge.u);
                continue;
            }
            seen.insert(edge, it.edge.u);
            if forest.push(edge) == Err(Refusal::Cycle) {
                form.cycles += 1;
                form.first_cycle.get_or_insert(it.line);
            } else if growing.push(edge) == Err(Refusal::Merge) {
                form.first_merge.get_or_insert(it.line);
            }
        }
        form
    }

    fn repeats(&self) -> String {
        let seen = format!("{} seen before", count(self.repeats, "edge"));
        match (self.repeats, self.reversed) {
            (0, _) => "none".into(),
            (_, 0) => seen,
            (_, reversed) => {
                format!("{seen}, {reversed} the other way round; direction is ignored")
            }
        }
    }

    fn shape(&self) -> String {
        match (self.first_cycle, self.first_merge) {
            (Some(line), _) => format!(
                "a graph with {}; the first closes on line {line}",
                count(self.cycles, "cycle")
            ),
            (None, Some(line)) => {
                format!("a forest, but not a growing one: line {line} joins two trees")
            }
            (None, None) => "a growing forest: each edge brings a new vertex".to_owned(),
        }
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn ends(trial: &Trial, reading: &Reading, was_given: bool) -> String {
    let [u, v] =
        reading.ends.each_ref().map(|end| Shown::brief(end.to_string().as_bytes()).to_string());
    if trial.options.sides == Sides::Two {
        return format!("fields {u} and {v}, as two sides: a label in both is two vertices");
    }
    let (link, parent) = trial.link_among(usize::MAX);
    let basis = match (reading.basis, are_named(reading), link.hits > 0) {
        (EndsBasis::Declaration, ..) => return "as the format has them".to_owned(),
        _ if was_given => "as given",
        (EndsBasis::Option, true, true) => "by their values and names",
        (EndsBasis::Option, false, true) => "by their values",
        (_, true, _) => "by their names",
        _ => "by their place",
    };
    let (id, parent) = if parent == 1 { (&u, &v) } else { (&v, &u) };
    let edges = count(link.edges + link.marked, "different edge");
    format!(
        "fields {u} and {v}, {basis}; in {} of {edges}, the value of {parent} turns up in {id}",
        link.hits
    )
}

fn roots(trial: &Trial) -> String {
    let nulls = trial
        .options
        .nulls
        .iter()
        .map(|null| format!(" or {}", Shown::brief(null)))
        .collect::<String>();
    let own = if trial.options.self_roots { ", or both ends the same" } else { "" };
    match trial.roots as usize {
        0 => "none: every record is an edge".to_owned(),
        roots => format!(
            "{} with no parent: an end that is missing or null{nulls}{own}",
            count(roots, "record")
        ),
    }
}

/// The lines of the report, each with its heading.
fn report(
    finding: &Finding,
    reading: &Reading,
    form: &GraphForm,
    was_given: bool,
) -> Vec<(&'static str, String)> {
    let trial = &finding.trial;
    let prefix = if trial.options.format == Some(InputFormat::PrefixedJsonl) {
        ", each after a prefix"
    } else {
        ""
    };
    let skipped = trial.options.skip_lines as usize;
    let title = if skipped > 0 {
        format!(", after {} of something else", count(skipped, "line"))
    } else {
        String::new()
    };
    let weight = reading.weight.as_ref().filter(|_| trial.is_weighted);
    let edge = |edge: Edge| {
        trial.labels().show(edge) + &weight.map_or(String::new(), |_| format!(",{}", edge.weight))
    };
    let first: Vec<_> = trial.edges.iter().take(3).map(|seen| edge(seen.edge)).collect();
    let mut lines = vec![
        ("Format", format!("{}{prefix}{title}", reading.format)),
        ("Ends", ends(trial, reading, was_given)),
        (
            "Weight",
            weight.map_or("none".into(), |it| {
                format!("field {}", Shown::brief(it.to_string().as_bytes()))
            }),
        ),
        ("Roots", roots(trial)),
        ("Repeats", form.repeats()),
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
    if let Some(action) = &trial.options.action {
        let field = Shown::brief(action.to_string().as_bytes()).to_string();
        lines.push(("Action", format!("field {field}, with {}", count(trial.removals, "removal"))));
    }
    if let Some(ProblemAtLine { line: Some(line), problem }) = trial.first_invalid.as_ref() {
        lines.push((
            "Invalid",
            format!("{}, such as line {line}: {problem}", count(trial.invalid, "line")),
        ));
    }
    if let Some(rival) = &finding.rival {
        lines.push((
            "Doubt",
            format!(
                "another reading is equally good: --columns {}",
                quoted(rival.to_string().as_bytes())
            ),
        ));
    }
    lines
}

/// The file as the last word of a command, with a blank before it.
fn file_word(path: &Path) -> String {
    match path.as_os_str().as_encoded_bytes() {
        b"-" => String::new(),
        path => format!(" {}{}", if path.starts_with(b"-") { "./" } else { "" }, quoted(path)),
    }
}

/// Whether the rules that go back to earlier edges are the ones to advise.
fn is_pairing_job(trial: &Trial, form: &GraphForm) -> bool {
    form.cycles > 0 || trial.options.sides == Sides::Two || trial.options.action.is_some()
}

/// The lines of the report on what else to run.
fn other_commands(
    trial: &Trial,
    reading: &Reading,
    form: &GraphForm,
) -> Vec<(&'static str, String)> {
    let mut lines = Vec::new();
    if is_pairing_job(trial, form) {
        let best =
            "for the best matching of a finished file, put opt in place of --alg and its name";
        lines.push(("Best", best.to_owned()));
        if trial.is_weighted && reading.clues.has_costs {
            let costs = "the weights seem to be costs; for a small total add --reward R, or use opt --costs";
            lines.push(("Costs", costs.to_owned()));
        }
    }
    lines
}

/// The run of the filter, without its file.
fn filter_command(trial: &Trial, form: &GraphForm, args: &InspectArgs) -> String {
    let algorithm = if is_pairing_job(trial, form) {
        rematching(trial.is_weighted)
    } else {
        recommended(Shape::Forest, trial.is_weighted)
    };
    let mut words = vec![format!("treematch --alg {algorithm}")];
    words.extend(option_words(&trial.options, &Options::new(trial.options.demands.clone())));
    words.extend(
        (args.input.dedupe || (form.repeats > 0 && !is_pairing_job(trial, form)))
            .then(|| "--dedupe".into()),
    );
    words.extend((args.input.skip_invalid || trial.invalid > 0).then(|| "--skip-invalid".into()));
    words.join(" ")
}

/// The run of `flatten`, which makes the same guess from the same options.
fn flatten_command(flattened: &Flattened, given: &Options) -> String {
    let none = Options::new(given.demands.clone());
    let mut shared = Options { encoding: given.encoding, ..none.clone() };
    if matches!(flattened.guess.layout, TreeLayout::Table(_)) {
        (shared.delimiter, shared.header) = (given.delimiter, given.header);
    }
    let mut words = vec!["treematch flatten".to_owned()];
    if matches!(flattened.guess.layout, TreeLayout::Matrix(_)) {
        shared.delimiter = given.delimiter;
        words.push("--from matrix".to_owned());
    }
    words.extend(option_words(&shared, &none));
    words.extend(flattened.has_skipped.then(|| "--skip-invalid".into()));
    words.join(" ")
}

/// The best way to read a file.
struct BestReading {
    sample: Sample,
    finding: Finding,
    verdict: Verdict,
    /// The lines of the report on `flatten`, and its command, if the file must go through it.
    flatten: Option<(Vec<(&'static str, String)>, String)>,
}

fn choose(
    SampledFile { sample, stream, encoding }: SampledFile,
    given: &Options,
) -> Result<BestReading, FlattenError> {
    let given = Options { encoding, ..given.clone() };
    let judge = |sample: &Sample, trial: &Trial| Verdict::of(sample, trial, &given);
    let own = Trial::run(&sample, given.clone());
    if let Some(trial) = removal_reading(&sample, &own).or_else(|| job_reading(&sample, &own)) {
        // Its names vouch for its columns, as the user's word would.
        let verdict = Verdict::of(
            &sample,
            &trial,
            &Options { columns: trial.options.columns.clone(), ..given.clone() },
        );
        return Ok(BestReading {
            sample,
            finding: Finding { trial, rival: None },
            verdict,
            flatten: None,
        });
    }
    // No other pair of fields makes edges of a matrix, or of fields that are cut inside brackets.
    let is_wide = own.reading.as_ref().is_some_and(|it| it.width > NARROW);
    let (finding, verdict) = match is_wide.then(|| judge(&sample, &own)) {
        Some(verdict @ Verdict::Misread(_)) => (Finding { trial: own, rival: None }, verdict),
        _ => {
            let finding = Finding::of(&sample, own);
            let verdict = judge(&sample, &finding.trial);
            (finding, verdict)
        }
    };
    let Some(flattened) = Flattened::of(&sample, Some(stream), &given, (&finding.trial, &verdict))?
    else {
        return Ok(BestReading { sample, finding, verdict, flatten: None });
    };
    let mut lines = vec![(
        "Layout",
        format!("{}, which flatten turns into these records", flattened.guess.layout),
    )];
    lines.extend(flattened.guess.doubt.map(|doubt| ("Doubt", doubt.to_owned())));
    lines.extend(flattened.notes.iter().take(2).map(|note| ("Note", note.clone())));
    let flatten = Some((lines, flatten_command(&flattened, &given)));
    let verdict = judge(&flattened.sample, &flattened.finding.trial);
    Ok(BestReading { sample: flattened.sample, finding: flattened.finding, verdict, flatten })
}

pub fn run(args: InspectArgs, console: &mut Console) -> Result<(), Failure> {
    let given = args.input.options(Demands::new(WeightUse::IfPresent, false))?;
    let source = console.source(&args.file, "records, one");
    let name = source.name();
    let failure = |line, why: &dyn Display| Failure::at(&Place { file: name.clone(), line }, why);
    let opened = SampledFile::read(source, &given).map_err(|at| failure(at.line, &at.problem))?;
    let mut line_count = count(opened.sample.line_count() as usize, "line");
    let BestReading { sample, finding, verdict, flatten } =
        choose(opened, &given).map_err(|stop| match stop {
            FlattenError::Input { line, why } => failure(line, &why),
            FlattenError::Write(error) => Failure::Write(error),
        })?;
    let (trial, form) = (&finding.trial, GraphForm::of(&finding.trial));
    let (reading, doubt) = match (&trial.reading, verdict) {
        (Some(reading), Verdict::Sure) => (reading, None),
        (Some(reading), Verdict::Doubt(doubt)) => (reading, Some(doubt)),
        (_, verdict) => {
            let fault = trial.fatal.as_ref().or(trial.first_invalid.as_ref()).filter(|_| {
                (!trial.is_usable() || trial.has_misspelled_weights()) && flatten.is_none()
            });
            return Err(match (verdict, fault) {
                (Verdict::Misread(what), _) | (Verdict::NoGraph(what), None) => {
                    failure(None, &what)
                }
                (_, Some(at)) => failure(at.line, &at.problem),
                (_, None) => unreachable!("a reading is judged only if there is one"),
            });
        }
    };

    let (run, file) = (filter_command(trial, &form, &args), file_word(&args.file));
    let (layout, command) = match flatten {
        Some((layout, flatten)) => {
            line_count = count(sample.line_count() as usize, "record");
            (layout, format!("{flatten}{file} | {run}"))
        }
        None => (Vec::new(), run + &file),
    };
    let extent =
        if sample.is_whole { "all of it" } else { "only the start, so later lines may differ" };
    let mut lines = vec![("Read", format!("{line_count} of {name}: {extent}"))];
    lines.extend(layout);
    lines.extend(report(
        &finding,
        reading,
        &form,
        given.columns.is_some() && given.columns == trial.options.columns,
    ));
    lines.extend(other_commands(trial, reading, &form));
    lines.extend(doubt.map(|doubt| ("Doubt", doubt)));
    let is_open = |note: &&Note| {
        note.is_doubt() && (sample.is_whole || !matches!(note, Note::EntryCount { .. }))
    };
    lines
        .extend(trial.notes.iter().filter(is_open).take(2).map(|note| ("Doubt", note.to_string())));
    let text: String =
        lines.iter().map(|(heading, line)| format!("{heading:<8} {line}\n")).collect();
    console.print(format!("{text}\n{command}\n").as_bytes())
}
