//! The clock and the memory.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Sample {
    pub seconds: f64,
    pub peak_bytes: u64,
}

pub fn measure(command: &mut Command) -> io::Result<Sample> {
    let start = Instant::now();
    let usage = command.stdout(Stdio::null()).spawn()?.wait4()?;
    assert!(usage.status.success(), "{command:?} failed");
    Ok(Sample { seconds: start.elapsed().as_secs_f64(), peak_bytes: usage.rusage.maxrss })
}

/// Runs the commands in turn, so that a change in the machine's speed touches all alike. The
/// first round only warms up.
pub fn medians(commands: &mut [Command], runs: usize) -> io::Result<Vec<Sample>> {
    let mut samples = vec![Vec::new(); commands.len()];
    for _ in 0..=runs {
        for (command, samples) in commands.iter_mut().zip(&mut samples) {
            samples.push(measure(command)?);
        }
    }
    let median = |samples: &mut Vec<Sample>| {
        samples[1..].sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Sample {
            peak_bytes: samples.iter().map(|sample| sample.peak_bytes).fold(0, u64::max),
            ..samples[1 + runs / 2]
        }
    };
    Ok(samples.iter_mut().map(median).collect())
}

/// For each command, the median and the 99th percentile of the microseconds from a line written to
/// its answer read. They take turns, after a pause in which all of them go to sleep.
pub fn delays(commands: &mut [Command], lines: usize) -> io::Result<Vec<[f64; 2]>> {
    let spawn =
        |command: &mut Command| command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut children = commands.iter_mut().map(spawn).collect::<io::Result<Vec<_>>>()?;
    let mut answers: Vec<_> =
        children.iter_mut().filter_map(|child| child.stdout.take()).map(BufReader::new).collect();
    let mut samples = vec![Vec::new(); children.len()];
    for number in 0..lines {
        for ((child, answers), samples) in children.iter_mut().zip(&mut answers).zip(&mut samples) {
            std::thread::sleep(Duration::from_millis(1));
            // An edge between new vertices is matched, so each line has one line of answer.
            let line = format!("a{number},b{number}\n");
            let start = Instant::now();
            child.stdin.as_mut().expect("it is piped").write_all(line.as_bytes())?;
            assert!(answers.read_line(&mut String::new())? > 0, "no answer");
            samples.push(start.elapsed().as_secs_f64() * 1e6);
        }
    }
    children.iter_mut().try_for_each(|child| child.wait().map(drop))?;
    let percentiles = |mut samples: Vec<f64>| {
        samples.sort_by(f64::total_cmp);
        [samples[lines / 2], samples[lines * 99 / 100]]
    };
    Ok(samples.into_iter().map(percentiles).collect())
}
