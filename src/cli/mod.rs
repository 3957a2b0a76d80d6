//! The command line: arguments in, an exit status out.

mod algorithm_args;
mod compare;
mod console;
mod draw;
mod failure;
mod feed;
mod filter;
mod generate;
mod help;
mod input_args;
#[cfg(test)]
mod manual;
mod opt;
mod output_args;
mod verify;

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use clap_complete::Shell;
use console::{Console, Terminals};
use failure::Failure;

/// Online matching on trees and forests: edges in, decisions out
#[derive(Parser)]
#[command(name = "treematch", bin_name = "treematch", version, max_term_width = 100)]
#[command(args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    filter: filter::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Find the exact optimum of a forest
    Opt(opt::Args),
    /// Check an event log against its edges
    Verify(verify::Args),
    /// Run every algorithm that fits, and compare expected values
    Compare(compare::Args),
    /// Write the edges of a test tree
    Gen(generate::Args),
    /// Draw a run as Graphviz DOT
    Draw(draw::Args),
    /// Write shell completions
    Completions {
        /// The shell to write them for
        shell: Shell,
    },
}

/// The one definition behind parsing, help, completions and the man pages.
fn command() -> clap::Command {
    help::attach(Arguments::command())
}

/// Runs with the arguments and streams of this process.
pub fn main() -> ExitCode {
    let (mut out, mut err) = (io::stdout().lock(), io::stderr());
    let console = Console::new(Box::new(io::stdin()), &mut out, &mut err, Terminals::detect());
    ExitCode::from(run_on(std::env::args_os(), console))
}

/// Runs with the given arguments, the program's name first, and returns the exit status.
pub fn run(args: &[&str], stdin: impl Read + Send + 'static, out: &mut dyn Write, err: &mut dyn Write) -> u8 {
    run_on(args.iter().map(OsString::from), Console::new(Box::new(stdin), out, err, Terminals::default()))
}

fn run_on(args: impl Iterator<Item = OsString>, mut console: Console<'_>) -> u8 {
    dispatch(args, &mut console).map_or_else(|failure| failure.report(&mut console.messages), |()| 0)
}

fn dispatch(args: impl Iterator<Item = OsString>, console: &mut Console<'_>) -> Result<(), Failure> {
    let arguments = match command().try_get_matches_from(args).and_then(|matches| Arguments::from_arg_matches(&matches))
    {
        Ok(arguments) => arguments,
        Err(error) if error.use_stderr() => return Err(Failure::Syntax(error)),
        Err(help) => return console.print(help.to_string().as_bytes()),
    };
    match arguments.command {
        None => filter::run(arguments.filter, console),
        Some(Command::Opt(args)) => opt::run(args, console),
        Some(Command::Verify(args)) => verify::run(args, console),
        Some(Command::Compare(args)) => compare::run(args, console),
        Some(Command::Gen(args)) => generate::run(args, console),
        Some(Command::Draw(args)) => draw::run(args, console),
        Some(Command::Completions { shell }) => {
            // Through a buffer, because the generator panics on a failed write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command(), "treematch", &mut script);
            console.print(&script)
        }
    }
}
