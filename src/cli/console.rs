//! The standard streams, and what is said on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use super::Failure;
use crate::input::{Source, Stream};

/// Work that ends sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_secs(2);

/// Which streams are terminals.
#[derive(Clone, Copy, Default)]
pub(super) struct Terminals {
    stdin: bool,
    stdout: bool,
    stderr: bool,
}

impl Terminals {
    pub fn detect() -> Terminals {
        Terminals {
            stdin: io::stdin().is_terminal(),
            stdout: io::stdout().is_terminal(),
            stderr: io::stderr().is_terminal(),
        }
    }
}

pub(super) struct Console<'a> {
    stdin: Option<Stream>,
    pub out: &'a mut dyn Write,
    pub messages: Messages<'a>,
}

impl<'a> Console<'a> {
    pub fn new(stdin: Stream, out: &'a mut dyn Write, err: &'a mut dyn Write, terminals: Terminals) -> Console<'a> {
        let messages = Messages { err, terminals, quiet: false, started: Instant::now(), bar: None };
        Console { stdin: Some(stdin), out, messages }
    }

    /// `-` is standard input, which is empty after its first use.
    pub fn source(&mut self, path: &Path) -> Source {
        if path != Path::new("-") {
            return Source::file(path.to_owned());
        }
        if self.messages.terminals.stdin && self.stdin.is_some() {
            self.messages.note("waiting for edges, one u,v per line; Ctrl-D ends them, and --help says more");
            // A bar would draw over the typing.
            self.messages.terminals.stderr = false;
        }
        Source::stdin(self.stdin.take().unwrap_or_else(|| Box::new(io::empty())))
    }

    pub fn print(&mut self, text: &[u8]) -> Result<(), Failure> {
        Ok(self.out.write_all(text).and_then(|()| self.out.flush())?)
    }
}

/// How far long work has come.
pub(super) struct Progress {
    pub edges: u64,
    /// From 0 to 1, if the end is known.
    pub share: Option<f64>,
}

pub(super) struct Messages<'a> {
    err: &'a mut dyn Write,
    terminals: Terminals,
    pub quiet: bool,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Messages<'_> {
    /// If standard error cannot be written there is nowhere to say so, and the work goes on.
    pub fn print(&mut self, text: impl Display) {
        let mut write = || _ = self.err.write_all(text.to_string().as_bytes());
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    pub fn say(&mut self, message: impl Display) {
        self.print(format_args!("treematch: {message}\n"));
    }

    /// Like [`Self::say`], unless the user asked for quiet.
    pub fn note(&mut self, message: impl Display) {
        if !self.quiet {
            self.say(message);
        }
    }

    pub fn progress(&mut self, Progress { edges, share }: Progress) {
        const STEPS: u64 = 1000;
        if !self.terminals.stderr || self.terminals.stdout || self.quiet || self.started.elapsed() < PATIENCE {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let template = if share.is_some() { "{wide_bar} {percent:>3}% {msg}" } else { "{spinner} {msg}" };
            let style = ProgressStyle::with_template(template).expect("the template is valid");
            ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::stderr_with_hz(5))
                .with_style(style)
                .with_finish(ProgressFinish::AndClear)
        });
        bar.set_position((share.unwrap_or(0.0) * STEPS as f64) as u64);
        bar.set_message(format!("{} edges", indicatif::HumanCount(edges)));
        bar.tick();
    }

    pub fn clear_progress(&mut self) {
        self.bar = None;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_terminal_is_told_of_the_waiting() {
        for (stdin, path, told) in [(true, "-", true), (true, "edges.csv", false), (false, "-", false)] {
            let (mut out, mut err, terminals) = (Vec::new(), Vec::new(), Terminals { stdin, ..Terminals::default() });
            Console::new(Box::new(io::empty()), &mut out, &mut err, terminals).source(Path::new(path));
            assert_eq!(err.starts_with(b"treematch: waiting for edges"), told);
        }
    }

    #[test]
    fn a_bar_needs_long_work_a_terminal_and_output_elsewhere() {
        for case in 0..16 {
            let [stdout, stderr, quiet, long] = [1, 2, 4, 8].map(|bit| case & bit != 0);
            // A start in the future stays recent however slowly this test runs.
            let started = if long { Instant::now() - PATIENCE } else { Instant::now() + 1000 * PATIENCE };
            let terminals = Terminals { stdin: false, stdout, stderr };
            let mut messages = Messages { err: &mut Vec::new(), terminals, quiet, started, bar: None };
            messages.progress(Progress { edges: 1, share: None });
            assert_eq!(messages.bar.is_some(), stderr && !stdout && !quiet && long);
        }
    }
}
