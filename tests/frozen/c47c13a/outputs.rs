//! The output of the algorithms, options and commands that the release added, and its stored logs.

#![cfg(feature = "cli")]

use assert_cmd::cargo::cargo_bin_cmd;

const LOGS: &str = "tests/frozen/c47c13a/logs";

fn run(args: &str, input: &[u8]) -> std::process::Output {
    cargo_bin_cmd!().args(args.replace("LOGS", LOGS).split_whitespace()).write_stdin(input).output().unwrap()
}

/// FNV-1a.
fn digest(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

/// Each line of `outputs.txt` is a pipe of runs, and then the status of the last and the digest of its output.
#[test]
fn every_pinned_output() {
    let lines: Vec<_> = include_str!("outputs.txt").lines().collect();
    assert_eq!(lines.len(), 72);
    for line in lines {
        let (pipe, pinned) = line.split_once(" => ").unwrap();
        let (mut status, mut output) = (0, Vec::new());
        for args in pipe.split(" | ") {
            let outcome = run(args, &output);
            (status, output) = (outcome.status.code().unwrap(), outcome.stdout);
        }
        assert_eq!(format!("{status} {:016x}", digest(&output)), pinned, "{line}");
    }
}

/// Checks that the filter still writes the stored log, and that `verify` gives this verdict on it.
fn check_log(name: &str, writing: &str, reading: &str, verdict: &str) {
    for format in ["csv", "jsonl"] {
        let log = std::fs::read(format!("{LOGS}/{name}.{format}")).unwrap();
        let args = format!("--seed 7 --emit {name} --format {format} --output-header {writing} {reading}");
        assert_eq!(run(&format!("{args} LOGS/replies.jsonl"), b"").stdout, log);
        let said = run(&format!("verify {reading} LOGS/replies.jsonl -"), &log).stdout;
        assert_eq!(String::from_utf8(said).unwrap().trim_end(), verdict);
    }
}

#[test]
fn the_stored_decisions_open_and_are_still_what_is_written() {
    let verdict = r#"{"edges":6,"events":6,"measure":"weight","size":2,"value":1e20,"optimum":1e20,"ratio":1}"#;
    check_log("decisions", "--keep author", "-a thrifty-weighted --dedupe --skip-invalid", verdict);
}

#[test]
fn the_stored_fractions_open_and_are_still_what_is_written() {
    let verdict =
        r#"{"edges":6,"events":10,"measure":"size","size":2.375,"value":2.375,"optimum":3,"ratio":0.7916666666666666}"#;
    check_log("fractions", "", "-a forest58 --dedupe --skip-invalid", verdict);
}
