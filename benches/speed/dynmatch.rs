//! `rematch` beside DynMatch, whose algorithms may go back to earlier edges too.

use std::io;
use std::path::Path;
use std::process::Command;

use crate::inputs::{self, INPUTS};
use crate::timing::{Sample, medians};
use crate::{TREEMATCH, command};

const ALGORITHMS: [&str; 2] = ["neimansolomon", "dynblossom --eps=0.25"];

fn output(command: &mut Command) -> io::Result<String> {
    Ok(String::from_utf8_lossy(&command.stdout(std::process::Stdio::piped()).output()?.stdout)
        .into_owned())
}

/// Prints a table of its own, for the random tree.
pub fn report(
    dynmatch: &Path,
    [lines, sequence]: [&Path; 2],
    edges: u64,
    runs: usize,
) -> io::Result<()> {
    inputs::write_lines(lines, &INPUTS[0], edges)?;
    inputs::write_sequence(sequence, &INPUTS[0], edges)?;
    let peers = ALGORITHMS.map(|name| command(dynmatch, &format!("--algorithm={name}"), sequence));
    let mut commands: Vec<_> =
        [command(TREEMATCH, "-a rematch -q", lines)].into_iter().chain(peers).collect();
    let samples = medians(&mut commands, runs)?;

    let pairs =
        |args| output(&mut command(TREEMATCH, args, lines)).map(|text| text.lines().count() as f64);
    let optimum = pairs("opt -q")?;
    let mut sizes = vec![pairs("-a rematch -q --emit matching")?];
    for peer in &mut commands[1..] {
        // The one line that starts with a number has the size of the matching, and a time.
        let size =
            output(peer)?.lines().find_map(|line| line.split(' ').next()?.parse::<f64>().ok());
        sizes.push(size.expect("DynMatch prints its size"));
    }
    println!(
        "\n| Run on {edges} edges | Share of the optimum | Time | Times `rematch` | Peak MB |"
    );
    println!("| --- | ---: | ---: | ---: | ---: |");
    let names = ["`-a rematch`".to_owned()]
        .into_iter()
        .chain(ALGORITHMS.map(|name| format!("DynMatch `{name}`")));
    for ((name, size), Sample { seconds, peak_bytes }) in names.zip(sizes).zip(&samples) {
        let share = size / optimum;
        let ratio = seconds / samples[0].seconds;
        let megabytes = *peak_bytes as f64 / 1e6;
        println!("| {name} | {share:.3} | {seconds:.2} s | {ratio:.1} | {megabytes:.0} |");
    }
    Ok(())
}
