//! Why a command stops, and the exit status for it.

use std::fmt::Display;
use std::io;

use super::console::Messages;
use crate::input::Place;
use crate::shown::Shown;

#[derive(Debug)]
pub(super) enum Failure {
    /// Arguments that do not parse.
    Syntax(clap::Error),
    /// Arguments that do not go together.
    Usage(String),
    /// Bad data, or a file that cannot be read or written.
    Data(String),
    /// Standard output cannot be written.
    Write(io::Error),
}

impl Failure {
    pub fn at(place: &Place, cause: impl Display) -> Failure {
        Failure::Data(format!("{place}: {cause}"))
    }

    pub fn no_thread(error: io::Error) -> Failure {
        Failure::Data(format!("cannot start a thread: {error}"))
    }

    /// Tells the user, and returns the exit status.
    pub fn report(self, messages: &mut Messages<'_>) -> u8 {
        match &self {
            Failure::Write(error) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
            Failure::Write(error) => messages.say(format_args!("cannot write the output: {error}")),
            Failure::Usage(message) | Failure::Data(message) => messages.say(message),
            Failure::Syntax(error) => {
                error
                    .to_string()
                    .lines()
                    .for_each(|line| messages.print(format_args!("{}\n", Shown::whole(line.as_bytes()))));
            }
        }
        if matches!(self, Failure::Syntax(_) | Failure::Usage(_)) { 2 } else { 1 }
    }
}

/// Read errors never come this way: the reader gives each a place.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Write(error)
    }
}
