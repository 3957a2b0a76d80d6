//! What the filter says when the records show that it is misreading them. Each piece of advice is
//! typed.

#![cfg(unix)]

use std::io::{BufRead, BufReader, Write};

use crate::support::{command, edges_typed, file, generate, run, run_chunked, run_every_way};

/// Runs with `args`, checks the status, and returns the edges that are read once the advice is
/// added.
#[track_caller]
fn advised(args: &str, input: &str, status: u8) -> String {
    let outcome = run_every_way(&format!("--seed 1 {args}"), input);
    let advice = outcome.err.lines().find_map(|line| {
        Some(line.split_once("better with ").or(line.split_once("link up; use "))?.1)
    });
    assert!(advice.is_some() && outcome.status == status, "{outcome:?}");
    edges_typed(&format!("treematch {args} {} {}", advice.unwrap(), file(input)))
}

#[test]
fn ends_that_never_meet_get_the_columns_that_do() {
    let span = |name, id, parent| {
        format!(
            "{{\"name\":\"{name}\",\"context\":{{\"span_id\":\"{id}\"}},\"parent_id\":\"{parent}\"}}\n"
        )
    };
    let spans = span("db", "c", "b") + &span("get", "b", "a");
    assert_eq!(advised("", &spans, 0), "c,b b,a");
    run("", &spans).says(0, &["--columns context.span_id,parent_id"]);
    run("--strict", &spans).says(1, &["--columns context.span_id,parent_id"]);
    assert_eq!(advised("", "name,parent,key\nAda,,x\nBen,x,y\n", 0), "x,y");
    assert_eq!(advised("--columns name,parent", "name,parent,key\nAda,,x\nBen,x,y\n", 0), "x,y");
    assert_eq!(advised("-a greedy", "1\tpp\t2\n2\tpp\t3\n", 0), "1,2 2,3");
    assert_eq!(advised("", "id,parent_id\na,t3_p\nb,t1_a\n", 0), "a,p b,a");
    run("", "id,parent_id\na,x\nb,y\n").says(0, &["no parent, such as x", "treematch inspect"]);
}

#[test]
fn no_edge_from_records_that_link_up_is_a_failure() {
    let log = "{\"id\":1,\"re\":null}\n{\"id\":2,\"re\":1}\n";
    assert_eq!(advised("", log, 1), "2,1");
    assert_eq!(advised("--skip-invalid", "{\"k\":1}\n{\"k\":2,\"up\":1}\n", 1), "2,1");
    assert_eq!(run("opt -q --emit summary", log).says(1, &["--columns id,re"]).out, "");
    // Roots alone are no fault, and nor is one such file among others.
    assert_eq!(run("", "{\"id\":1}\n{\"id\":2}\n").status, 0);
    let outcome = run(&format!("- {}", file("a,b\n")), log);
    assert!(outcome.text() == "match,1,a,b\n" && outcome.err.contains("--columns id,re"));
}

#[test]
fn a_stray_first_line_does_not_cost_the_records() {
    let record = "{\"id\":2,\"parent_id\":1}\n";
    for first in [
        "Starting server",
        "// started",
        "// started 12:00",
        "{\"from\":\"a\",\"to\":\"b\"}",
        "level=info,msg=up",
    ] {
        assert_eq!(advised("--skip-invalid", &format!("{first}\n{record}"), 0), "2,1", "{first}");
    }
    assert_eq!(advised("", &format!("Starting server\n{record}"), 1), "2,1");
    // Nothing waits for the line that would tell.
    run("", format!("// started 12:00\n{record}")).says(1, &[":1:", "treematch inspect"]);
    run("", "a,b,c,<i>d</i>\n").says(1, &["--columns", "treematch inspect"]);
    run("", "bus1,bus2,length,unit\n").says(1, &["--columns", "treematch inspect"]);
}

#[test]
fn advice_on_json_that_is_not_one_record_to_a_line() {
    let cut = "{\"id\":1,\n{\"id\":2,\"parent_id\":1}\n";
    run("--skip-invalid", cut).says(1, &["use --input-format jsonl --skip-invalid"]);
    assert_eq!(
        edges_typed(&format!("treematch --input-format jsonl --skip-invalid {}", file(cut))),
        "2,1"
    );
    let pretty = "{\n\"id\":2,\n\"parent_id\":1\n}\n{\n\"id\":3,\n\"parent_id\":2\n}\n";
    run("", pretty).says(1, &["treematch flatten FILE | treematch"]);
    assert_eq!(edges_typed(&format!("treematch flatten {} | treematch", file(pretty))), "2,1 3,2");
}

fn unknown_replies(count: usize) -> String {
    (1..=count).map(|id| format!("{{\"id\":\"m{id}\",\"re\":\"m{}\"}}\n", id / 2)).collect()
}

#[test]
fn a_live_log_gets_its_advice_while_it_runs() {
    let mut child = command("").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(unknown_replies(16).as_bytes()).unwrap();
    let mut said = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(said.nth(1).unwrap().ends_with("--columns id,re"));
    drop(stdin);
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn advice_comes_at_the_same_line_however_the_bytes_arrive() {
    let keyed: String = (0..3000).map(|i| format!("link,{i},{}\r\n", i + 1)).collect();
    let whole = run("--strict -a greedy --emit decisions", &keyed);
    assert_eq!(
        whole.says(1, &[":16:", "--columns 2,3"]).out.split(|&byte| byte == b'\n').count(),
        17
    );
    [7, 100, 4096].into_iter().for_each(|chunk| {
        assert_eq!(run_chunked("--strict -a greedy --emit decisions", &keyed, chunk), whole)
    });
}

/// The ends of a star or of a bipartite graph never meet, and their weights can look like parents.
#[test]
fn weights_that_look_like_ids_raise_no_alarm() {
    for seed in 0..40 {
        let star =
            generate(&format!("star -n {} --weights --seed {seed}", [3, 500, 950, 1500][seed % 4]));
        let ratings: String = (0..200)
            .map(|i| format!("{},{},{}\n", i % 37 + 1, 1000 + i, (i * i + seed) % 5 + 1))
            .collect();
        assert_eq!([run("", star).err, run("", ratings).err], ["", ""]);
    }
}
