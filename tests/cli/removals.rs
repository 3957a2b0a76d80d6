//! `--action`: a log in which edges are withdrawn and vertices leave.

use std::collections::{HashMap, HashSet};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{file, records, run, run_chunked, run_every_way};

fn decisions(args: &str, input: &str) -> String {
    run_every_way(&format!("-q --emit decisions {args}"), input).text()
}

/// Rows `op,u,v,w,name` among labels that drift, so that old ones must be freed. Some rows remove
/// nothing, some edges repeat, and some are worth nothing.
fn log(rows: u32) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let row = |number: u32| {
        let oldest = number / 4;
        let u = oldest + rng.random_range(0..8);
        let v = u + rng.random_range(1..4);
        let weight = rng.random_range(0..6) << rng.random_range(0..3);
        match (number % 4, rng.random_range(0..12)) {
            (3, _) => format!("leave,n{oldest},,,r{number}\n"),
            (_, 0) => format!("leave,n{u},n{v},,r{number}\n"),
            (_, 1) => format!("remove,,n{v},,r{number}\n"),
            (_, 2..5) => format!("remove,n{u},n{v},,r{number}\n"),
            _ => format!("add,n{u},n{v},{weight},r{number}\n"),
        }
    };
    (0..rows).map(row).collect()
}

const LOG_OPTIONS: &str = "--action 1 --columns 2,3,4";

#[test]
fn a_removal_is_a_step_that_ends_in_one_row() {
    assert_eq!(
        decisions("--action op", "op,u,v\nadd,a,b\nadd,b,c\nremove,b,a\nremove,b,a\nleave,c,\n"),
        "match,1,a,b\nreject,2,b,c\ndispose,3,a,b\nrematch,3,b,c\nremove,3,b,a\nskip,,b,a\n\
         dispose,4,b,c\nremove,4,c,\n"
    );
    let weighted = "add,a,b,2\nadd,a,b,3\nremove,a,b\nleave,x\n";
    assert_eq!(
        decisions("--action 1 --format jsonl --skip-reasons", weighted)
            .lines()
            .skip(4)
            .collect::<Vec<_>>(),
        [
            r#"{"event":"remove","step":3,"u":"a","v":"b","w":null}"#,
            r#"{"event":"skip","step":null,"u":"x","v":null,"w":null,"reason":"absent"}"#
        ]
    );
    assert_eq!(run("--action 1", weighted).text().lines().last(), Some("dispose,3,a,b,3"));
    let summary = run("--action 1 --emit summary", weighted).json();
    assert_eq!(
        ["edges", "removals", "skipped", "bound"].map(|key| summary[key].as_u64().unwrap()),
        [2, 1, 1, 0]
    );
}

#[test]
fn a_pair_leaves_in_one_step_and_may_return_as_new() {
    let input = "add,a,b\nadd,b,c\nadd,a,d\nleave,b,c\nadd,b,e\nremove,b,c\n";
    let log = decisions("--action 1", input);
    assert!(log.ends_with("dispose,4,b,c\nremove,4,b,c\nmatch,5,b,e\nskip,,b,c\n"), "{log}");
    assert_eq!(run("--action 1 --emit summary", input).json()["vertices"], 6);
}

#[test]
fn every_spelling_of_a_log_reads_alike() {
    let expected = decisions("--action 1", "add,1,2\nadd,2,3\nremove,1,2\nleave,3,\n");
    for (options, input) in [
        ("--action 1", "op,x,y\nADD,1,2\nInsert,2,3\nDelete,1,2\nLEAVE,3\n"),
        ("--action 1", "+ 1 2\n+ 2 3\n- 1 2\n- 3\n"),
        ("--action 3", "1,2,1\n2,3,+1\n1,2,0\n3,,-1\n"),
        (
            "--action 3 --null x",
            "% sym dynamic\n1 2 +1 1100000000\n2 3 +1 1100000001\n1 2 -1 1100000002\n3 x -1 \
             1100000003\n",
        ),
        (
            "--action what --numeric-ids",
            "source,what,target\n1,add,2\n2,add,3\n01,remove,2.0\n3,remove,\n",
        ),
        ("--action 1", "[\"add\",1,2]\n[\"add\",2,3]\n[\"remove\",1,2]\n[\"leave\",3]\n"),
        ("--action op", "[\"op\",\"u\",\"v\"]\n[1,1,2]\n[1,2,3]\n[0,1,2]\n[0,3]\n"),
        (
            "--action m.op",
            r#"{"m":{"op":"add"},"u":1,"v":2}
               {"m":{"op":"\u002B"},"u":2,"v":3}
               {"m":{"op":-1},"u":1,"v":2}
               {"m":{"op":"leave"},"u":3}"#,
        ),
    ] {
        assert_eq!(decisions(options, input), expected, "{input}");
    }
}

#[test]
fn a_file_may_begin_with_a_short_removal() {
    let first = file("add,a,b,5\n");
    for second in [
        "leave,a\nadd,b,c,2\n",
        "{\"1\":\"leave\",\"u\":\"a\"}\n{\"1\":\"add\",\"u\":\"b\",\"v\":\"c\",\"w\":2}\n",
    ] {
        let log = decisions(&format!("--action 1 {first} -"), second);
        assert_eq!(log, "match,1,a,b,5\ndispose,2,a,b,5\nremove,2,a,,\nmatch,3,b,c,2\n");
    }
    assert_eq!(
        decisions("--action 1 --columns 2,3,4", "leave,a\nadd,b,c,2\n"),
        "skip,,a,,\nmatch,1,b,c,2\n"
    );
}

#[test]
fn a_record_that_says_something_else_is_an_invalid_line() {
    for (row, cause) in [
        ("update,a,b", "the action update is not add, remove or leave"),
        (",a,b", "the action is not add"),
        ("leave,,", "names no vertex"),
    ] {
        let input = format!("add,a,b\n{row}\nadd,c,d\n");
        assert_eq!(run("--action 1", &input).says(1, &[":2:", cause]).out, b"match,1,a,b\n");
        assert!(decisions("--action 1 --skip-invalid", &input).ends_with("match,2,c,d\n"));
    }
    run("--action verb", "op,u,v\n").says(1, &["no single column verb", "--action"]);
}

#[test]
fn a_record_that_stops_before_an_end_or_its_action_is_an_invalid_line() {
    run("--action 3", "a,b,add\nc,\n").says(1, &[":2:", "the action is not add"]);
    for (options, input) in [("--action 1", "add,a\nadd,b,c\n"), ("--action 2", "a,add\nb,add,c\n")]
    {
        run(options, input).says(1, &[":1:", "expected 3 fields"]);
        assert_eq!(
            decisions(&format!("{options} --skip-invalid"), input),
            "skip,,a,\nmatch,1,b,c\n"
        );
    }
    assert_eq!(run("-q --action 1 --emit unmatched", "add,\nadd,b,c\n").text(), "");
    // The advice after an error tries --action 1 on such a file.
    run("-a rematch-weighted", "add,sub\ndelete,add\n").says(1, &["no weights"]);
}

#[test]
fn what_cannot_remove_refuses_the_option() {
    for args in ["-a greedy", "-a mcgregor", "--gamma 1", "compare", "draw", "verify -a greedy a b"]
    {
        run(&format!("{args} --action 1"), "")
            .says(2, &["no use for --action", "rematch-weighted"]);
    }
    run("--action 1 --columns 1,2", "").says(2, &["--columns does not name"]);
}

#[test]
fn without_the_option_a_removal_gets_a_note_and_inspect_proposes_it() {
    let late = (0..3000).map(|n| format!("{n},{},1\n", n + 1)).collect::<String>();
    for (input, field, line) in [
        ("op,u,v\nadd,a,b\nremove,a,b\n", "op", 3),
        ("u,v,event\na,b,insert\nb,c,insert\na,b,delete\n", "event", 4),
        ("% sym dynamic\n1 2 +1\n1 2 -1\n", "3", 3),
        ("{\"u\":1,\"v\":2,\"op\":\"add\"}\n{\"u\":1,\"v\":2,\"op\":\"remove\"}\n", "op", 2),
        (&format!("u,v,op\n{late}0,1,0\n"), "op", 3002),
    ] {
        let option = format!("--action {field}");
        let plain = run("-a rematch", input);
        assert!(
            plain.err.contains(&format!(":{line}: note: this looks like a removal")),
            "{plain:?}"
        );
        assert!(plain.err.contains(&option) && run("-a rematch --strict", input).status == 1);
        assert!(
            run("inspect", input).text().ends_with(&format!("--alg rematch {option}\n")),
            "{input}"
        );
    }
    for start in ["add,a,b,1\n", "add,a,b\nadd,b,c\n"] {
        assert!(run("", start).err.ends_with("read better with --action 1\n"), "{start}");
    }
    let inspected = run("inspect", "add,a,b,1\nadd,b,c,2\nleave,a\n").text();
    assert!(inspected.ends_with("--alg rematch-weighted --action 1\n"), "{inspected}");
}

#[test]
fn signs_and_words_that_are_no_actions_get_no_note() {
    for input in [
        "1,2,1\n2,3,-1\n3,4,0\n",
        "u,v,weight\n1,2,1\n2,3,-1\n",
        "add,sub\ndelete,add\n",
        "u,v,change\na,b,add\nb,c,modify\nc,d,delete\n",
    ] {
        assert!(!run("-a rematch", input).err.contains("--action"), "{input}");
    }
}

#[test]
fn a_withdrawn_edge_may_come_again_under_dedupe() {
    let input = "add,a,b\nadd,b,a\nremove,a,b\nadd,a,b\nadd,a,c\nadd,b,c\nadd,a,b\n";
    for window in ["", "--window 3"] {
        let log = records(&decisions(&format!("--action 1 --dedupe {window}"), input));
        let answers: Vec<_> = log.iter().map(|row| &row[0]).filter(|it| *it != "dispose").collect();
        assert_eq!(answers, ["match", "skip", "remove", "match", "reject", "reject", "skip"]);
    }
}

#[test]
fn a_removal_does_not_move_the_window_and_ends_even_an_old_pair() {
    let input = "add,a,b\nadd,a,c\nadd,b,c\nremove,x,y\nleave,c\nremove,a,b\n";
    assert!(decisions("--action 1 --window 2", input).ends_with("dispose,5,a,b\nremove,5,a,b\n"));
    assert!(decisions("--action 1 --window 1", input).ends_with("remove,4,c,\nskip,,a,b\n"));
}

#[test]
fn a_vertex_leaves_from_the_side_of_its_column() {
    let input = "add,1,1\nadd,2,1\nadd,1,2\nleave,,1\n";
    for command in ["", "opt"] {
        let emit = |what: &str| {
            run(&format!("{command} --action 1 --two-sided --emit {what}"), input).text()
        };
        assert_eq!([emit("matching"), emit("unmatched")], ["1,2\n", "2,u\n"]);
    }
}

#[test]
fn those_who_have_left_are_not_listed_as_unmatched() {
    let input = "add,x,\nadd,y,\nleave,x\nadd,a,b\nleave,a\nadd,a,\n";
    for command in ["", "opt"] {
        assert_eq!(
            run(&format!("{command} -q --action 1 --emit unmatched"), input).text(),
            "y\nb\na\n"
        );
    }
}

/// The rows of the edges that are present at the end of a log, worked out here.
fn present(log: &str) -> Vec<Vec<String>> {
    let mut edges: Vec<Vec<String>> = Vec::new();
    for row in records(log) {
        let is_named = |end: &String| row[1..3].contains(end);
        match row[0].as_str() {
            "add" => edges.push(row[1..].to_vec()),
            "remove" if !row[1].is_empty() => edges.retain(|edge| !edge[..2].iter().all(is_named)),
            _ => edges.retain(|edge| !edge[..2].iter().any(is_named)),
        }
    }
    edges
}

#[test]
fn opt_and_verify_take_the_optimum_of_what_is_present_and_a_floor_of_1_has_it() {
    for rows in [30, 61, 300, 1002] {
        let text = log(rows);
        let left: String = present(&text).iter().map(|edge| edge.join(",") + "\n").collect();
        let best = &run("opt -q --columns 1,2,3 --emit summary", &left).json()["value"];
        let events = run(&format!("{LOG_OPTIONS} --floor 1"), &text).text();
        let verdict = run(&format!("verify {LOG_OPTIONS} {} -", file(&text)), events).json();
        assert_eq!([&verdict["value"], &verdict["optimum"]], [best, best]);

        let pairs =
            |args: &str, input: &str| run(&format!("opt -q --reward 9 {args}"), input).text();
        let total = |pairs: String| {
            assert!(pairs.lines().all(|pair| left.lines().any(|edge| edge == pair)), "{pairs}");
            records(&pairs).iter().map(|pair| 9 - pair[2].parse::<u32>().unwrap()).sum::<u32>()
        };
        let of_log = total(pairs(&format!("{LOG_OPTIONS} --keep 5"), &text));
        assert_eq!(of_log, total(pairs("--columns 1,2,3 --keep 4", &left)));
    }
}

#[test]
fn every_output_tells_the_same_story_under_every_option() {
    const ROWS: u32 = 30_000;
    let text = log(ROWS);
    let edges = file(&text);
    let by_name: HashMap<_, _> =
        records(&text).into_iter().map(|row| (row[4].clone(), row)).collect();
    for options in
        ["", "--dedupe --two-sided", "--reward 9", "--window 7", "--window 12 --dedupe --reward 9"]
    {
        let common = format!("{LOG_OPTIONS} {options}");
        let filter = |args: &str| run_chunked(&format!("-q {common} {args}"), &text, 4001).text();
        let log = filter("--emit decisions --keep 5");
        assert!(log == run(&format!("-q {common} --emit decisions --keep 5"), &text).text());

        let mut answers = 0;
        for row in records(&log).into_iter().filter(|row| row[0] != "dispose") {
            let own = &by_name[&row[5]];
            assert!(row[2..4] == own[1..3] && (row[0] == "skip" || row[4] == own[3]), "{row:?}");
            if row[0] != "rematch" {
                assert_eq!(row[5], format!("r{answers}"));
                answers += 1;
            }
        }
        assert_eq!(answers, ROWS);

        let summary: serde_json::Value = serde_json::from_str(&filter("--emit summary")).unwrap();
        let pairs = records(&filter("--emit matching --keep 5"));
        assert!(
            summary["size"] == pairs.len()
                && pairs.iter().all(|pair| by_name[&pair[3]][1..4] == pair[..3])
        );
        for verify in ["verify", "verify --no-optimum"] {
            let verdict = run(&format!("{verify} -q {common} --keep 5 {edges} -"), &log).json();
            for key in ["edges", "removals", "size", "value", "cost"] {
                assert_eq!(verdict[key], summary[key], "{key} under {options}");
            }
        }
        if options.is_empty() {
            let single: HashSet<_> = filter("--emit unmatched").lines().map(String::from).collect();
            let is_listed = |end: &String| {
                single.contains(end) || pairs.iter().any(|pair| pair[..2].contains(end))
            };
            assert!(
                present(&text).iter().all(|edge| edge[..2].iter().all(is_listed))
                    && single.len() < 12
            );
        }
    }
}

#[test]
fn a_run_resumes_in_the_middle_of_a_removal() {
    let text = log(400);
    let args = format!("{LOG_OPTIONS} --emit decisions");
    let whole = run(&args, &text).text();
    let (start, rest) = whole.split_at(whole.rfind("remove").unwrap());
    assert_eq!(run(&format!("{args} --resume {}", file(start)), &text).text(), rest);
}

#[test]
fn verify_finds_what_a_log_with_removals_gets_wrong() {
    let edges = file("add,a,b\nadd,b,c\nadd,c,d\nremove,b,c\nleave,a\nadd,b,e\n");
    let verify =
        |rows: &str| run(&format!("verify --action 1 {edges} -"), format!("match,1,a,b\n{rows}"));
    assert_eq!(
        verify("remove,4,c,b\ndispose,5,a,b\nrematch,5,c,d\nremove,5,a,\n").json()["ratio"],
        0.5
    );
    for (rows, cause) in [
        ("", "step 5 removes the edge a,b, but does not dispose of it"),
        ("dispose,4,a,b\nrematch,4,b,c\n", "is still present"),
        ("dispose,5,a,b\nrematch,6,a,b\n", "is still present"),
        ("remove,3,c,d\n", "an edge arrived then"),
        ("remove,4,a,b\n", "the removal then was of b,c"),
        ("match,4,b,c\n", "has not just arrived"),
        ("remove,5,a,\ndispose,5,a,b\n", "has ended that step"),
    ] {
        verify(rows).says(1, &[cause]);
    }
    run(&format!("verify {} -", file("a,b\n")), "remove,1,a,b\n").says(1, &["--action"]);
}
