//! `treematch verify`.

use serde_json::json;

use crate::support::{Outcome, algorithms, file, generate, gzip, records, run, run_every_way};

#[test]
fn every_algorithm_writes_a_log_that_verifies() {
    let text = generate("random -n 5000 --seed 1 --weights");
    let edges = file(&text);
    for (algorithm, weighted) in algorithms() {
        let summary = run(&format!("{algorithm} --seed 1 --emit summary"), &text).json();
        let optimum = run(
            &format!("opt --emit summary {}", if weighted { "" } else { "--unweighted" }),
            &text,
        )
        .json();
        for format in ["", "--output-header", "--format jsonl"] {
            let log = run(&format!("{algorithm} --seed 1 {format}"), &text).text();
            let verdict = run(&format!("verify {edges} -"), &log).json();
            assert_eq!(
                (&verdict["size"], &verdict["value"], &verdict["optimum"]),
                (&summary["size"], &summary["value"], &optimum["value"])
            );
            assert_eq!(
                verdict["ratio"].as_f64(),
                Some(summary["value"].as_f64().unwrap() / optimum["value"].as_f64().unwrap())
            );
            assert_eq!(run(&format!("verify - {}", file(gzip(&log))), &text).json(), verdict);
        }
    }
}

fn verify(log: &str) -> Outcome {
    run_every_way(&format!("verify {} -", file("a,b,1\nb,c,2\nc,d,3\n")), log)
}

#[test]
fn each_violation_is_named_with_its_line() {
    for (second, cause) in [
        ("match,2,b,c", "b is already matched"),
        ("match,1,a,b", "a is already matched"),
        ("match,2,c,d", "arrived then is b,c"),
        ("match,3,b,c", "arrived then is c,d"),
        ("match,3,c,x", "arrived then is c,d"),
        ("dispose,2,b,c", "not matched"),
        ("dispose,2,a,x", "not matched"),
        ("dispose,1,a,b", "before its match"),
        ("dispose,0,a,b", "count from 1"),
        ("dispose,4,a,b", "edges end at step 3"),
        ("dispose,2,a,b,1", "only some"),
        ("fraction,2,a,b", "neither match nor dispose"),
        ("event,step,u,v", "bad step"),
        ("match,-3,c,d", "bad step"),
        ("match,3,c", "3 fields"),
        ("match,3,\"c\"d,d", "closing quote"),
        ("match,3,\"c,d", "never closed"),
        ("{\"event\":\"match\",\"step\":3,\"u\":\"c\"}", "missing field"),
        ("{\"event\":\"match\",\"st", "not an event"),
    ] {
        assert_eq!(
            verify(&format!("match,1,a,b\r\n{second}\n")).says(1, &["<stdin>:2: ", cause]).out,
            ""
        );
    }
    verify("match,3,c,d\nmatch,1,a,b\n")
        .says(1, &[":2: step 1 matches a,b, but", "reached step 3"]);
    verify("match,1,a,b\ndispose,2,a,b\ndispose,3,a,b\n").says(1, &[":3:", "not matched"]);
    verify("match,1,a,b,9\n").says(1, &[":1:", "weight of that edge is 1"]);
    verify("match,1,a,b,1\ndispose,2,a,b,NaN\n").says(1, &[":2:", "weight of that edge is 1"]);
}

/// The rules, said again in the plainest way.
fn is_legal(edges: &[Vec<String>], log: &[Vec<String>]) -> bool {
    let same = |a: &[String], b: &[String]| {
        a[2] == b[2] && (a[..2] == b[..2] || (a[0] == b[1] && a[1] == b[0]))
    };
    let mut matched = Vec::<&[String]>::new();
    let mut earliest = 1;
    log.iter().all(|event| {
        let step = event[1].parse::<usize>().unwrap();
        let edge = &event[2..];
        let before = matched.len();
        let in_time = (earliest..=edges.len()).contains(&step);
        if event[0] == "dispose" {
            earliest = step;
            matched.retain(|other| !same(other, edge));
            return in_time && matched.len() < before;
        }
        earliest = step + 1;
        matched.push(edge);
        in_time
            && same(&edges[step - 1], edge)
            && matched[..before]
                .iter()
                .all(|other| edge[..2].iter().all(|end| !other[..2].contains(end)))
    })
}

/// Some edits leave a legal log, such as dropping the last match. All the others must be caught.
#[test]
fn every_single_edit_of_a_good_log_is_judged_rightly() {
    let text = generate("random -n 16 --seed 3 --weights");
    let edges = records(&text);
    let path = file(&text);
    let good = records(&run("--bit 1", &text).text());
    assert!(good.iter().any(|event| event[0] == "dispose"));
    let mut logs = Vec::new();
    let mut edit = |change: &dyn Fn(&mut Vec<Vec<String>>)| {
        logs.push(good.clone());
        change(logs.last_mut().unwrap());
    };
    for i in 0..good.len() {
        edit(&|log| drop(log.remove(i)));
        edit(&|log| log[i][0] = if log[i][0] == "match" { "dispose" } else { "match" }.into());
        for j in 0..good.len() {
            edit(&|log| log.swap(i, j));
            edit(&|log| log.insert(j, good[i].clone()));
        }
        for (column, value) in (1..5).flat_map(|column| (0..18).map(move |value| (column, value))) {
            edit(&|log| log[i][column] = value.to_string());
        }
    }
    let mut caught = 0;
    for log in &logs {
        let text: String = log.iter().map(|event| event.join(",") + "\n").collect();
        let outcome = run(&format!("verify {path} -"), &text);
        assert_eq!(outcome.status, u8::from(!is_legal(&edges, log)), "{text}{}", outcome.err);
        caught += usize::from(outcome.status);
    }
    assert!(caught > logs.len() * 3 / 4);
}

#[test]
fn the_measure_follows_the_log_and_any_graph_has_a_ratio_unless_that_is_left_out() {
    assert_eq!(
        verify("match,2,c,b\n").json(),
        json!({"edges": 3, "events": 1, "measure": "size", "size": 1, "value": 1, "optimum": 2, "ratio": 0.5})
    );
    assert_eq!(verify("").json()["optimum"], 4);
    assert_eq!(
        run(&format!("verify --weighted {} -", file("a,b,7\n")), "match,1,a,b\n").json()["value"],
        7
    );
    let edges = file("a,b\nb,c\nc,a\nb,d\n");
    for (option, ratio) in [("", json!(0.5)), ("--no-optimum", json!(null))] {
        let verdict = run(&format!("verify {option} {edges} -"), "match,1,a,b\n").json();
        assert_eq!((&verdict["value"], &verdict["ratio"]), (&json!(1), &ratio));
    }
}

#[test]
fn without_the_optimum_a_window_forgets_and_the_verdict_stays() {
    let edges = file(crate::support::generate("random -n 60000 --weights --seed 1"));
    for algorithm in ["rematch", "rematch-weighted", "thrifty-forest"] {
        let options = format!("-a {algorithm} --window 900");
        let log = file(run(&format!("{options} {edges}"), "").text());
        let verdict =
            |more: &str| run(&format!("verify {options} {more} {edges} {log}"), "").json();
        let [whole, forgetful] = ["", "--no-optimum"].map(verdict);
        assert!(
            ["edges", "events", "size", "value"].iter().all(|key| whole[key] == forgetful[key])
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn without_the_optimum_memory_follows_the_window() {
    let edges = file(crate::support::generate("path -n 600000"));
    let options = format!("-a rematch --window 1000 {edges}");
    let line = format!(
        "treematch {options} | (ulimit -v 120000; treematch verify --no-optimum {options} -)"
    );
    assert!(crate::support::typed(&line).contains("\"size\":300000,"));
}
