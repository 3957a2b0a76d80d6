//! The output of the algorithms and options that the release added.

#![cfg(feature = "cli")]

use assert_cmd::cargo::cargo_bin_cmd;

const INPUTS: &str = "tests/frozen/3b109e8/inputs";

/// FNV-1a.
fn digest(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

/// The status of the last run of a pipe, and its output. A stage `rows NAME` keeps the lines that
/// hold NAME, so that `compare` is pinned by its rows and may gain others.
fn run(pipe: &str) -> (i32, Vec<u8>) {
    let (mut status, mut output) = (0, Vec::new());
    for args in pipe.replace("INPUTS", INPUTS).split(" | ") {
        if let Some(name) = args.strip_prefix("rows ") {
            let text = String::from_utf8(output).unwrap();
            output = text.split_inclusive('\n').filter(|line| line.contains(name)).collect::<String>().into();
            assert!(!output.is_empty(), "{pipe}");
        } else {
            let outcome = cargo_bin_cmd!().args(args.split_whitespace()).write_stdin(output).output().unwrap();
            (status, output) = (outcome.status.code().unwrap(), outcome.stdout);
        }
    }
    (status, output)
}

/// Each line of `outputs.txt` is a pipe, and then its status and the digest of its output.
#[test]
fn every_pinned_output() {
    let lines: Vec<_> = include_str!("outputs.txt").lines().collect();
    assert_eq!(lines.len(), 56);
    for line in lines {
        let (pipe, pinned) = line.split_once(" => ").unwrap();
        let (status, output) = run(pipe);
        assert_eq!(format!("{status} {:016x}", digest(&output)), pinned, "{line}");
    }
}

/// The pictures and the report may change, but the options and the last line keep working.
#[test]
fn draw_takes_a_step_and_inspect_ends_in_a_command() {
    let (status, dot) = run("gen path -n 5 | draw -a forest711 --seed 1 --step 2");
    assert!(status == 0 && dot.starts_with(b"graph "));
    let (status, report) = run("inspect INPUTS/staff.csv");
    let report = String::from_utf8(report).unwrap();
    let command = report.lines().last().unwrap().strip_prefix("treematch ").unwrap();
    assert_eq!((status, run(&format!("{command} --seed 1 --emit matching")).1), (0, b"E2,E1\n".to_vec()));
}
