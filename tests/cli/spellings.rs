//! Edge files with a spelling that could be misread in silence.

use crate::support::{file, run, run_every_way};

#[track_caller]
fn read(args: &str, input: &str) -> (String, String) {
    let outcome = run_every_way(&format!("--seed 1 --emit decisions {args}"), input);
    let text = outcome.text();
    let rows = text.lines().filter(|row| row.starts_with("match") || row.starts_with("reject"));
    let edges: Vec<_> = rows.map(|row| row.splitn(3, ',').last().unwrap()).collect();
    (edges.join(" "), outcome.err)
}

#[test]
fn leading_comments_with_the_shape_of_the_rows_get_a_note() {
    for input in ["#rust,ann\n#go,bo\nc,d\n", "%rust;ann;5\nc;d;7\n", "#rust ann\n#go bo\nc d\n"] {
        assert!(read("", input).1.contains(":1: note: skipped as a comment"), "{input}");
    }
    for comment in ["# rust,ann", "#source,target", "#x,y", "#made by, us", "#a,b,c"] {
        assert_eq!(read("--strict", &format!("{comment}\nc,d\n")).0, "c,d");
    }
    assert_eq!(read("--strict", "#my graph\nc d\n").0, "c,d");
    assert_eq!(read("--strict", "#left,right\n1,2\n").0, "1,2");
}

#[test]
fn a_quote_in_a_commented_row_holds_its_later_lines() {
    assert_eq!(read("", "u,v,note\n#1,a,\"x\ny,z,w\"\nc,d,e\n").0, "c,d");
    assert_eq!(read("", "#1,a,\"x\n3,4,5\"\n1,2,7\n").0, "1,2,7");
    for comment in ["#it is 5\" wide", "#a,\"never closed", "# a,\"b"] {
        assert_eq!(read("", &format!("a,b\n{comment}\nc,d\n")).0, "a,b c,d");
    }
}

#[test]
fn thousands_and_percentages() {
    for (input, edges) in [
        ("u;v;w\na;b;1.000,92\nb;c;999,5\nc;d;2.000\n", "a,b,1000.92 b,c,999.5 c,d,2000"),
        ("a,b,\"-1,234,567.5\"\nb,c,\"1,234\"\nc,d,0.5\n", "a,b,-1234567.5 b,c,1234 c,d,0.5"),
        ("u,v,score\na,b,80%\nb,c,7.1 %\n", "a,b,0.8 b,c,0.071"),
        ("a;b;12,5%\n", "a,b,0.125"),
    ] {
        assert_eq!(read("--strict", input).0, edges);
        assert!(run("inspect", input).text().ends_with("treematch --alg thrifty-weighted\n"));
    }
    run("", "a;b;1.000\nb;c;1.000,92\n").says(1, &[":2:", "ambiguous"]);
    run("-d ;", "a;b;1.00,92\n").says(1, &[":1:", "write it like 1234.5"]);
}

#[test]
fn no_advice_drops_a_weight_for_its_spelling() {
    for weight in ["$5", "12 km", "1 234", "\"1,234\""] {
        for command in ["", "inspect"] {
            let outcome = run(command, format!("u,v,weight\na,b,{weight}\nb,c,{weight}\n"));
            let said = &outcome.says(1, &[":2:", "1234.5"]).err;
            assert!(!said.contains("read better") && !said.contains("leave"), "{said}");
        }
    }
}

#[test]
fn the_delimiter_that_gives_a_weight_wins() {
    assert_eq!(read("", "x|1|2,y|2|3,0.1\ny|2|3,z|1|1,0.5\n").0, "x|1|2,y|2|3,0.1 y|2|3,z|1|1,0.5");
}

#[test]
fn dimacs_comments_and_indexes() {
    let outcome = read("--strict", "c seed 42\np edge 3 2\ne 01 2\ne 2 003\n");
    assert_eq!(outcome.0, "1,2 2,3");
    assert_eq!(read("", "c alice 5\nc bob 1\n").0, "c,alice,5 c,bob,1");
}

#[test]
fn matrix_market_is_read_as_scipy_reads_it_or_with_a_note() {
    let matrix =
        |kind: &str, rest: &str| format!("%%MatrixMarket matrix coordinate {kind}\n{rest}");
    assert_eq!(read("--strict", &matrix("real skew-symmetric", "2 2 1\n2 1 -5\n")).0, "2,1,5");
    assert_eq!(
        read("--strict", &matrix("unsigned-integer general", "2 2 2\n2 1 5\n1 2 4\n")).0,
        "2,1,5 1,2,4"
    );
    for (kind, last) in [("real general", "2 1 3"), ("real symmetric", "1 2 3")] {
        let said = read("", &matrix(kind, &format!("3 3 3\n2 1 5\n3 1 1\n{last}\n"))).1;
        assert!(said.contains("the entry 2 1 is given twice"), "{said}");
    }
}

#[test]
fn each_foreign_format_gets_its_own_advice_from_every_command() {
    let xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
    for (input, advice) in [
        (
            format!("{xml}<gexf a=\"1\" b=\"2\">\n<node id=\"a\" label=\"b\"/>\n").into_bytes(),
            "read_gexf",
        ),
        (format!("{xml}<!-- a -->\n<graphml>\n").into_bytes(), "read_graphml"),
        (format!("{xml}<html>\n").into_bytes(), "the file is XML"),
        (b"*Vertices 2\n1 \"a b\"\n".to_vec(), r"read_pajek(FILE), 'edges.txt', delimiter='\t')"),
        (b"\x5d\0\0\x80\0\xff\xff/a/b".to_vec(), "lzcat"),
    ] {
        for command in ["", "inspect", "flatten"] {
            run(command, &input).says(1, &[advice]);
        }
    }
    assert_eq!(read("", "a b\tc\t{'weight': 2.0}\n").0, "a b,c,2");
}

#[test]
fn a_name_with_a_comma_stands_in_quotes() {
    for input in ["\"a,b\",boss\n1,2\n", "{\"a,b\":1,\"boss\":2}\n"] {
        assert_eq!(read("--columns \"a,b\",boss --keep \"a,b\"", input).0, "1,2,1");
    }
    let report = run("inspect", "{\"a,b\":\"x\"}\n{\"a,b\":\"y\",\"boss\":\"x\"}\n").text();
    assert!(report.ends_with("--columns '\"a,b\",boss'\n"), "{report}");
}

#[test]
fn the_note_on_roots_fits_the_root() {
    assert!(read("--self-roots", "1,1\n2,1\n").1.contains("whose ends are the same"));
    assert_eq!(read("", "{\"id\":1,\"parent\":null}\n{\"id\":2,\"parent\":1}\n").1, "");
}

#[test]
fn a_skip_row_gives_its_reason_on_request() {
    let args = "-a thrifty --dedupe --skip-invalid --emit decisions --format jsonl --skip-reasons";
    let edges = "a,b\nb,a\nc,c\nb,c\nc,a\nd,\nx,y\nx,a\n1,2,3\n";
    let log = run(args, edges).text();
    let reasons =
        log.lines().filter_map(|row| row.split_once("\"reason\":\"")?.1.strip_suffix("\"}"));
    assert_eq!(
        reasons.collect::<Vec<_>>(),
        ["repeat", "self-loop", "cycle", "root", "merge", "invalid"]
    );
    let verify = format!("verify -a thrifty --dedupe --skip-invalid {} -", file(edges));
    assert_eq!(run(&verify, log).json()["edges"], 3);
    run("--skip-reasons --emit decisions", "").says(2, &["--format jsonl"]);
}
