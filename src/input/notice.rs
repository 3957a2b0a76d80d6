//! All that the reader has to say besides edges, and its wording.

use std::sync::Arc;
use std::{fmt, io};

use super::Delimiter;
use super::weight::BadWeight;

/// A file, and a line in it unless the file as a whole is meant.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub file: Arc<str>,
    pub line: Option<u64>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.line.map_or(Ok(()), |line| write!(f, ":{line}"))
    }
}

#[derive(Debug)]
pub(crate) struct Notice {
    /// How many of the batch's edges come before it.
    pub row: usize,
    pub line: Option<u64>,
    pub kind: NoticeKind,
}

#[derive(Debug)]
pub(crate) enum NoticeKind {
    /// A file begins.
    NewFile,
    /// This many rows were skipped as roots.
    Roots(u64),
    Note(Note),
    /// A line that `--skip-invalid` may skip.
    Invalid(Problem),
    /// Nothing more can be read.
    Fatal(Problem),
}

/// A problem that ends the reading of a file.
#[derive(Debug)]
pub(crate) struct Fault {
    pub line: Option<u64>,
    pub problem: Problem,
}

/// Text in a problem or a note is already fit to show.
#[derive(Debug)]
pub(crate) enum Problem {
    Unreadable(io::Error),
    TooLong {
        limit: usize,
    },
    TooManyVertices {
        limit: usize,
    },
    UnclosedQuote,
    TextAfterQuote,
    UnmarkedUtf16,
    NotUtf8(String),
    NoDelimiter,
    /// `early` if the line that set the width is the one before, and could be a title.
    Width {
        found: usize,
        expected: usize,
        delimiter: Delimiter,
        early: bool,
    },
    OtherDelimiter,
    UnclearColumns(String),
    NoSuchColumn {
        wanted: String,
        columns: String,
    },
    NoWeights,
    Weight {
        text: String,
        why: BadWeight,
    },
    MatrixMarket(&'static str),
    NotAnEvent(String),
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const TITLE: &str = "if the file starts with a title, use --skip-lines";
        match self {
            Self::Unreadable(error) => write!(f, "cannot read: {error}"),
            Self::TooLong { limit } => {
                write!(
                    f,
                    "the record is over the limit of {} MiB; look for an unclosed quote or missing line ends",
                    limit >> 20
                )
            }
            Self::TooManyVertices { limit } => {
                write!(f, "more vertices than the limit of {limit}; use --window, or shard the input")
            }
            Self::UnclosedQuote => {
                write!(f, "a quote is never closed; close it, or quote the field and double the quotes inside")
            }
            Self::TextAfterQuote => {
                write!(f, "text follows a closing quote; double the quotes inside a quoted field, or set --delimiter")
            }
            Self::UnmarkedUtf16 => {
                write!(f, "this looks like UTF-16 with no byte-order mark; use --encoding utf-16le or utf-16be")
            }
            Self::NotUtf8(label) => write!(
                f,
                "label {label} is not UTF-8, which this output needs; name the encoding, as in --encoding latin1"
            ),
            Self::NoDelimiter => {
                write!(f, "found one field where an edge needs two; set --delimiter, or pass titles with --skip-lines")
            }
            Self::Width { found, expected, delimiter, early } => {
                write!(f, "expected {expected} fields separated by {delimiter}, found {found}; ")?;
                match early {
                    true => write!(f, "{TITLE}, else fix the line or set --delimiter"),
                    false => write!(f, "fix or quote the line, set --delimiter, or use --skip-invalid"),
                }
            }
            Self::OtherDelimiter => write!(
                f,
                "the line before was split at spaces, but this one has another delimiter; {TITLE}, else set --delimiter"
            ),
            Self::UnclearColumns(columns) => {
                write!(f, "cannot tell the ends among the columns {columns}; choose with --columns U,V[,W]")
            }
            Self::NoSuchColumn { wanted, columns } => {
                write!(f, "no single column {wanted} among {columns}; check --columns, and {TITLE}")
            }
            Self::NoWeights => write!(
                f,
                "there are no weights here, and a weighted run needs them; name their column with --columns U,V,W, or use an unweighted algorithm such as --alg forest58"
            ),
            Self::Weight { text, why } => {
                match why {
                    BadWeight::Empty => write!(f, "the weight is empty; fill it in"),
                    BadWeight::NotANumber => write!(f, "weight {text} is not a number; write it like 1234.5"),
                    BadWeight::NotFinite => write!(f, "weight {text} is not a finite number; keep it within 1.7e308"),
                    BadWeight::TooSmall => write!(f, "weight {text} is too small to tell from 0; scale the weights"),
                    BadWeight::Ambiguous => write!(
                        f,
                        "weight {text} is ambiguous, as its mark may be decimal or for thousands; write all weights like 1234.5"
                    ),
                }?;
                write!(f, ", or leave weights out with --columns U,V")
            }
            Self::MatrixMarket(why) => write!(f, "cannot read this Matrix Market file: {why}"),
            Self::NotAnEvent(why) => write!(f, "not an event ({why}); a log has the columns event,step,u,v[,w]"),
        }
    }
}

/// A guess that could have dropped or changed an edge. Each kind is shown once for a file.
#[derive(Debug)]
pub(crate) enum Note {
    Title,
    Root,
    Rival { chosen: Delimiter, rival: Delimiter },
    HeaderByShape,
    HeaderNameIsVertex { name: String, header_line: u64 },
    LooksLikeHeader(u64),
    ExtraColumns(usize),
    WeightByPlace(String),
    NotWeights(String),
    LateWeights,
    CommentedEdge,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Title => write!(f, "skipped as a title; if it is an edge, set --delimiter or --no-header"),
            Self::Root => write!(f, "rows with an empty or null end are skipped as roots, starting here"),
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
            Self::ExtraColumns(count) => {
                write!(f, "of {count} columns, the first three are taken as u,v,w; --columns chooses others")
            }
            Self::WeightByPlace(name) => write!(f, "column {name} is taken as the weight; --columns chooses otherwise"),
            Self::NotWeights(name) => {
                write!(f, "column {name} holds text, so it is not taken as the weight; --columns chooses otherwise")
            }
            Self::LateWeights => write!(f, "these weights are ignored, as the first file had none"),
            Self::CommentedEdge => {
                write!(f, "skipped as a comment, though it has the shape of an edge; --comment '' reads such lines")
            }
        }
    }
}
