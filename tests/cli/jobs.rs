//! Pairing jobs that could get a wrong answer in silence.

use crate::support::{file, run, run_every_way, typed};

const BY_WEIGHT: &str = "--alg rematch-weighted --emit matching";
const DISTANCES: &str = "treated,control,distance\na,x,1\na,y,9\nb,x,9\nb,y,1\n";

fn best(options: &str, input: &str) -> f64 {
    run(&format!("opt --emit summary {options}"), input).json()["value"].as_f64().unwrap()
}

/// The command that `inspect` prints, and the optimum of its reading.
fn inspected(input: &str) -> (String, f64) {
    let path = file(input);
    let report = run(&format!("inspect {path}"), "").text();
    let command = report.lines().last().unwrap();
    let (before, after) = command.split_once("--alg ").unwrap();
    let options = after.split_once(' ').map_or("", |(_, options)| options);
    let summary = typed(&format!("{before}opt -q --emit summary {options}"));
    let summary: serde_json::Value = serde_json::from_str(&summary).unwrap();
    (command.replace(&path, "FILE"), summary["value"].as_f64().unwrap())
}

#[test]
fn a_label_on_both_sides_gets_a_note() {
    let scores = "left_id,right_id,score\n1,2,0.9\n2,1,0.8\n";
    run_every_way(BY_WEIGHT, scores).says(0, &[":3: note:", "--two-sided"]);
    let strict = run_every_way("--alg rematch-weighted --strict", scores);
    assert_eq!(strict.says(1, &[":3:", "--two-sided"]).out, "match,1,1,2,0.9\n");
    let sided = run(&format!("{BY_WEIGHT} --strict --two-sided"), scores);
    assert_eq!((&sided.text()[..], &sided.err[..]), ("1,2,0.9\n2,1,0.8\n", ""));

    let ratings = "user,item,rating\n1,1,5\n1,2,3\n2,1,4\n";
    let refused = run("opt", ratings);
    assert!(!refused.says(1, &["--two-sided"]).err.contains("--self-roots"));
    assert_eq!(best("--two-sided --strict", ratings), 7.0);

    let konect = "% bip unweighted\n1 2\n2 3\n";
    run("opt", konect).says(0, &["--two-sided"]);
    assert_eq!(inspected(konect), ("treematch --alg rematch --two-sided FILE".into(), 2.0));
    let json = "{\"user\":1,\"item\":2}\n{\"user\":2,\"item\":3}\n";
    run("opt --columns user,item", json).says(0, &["--two-sided"]);
    let json = "{\"rating\":3,\"user\":1,\"item\":1}\n";
    assert_eq!(run("opt --two-sided", json).text(), "1,1,3\n");
}

#[test]
fn costs_that_are_maximized_get_a_note() {
    run_every_way(BY_WEIGHT, DISTANCES).says(0, &[":5: note:", "--reward", "--costs"]);
    run("opt --strict", DISTANCES).says(1, &["--costs"]);
    assert_eq!(best("--costs --strict", DISTANCES), 2.0);
    assert_eq!(run("--reward 12 --strict --emit matching", DISTANCES).text(), "a,x,1\nb,y,1\n");
}

#[test]
fn other_notes_pass_under_strict() {
    for (args, input, note) in [
        (BY_WEIGHT, "u,v,w\na,x,-1\na,y,-9\n", "no weight was above 0"),
        ("opt", "a,x,-1\na,y,0\n", "no weight was above 0"),
        ("--reward 1", "a,x,1\n", "no cost was below"),
        ("--reward 1000", "a,x,1\na,y,1.4\n", "the reward is over"),
        ("--alg rematch", "u,v,weight\na,b,1\nb,c,9\nc,d,1\n", "rematch-weighted"),
        ("opt --dedupe", "a,b,1\nb,c,2\na,b,9\n", ":3: note: this edge came before with another"),
        ("opt --dedupe", "a,b,1\nb,c,2\nc,a,3\na,c,1\n", ":4: note: this edge came before"),
        ("--seed 1", "player1,player2\nann,bo\n", "looks like a header"),
    ] {
        run_every_way(&format!("{args} --strict"), input).says(0, &[note]);
    }
}

#[test]
fn sound_files_get_no_note() {
    for (args, input) in [
        (BY_WEIGHT, "from,to,length\na,b,3\nb,c,4\nc,b,4\nb,d,1\n"),
        (BY_WEIGHT, "user,item,rating\nann,tea,3\nbo,tea,4\n"),
        ("--alg rematch", "{\"from\":1,\"to\":2}\n{\"from\":2,\"to\":3}\n"),
        ("--alg rematch", "a,b,1700000000\nb,c,1700000001\n"),
        ("opt --dedupe", "a,b,2\nb,c,1\nc,a,3\nb,a,2\nc,b,1\na,c,3\n"),
        ("--alg rematch", "from,to,length\na,b,3\nb,c,4\n"),
        ("opt --most-pairs", "u,v,distance\na,b,-1\nb,c,-1\nc,a,-1\n"),
        ("opt --reward 1000", "a,x,1\n"),
        ("--reward 10", "a,x,1\na,y,1.4\n"),
    ] {
        let outcome = run(args, input);
        assert_eq!((outcome.status, &outcome.err[..]), (0, ""), "{input}");
    }
}

#[test]
fn names_of_partners_are_a_header() {
    assert_eq!(run("opt", "person_a,person_b\nann,bo\n").text(), "ann,bo\n");
    assert_eq!(run("opt", "left_id,right_id\n1,2\n").text(), "1,2\n");
    assert_eq!(run("opt --two-sided", "mentor,student\nann,bo\n").text(), "ann,bo\n");
    assert_eq!(run("opt", "player1,player2\nann,bo\n").text(), "player1,player2\nann,bo\n");
    assert_eq!(run("opt", "left,right\nright,up\nup,down\n").text(), "left,right\nup,down\n");
}

#[test]
fn a_matrix_has_rows_on_one_side_and_columns_on_the_other() {
    let matrix =
        |kind: &str, lines: &str| format!("%%MatrixMarket matrix coordinate real {kind}\n{lines}");
    let oblong = matrix("general", "2 3 3\n1 1 3\n2 2 5\n2 3 1\n");
    run("opt", &oblong).says(1, &["--two-sided"]);
    assert_eq!(
        inspected(&oblong),
        ("treematch --alg rematch-weighted --two-sided FILE".into(), 8.0)
    );
    run("opt --two-sided", matrix("general", "2 3 1\n3 1 1\n")).says(1, &["from 1 to 2"]);
    assert_eq!(best("--two-sided --strict", &matrix("symmetric", "2 2 2\n1 1 7\n2 1 4\n")), 8.0);
    assert_eq!(
        run("opt --two-sided", matrix("skew-symmetric", "2 2 1\n2 1 -5\n")).text(),
        "1,2,5\n"
    );
}

#[test]
fn an_infinity_on_the_bad_side_forbids_its_pair() {
    let costs = "a,x,inf\na,y,1\nb,x,2\nb,y,3\n";
    assert_eq!(best("--costs", costs), 3.0);
    assert_eq!(best("--reward 5", costs), 7.0);
    assert_eq!(run("opt --most-pairs", "a,x,-inf\nb,y,-1\n").text(), "b,y,-1\n");
    run("opt", costs).says(1, &["--costs"]);
    run("opt --costs", "a,x,-inf\n").says(1, &["not a finite number"]);
}

#[test]
fn a_table_of_scores_gets_its_whole_pipe() {
    let pipe = "treematch flatten --from matrix FILE | treematch --alg rematch-weighted";
    for table in [
        ",x,y,z\na,0.9,0.1,0.3\nb,0.2,0.8,0.1\n",
        "mentor,x,y,z\na,0.9,0.1,0.3\nb,0.2,0.8,0.1\n",
        ",1,2,3\n1,0.9,0.1,0.3\n2,0.2,0.8,0.1\n",
        ",x,y,z\na,0.9,,NA\nb,,0.8,-inf\n",
        ";x;y;z\na;0,9;0,1;0,3\nb;0,2;0,8;0,1\n",
        "\"x\" \"y\" \"z\"\n\"a\" 0.9 0.1 0.3\n\"b\" 0.2 0.8 0.1\n",
    ] {
        let (command, optimum) = inspected(table);
        assert_eq!(command, format!("{pipe} --two-sided"), "{table}");
        assert!((optimum - 1.7).abs() < 1e-9, "{table}");
    }
    let among_equals = ",a,b,c\na,9,2,1\nb,2,9,3\nc,1,3,9\n";
    assert_eq!(inspected(among_equals), (format!("{pipe} --self-roots"), 3.0));
    assert!(run("opt", ",x,y,z\na,0.9,0.1,0.3\nb,0.2,0.8,0.1\n").err.contains("--from matrix"));
}

#[test]
fn flatten_loses_no_cell_and_no_name_of_a_table() {
    let flat = run_every_way("flatten --from matrix", ",x,y,z\na,1,NaN,\nb,NA,,\nc,inf,80%,\n");
    let expected = r#"{"u":"a","v":"x","weight":1} {"u":"b","v":null} {"u":"c","v":"x","weight":"inf"}
                      {"u":"c","v":"y","weight":0.8} {"u":null,"v":"z"}"#;
    let text = flat.says(0, &["left out 2 cells"]).text();
    assert!(text.lines().eq(expected.split_whitespace()), "{text}");
    assert_eq!(run("opt -q --two-sided --costs --emit unmatched", text).text(), "b,u\nz,v\n");
    for (table, why) in [
        (",x,y\na,1,high\n", ":2: cell 3 is not a plain number"),
        (",x,y\na,1,2\nb,1,2,3\n", ":3: the row has more cells"),
        (",x,y\n,1,2\n", ":2: the row has no name"),
        (",x,,y\na,1,2,3\n", ":1: the first row must name every column"),
    ] {
        run("flatten --from matrix", table).says(1, &[why]);
    }
}

#[test]
fn inspect_finds_the_columns_of_a_job() {
    let linked = "_id,ltable_id,rtable_id\n0,1,7\n1,1,3\n2,2,7\n3,4,0\n4,2,2\n5,3,1\n";
    let ratings =
        "userId,movieId,rating,timestamp\n1,1,4.0,964982703\n1,3,4.5,964981247\n2,1,2,964982224\n";
    let scored = "gamma_a,gamma_b,id_1,id_2,match_probability\n1,2,10,20,0.5\n2,0,30,40,0.25\n0,1,10,30,0.5\n";
    for (input, options, optimum) in [
        (linked, "rematch --two-sided", 4.0),
        (ratings, "rematch-weighted --two-sided", 6.5),
        (scored, "thrifty-weighted --columns id_1,id_2,match_probability", 0.75),
        ("a,b\nb,c\nc,a\n", "rematch", 1.0),
        ("a,b,1\nb,c,2\nc,a,3\n", "rematch-weighted", 3.0),
    ] {
        assert_eq!(inspected(input), (format!("treematch --alg {options} FILE"), optimum));
    }
    assert!(run("inspect", "a,b\nb,c\nc,a\n").text().contains("put opt in place"));
    assert!(run("inspect", DISTANCES).text().contains("--reward R"));
    assert!(
        run("inspect", "from,to\nA,B\nB,C\nC,B\nC,D\n").text().contains("direction is ignored")
    );
}
