//! Tells the layout of a file from its start.

mod levels;
mod matrix;
mod outline;
mod paths;

use bstr::ByteSlice;
use treematch::internal::Meaning;

use super::json::{JsonKeys, JsonLayout, shows_line_feeds};
use super::logfmt::{LogfmtLine, is_comment};
use super::matrix::ScoreTable;
use super::opening::GUESS_BYTES;
use super::outline::OutlineStyle;
use super::table::{PathSource, PathTable, is_filler};
use crate::input::bytes::lines::without_mark;
use crate::input::diagnosis::foreign;
use crate::input::signs::is_most;
use crate::input::{Column, Delimiter, Demands, Options, WeightUse, columns};
use crate::survey::{Sample, SampleRecord, delimiter, is_header, records};

/// A guess weighs so many lines or rows.
const GUESS_ROWS: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum LayoutKind {
    /// a path on each line or in one column, such as a/b/c or a > b > c
    Paths,
    /// a table with a column for each level
    Levels,
    /// nested records, lists of records, or records inside the strings of a log
    Json,
    /// lines of key=value
    Logfmt,
    /// trees such as ((a:1,b:2)x:1,c:4)r; also in NEXUS
    Newick,
    /// a tree drawn with lines, as by tree, cargo tree or npm ls, or with indents
    Outline,
    /// a table of scores, with a name before each row and above each column
    Matrix,
}

#[derive(Clone, Debug)]
pub enum TreeLayout {
    Table(PathTable),
    Json(JsonLayout),
    Logfmt,
    Outline(OutlineStyle),
    Newick,
    Matrix(ScoreTable),
}

/// What the user has said. `None` leaves a choice to the guess.
#[derive(Clone, Default)]
pub struct LayoutHints {
    pub kind: Option<LayoutKind>,
    pub separator: Option<String>,
    pub delimiter: Option<Delimiter>,
    pub header: Option<bool>,
    pub columns: Vec<Column>,
    pub root: Option<String>,
    pub keys: JsonKeys,
}

pub struct LayoutGuess {
    pub layout: TreeLayout,
    /// Why it may be wrong.
    pub doubt: Option<&'static str>,
}

impl TreeLayout {
    pub fn kind(&self) -> LayoutKind {
        match self {
            TreeLayout::Table(PathTable {
                source: PathSource::Path { .. } | PathSource::Stack,
                ..
            }) => LayoutKind::Paths,
            TreeLayout::Table(_) => LayoutKind::Levels,
            TreeLayout::Json(_) => LayoutKind::Json,
            TreeLayout::Logfmt => LayoutKind::Logfmt,
            TreeLayout::Outline(_) => LayoutKind::Outline,
            TreeLayout::Newick => LayoutKind::Newick,
            TreeLayout::Matrix(_) => LayoutKind::Matrix,
        }
    }
}

impl std::fmt::Display for TreeLayout {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            TreeLayout::Table(PathTable {
                source: PathSource::Path { column, separator },
                delimiter,
                root,
                ..
            }) => {
                write!(f, "paths with {separator:?} between their steps")?;
                delimiter.map_or(Ok(()), |_| write!(f, ", in column {}", column + 1))?;
                root.as_ref().map_or(Ok(()), |root| write!(f, ", under the root {root:?}"))
            }
            TreeLayout::Table(PathTable { source: PathSource::Stack, .. }) => {
                f.write_str("folded stacks, each with a count")
            }
            TreeLayout::Outline(OutlineStyle::Drawn) => f.write_str("an outline drawn with lines"),
            TreeLayout::Outline(_) => f.write_str("an outline of indented names"),
            TreeLayout::Table(PathTable { source: PathSource::Levels { columns, .. }, .. }) => {
                let numbers: Vec<_> = columns.iter().map(|at| (at + 1).to_string()).collect();
                write!(f, "a tree with its levels in columns {}", numbers.join(","))
            }
            TreeLayout::Json(_) => f.write_str("JSON that is nested, or not one record to a line"),
            TreeLayout::Logfmt => f.write_str("lines of key=value"),
            TreeLayout::Newick => f.write_str("a Newick tree"),
            TreeLayout::Matrix(_) => f.write_str("a table of scores"),
        }
    }
}

/// The rows of a sample as a table.
struct SampleRows {
    delimiter: Delimiter,
    /// The header, if there is one, and then the others.
    all: Vec<SampleRecord>,
    has_header: bool,
}

impl SampleRows {
    fn of(sample: &Sample, hints: &LayoutHints) -> Option<SampleRows> {
        let options = Options {
            comment: Vec::new(),
            header: hints.header,
            ..Options::new(Demands::new(WeightUse::Ignored, false))
        };
        // A given separator has no vote.
        let separator = hints.separator.as_deref().unwrap_or("/");
        let voters = Sample { text: sample.text.replace(separator, "/").into(), ..*sample };
        let delimiter = hints.delimiter.or_else(|| delimiter(&voters, &options))?;
        let mut all = records(sample, delimiter, &options);
        all.retain(|record| !is_filler(&record.fields.iter().collect::<Vec<_>>().join(&b' ')));
        all.truncate(GUESS_ROWS);
        let (first, rest) = all.split_first()?;
        let is_named = hints.columns.iter().any(|column| matches!(column, Column::Name(_)));
        // A row that stands alone is data, unless it names levels.
        let may_be_header =
            !rest.is_empty() || first.fields.iter().any(|name| Meaning::Level.fits(name));
        let looks_so = || may_be_header && is_header(&first.fields, rest, &options, false);
        let has_header = hints.header.unwrap_or_else(|| is_named || looks_so());
        Some(SampleRows { delimiter, all, has_header })
    }

    fn width(&self) -> usize {
        self.all.iter().map(|record| record.fields.len()).max().unwrap_or(0)
    }

    fn name(&self, column: usize) -> &[u8] {
        self.all[0].fields.get(column).filter(|_| self.has_header).unwrap_or_default()
    }

    /// The cells of a column below any header. A short row has an empty one.
    fn cells(&self, column: usize) -> impl Iterator<Item = &[u8]> + Clone {
        self.all[self.has_header.into()..]
            .iter()
            .map(move |record| record.fields.get(column).unwrap_or_default())
    }

    /// The places of the columns that the user has given.
    fn given(&self, hints: &LayoutHints) -> Result<Vec<usize>, String> {
        let find = |column: &Column| match column {
            Column::Index(at) if *at < self.width() => Ok(*at),
            _ => columns::find(column, &self.all[0].fields, "--columns")
                .map_err(|problem| problem.to_string()),
        };
        hints.columns.iter().map(find).collect()
    }

    fn table(&self, source: PathSource) -> PathTable {
        PathTable {
            delimiter: Some(self.delimiter),
            first_line: self.all[0].line,
            has_header: self.has_header,
            source,
            root: None,
        }
    }
}

/// Whether a line starts a JSON value, and is not a label in brackets or a comment of Newick.
fn starts_json(text: &[u8]) -> bool {
    match text {
        [b'{', rest @ ..] => matches!(rest.trim_ascii_start(), [b'"' | b'}', ..] | []),
        [b'[', rest @ ..] => {
            let parsed = serde_json::Deserializer::from_slice(text)
                .into_iter::<serde::de::IgnoredAny>()
                .next();
            matches!(rest.trim_ascii_start(), [b'{' | b'[', ..])
                || parsed.is_some_and(|it| it.is_ok() || it.is_err_and(|it| it.is_eof()))
        }
        _ => false,
    }
}

fn has_pairs(lines: &[String]) -> bool {
    let lines: Vec<_> = lines.iter().filter(|line| !is_comment(line)).collect();
    // The query of a URL has pairs too, but stands among more other words.
    let is_record = |found: LogfmtLine<'_>| {
        found.pairs.len() > 1 && 2 * found.pairs.len() + 2 >= found.words.len()
    };
    let count = lines.iter().filter(|line| is_record(LogfmtLine::of(line))).count();
    count > 0 && is_most(2 * count, lines.len())
}

impl LayoutHints {
    /// The layout that the user has named, or that the other options are for.
    fn kind(&self) -> Option<LayoutKind> {
        let is_for_json = self.keys.children.is_some() || self.keys.records.is_some();
        self.kind.or(match self.columns.len() {
            _ if self.separator.is_some() => Some(LayoutKind::Paths),
            _ if is_for_json => Some(LayoutKind::Json),
            0 => None,
            1 => Some(LayoutKind::Paths),
            _ => Some(LayoutKind::Levels),
        })
    }
}

/// The layout of a file that is not a table, if its syntax shows it. Fails on a foreign format.
fn evident_kind(
    start: &[u8],
    lines: &[String],
    is_whole: bool,
    hints: &LayoutHints,
) -> Result<Option<LayoutKind>, String> {
    if foreign::starts_newick(start, is_whole) {
        return Ok(Some(LayoutKind::Newick));
    } else if starts_json(start) {
        return Ok(Some(LayoutKind::Json));
    } else if let Some(format) = foreign::of_start(start) {
        return Err(format.to_string());
    }
    let is_table = hints.delimiter.is_some() || hints.header.is_some() || hints.root.is_some();
    Ok(match outline::guess(lines, false).filter(|_| !is_table) {
        Some(_) => Some(LayoutKind::Outline),
        None => has_pairs(lines).then_some(LayoutKind::Logfmt),
    })
}

/// Scores, paths or levels, or only those of `kind`.
fn table(
    sample: &Sample,
    lines: &[String],
    kind: Option<LayoutKind>,
    hints: &LayoutHints,
) -> Result<LayoutGuess, String> {
    if let Some(table) = paths::stacks(lines, hints).filter(|_| kind != Some(LayoutKind::Levels)) {
        return Ok(LayoutGuess { layout: TreeLayout::Table(table), doubt: None });
    }
    let rows = SampleRows::of(sample, hints);
    let given = rows.as_ref().map(|rows| rows.given(hints)).transpose()?.unwrap_or_default();
    let may_be_scores = kind.is_none() && hints.root.is_none() && hints.header != Some(false);
    let scores = rows.as_ref().filter(|_| may_be_scores);
    if let Some(guess) = scores.and_then(|rows| matrix::guess(rows, false, sample.is_whole)) {
        return Ok(guess);
    }
    let by_path = match kind {
        Some(LayoutKind::Levels) => None,
        _ => paths::guess(sample, rows.as_ref(), hints, &given),
    };
    let by_level = match kind {
        Some(LayoutKind::Paths) => None,
        _ => {
            rows.and_then(|rows| levels::guess(&rows, &given, kind.is_some(), hints.root.is_some()))
        }
    };
    let best = [by_path, by_level].into_iter().flatten().min_by_key(|guess| guess.doubt.is_some());
    let none =
        "found no paths, levels, outline, JSON, key=value lines or Newick; --from names the layout";
    best.ok_or_else(|| none.to_owned())
}

/// The layout, or why there is none. Only the first [`GUESS_BYTES`] of the sample count.
pub fn guess(sample: &Sample, hints: &LayoutHints) -> Result<LayoutGuess, String> {
    let sample = &Sample::of_start(&sample.text, sample.is_whole, GUESS_BYTES);
    let text = without_mark(&sample.text);
    let lines = text.lines().take(GUESS_ROWS).map(|line| line.to_str_lossy().into_owned());
    let lines: Vec<_> = lines.collect();
    let kind = match hints.kind() {
        None => evident_kind(text.trim_ascii_start(), &lines, sample.is_whole, hints)?,
        named => named,
    };
    let layout = match kind {
        Some(LayoutKind::Json) => TreeLayout::Json(JsonLayout {
            keys: hints.keys.clone(),
            has_line_feeds: shows_line_feeds(text),
        }),
        Some(LayoutKind::Logfmt) => TreeLayout::Logfmt,
        Some(LayoutKind::Newick) => TreeLayout::Newick,
        Some(LayoutKind::Matrix) => {
            let rows = SampleRows::of(sample, hints);
            let guess = rows.and_then(|rows| matrix::guess(&rows, true, sample.is_whole));
            return guess
                .ok_or_else(|| "found no table; --delimiter says what parts its cells".into());
        }
        Some(LayoutKind::Outline) => {
            TreeLayout::Outline(outline::guess(&lines, true).expect("it is sure"))
        }
        Some(LayoutKind::Paths | LayoutKind::Levels) | None => {
            let mut guess = table(sample, &lines, kind, hints)?;
            if let (TreeLayout::Table(table), Some(root)) = (&mut guess.layout, &hints.root) {
                table.root = Some(root.clone()).filter(|root| !root.is_empty());
            }
            return Ok(guess);
        }
    };
    Ok(LayoutGuess { layout, doubt: None })
}
