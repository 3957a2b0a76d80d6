//! `--emit decisions`, `--keep` and `--dedupe`.

use crate::support::{algorithms, file, generate, records, run, run_chunked, run_every_way};

/// A weighted tree with a fourth field that numbers its records, among roots, repeats and bad
/// lines.
fn noisy(edges: usize) -> String {
    let lines = generate(&format!("random -n {edges} --weights --seed 1"));
    let noise = lines.lines().zip(0..).flat_map(|(line, i)| {
        let extra = ["r,,1", "z,z,1", line, "0,1,x"].get(i % 9).map(|extra| extra.to_string());
        [Some(line.to_owned()), extra]
    });
    noise.flatten().zip(0..).map(|(line, number)| format!("{line},#{number}\n")).collect()
}

#[test]
fn each_record_ends_in_one_row_with_its_own_fields() {
    let text = noisy(400);
    let edges = file(&text);
    let reading = "--columns 1,2,3 --dedupe --skip-invalid";
    for (algorithm, _) in algorithms() {
        let filter =
            |args: &str| run_chunked(&format!("{algorithm} --seed 1 {reading} {args}"), &text, 501);
        let log = filter("--emit decisions --keep 4").text();
        let rows = records(&log);
        let (disposals, answers): (Vec<_>, Vec<_>) =
            rows.iter().partition(|row| row[0] == "dispose");
        let numbers = (0..text.lines().count()).map(|number| format!("#{number}"));
        assert!(answers.iter().map(|row| row.last().unwrap().clone()).eq(numbers), "{algorithm}");
        assert!(disposals.iter().all(|row| row.last().unwrap().is_empty()));

        let events = rows.iter().filter(|row| row[0] == "match" || row[0] == "dispose");
        assert!(events.map(|row| &row[..row.len() - 1]).eq(&records(&filter("").text())));
        assert_eq!(
            filter("--emit summary").json()["skipped"],
            answers.iter().filter(|row| row[0] == "skip").count()
        );

        let verify =
            |args: &str, log: &str| run(&format!("verify {reading} {args} {edges} -"), log).json();
        let verdict = verify("", &filter("").text());
        assert_eq!(verify("--keep 4", &log), verdict);
        assert_eq!(
            verify("", &filter("--emit decisions --keep 4 --output-header").text()),
            verdict
        );
        assert_eq!(verify("", &filter("--emit decisions --keep 4 --format jsonl").text()), verdict);
    }
}

#[test]
fn a_header_and_a_bare_row_are_no_records() {
    let answers = |args: &str, input| run(&format!("-q --emit decisions {args}"), input).text();
    assert_eq!(answers("--input-format jsonl", "[\"u\",\"v\"]\n"), "");
    assert_eq!(answers("--input-format jsonl --no-header", "[\"u\",\"v\"]\n"), "match,1,u,v\n");
    assert_eq!(answers("--no-header", "a,b\n,\n"), "match,1,a,b\n");
}

#[test]
fn a_false_rejection_is_caught() {
    let verify = |log: &str| run(&format!("verify {} -", file("a,b\nb,c\n")), log);
    verify("reject,1,b,c\n").says(1, &["arrived then is a,b"]);
    verify("match,1,a,b\nreject,1,a,b\n").says(1, &[":2:", "ends it"]);
    verify("reject,1,a,b\nmatch,1,a,b\n").says(1, &[":2:", "ends it"]);
}

#[test]
fn the_matching_keeps_its_fields_under_a_window_too() {
    let text: String = (0..30_000).map(|i| format!("{},{},k{i}\n", i - i % 3, i + 1)).collect();
    for window in ["", "--window 20"] {
        let rows = records(
            &run(&format!("--seed 1 --columns 1,2 --keep 3 --emit matching {window}"), &text)
                .text(),
        );
        assert!(
            rows.len() > 5000
                && rows
                    .iter()
                    .all(|row| row[2] == format!("k{}", row[1].parse::<u32>().unwrap() - 1))
        );
    }
}

#[test]
fn kept_fields_keep_their_types_in_json_and_stay_text_in_csv() {
    let record = r#"{"u":1,"v":2,"n":1.50,"s":"=a,\"b","o":{"x": [null]},"z":null}"#;
    let kept = |args: &str| run_every_way(&format!("--keep n,s,o,z,gone {args}"), record).text();
    assert_eq!(
        kept("--format jsonl").trim_end(),
        r#"{"event":"match","step":1,"u":"1","v":"2","keep":{"n":1.50,"s":"=a,\"b","o":{"x": [null]},"z":null,"gone":null}}"#
    );
    assert_eq!(
        kept("--emit matching --escape-formulas"),
        "1,2,1.50,\"'=a,\"\"b\",\"{\"\"x\"\": [null]}\",,\n"
    );
    assert!(
        run("--keep n,s,n --format jsonl", record)
            .text()
            .ends_with("\"keep\":{\"n\":1.50,\"s\":\"=a,\\\"b\"}}\n")
    );
    assert_eq!(run("--keep n,n", record).text(), "match,1,1,2,1.50,1.50\n");
    let from_csv =
        run("--keep Note --format jsonl --emit matching", "u,v,w,note\na,b,1,07\n").text();
    assert_eq!(from_csv, "{\"u\":\"a\",\"v\":\"b\",\"w\":1,\"keep\":{\"Note\":\"07\"}}\n");
    run("--keep nope", "u,v\na,b\n").says(1, &["no single column nope", "--keep"]);
    run("--keep 3 --columns 1,2 --format jsonl", b"a,b,\xff\n").says(1, &["not UTF-8"]);
}

#[test]
fn a_root_before_the_first_edge_has_the_columns_of_the_rest() {
    let rows = "event,step,u,v,w\nskip,,r,,\nmatch,1,a,r,2\n";
    assert_eq!(run_every_way("-q --emit decisions --output-header", "r,\na,r,2\n").text(), rows);
    assert_eq!(
        run_every_way("-q --emit decisions", "u,v,w\nr,,\na,r,2\n").text(),
        rows.split_once('\n').unwrap().1
    );
}

#[test]
fn repeats_are_skipped_and_cycles_are_not() {
    for command in ["--emit summary -a growing23", "--emit summary -a greedy", "opt --emit summary"]
    {
        let summary = run(&format!("{command} --dedupe"), "a,b\nb,c\nb,a\na,b\n").json();
        assert_eq!([&summary["edges"], &summary["skipped"]], [2, 2]);
    }
    run("--dedupe", "a,b\nb,c\nc,a\n").says(1, &[":3:", "cycle"]);
    let skipped = |args: &str, input| {
        run(&format!("--dedupe --emit summary {args}"), input).json()["skipped"].clone()
    };
    // Both ends of a,b stay in the window, though the edge does not.
    let busy = "a,b\na,c\nb,d\na,e\nb,f\nb,a\n";
    assert_eq!([skipped("--window 2", busy), skipped("--window 2 -a greedy", busy)], [1, 0]);
    assert_eq!(
        [skipped("--window 2", "a,b\nc,d\nb,a\n"), skipped("--window 1", "a,b\nc,d\nb,a\n")],
        [1, 0]
    );

    let line = |i: u32| format!("n{i},n{}\n", i + 1);
    let long: String = (0..30_000).flat_map(|i| [line(i), line(i.saturating_sub(5))]).collect();
    assert_eq!(
        [skipped("--window 9", &long), skipped("--window 9 -a greedy", &long)],
        [30_000, 30_000]
    );
}

/// Against a list of the accepted edges, in a graph where a vertex is the newer end of many.
#[test]
fn repeats_in_a_dense_graph_expire_with_the_window() {
    let pairs: Vec<_> =
        (0..40_000_u64).map(|i| [i * i % 13 + i / 40 * 9, 13 + i * 7 % 11 + i / 40 * 9]).collect();
    let text: String = pairs.iter().map(|[u, v]| format!("{u},{v}\n")).collect();
    for window in [5, 30, 1_000_000] {
        let mut accepted = Vec::new();
        let mut repeats = 0;
        for &[u, v] in &pairs {
            // No edge comes again more than 200 lines later.
            let is_repeat =
                accepted.iter().rev().take(window.min(200)).any(|&it| it == [u, v] || it == [v, u]);
            accepted.extend((!is_repeat).then_some([u, v]));
            repeats += u64::from(is_repeat);
        }
        assert_eq!(
            run(&format!("-a greedy --dedupe --window {window} --emit summary"), &text).json()["skipped"],
            repeats
        );
    }
}

#[test]
fn a_skipped_line_changes_no_dual() {
    let clean = "a,b,1\na,c,1\nd,e,1\nd,f,1\nb,e,1\n";
    for algorithm in ["forest58", "thrifty-weighted"] {
        let duals =
            |input: &str| run(&format!("-a {algorithm} --emit duals --skip-invalid"), input).text();
        assert_eq!(duals(&format!("e,e,1\nf,f,1\n{clean}")), duals(clean));
    }
    let duals = |input: &str| run("-a ordinal12 --emit duals --skip-invalid", input).text();
    assert_eq!(duals("a,b,1e308\nx,y,1e308\nc,d,1\nx,z,1\n"), duals("a,b,1e308\nc,d,1\nx,z,1\n"));
}
