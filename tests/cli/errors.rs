//! Invalid edges and bad usage.

use crate::support::{run, run_chunked, run_every_way};

#[test]
fn an_invalid_edge_names_its_line_and_the_way_out() {
    for (args, last, parts) in [
        ("-a greedy", "e,e,1", ["edge e,e is a self-loop", "--skip-invalid"]),
        (
            "-a forest58",
            "b,a,1",
            ["edge b,a closes a cycle or repeats an edge", "--alg rematch or --alg greedy"],
        ),
        ("-a minindex59", "e,a,1", ["edge e,a closes a cycle", "--skip-invalid"]),
        ("-a growing23", "e,a,1", ["edge e,a closes a cycle", "--alg rematch or --alg greedy"]),
        (
            "-a growing23",
            "b,c,1",
            ["edge b,c joins two trees, which growing23 cannot take;", "use --alg thrifty-forest"],
        ),
        ("-a thrifty", "b,c,1", ["joins two trees, which thrifty", "--alg thrifty-forest"]),
        ("-a ordinal12", "b,c,1", ["joins two trees, which ordinal12", "--alg mcgregor"]),
        ("-a tirodkar13", "b,f,x", ["weight x is not a number", "--columns"]),
    ] {
        let before = "a,b,1\nc,d,2\n\nb,e,3\n";
        for emit in ["events", "matching", "fractions", "summary"] {
            let args = format!("{args} --seed 1 --emit {emit}");
            let outcome = run_every_way(&args, format!("{before}{last}\nx,y,1\n"));
            assert_eq!(
                outcome.says(1, &parts).says(1, &["<stdin>:5: "]).out,
                run(&args, before).out
            );
        }
    }
}

/// Later batches are parsed, and may be with the matcher, before the bad line is reported.
#[test]
fn nothing_after_a_bad_line_is_decided() {
    let lines = |range: std::ops::Range<u32>| {
        range.map(|i| format!("{},{},1\n", i, i + 1)).collect::<String>()
    };
    let before = lines(1000..1999);
    let after = lines(2000..3000);
    for bad in ["1001,1000,1\n", "1999,2000,x\n"] {
        for args in ["-a ordinal12 --seed 1 --emit summary", "-a ordinal12 --seed 1 --emit duals"] {
            // The bad line is the last of its read in the first three.
            for lines_in_a_read in [1, 10, 100, 3, 64] {
                let outcome =
                    run_chunked(args, format!("{before}{bad}{after}"), lines_in_a_read * bad.len());
                assert_eq!(outcome.says(1, &["<stdin>:1000: "]).out, run(args, &before).out);
            }
        }
    }
}

#[test]
fn skipping_leaves_the_state_untouched() {
    let clean: Vec<_> = (0..12).map(|i| format!("{},{},{}\n", i / 2, i + 1, i % 5)).collect();
    let noisy: String = clean
        .iter()
        .map(|line| format!("{line}z,z,1\n0,1,9\n0,y,NaN\n1,2,3,4\n\"a\"b,c,1\n"))
        .collect();
    let outcome = run_every_way("-a ordinal12 --seed 1 --skip-invalid", &noisy);
    assert_eq!(outcome.text(), run("-a ordinal12 --seed 1", clean.concat()).text());
    let places: Vec<_> = outcome.err.lines().filter_map(|line| line.split(':').nth(2)).collect();
    assert_eq!(places, ["2", "3", "4", "5", "6", "8", "9", "10", "11", "12"]);
    assert!(outcome.err.ends_with("treematch: skipped 60 invalid lines in all\n"));
    assert!(!outcome.err.contains("--skip-invalid"));

    let summary = run("-a ordinal12 --skip-invalid --emit summary", &noisy).json();
    assert_eq!([&summary["edges"], &summary["vertices"], &summary["skipped"]], [12, 13, 60]);
}

#[test]
fn messages_hold_no_raw_control_characters() {
    let label = "\"\x1b[2J\n\u{202e}\"";
    run("", format!("{label},{label}\n")).says(1, &["edge \\u{1b}[2J\\n\\u{202e},"]);
    assert!(run("", format!("{0},{0}", "x".repeat(10_000))).err.len() < 300);
    run("no\x1bfile", "").says(1, &["no\\u{1b}file: cannot read"]);
    assert_eq!(run("--alg \x1b", "").status, 2);
}

#[test]
fn an_option_that_the_algorithm_cannot_use_is_bad_usage() {
    for (args, part) in [
        ("-a greedy --floor 0.6", "--floor"),
        ("--floor 0.6", "thrifty"),
        ("-a thrifty --floor 1/3", "from 1/2 to 2/3"),
        ("-a thrifty-weighted --floor 1/2", "at most 3/8"),
        ("-a ordinal38 --emit duals", "thrifty-weighted"),
        ("--keep 3 --emit summary", "--keep"),
        ("comapre x", "did you mean treematch compare?"),
        ("genn path -n 3", "did you mean treematch gen?"),
        ("--seed 1 gen path -n 3", "must come first"),
        ("-q opt", "must come first"),
        ("-a epstein --gamma 1", "--gamma"),
        ("--gamma 1", "mcgregor"),
        ("-a growing23 --one-bit", "--one-bit"),
        ("-a mcgregor --bit 0", "--bit"),
        ("-a thrifty --emit duals", "--emit duals"),
        ("-a epstein --emit fractions", "--emit fractions"),
        ("--emit duals --window 5", "--window"),
        ("--no-header --columns a,b", "--no-header"),
        ("draw -a greedy --gamma 1", "--gamma"),
        ("verify - -", "standard input"),
    ] {
        assert_eq!(run(args, "a,b\n").says(2, &[part]).out, "", "{args}");
    }
    assert_eq!(run("--gamma 1", "a,b,2\n").text(), "match,1,a,b,2\n");
    assert_eq!(run("--gamma 1", "").text(), "");
    run("--emit duals", "a,b,2\n").says(2, &["mcgregor"]);
}

#[test]
fn a_value_out_of_range_is_bad_usage() {
    let values = [
        "-a best",
        "-a thrifty --floor 0.7",
        "-a thrifty-weighted --floor 0",
        "-a thrifty-weighted --floor 0.376",
        "--resume log",
        "--gamma -1",
        "--gamma nan",
        "--bit 2",
        "--window 0",
        "--seed x",
        "--emit all",
    ];
    let input_options = [
        "-d ab",
        "-d \"",
        "--columns 1",
        "--columns 0,1",
        "--columns 1,1",
        "--encoding klingon",
        "--comment é",
    ];
    for args in values.into_iter().chain(input_options) {
        let outcome = run(args, "a,b,1\n");
        assert_eq!((outcome.status, outcome.out.len()), (2, 0), "{args}");
    }
}

#[test]
fn no_advice_names_an_option_that_was_given() {
    for command in ["-a growing23", "-a thrifty-forest"] {
        for option in ["--dedupe", "--skip-invalid"] {
            let said = run(&format!("{command} {option}"), "a,b\nb,c\nc,a\n").err;
            assert!(
                said.contains("closes a cycle")
                    && said.contains("rematch")
                    && !said.contains(option),
                "{said}"
            );
        }
    }
}
