//! Tells the layout of a file from its start.

mod levels;
mod matrix;
mod outline;
mod paths;

use bstr::ByteSlice;
use treematch::internal::Meaning;

use super::json::{JsonLayout, Keys, shows_line_feeds};
use super::logfmt::{LogfmtLine, is_comment};
use super::matrix::ScoreTable;
use super::opening::MOST_BYTES;
use super::outline::OutlineStyle;
use super::table::{Table, Way, is_filler};
use crate::input::bytes::lines::without_mark;
use crate::input::diagnosis::foreign;
use crate::input::signs::is_most;
use crate::input::{Column, Delimiter, Demands, Options, Weights, columns};
use crate::survey::{Record, Sample, delimiter, is_header, records};

/// A guess weighs so many lines or rows.
const MOST_ROWS: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Kind {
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
pub enum Layout {
    Table(Table),
    Json(JsonLayout),
    Logfmt,
    Outline(OutlineStyle),
    Newick,
    Matrix(ScoreTable),
}

/// What the user has said. `None` leaves a choice to the guess.
#[derive(Clone, Default)]
pub struct Hints {
    pub kind: Option<Kind>,
    pub separator: Option<String>,
    pub delimiter: Option<Delimiter>,
    pub header: Option<bool>,
    pub columns: Vec<Column>,
    pub root: Option<String>,
    pub keys: Keys,
}

pub struct Guess {
    pub layout: Layout,
    /// Why it may be wrong.
    pub doubt: Option<&'static str>,
}

impl Layout {
    pub fn kind(&self) -> Kind {
        match self {
            Layout::Table(Table { way: Way::Path { .. } | Way::Stack, .. }) => Kind::Paths,
            Layout::Table(_) => Kind::Levels,
            Layout::Json(_) => Kind::Json,
            Layout::Logfmt => Kind::Logfmt,
            Layout::Outline(_) => Kind::Outline,
            Layout::Newick => Kind::Newick,
            Layout::Matrix(_) => Kind::Matrix,
        }
    }
}

impl std::fmt::Display for Layout {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Layout::Table(Table {
                way: Way::Path { column, separator }, delimiter, root, ..
            }) => {
                write!(f, "paths with {separator:?} between their steps")?;
                delimiter.map_or(Ok(()), |_| write!(f, ", in column {}", column + 1))?;
                root.as_ref().map_or(Ok(()), |root| write!(f, ", under the root {root:?}"))
            }
            Layout::Table(Table { way: Way::Stack, .. }) => {
                f.write_str("folded stacks, each with a count")
            }
            Layout::Outline(OutlineStyle::Drawn) => f.write_str("an outline drawn with lines"),
            Layout::Outline(_) => f.write_str("an outline of indented names"),
            Layout::Table(Table { way: Way::Levels { columns, .. }, .. }) => {
                let numbers: Vec<_> = columns.iter().map(|at| (at + 1).to_string()).collect();
                write!(f, "a tree with its levels in columns {}", numbers.join(","))
            }
            Layout::Json(_) => f.write_str("JSON that is nested, or not one record to a line"),
            Layout::Logfmt => f.write_str("lines of key=value"),
            Layout::Newick => f.write_str("a Newick tree"),
            Layout::Matrix(_) => f.write_str("a table of scores"),
        }
    }
}

/// The rows of a sample as a table.
struct Rows {
    delimiter: Delimiter,
    /// The header, if there is one, and then the others.
    all: Vec<Record>,
    has_header: bool,
}

impl Rows {
    fn of(sample: &Sample, hints: &Hints) -> Option<Rows> {
        let options = Options {
            comment: Vec::new(),
            header: hints.header,
            ..Options::new(Demands::new(Weights::Ignored, false))
        };
        // A given separator has no vote.
        let separator = hints.separator.as_deref().unwrap_or("/");
        let voters = Sample { text: sample.text.replace(separator, "/").into(), ..*sample };
        let delimiter = hints.delimiter.or_else(|| delimiter(&voters, &options))?;
        let mut all = records(sample, delimiter, &options);
        all.retain(|record| !is_filler(&record.fields.iter().collect::<Vec<_>>().join(&b' ')));
        all.truncate(MOST_ROWS);
        let (first, rest) = all.split_first()?;
        let is_named = hints.columns.iter().any(|column| matches!(column, Column::Name(_)));
        // A row that stands alone is data, unless it names levels.
        let may_be_header =
            !rest.is_empty() || first.fields.iter().any(|name| Meaning::Level.fits(name));
        let looks_so = || may_be_header && is_header(&first.fields, rest, &options, false);
        let has_header = hints.header.unwrap_or_else(|| is_named || looks_so());
        Some(Rows { delimiter, all, has_header })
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
    fn given(&self, hints: &Hints) -> Result<Vec<usize>, String> {
        let find = |column: &Column| match column {
            Column::Index(at) if *at < self.width() => Ok(*at),
            _ => columns::find(column, &self.all[0].fields, "--columns")
                .map_err(|problem| problem.to_string()),
        };
        hints.columns.iter().map(find).collect()
    }

    fn table(&self, way: Way) -> Table {
        Table {
            delimiter: Some(self.delimiter),
            first_line: self.all[0].line,
            has_header: self.has_header,
            way,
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

impl Hints {
    /// The layout that the user has named, or that the other options are for.
    fn kind(&self) -> Option<Kind> {
        let is_for_json = self.keys.children.is_some() || self.keys.records.is_some();
        self.kind.or(match self.columns.len() {
            _ if self.separator.is_some() => Some(Kind::Paths),
            _ if is_for_json => Some(Kind::Json),
            0 => None,
            1 => Some(Kind::Paths),
            _ => Some(Kind::Levels),
        })
    }
}

/// The layout of a file that is not a table, if its syntax shows it. Fails on a foreign format.
fn evident_kind(
    start: &[u8],
    lines: &[String],
    is_whole: bool,
    hints: &Hints,
) -> Result<Option<Kind>, String> {
    if foreign::starts_newick(start, is_whole) {
        return Ok(Some(Kind::Newick));
    } else if starts_json(start) {
        return Ok(Some(Kind::Json));
    } else if let Some(format) = foreign::of_start(start) {
        return Err(format.to_string());
    }
    let is_table = hints.delimiter.is_some() || hints.header.is_some() || hints.root.is_some();
    Ok(match outline::guess(lines, false).filter(|_| !is_table) {
        Some(_) => Some(Kind::Outline),
        None => has_pairs(lines).then_some(Kind::Logfmt),
    })
}

/// Scores, paths or levels, or only those of `kind`.
fn table(
    sample: &Sample,
    lines: &[String],
    kind: Option<Kind>,
    hints: &Hints,
) -> Result<Guess, String> {
    if let Some(table) = paths::stacks(lines, hints).filter(|_| kind != Some(Kind::Levels)) {
        return Ok(Guess { layout: Layout::Table(table), doubt: None });
    }
    let rows = Rows::of(sample, hints);
    let given = rows.as_ref().map(|rows| rows.given(hints)).transpose()?.unwrap_or_default();
    let may_be_scores = kind.is_none() && hints.root.is_none() && hints.header != Some(false);
    let scores = rows.as_ref().filter(|_| may_be_scores);
    if let Some(guess) = scores.and_then(|rows| matrix::guess(rows, false, sample.is_whole)) {
        return Ok(guess);
    }
    let by_path = match kind {
        Some(Kind::Levels) => None,
        _ => paths::guess(sample, rows.as_ref(), hints, &given),
    };
    let by_level = match kind {
        Some(Kind::Paths) => None,
        _ => {
            rows.and_then(|rows| levels::guess(&rows, &given, kind.is_some(), hints.root.is_some()))
        }
    };
    let best = [by_path, by_level].into_iter().flatten().min_by_key(|guess| guess.doubt.is_some());
    let none =
        "found no paths, levels, outline, JSON, key=value lines or Newick; --from names the layout";
    best.ok_or_else(|| none.to_owned())
}

/// The layout, or why there is none. Only the first [`MOST_BYTES`] of the sample count.
pub fn guess(sample: &Sample, hints: &Hints) -> Result<Guess, String> {
    let sample = &Sample::of_start(&sample.text, sample.is_whole, MOST_BYTES);
    let text = without_mark(&sample.text);
    let lines = text.lines().take(MOST_ROWS).map(|line| line.to_str_lossy().into_owned());
    let lines: Vec<_> = lines.collect();
    let kind = match hints.kind() {
        None => evident_kind(text.trim_ascii_start(), &lines, sample.is_whole, hints)?,
        named => named,
    };
    let layout = match kind {
        Some(Kind::Json) => Layout::Json(JsonLayout {
            keys: hints.keys.clone(),
            has_line_feeds: shows_line_feeds(text),
        }),
        Some(Kind::Logfmt) => Layout::Logfmt,
        Some(Kind::Newick) => Layout::Newick,
        Some(Kind::Matrix) => {
            let rows = Rows::of(sample, hints);
            let guess = rows.and_then(|rows| matrix::guess(&rows, true, sample.is_whole));
            return guess
                .ok_or_else(|| "found no table; --delimiter says what parts its cells".into());
        }
        Some(Kind::Outline) => Layout::Outline(outline::guess(&lines, true).expect("it is sure")),
        Some(Kind::Paths | Kind::Levels) | None => {
            let mut guess = table(sample, &lines, kind, hints)?;
            if let (Layout::Table(table), Some(root)) = (&mut guess.layout, &hints.root) {
                table.root = Some(root.clone()).filter(|root| !root.is_empty());
            }
            return Ok(guess);
        }
    };
    Ok(Guess { layout, doubt: None })
}
