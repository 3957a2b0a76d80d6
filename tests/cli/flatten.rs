//! `treematch flatten`, and what `inspect` and the filter say of the files that need it.

#![cfg(unix)]

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::support::{command, edges_typed, file, gzip, run, run_every_way, utf16};

#[track_caller]
fn flat(args: &str, input: impl AsRef<[u8]>) -> Vec<Value> {
    let text = run_every_way(&format!("flatten {args}"), input).text();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Checks the edges that the last line of `inspect` reads, and that the filter by itself names
/// `flatten`.
#[track_caller]
fn holds(input: impl AsRef<[u8]>, edges: &str) {
    let report = run(&format!("inspect {}", file(&input)), "").text();
    let last = report.lines().last().unwrap();
    assert!(last.starts_with("treematch flatten") && !report.contains("Doubt"), "{report}");
    assert_eq!(edges_typed(last), edges, "{report}");
    let direct = run("--seed 1", &input);
    assert!(
        direct.err.contains("treematch flatten") || direct.err.contains("--encoding"),
        "{direct:?}"
    );
}

#[test]
fn paths() {
    holds(".\n./a\n./a/x\n./b\n", "./a,. ./a/x,./a ./b,.");
    holds("./a/x\n./a\n./b\n.\n", "./a,. ./a/x,./a ./b,.");
    holds("a/x\nb\n", "a,. a/x,a b,.");
    holds("a > b > c\na > d\n", "a > b,a a > b > c,a > b a > d,a");
    holds("id,value\nr,\nr.a,\nr.a.x,3\nr.a.y,4\nr.b,7\n", "r.a,r r.a.x,r.a r.a.y,r.a r.b,r");
    assert_eq!(flat("--root ''", "a/x\nb\n").iter().filter(|it| it["parent"].is_null()).count(), 2);
    assert_eq!(flat("--separator +", "a+b\n")[1], json!({"id": "a+b", "parent": "a", "name": "b"}));
}

#[test]
fn levels() {
    holds(
        "Food,Fruit,Apple\nFood,Fruit,Pear\nFood,Bread,Rye\nTools,Saws,Hack\n",
        "Food/Fruit,Food Food/Fruit/Apple,Food/Fruit Food/Fruit/Pear,Food/Fruit Food/Bread,Food \
         Food/Bread/Rye,Food/Bread Tools/Saws,Tools Tools/Saws/Hack,Tools/Saws",
    );
    let records = flat("--columns Dept,Team", "Dept,Team,size\na/b,c,3\na,b/c,4\n");
    let ids: std::collections::HashSet<_> =
        records.iter().map(|it| it["id"].as_str().unwrap()).collect();
    assert_eq!((records.len(), ids.len()), (4, 4));
    assert_eq!(records[3]["size"].to_string().trim_matches('"'), "4");
}

#[test]
fn nested_json() {
    let tree = r#"{"name":"r","children":[{"name":"a","children":[{"name":"x"}]},{"name":"b"}]}"#;
    for text in
        [tree.to_owned(), format!("{{\"tree\":{tree}}}"), tree.replace("children", "replies")]
    {
        holds(text, "a,r x,a b,r");
    }
    let twins = flat("", r#"{"name":"a","children":[{"name":"a","parent":"x"},{"name":"a"},{}]}"#);
    let ids: std::collections::HashSet<_> = twins.iter().map(|it| it["id"].to_string()).collect();
    assert_eq!((ids.len(), &twins[1]["own_parent"]), (4, &json!("x")));
}

#[test]
fn flat_records_pass_through() {
    let list = r#"[{"id":1,"parent_id":null},{"id":2,"parent_id":1},{"id":3,"parent_id":2}]"#;
    holds(format!("{{\"data\":{list}}}"), "2,1 3,2");
    holds(list.replacen("},{", "}]\n[{", 1), "2,1 3,2");
    holds("ts=1 level=info id=b parent=a\nts=2 level=info id=c parent=b\n", "b,a c,b");
    holds("INFO new id=\"b 1\" parent=a\nINFO new id=c parent=\"b 1\"\n", "b 1,a c,b 1");
    holds(r#"{"log":"{\"id\":2,\"parent_id\":1}\n","stream":"stdout"}"#, "2,1");
    assert_eq!(flat("", list)[1], json!({"id": 2, "parent_id": 1}));
}

#[test]
fn a_document_is_read_in_any_encoding_with_its_ids_exact() {
    let text = "[\n{\"id\":9007199254740993,\"parent_id\":\"é\"},\n{\"id\":7,\"parent_id\":9007199254740993}\n]";
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let marked = utf16(&format!("\u{feff}{text}"), u16::to_be_bytes);
    for bytes in [text.into(), gzip(text), latin, utf16(text, u16::to_le_bytes), marked] {
        holds(bytes, "9007199254740993,é 7,9007199254740993");
    }
}

#[test]
fn newick() {
    holds("((a:1,b:2)x:1,c:4)r;", "x,r,1 a,x,1 b,x,2 c,r,4");
    holds("[by hand](('it''s (a)':1,b[c]:2)x:1,\nc:4)r;", "x,r,1 it's (a),x,1 b,x,2 c,r,4");
    let unnamed = run("flatten", "((,),(a,a));").text();
    assert_eq!(run("opt -q --emit summary", unnamed).json()["edges"], 6);
}

#[test]
fn depth_and_length_are_no_obstacle() {
    const DEPTH: usize = 100_000;
    let newick = format!("{}a{};", "(".repeat(DEPTH), ")".repeat(DEPTH));
    let nested = format!("{}{{}}{}", "{\"children\":[".repeat(DEPTH), "]}".repeat(DEPTH));
    let links: Vec<_> = (0..DEPTH).map(|at| json!({"source": at, "target": at + 1})).collect();
    let nodes: Vec<_> = (0..=DEPTH).map(|at| json!({"id": at})).collect();
    let networkx =
        format!("{{\n  \"nodes\": {:#},\n  \"edges\": {:#}\n}}", json!(nodes), json!(links));
    for text in [newick, nested, networkx] {
        assert_eq!(
            run("opt -q --emit summary", run("flatten", text).text()).json()["edges"],
            DEPTH
        );
    }
}

#[test]
fn faults_and_limits_are_told_with_their_line() {
    for (args, input, word) in [
        ("--from paths", format!("a\n{}\n", "a/".repeat(1001)), "1000"),
        ("--from newick", "(a,b);\n(a,b));\n".to_owned(), "outside all brackets"),
        ("--from json", "{\"id\":1}\n{\"id\":,}\n".to_owned(), "not JSON"),
        ("--from logfmt", format!("a=1 b=2\na={}\n", "x".repeat(1 << 20)), "MiB"),
    ] {
        assert!(
            !run(&format!("flatten {args}"), input).says(1, &[":2:", word]).out.is_empty(),
            "{args}"
        );
    }
}

#[test]
fn lines_are_written_while_the_input_is_open() {
    for (line, part) in
        [("a/b\n", "\"a\""), ("id=b parent=a\n", "\"b\""), ("{\"id\":2,\"parent\":1}\n", "2")]
    {
        let mut child = command("flatten").spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(line.as_bytes()).unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        assert!(output.next().unwrap().unwrap().contains(part));
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}
