//! What the user is told while the run goes on, and its wording.

use std::fmt;

use crate::input::Delimiter;

/// Each kind is shown once for a file. Text in a note is already fit to show.
#[derive(Debug)]
pub enum Note {
    Root,
    NoParentField(String),
    Title,
    Rival { chosen: Delimiter, rival: Delimiter },
    HeaderByShape,
    HeaderNameIsVertex { name: String, header_line: u64 },
    LooksLikeHeader(u64),
    RepeatedHeader,
    RowNames,
    ExtraColumns(usize),
    HardlyVaries { column: usize, value: String },
    WeightByPlace(String),
    NotWeights(String),
    NumbersLeftOut(String),
    TimesAsWeights,
    LateWeights,
    CommentedEdge,
    TwoSpellings(String),
    LooksLikeNull(&'static str),
    ParentsAreNoIds(String),
    EntryCount { declared: u64, found: u64 },
    NothingRead,
}

impl Note {
    /// Whether it tells of a guess that could have dropped or changed an edge.
    pub fn is_doubt(&self) -> bool {
        !matches!(self, Self::Root | Self::NoParentField(_))
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Root => write!(f, "rows with an empty or null end are skipped as roots, starting here"),
            Self::NoParentField(keys) => write!(
                f,
                "records with no parent among their fields ({keys}) are skipped as roots, starting here; --columns U,V names the ends"
            ),
            Self::Title => write!(f, "skipped as a title; if it is an edge, set --delimiter or --no-header"),
            Self::Rival { chosen, rival } => {
                write!(f, "fields are split at {chosen}, though {rival} would fit too; --delimiter chooses")
            }
            Self::HeaderByShape => write!(
                f,
                "taken for a header, as it has text where a number would be; if it is an edge, use --no-header"
            ),
            Self::HeaderNameIsVertex { name, header_line } => write!(
                f,
                "vertex {name} is also a name on line {header_line}, which was taken for a header; if that is an edge, use --no-header"
            ),
            Self::LooksLikeHeader(line) => write!(
                f,
                "line {line} looks like a header but was read as an edge; use --header, and --skip-lines for any title above it"
            ),
            Self::RepeatedHeader => {
                write!(f, "skipped as a repeat of the header; --skip-lines 1 --no-header reads it as an edge")
            }
            Self::RowNames => write!(
                f,
                "the rows have one field more than the header, so the first is taken for a row name; --skip-lines 1 with --columns chooses otherwise"
            ),
            Self::ExtraColumns(count) => {
                write!(f, "of {count} columns, the first three are taken as u,v,w; --columns chooses others")
            }
            Self::HardlyVaries { column, value } => {
                write!(
                    f,
                    "column {column} is taken as an end, but hardly varies from {value}; --columns chooses others"
                )
            }
            Self::WeightByPlace(name) => write!(f, "column {name} is taken as the weight; --columns chooses otherwise"),
            Self::NotWeights(name) => {
                write!(f, "column {name} holds text, so it is not taken as the weight; --columns chooses otherwise")
            }
            Self::NumbersLeftOut(names) => {
                write!(
                    f,
                    "read without weights, leaving out the numbers in {names}; --columns U,V,W takes one as the weight"
                )
            }
            Self::TimesAsWeights => write!(f, "the weights look like times; --columns 1,2 leaves them out"),
            Self::LateWeights => write!(f, "these weights are ignored, as the first edge had none"),
            Self::CommentedEdge => {
                write!(f, "skipped as a comment, though it has the shape of an edge; --comment '' reads such lines")
            }
            Self::TwoSpellings(label) => write!(
                f,
                "{label} is another vertex than the same integer in plain digits; --numeric-ids makes them one"
            ),
            Self::LooksLikeNull(marker) => {
                write!(f, "{marker} is read as a vertex, but may mark a root; if so, use --null '{marker}'")
            }
            Self::ParentsAreNoIds(parent) => write!(
                f,
                "no parent, such as {parent}, turns up as an id; if they are spelled differently, use --strip-prefix or --numeric-ids"
            ),
            Self::EntryCount { declared, found } => {
                write!(f, "the size line declares {declared} entries, but the file has {found}")
            }
            Self::NothingRead => {
                write!(f, "nothing was read, as every line was skipped; check --columns and --delimiter")
            }
        }
    }
}
