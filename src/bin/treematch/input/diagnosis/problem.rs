//! What can be wrong with the input, and its wording.

use std::sync::Arc;
use std::{fmt, io};

use treematch::{Algorithm, ParameterError, Refusal, VertexId};

use crate::input::Delimiter;
use crate::input::diagnosis::foreign::Foreign;

/// A file, and a line in it unless the file as a whole is meant.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: Arc<str>,
    pub line: Option<u64>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}", self.file),
            None => f.write_str(&self.file),
        }
    }
}

/// A problem that ends the reading of a file.
#[derive(Debug)]
pub struct AtLine {
    pub line: Option<u64>,
    pub problem: Problem,
}

impl AtLine {
    pub fn new(line: u64, problem: Problem) -> AtLine {
        AtLine { line: Some(line), problem }
    }
}

/// Text in a problem is already fit to show.
#[derive(Debug)]
pub enum Problem {
    Unreadable(io::Error),
    TooLong {
        limit: usize,
    },
    /// Of the ids, or of the memory.
    Limit(Refusal),
    Refused {
        edge: String,
        refusal: Refusal,
        subject: Subject,
        guessed_columns: Option<usize>,
    },
    Foreign(&'static Foreign),
    /// The line is unlike this example of the file's notation.
    OtherNotation(&'static str),
    NotJson(String),
    JsonIsNotUtf8,
    TooDeep(usize),
    NoSuchField(String),
    NotALabel(String),
    HugeId(String),
    BadIndex {
        text: String,
        size: u64,
    },
    BadFraction {
        text: String,
        why: ParameterError,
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
        option: &'static str,
    },
    NoWeights,
    Weight {
        text: String,
        why: BadWeight,
    },
    MatrixMarket(&'static str),
    NotAnEvent(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BadWeight {
    Empty,
    NotANumber,
    NotFinite,
    TooSmall,
    /// Its mark could be a decimal mark or a thousands separator.
    Ambiguous,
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
            Self::Limit(Refusal::IdTooLarge) | Self::Refused { refusal: Refusal::IdTooLarge, .. } => {
                write!(f, "more vertices than the limit of {}; use --window, or shard the input", VertexId::LIMIT)
            }
            Self::Limit(refusal) | Self::Refused { refusal: refusal @ Refusal::OutOfMemory, .. } => {
                write!(f, "{refusal}; the filter can run in less with --window N, or on shards of the input")
            }
            Self::Refused { edge, refusal, subject, guessed_columns } => {
                let name = match subject {
                    Subject::Algorithm(algorithm) => algorithm.name(),
                    Subject::Command(name) => name,
                };
                write!(f, "edge {edge} {}, which {name} cannot take; ", cause(*refusal))?;
                if let Some(count) = guessed_columns {
                    write!(f, "set --columns if the ends are not the first two of the {count} columns, else ")?;
                }
                f.write_str(way_out(*refusal, *subject))
            }
            Self::Foreign(Foreign { name, way_out, .. }) => write!(f, "the file is {name}; {way_out}"),
            Self::OtherNotation(example) => write!(f, "expected a line like {example}; fix it"),
            Self::NotJson(why) => write!(f, "not a JSON record ({why}); fix it"),
            Self::JsonIsNotUtf8 => write!(f, "JSON must be UTF-8; name the encoding, as in --encoding latin1"),
            Self::TooDeep(limit) => write!(f, "the record nests deeper than the limit of {limit}; fix it"),
            Self::NoSuchField(path) => write!(f, "the record has no field {path}; check --columns"),
            Self::NotALabel(value) => {
                write!(
                    f,
                    "{value} is no label, as a string or a number is; for a field inside it, use --columns with a dotted path"
                )
            }
            Self::HugeId(label) => write!(f, "{label} has too many digits to write out; drop --numeric-ids"),
            Self::BadIndex { text, size } => {
                write!(f, "index {text} is no integer from 1 to {size}; fix it, or the size line")
            }
            Self::BadFraction { text, why } => write!(f, "{text} is no fraction: {}", why.reason()),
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
                "the text {label} is not UTF-8, which this output needs; name the encoding, as in --encoding latin1"
            ),
            Self::NoDelimiter => {
                write!(
                    f,
                    "found one field where an edge needs two; set --delimiter, pass titles with --skip-lines, or name an --encoding such as utf-16le"
                )
            }
            Self::Width { found, expected, delimiter, early } => {
                write!(f, "expected {expected} fields separated by {delimiter}, found {found}; ")?;
                match early {
                    true if *found == expected + 1 => write!(
                        f,
                        "if each row starts with its number, use --skip-lines 1 --columns 2,3; {TITLE}, else fix the line or set --delimiter"
                    ),
                    true => write!(f, "{TITLE}, else fix the line or set --delimiter"),
                    false => write!(f, "fix or quote the line, set --delimiter"),
                }
            }
            Self::OtherDelimiter => write!(
                f,
                "the line before was split at spaces, but this one has another delimiter; {TITLE}, else set --delimiter"
            ),
            Self::UnclearColumns(columns) => {
                write!(f, "cannot tell the ends among the columns {columns}; choose with --columns U,V[,W]")
            }
            Self::NoSuchColumn { wanted, columns, option } => {
                write!(f, "no single column {wanted} among {columns}; check {option}, and {TITLE}")
            }
            Self::NoWeights => write!(
                f,
                "there are no weights here, and a weighted run needs them; name their column with --columns U,V,W, or use an unweighted algorithm such as --alg thrifty-forest"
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
            Self::NotAnEvent(why) => write!(
                f,
                "not an event ({why}); a log has the columns event,step,u,v[,w], or event,step,u,v,x for fractions"
            ),
        }
    }
}

impl Problem {
    /// Whether `--skip-invalid` is among the ways out.
    pub fn is_worth_skipping(&self) -> bool {
        match self {
            Self::Refused { refusal, .. } => matches!(refusal, Refusal::SelfLoop | Refusal::Cycle),
            Self::Width { early, .. } => !early,
            _ => matches!(self, Self::NotJson(_) | Self::TooDeep(_) | Self::NoSuchField(_) | Self::OtherNotation(_)),
        }
    }
}

/// What an edge was offered to.
#[derive(Clone, Copy, Debug)]
pub enum Subject {
    Algorithm(Algorithm),
    Command(&'static str),
}

/// What an edge does that gets it refused.
pub fn cause(refusal: Refusal) -> &'static str {
    match refusal {
        Refusal::SelfLoop => "is a self-loop",
        Refusal::Cycle => "closes a cycle or repeats an edge",
        Refusal::Merge => "joins two trees",
        Refusal::Overflow => "makes the total weight overflow",
        _ => "is over a limit",
    }
}

fn way_out(refusal: Refusal, subject: Subject) -> &'static str {
    let weighted = if let Subject::Algorithm(algorithm) = subject { Some(algorithm.is_weighted()) } else { None };
    match (refusal, weighted) {
        (Refusal::Merge, Some(true)) => "use --alg thrifty-weighted, or --alg mcgregor",
        (Refusal::Merge, _) => "use --alg thrifty-forest",
        (Refusal::Cycle, Some(true)) => "use --dedupe for repeats, --alg mcgregor for cycles",
        (Refusal::Cycle, Some(false)) => "use --dedupe for repeats, --alg greedy for cycles",
        (Refusal::Cycle, None) => "use --dedupe for repeats",
        (Refusal::SelfLoop, _) => "use --self-roots if it marks a root",
        _ => "scale the weights down",
    }
}
