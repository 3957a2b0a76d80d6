//! Files on which `flatten` could lose a part of the tree, or invent one.

#![cfg(unix)]

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::support::{file, run, run_every_way};

fn records(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The edges as `parent>child`, by the names of the vertices where they have any.
#[track_caller]
fn edges(args: &str, input: impl AsRef<[u8]>) -> String {
    let records = records(&run(&format!("flatten {args}"), input).text());
    let text = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
    let name = |record: &Value| text(record.get("name").unwrap_or(&record["id"]));
    let names: HashMap<_, _> =
        records.iter().map(|record| (text(&record["id"]), name(record))).collect();
    let edge = |record: &Value| {
        let parent = text(record.get("parent").filter(|parent| !parent.is_null())?);
        Some(format!("{}>{}", names.get(&parent).unwrap_or(&parent), name(record)))
    };
    records.iter().filter_map(edge).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn optimum(args: &str, input: &str) -> Value {
    let flat = run(&format!("flatten {args}"), input).text();
    let outcome = run("opt --emit summary --strict", flat);
    assert_eq!(outcome.err, "");
    outcome.json()
}

#[test]
fn every_level_is_read_however_many_there_are() {
    let row = |branch: usize, depth: usize| {
        let below = (1..depth).map(|level| format!(";b{branch}x{level}"));
        format!("top{}\n", below.collect::<String>())
    };
    assert_eq!(optimum("", &[row(1, 60), row(2, 60), row(3, 60)].concat())["edges"], 177);
    let shallow: String = (0..3000).map(|branch| row(branch, 3)).collect();
    assert_eq!(optimum("", &(shallow + &row(3000, 9)))["edges"], 6008);
}

#[test]
fn a_given_separator_is_never_the_delimiter() {
    for separator in [";", ",", "|", ":"] {
        let input = "r;a\nr;a;b\nr;c\n".replace(';', separator);
        assert_eq!(edges(&format!("--separator {separator}"), input), "r>a a>b r>c");
    }
    assert_eq!(edges("--separator ;", "path,size\nr;a,1\nr;a;b,2\n"), "r>a a>b");
}

#[test]
fn folded_stacks_keep_their_counts_as_a_field() {
    let stacks = "r;a 1\nr;a;operator new(a, b) 2\nr;c 5\n";
    assert_eq!(edges("", stacks), "r>a a>operator new(a, b) r>c");
    assert_eq!(records(&run("flatten", stacks).text())[1]["count"], "1");
    assert!(run("inspect", stacks).text().contains("folded stacks"));
    assert_eq!(edges("--separator ;", "r;a 1\nr;b 2\n"), "r>a r>b");
    let rooms = "Site;Floor 1\nSite;Floor 1;Room 1\nSite;Floor 1;Room 2\n";
    assert_eq!(edges("", rooms), "Site>Floor 1 Floor 1>Room 1 Floor 1>Room 2");
}

#[test]
fn outlines() {
    let tree = ".\n├── a\n│\u{a0}\u{a0} ├── x\n│\u{a0}\u{a0} └── y\n└── b\n    └── x\n\n3 directories, 3 files\n";
    let cargo = "    Updating index\napp v1\n\x1b[2m├──\x1b[0m log v2\n│   [build-dependencies]\n│   └── cc v1\n\
                 \x1b[36m[dev-dependencies]\x1b[0m\n└── log v2 (*)\n\nlib v1\n└── cc v1\n";
    let maven = "[INFO] ------\n[INFO] g:app\n[INFO] +- g:a\n[INFO] |  \\- g:x\n[INFO] \\- g:b\n[INFO] BUILD SUCCESS\n";
    for (input, expected) in [
        (tree, ".>a a>x a>y .>b b>x"),
        (cargo, "app v1>log v2 log v2>cc v1 app v1>log v2 (*) lib v1>cc v1"),
        (maven, "g:app>g:a g:a>g:x g:app>g:b"),
        ("p@1 /p\n├─┬ a@1\n│ └── x@2\n└── b@3\n", "p@1 /p>a@1 a@1>x@2 p@1 /p>b@3"),
        ("p@1\n+-- a@1\n| `-- x@2\n`-- -b\n", "p@1>a@1 a@1>x@2 p@1>-b"),
        ("Food\n  Fruit\n    Apple\n  Bread\n", "Food>Fruit Fruit>Apple Food>Bread"),
        ("Big Food\n\tRed Fruit\n\tRed Fruit\n", "Big Food>Red Fruit Big Food>Red Fruit"),
        ("- Food\n  - Fruit\n  - Bread\n", "Food>Fruit Food>Bread"),
    ] {
        assert_eq!(edges("", input), expected);
        let report = run("inspect", input).text();
        assert!(report.contains("outline") && !report.contains("Doubt"), "{report}");
        assert!(run("--seed 1", input).err.contains("flatten"), "{input}");
        assert_eq!(optimum("", input)["edges"], expected.matches('>').count());
    }
    run("flatten", "r\n├── a\n│   file\n└── b\n").says(1, &[":3:", "has no branch"]);
}

#[test]
fn ids_in_a_list_of_children_name_the_other_records() {
    let [top, below] = [r#"{"id":1,"children":[2,3]}"#, r#"{"id":2,"size":5,"children":[4]}"#];
    for input in
        [format!("{top}\n{below}\n"), format!("{below}\n{top}\n"), format!("[{top},{below}]")]
    {
        let summary = optimum("--children children", &input);
        assert_eq!([&summary["edges"], &summary["vertices"]], [3, 4], "{input}");
    }
    let twice = r#"{"name":"a","children":["a","x",{"name":"b","children":["x"]}]}"#;
    assert_eq!(optimum("", twice)["vertices"], 5);
}

#[test]
fn a_value_over_several_lines_may_follow_one_on_a_single_line() {
    let [root, child] = [r#"{"id":1,"parent":null}"#, r#"{"id":2,"parent":1}"#];
    for rest in [
        format!("[\n {root},\n {child}\n]\n"),
        format!("[{root},\n{child}]\n"),
        format!("{root}\n{{\"id\":2,\n\"parent\":1}}\n"),
    ] {
        assert_eq!(edges("", format!("[]\n{rest}")), "1>2");
    }
    assert_eq!(
        edges("--skip-invalid", format!("{root}\n{{\"id\":7,\"parent\":\n{child}\n")),
        "1>2"
    );
}

#[test]
fn a_line_that_docker_has_cut_is_put_together() {
    let log = |text: &str, stream: &str| format!("{}\n", json!({"log": text, "stream": stream}));
    assert_eq!(edges("", log("id=2 parent=12", "out") + &log("34\n", "out")), "1234>2");
    let pieces = [
        log("{\"id\":2,\"pa", "out"),
        log("id=3 parent=2\n", "err"),
        log("rent\":1", "out"),
        log("7}\n", "out"),
    ];
    assert_eq!(edges("", pieces.concat()), "2>3 17>2");
    // Other collectors strip the line feeds.
    assert_eq!(edges("", log("id=2 parent=1", "out") + &log("id=3 parent=2", "out")), "1>2 2>3");
    assert_eq!(edges("", log("id=2 parent=1\n", "out") + &log("id=3 parent=2", "out")), "1>2 2>3");
}

#[test]
fn brackets_hide_no_pair_of_logfmt() {
    for value in ["[a parent=1 x=b]", "(a parent=1", "'tis parent=1"] {
        assert_eq!(edges("", format!("id=2 msg={value}\n")), "1>2");
    }
    let record = &records(&run("flatten", "New Line k8s:pod=a buses=[b c] words=w\n").text())[0];
    assert_eq!(
        record,
        &json!({"k8s:pod": "a", "buses": "[b c]", "words": "w", "other_words": "New Line"})
    );
}

#[test]
fn nexus() {
    let trees = |block: &str| format!("#NEXUS\nbegin trees;\n{block}\nend;\n");
    let taxa = "#nexus\nBEGIN TAXA; DIMENSIONS NTAX=2; TAXLABELS ape 'big bat'; END;\n";
    for (input, expected) in [
        (trees("translate 1 ape, 2 bat;\ntree t = (1:1,2:1)r;"), "r>ape r>bat"),
        (
            trees("Translate\n 1 'it''s; ape' [c],\n 2 bat\n;\nTREE * t = [&R] (2,1)r;"),
            "r>bat r>it's; ape",
        ),
        (trees("tree[c] t = (a,b)r;"), "r>a r>b"),
        (trees("[x=1] utree t[&lnP=-3]=(a,b)r;"), "r>a r>b"),
        (trees("translate 1 ape; end; begin trees; tree t = (1,b)r;"), "r>1 r>b"),
        (format!("{taxa}begin trees; tree t = (1,2)r; end;"), "r>ape r>big bat"),
    ] {
        assert_eq!(edges("", &input), expected);
        run_every_way("flatten", input);
    }
    run("flatten", taxa).says(1, &["has no tree"]);
}

#[test]
fn support_values_and_comments_of_newick_are_fields() {
    for support in ["95", "0.95", "98.1/100"] {
        let records = records(&run("flatten", format!("((a,b){support},(c,d){support});")).text());
        assert_eq!((&records[1]["id"], &records[1]["name"]), (&json!("#2"), &json!(support)));
    }
    assert_eq!(records(&run("flatten", "((1,2)3,4)5;").text())[1]["id"], "3");
    let nhx = records(&run("flatten", "(a:1[&&NHX:S=human:E=1.1],b:2)r;").text());
    assert_eq!((&nhx[1]["weight"], &nhx[1]["comment"]), (&json!(1), &json!("&&NHX:S=human:E=1.1")));
}

#[test]
fn a_given_root_is_not_a_folder_of_its_name() {
    for (root, input, vertices) in [("r", "r/r/x\nr/b\n", 5), ("All", "All,All,x\n", 4)] {
        let summary = optimum(&format!("--root {root}"), input);
        assert_eq!([&summary["vertices"], &summary["size"]], [vertices, 2]);
    }
    assert_eq!(edges("--root .", "./a\nb\n"), ".>a .>b");
}

#[test]
fn the_filter_can_read_every_record() {
    let long = "x".repeat(2 << 20);
    let nested = json!({"name": "r", "children": [{"name": "a", "text": long, "size": 3}]});
    let flat = json!({"items": [{"id": "a", "parent": "r", "text": long, "size": 3}]});
    for document in [nested, flat] {
        let outcome = run("flatten", document.to_string());
        let text = outcome.says(0, &["a field is left out"]).text();
        assert_eq!(records(&text).last().unwrap()["size"], 3);
        assert_eq!(run("opt -q", text).text(), "a,r\n");
    }
    let twice = run("flatten", r#"{"id":"r","children":[{"parent":1,"own_parent":2}]}"#).text();
    assert!(twice.ends_with("\"own_parent\":1,\"own_parent_2\":2}\n"), "{twice}");
}

#[test]
fn no_number_is_tried_twice_for_an_id() {
    let numbered = (10_000..20_000).map(|number| format!("a#{number}"));
    let tips: Vec<_> = numbered.chain(std::iter::repeat_n("a".to_owned(), 10_000)).collect();
    let records = records(&run("flatten", format!("({});", tips.join(","))).text());
    // A search that began anew for each tip would end at the same ids only by passing all again.
    assert_eq!(records.last().unwrap()["id"], "a#29998");
}

#[test]
fn a_line_over_the_limit_can_be_skipped() {
    for length in [(1 << 20) + 1, 3 << 20] {
        let path = file(format!("a/b\n{}\na/c\n", "x".repeat(length)));
        assert_eq!(edges(&format!("--skip-invalid {path}"), ""), "a>b a>c");
        assert!(
            !run(&format!("flatten {path}"), "").says(1, &[":2:", "1 MiB"]).err.contains("quote")
        );
    }
}

#[test]
fn records_are_taken_from_the_list_that_is_named() {
    let document = r#"{"links":[{"source":1,"target":2}],"rows":[{"id":"b","parent":"a"}]}"#;
    assert_eq!(edges("--records rows", document), "a>b");
    run("flatten --records cells", document).says(1, &["no list under the key \"cells\""]);
}
