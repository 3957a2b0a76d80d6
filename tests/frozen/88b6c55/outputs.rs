//! The output of the algorithms and commands that the release added, and what users stored with it.

#![cfg(feature = "cli")]

use std::fmt::Write;

use assert_cmd::cargo::cargo_bin_cmd;

const HERE: &str = "tests/frozen/88b6c55";

/// FNV-1a.
fn digest(bytes: &[u8]) -> u64 {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, mix)
}

/// Random edges with cycles and repeats, whose weights go from 1 to `heaviest`.
fn graph(vertices: u64, edges: u64, heaviest: u64) -> Vec<u8> {
    let mut state = 1_u64;
    let mut below = |limit: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % limit
    };
    let mut text = String::new();
    for _ in 0..edges {
        let u = below(vertices);
        let v = (u + 1 + below(vertices - 1)) % vertices;
        writeln!(text, "{u},{v},{}", 1 + below(heaviest)).unwrap();
    }
    text.into_bytes()
}

/// The status of the last run of a pipe, and its output. A stage `graph VERTICES EDGES HEAVIEST`
/// writes a [`graph`], and a stage `rows NAME` keeps the lines that hold NAME.
fn run(pipe: &str) -> (i32, Vec<u8>) {
    let mut status = 0;
    let mut output = Vec::new();
    for args in pipe.replace("HERE", HERE).split(" | ") {
        if let Some(sizes) = args.strip_prefix("graph ") {
            let sizes: Vec<u64> = sizes.split(' ').map(|size| size.parse().unwrap()).collect();
            output = graph(sizes[0], sizes[1], sizes[2]);
        } else if let Some(name) = args.strip_prefix("rows ") {
            let text = String::from_utf8(output).unwrap();
            let rows = text.split_inclusive('\n').filter(|line| line.contains(name));
            output = rows.collect::<String>().into();
            assert!(!output.is_empty(), "{pipe}");
        } else {
            let mut command = cargo_bin_cmd!();
            let outcome = command.args(args.split(' ')).write_stdin(output).output().unwrap();
            status = outcome.status.code().unwrap();
            output = outcome.stdout;
        }
    }
    (status, output)
}

fn stored(name: &str) -> Vec<u8> {
    std::fs::read(format!("{HERE}/logs/{name}")).unwrap()
}

/// Each line of `outputs.txt` is a pipe, and then its status and the digest of its output.
#[test]
fn every_pinned_output() {
    let lines: Vec<_> = include_str!("outputs.txt").lines().collect();
    assert_eq!(lines.len(), 44);
    for line in lines {
        let (pipe, pinned) = line.split_once(" => ").unwrap();
        let (status, output) = run(pipe);
        assert_eq!(format!("{status} {:016x}", digest(&output)), pinned, "{line}");
    }
}

#[test]
fn stored_logs_with_rematch_rows_verify_and_resume() {
    let logs = [
        ("events.csv", "-a rematch", ""),
        ("decisions.csv", "-a rematch-weighted", " --emit decisions --output-header"),
        ("decisions.jsonl", "-a rematch-weighted", " --emit decisions --format jsonl --keep note"),
    ];
    for (log, algorithm, options) in logs {
        assert!(String::from_utf8(stored(log)).unwrap().contains("rematch"));
        let (status, verdict) = run(&format!("verify {algorithm} HERE/inputs/links.csv HERE/logs/{log}"));
        let verdict = String::from_utf8(verdict).unwrap();
        let value = if log == "events.csv" { r#""size":3,"value":3,"# } else { r#""size":3,"value":14.5,"# };
        assert!(status == 0 && verdict.contains(value), "{log}: {verdict}");

        let filter = format!("{algorithm}{options} --seed 1 HERE/inputs/links.csv");
        assert_eq!(run(&filter), (0, stored(log)));
        assert_eq!(run(&format!("{filter} --resume HERE/logs/{log}")), (0, Vec::new()));
    }
}

#[test]
fn the_stored_records_of_flatten_are_written_again_and_read() {
    let trees = [
        ("paths.txt", 4),
        ("levels.csv", 6),
        ("nested.json", 3),
        ("document.json", 2),
        ("spans.log", 2),
        ("tree.nwk", 4),
    ];
    for (input, edges) in trees {
        assert_eq!(run(&format!("flatten HERE/inputs/{input}")), (0, stored(&format!("{input}.jsonl"))));
        let (status, summary) = run(&format!("opt --emit summary HERE/logs/{input}.jsonl"));
        assert!(status == 0 && summary.starts_with(format!("{{\"edges\":{edges},").as_bytes()), "{input}");
    }
}
