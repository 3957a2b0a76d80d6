//! What the user can say about the input.

use std::fmt;
use std::str::FromStr;

use csv::ByteRecord;
use encoding_rs::Encoding;
use treematch::Reward;

use crate::input::Delimiter;
use crate::labels::Sides;
use crate::shown::is_unprintable;

/// The characters that start a comment, unless others are given.
pub const COMMENT: &str = "#%";
/// How deep arrays and objects may nest in one JSON record.
pub const MAX_DEPTH: usize = 128;

/// `None` leaves a choice to be guessed for each file.
#[derive(Clone, Debug)]
pub struct Options {
    pub format: Option<InputFormat>,
    pub delimiter: Option<Delimiter>,
    pub header: Option<bool>,
    pub columns: Option<Columns>,
    /// The field that says what each record does.
    pub action: Option<Column>,
    pub skip_lines: u64,
    /// The ASCII characters that start a comment.
    pub comment: Vec<u8>,
    pub nulls: Vec<Vec<u8>>,
    pub encoding: Option<&'static Encoding>,
    pub numeric_ids: bool,
    pub prefixes: Vec<Vec<u8>>,
    pub self_roots: bool,
    pub whole_lines: bool,
    pub sides: Sides,
    pub demands: Demands,
}

/// What a command needs of its input.
#[derive(Clone, Debug)]
pub struct Demands {
    pub weights: WeightUse,
    /// The weights are costs, of which an infinite one forbids its pair.
    pub are_costs: bool,
    /// What a pair is worth before its cost.
    pub reward: Option<Reward>,
    /// The output cannot hold text that is not UTF-8.
    pub utf8_only: bool,
    pub keep: Vec<Column>,
    /// Records that are not edges get a row of output too.
    pub answers_every_record: bool,
    /// The items that such records name are passed on.
    pub lists_lone_items: bool,
}

impl Demands {
    pub fn new(weights: WeightUse, utf8_only: bool) -> Demands {
        Demands {
            weights,
            are_costs: false,
            reward: None,
            utf8_only,
            keep: Vec::new(),
            answers_every_record: false,
            lists_lone_items: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum InputFormat {
    Csv,
    Jsonl,
    PrefixedJsonl,
}

impl Options {
    /// Those of a command line that has none.
    pub fn new(demands: Demands) -> Options {
        Options {
            format: None,
            delimiter: None,
            header: None,
            columns: None,
            action: None,
            skip_lines: 0,
            comment: COMMENT.into(),
            nulls: Vec::new(),
            encoding: None,
            numeric_ids: false,
            prefixes: Vec::new(),
            self_roots: false,
            whole_lines: false,
            sides: Sides::One,
            demands,
        }
    }

    pub fn is_jsonl(&self) -> bool {
        matches!(self.format, Some(InputFormat::Jsonl | InputFormat::PrefixedJsonl))
    }

    /// Whether some column is given by its name, which needs a header.
    pub fn names_a_column(&self) -> bool {
        self.given_columns().any(|it| matches!(it, Column::Name(_)))
    }

    /// Those of `--columns`, `--action` and `--keep`.
    pub fn given_columns(&self) -> impl Iterator<Item = &Column> {
        let of_edge = self.columns.iter().flat_map(|columns| &columns.0);
        of_edge.chain(&self.action).chain(&self.demands.keep)
    }

    /// The place of the action, if it is given by its number.
    pub fn action_index(&self) -> Option<usize> {
        self.action.as_ref()?.index()
    }

    /// Whether this endpoint marks a root.
    pub fn is_null(&self, label: &[u8]) -> bool {
        label.is_empty() || self.nulls.iter().any(|null| null == label)
    }
}

/// Whether to read the weight column.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum WeightUse {
    #[default]
    Ignored,
    Required,
    /// The first edge settles it, as `Required` or `Absent`.
    IfPresent,
    /// The first file had none.
    Absent,
}

/// The columns of the two ends, and of the weight if any.
#[derive(Clone, Debug, PartialEq)]
pub struct Columns(pub Vec<Column>);

#[derive(Clone, Debug, PartialEq)]
pub enum Column {
    /// Counted from 0.
    Index(usize),
    Name(String),
}

impl Column {
    pub fn index(&self) -> Option<usize> {
        match self {
            Column::Index(index) => Some(*index),
            Column::Name(_) => None,
        }
    }
    /// The column that `--columns` takes `name` for, if the name can be typed there.
    pub fn spelled(name: &str) -> Option<Column> {
        let can_be_typed = !name.contains(is_unprintable);
        name.parse().ok().filter(|column: &Column| can_be_typed && column.to_string() == name)
    }

    /// The column at `index`, by its name in `header` if no other has that, and else by its number.
    pub fn naming(header: Option<&ByteRecord>, index: usize) -> Column {
        let name =
            header.filter(|names| names.iter().filter(|&name| name == &names[index]).count() == 1);
        let named =
            name.and_then(|names| Column::spelled(std::str::from_utf8(&names[index]).ok()?));
        named
            .filter(|column| matches!(column, Column::Name(name) if !name.contains(',')))
            .unwrap_or(Column::Index(index))
    }
}

impl FromStr for Column {
    type Err = &'static str;

    fn from_str(word: &str) -> Result<Column, Self::Err> {
        match word.trim().parse::<usize>() {
            Ok(number) => {
                number.checked_sub(1).map(Column::Index).ok_or("column numbers start at 1")
            }
            Err(_) if word.trim().is_empty() => Err("a column name is empty"),
            Err(_) if word.matches('.').count() > MAX_DEPTH => {
                Err("a path is deeper than JSON may nest")
            }
            Err(_) => Ok(Column::Name(word.trim().to_owned())),
        }
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Column::Index(index) => (index + 1).fmt(f),
            Column::Name(name) => name.fmt(f),
        }
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let typed = |column: &Column| match column.to_string() {
            name if name.contains(',') => format!("\"{}\"", name.replace('"', "\"\"")),
            name => name,
        };
        f.write_str(&self.0.iter().map(typed).collect::<Vec<_>>().join(","))
    }
}

/// Any number of columns, with commas between. A name that has a comma stands in quotes, as in CSV.
#[derive(Clone, Debug)]
pub struct ColumnList(pub Vec<Column>);

impl ColumnList {
    /// The columns of an option that was given any number of times.
    pub fn joined(lists: &[ColumnList]) -> Vec<Column> {
        lists.iter().flat_map(|list| list.0.clone()).collect()
    }
}

impl FromStr for ColumnList {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<ColumnList, Self::Err> {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
        let unquoted = reader.records().next().and_then(Result::ok).unwrap_or_default();
        // Quotes that are not needed are part of the name.
        let needs_quotes = unquoted.iter().any(|name| name.contains(','));
        let names: Vec<_> =
            if needs_quotes { unquoted.iter().collect() } else { text.split(',').collect() };
        names.into_iter().map(str::parse).collect::<Result<_, _>>().map(ColumnList)
    }
}

impl FromStr for Columns {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Columns, Self::Err> {
        let ColumnList(columns) = text.parse()?;
        if !(2..=3).contains(&columns.len()) {
            return Err("give two or three columns, such as 1,2 or from,to,cost");
        }
        if columns[0] == columns[1] {
            return Err("the two ends need different columns");
        }
        Ok(Columns(columns))
    }
}
