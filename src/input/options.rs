//! What the user can say about the input.

use std::str::FromStr;

use encoding_rs::Encoding;

use super::Delimiter;

/// `None` leaves a choice to be guessed for each file.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub delimiter: Option<Delimiter>,
    pub header: Option<bool>,
    pub columns: Option<Columns>,
    pub skip_lines: u64,
    /// The ASCII characters that start a comment.
    pub comment: Vec<u8>,
    pub nulls: Vec<Vec<u8>>,
    pub encoding: Option<&'static Encoding>,
    pub weights: Weights,
    /// The output cannot hold labels that are not UTF-8.
    pub utf8_only: bool,
}

impl Options {
    /// Whether this endpoint marks a root.
    #[inline(always)]
    pub(super) fn is_null(&self, label: &[u8]) -> bool {
        label.is_empty() || self.nulls.iter().any(|null| null == label)
    }
}

/// Whether to read the weight column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Weights {
    Ignored,
    Required,
    /// The first edge settles it, as `Required` or `Absent`.
    IfPresent,
    /// The first file had none.
    Absent,
}

/// The columns of the two ends, and of the weight if any.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Columns(pub(super) Vec<Column>);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Column {
    /// Counted from 0.
    Index(usize),
    Name(String),
}

impl Columns {
    pub fn has_names(&self) -> bool {
        self.0.iter().any(|column| matches!(column, Column::Name(_)))
    }
}

impl FromStr for Columns {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Columns, Self::Err> {
        let column = |word: &str| match word.trim().parse::<usize>() {
            Ok(number) => number.checked_sub(1).map(Column::Index).ok_or("column numbers start at 1"),
            Err(_) if word.trim().is_empty() => Err("a column name is empty"),
            Err(_) => Ok(Column::Name(word.trim().to_owned())),
        };
        let columns = text.split(',').map(column).collect::<Result<Vec<_>, _>>()?;
        if !(2..=3).contains(&columns.len()) {
            return Err("give two or three columns, such as 1,2 or from,to,cost");
        }
        if columns[0] == columns[1] {
            return Err("the two ends need different columns");
        }
        Ok(Columns(columns))
    }
}
