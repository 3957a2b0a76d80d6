//! Why a command stops, and the exit status for it.

use std::fmt::Display;
use std::io;

use treematch::Refusal;

use crate::input::{Place, Problem};

/// Why a log cannot be resumed. It travels inside an [`io::Error`], since a write finds it.
#[derive(Debug, derive_more::Display)]
pub struct Mismatch(pub String);

impl std::error::Error for Mismatch {}

#[derive(Debug)]
pub enum Failure {
    /// Arguments that do not parse.
    Syntax(clap::Error),
    /// Arguments that do not go together.
    Usage(String),
    /// Bad data, or a file that cannot be read or written.
    Data(String),
    /// The log to resume is not the start of the output.
    Mismatch(Mismatch),
    /// Standard output cannot be written.
    Write(io::Error),
}

impl Failure {
    pub fn at(place: &Place, cause: impl Display) -> Failure {
        Failure::Data(format!("{place}: {cause}"))
    }

    pub fn no_thread(error: io::Error) -> Failure {
        Failure::Data(format!(
            "cannot start a thread, perhaps for want of memory, which --window bounds: {error}"
        ))
    }
}

/// Read errors never come this way: the reader gives each a place.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        error.downcast().map_or_else(Failure::Write, Failure::Mismatch)
    }
}

/// For a refusal that is not the fault of any one edge.
impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Failure {
        Failure::Data(Problem::Limit(refusal).to_string())
    }
}
