//! `--alg rematch` and `--alg rematch-weighted`, with every option that has to know of their event.

use std::collections::{BTreeSet, HashMap};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{file, generate, records, run, run_chunked, run_every_way};

const BOTH: [&str; 2] = ["-a rematch", "-a rematch-weighted"];
const FLOORED: [&str; 2] = ["-a rematch --floor 0.99", "-a rematch-weighted --floor 1"];

/// A graph with cycles and repeats, whose labels drift and return. The last field names the row.
pub fn graph(rows: u32) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let row = |number: u32| {
        let u = number / 3 + rng.random_range(0..12);
        let v = u + rng.random_range(1..5);
        let [u, v] = if rng.random() { [u, v] } else { [v, u] }.map(|end| end % 701);
        format!("n{u},n{v},{},r{number}\n", rng.random_range(0..6) << rng.random_range(0..4))
    };
    (0..rows).map(row).collect()
}

#[test]
fn a_step_is_disposals_then_rematches_then_its_answer() {
    let decisions =
        |args: &str, input| run_every_way(&format!("{args} --emit decisions"), input).text();
    assert_eq!(
        decisions("-a rematch", "b,c\nb,a\nc,d\n"),
        "match,1,b,c\nreject,2,b,a\ndispose,3,b,c\nrematch,3,b,a\nmatch,3,c,d\n"
    );
    assert_eq!(
        decisions("-a rematch-weighted --format jsonl", "a,b,2\nb,c,3\nc,d,4\n").lines().nth(4),
        Some(r#"{"event":"rematch","step":3,"u":"a","v":"b","w":2}"#)
    );
    assert_eq!(decisions("-a rematch --window 1", "b,c\nb,a\nc,d\n").matches("rematch").count(), 0);
    assert_eq!(
        decisions("-a rematch-weighted", "a,b,0\na,b,-1\n"),
        "reject,1,a,b,0\nreject,2,a,b,-1\n"
    );
}

#[test]
fn every_output_tells_the_same_story_with_each_edge_s_own_fields() {
    let text = graph(20_000);
    let (edges, by_name): (_, HashMap<_, _>) =
        (file(&text), records(&text).into_iter().map(|it| (it[3].clone(), it)).collect());
    for (algorithm, options) in BOTH.into_iter().chain(FLOORED).flat_map(|it| {
        ["", "--dedupe", "--window 25", "--window 9 --dedupe"].map(|more| (it, more))
    }) {
        let common = format!("{algorithm} {options} --columns 1,2,3");
        let filter = |args: &str| run_chunked(&format!("{common} {args}"), &text, 4001).text();
        let log = filter("--emit decisions --keep 4");
        assert!(
            log == run(&format!("{common} --emit decisions --keep 4"), &text).text(),
            "{common}"
        );

        // The rows of the matched edges by their ends. Under a window, the last with those ends can
        // still change.
        let mut matched = HashMap::<_, Vec<String>>::new();
        let mut answers = 0;
        let mut rematches = 0;
        for row in records(&log) {
            let name = row.last().unwrap();
            let ends = row[2..row.len() - 1].to_vec();
            match row[0].as_str() {
                "dispose" => {
                    assert!(name.is_empty() && matched.get_mut(&ends).unwrap().pop().is_some())
                }
                "rematch" => rematches += 1,
                _ => (assert_eq!(*name, format!("r{answers}")), answers += 1).1,
            }
            if row[0].ends_with("match") {
                assert!(by_name[name].starts_with(&ends), "{row:?}");
                matched.entry(ends).or_default().push(name.clone());
            }
        }
        assert!(answers == 20_000 && rematches > 50, "{common}: {rematches}");

        let number = |name: &String| name[1..].parse::<u32>().unwrap();
        let kept: Vec<_> = records(&filter("--emit matching --keep 4"))
            .iter()
            .map(|row| number(row.last().unwrap()))
            .collect();
        assert_eq!(
            BTreeSet::from_iter(kept.clone()),
            matched.values().flatten().map(number).collect(),
            "{common}"
        );
        assert!(kept.is_sorted() || options.contains("window"), "in order of arrival");

        let summary = filter("--emit summary");
        let name = algorithm.split(" --floor").next().unwrap();
        let verify = format!("verify {name} {options} --columns 1,2,3 --keep 4 {edges} -");
        let verdict = run(&verify, &log).json();
        let summary: serde_json::Value = serde_json::from_str(&summary).unwrap();
        assert!(
            summary["size"] == kept.len()
                && summary["value"] == verdict["value"]
                && summary["value"] == summary["expected"]
        );
    }
}

#[test]
fn a_run_resumes_in_the_middle_of_a_step() {
    let text = graph(500);
    for algorithm in BOTH.into_iter().chain(FLOORED) {
        let args = format!("{algorithm} --columns 1,2,3 --keep 4 --window 30 --seed 1");
        let whole = run(&args, &text).text();
        let (start, rest) = whole.split_at(whole.rfind("rematch").unwrap());
        assert_eq!(run(&format!("{args} --resume {}", file(start)), &text).text(), rest);
    }
}

#[test]
fn verify_takes_a_rematch_only_by_these_rules() {
    let edges = file("b,c,1\na,b,2\nb,a,3\nc,d,4\n");
    let verify = |args: &str, rows: &str| {
        run(&format!("verify {args} {edges} -"), format!("match,1,b,c\n{rows}"))
    };
    let good = "dispose,4,b,c\nrematch,4,a,b\nmatch,4,c,d\n";
    assert_eq!(verify("-a rematch", good).json()["size"], 2);
    assert_eq!(verify("-a rematch --window 3", good).json()["events"], 4);
    verify("", good).says(1, &[":3:", "use --alg rematch"]);
    verify("-a greedy", good).says(1, &[":3:", "use --alg rematch"]);
    verify("-a rematch-weighted", good).says(1, &[":3:", "must give its weight"]);
    for (args, rows, cause) in [
        ("", "dispose,2,b,c\nrematch,2,a,b\n", "no such edge"),
        ("", "dispose,2,b,c\nrematch,2,c,d\n", "no such edge"),
        ("", "rematch,3,a,b\n", "b is already matched"),
        ("", "dispose,4,b,c\nmatch,4,c,d\nrematch,4,a,b\n", "ends it"),
        ("", "dispose,4,b,c\nrematch,4,a,b\ndispose,4,a,b\n", "before its rematches"),
        ("--window 3", "dispose,4,b,c\nrematch,4,b,c\n", "within the window"),
    ] {
        verify(&format!("-a rematch {args}"), rows).says(1, &[cause]);
    }
    let weighted = |weight| {
        run(&format!("verify -a rematch-weighted {edges} -"), format!("rematch,4,a,b,{weight}\n"))
    };
    assert_eq!([2, 3].map(|weight| weighted(weight).json()["value"].clone()), [2, 3]);
    weighted(5).says(1, &["no such edge"]);
}

#[test]
fn what_needs_fractions_is_refused_with_the_reason() {
    for algorithm in BOTH {
        run(&format!("{algorithm} --emit fractions"), "").says(2, &["a fraction may only fall"]);
        run(&format!("{algorithm} --emit duals"), "").says(2, &["has no duals, since"]);
    }
    run("gen hard-mcm -n 4 --against rematch", "").says(2, &["no exact fractions"]);
}

#[test]
fn both_keep_nearly_all_of_a_random_tree_and_can_be_searched() {
    let rows = crate::compare::standings(
        "-a rematch,rematch-weighted",
        &generate("random -n 50000 --seed 1 --weights"),
    );
    assert!(
        rows.len() == 2 && rows.iter().all(|row| row["ratio"].as_f64() > Some(0.998)),
        "{rows:?}"
    );
    for algorithm in BOTH {
        let found = run(&format!("worst {algorithm} -n 3"), "");
        assert!(found.status == 0 && found.err.contains("exhaustive: all"), "{found:?}");
    }
}
