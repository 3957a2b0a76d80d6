//! The output of every algorithm under every `--emit`, and the stored event logs.

#![cfg(feature = "cli")]

use assert_cmd::cargo::cargo_bin_cmd;

fn run(args: &str, input: &[u8]) -> std::process::Output {
    cargo_bin_cmd!().args(args.split_whitespace()).write_stdin(input).output().unwrap()
}

/// FNV-1a.
fn digest(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

/// Each line of `outputs.txt` is the arguments of `gen`, those of a run on its edges, and then the
/// run's status and the digest of its output.
#[test]
fn every_pinned_output() {
    let lines: Vec<_> = include_str!("outputs.txt").lines().collect();
    assert_eq!(lines.len(), 104);
    for line in lines {
        let [family, args, pinned] = line.split(" | ").collect::<Vec<_>>()[..] else { panic!("{line}") };
        let output = run(args, &run(&format!("gen {family}"), b"").stdout);
        assert_eq!(format!("{} {:016x}", output.status.code().unwrap(), digest(&output.stdout)), pinned, "{line}");
    }
}

#[test]
fn the_stored_logs_open_and_are_still_what_is_written() {
    const FOLDER: &str = "tests/frozen/logs";
    for format in ["csv", "jsonl"] {
        let log = std::fs::read(format!("{FOLDER}/events.{format}")).unwrap();
        assert_eq!(run(&format!("--format {format} --output-header {FOLDER}/edges.csv"), b"").stdout, log);
        let verdict = run(&format!("verify {FOLDER}/edges.csv -"), &log).stdout;
        assert_eq!(
            String::from_utf8(verdict).unwrap().trim_end(),
            r#"{"edges":7,"events":7,"measure":"weight","size":3,"value":1e20,"optimum":1e20,"ratio":1}"#
        );
    }
}
