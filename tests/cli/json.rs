//! JSON Lines as input.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::reading::{fails, notes, reads, weighed};
use crate::support::{generate, gzip, records, run, run_chunked};

#[test]
fn objects_and_arrays() {
    reads(
        "",
        "{\"source\":7,\"target\":\"a\"}\n\n# note\n \
         {\"target\":\"\\u0062\",\"source\":\"7\"}\r\n[7,\"c\"]",
        "7,a\n7,b\n7,c\n",
    );
    reads(
        "",
        gzip("\u{feff}[18446744073709551615,18446744073709551614]"),
        "18446744073709551615,18446744073709551614\n",
    );
    reads("", "[\"source\",\"target\"]\n[1,2]", "1,2\n");
    reads("--columns m.from.id,to.2", r#"{"m":{"x":[{}],"from":{"id":1}},"to":[5,6]}"#, "1,6\n");
    reads("--columns a.b,C", r#"{"a.b":1,"c":2}"#, "1,2\n");
    reads("--columns m.a,b", r#"{"m":{"t":"\ud83d","\u0061":1},"b":2,"t":"\udc00"}"#, "1,2\n");
    reads("--input-format csv", "[1,2]", "[1,2]\n");
    reads("", "[[a]],[[b]]\n{c},{d}", "[[a]],[[b]]\n{c},{d}\n");
    assert_eq!(weighed("", "[1,2,0.5]\n[3,4,\"7\"]"), weighed("", "1,2,0.5\n3,4,7"));
    assert_eq!(weighed("", "[1,2,{\"weight\":3}]"), weighed("", "1,2,3"));
    assert_eq!(
        weighed("", r#"{"id":2,"parentId":1,"ts":5}"#).says(0, &["numbers in ts"]).out,
        "2,1\n"
    );
    weighed("", "[1,2]\n[3,4,5]").says(0, &[":2:", "weights are ignored"]);
}

#[test]
fn roots_and_the_options_for_exports() {
    notes("", "{\"id\":1}\n{\"id\":2,\"parent_id\":1}", "2,1\n", &[":1:", "roots"]);
    notes(
        "",
        "{\"id\":0,\"parent_id\":null}\n{\"id\":2,\"parent_id\":0}\n{\"id\":3}",
        "2,0\n",
        &[":1:", "roots"],
    );
    notes("--self-roots", "[1,1]\n[2,1]", "2,1\n", &["roots"]);
    reads("--numeric-ids --strip-prefix t", "[1.0,\"t2\"]\n[2e0,3]", "1,2\n2,3\n");
    let weighted =
        weighed("-q", "{\"id\":1,\"parent\":null}\n{\"id\":2,\"parent\":1,\"weight\":4}");
    assert_eq!(weighted.text(), "2,1,4\n");
    assert!(run("", "{\"id\":1,\"re\":7}\n{\"id\":2,\"re\":8}").err.contains("nothing was read"));
}

#[test]
fn a_bad_line_is_invalid() {
    let deep = format!("{{\"id\":3,\"parent\":2,\"x\":{}{}}}", "[".repeat(128), "]".repeat(128));
    for (bad, cause) in [
        ("{\"id\":3,", "cut short"),
        ("{\"id\":3,\"parent\":2} x", "not a JSON record"),
        ("3,2", "not a JSON record"),
        ("{\"parent\":2}", "no field id"),
        ("{\"id\":true,\"parent\":2}", "not a label"),
        ("{\"id\":\"\\ud800\",\"parent\":2}", "not a label"),
        ("{\"id\":3,\"id\":4,\"parent\":2}", "twice"),
        ("[3]", "no field 2"),
        (&deep, "limit of 128"),
    ] {
        let input = format!("{{\"id\":2,\"parent\":1}}\n{bad}\n{{\"id\":9,\"parent\":2}}");
        assert_eq!(run("", &input).says(1, &["<stdin>:2:", cause]).out, "match,1,2,1\n");
        assert_eq!(run("--skip-invalid --emit summary", &input).json()["skipped"], 1);
    }
    reads("", deep.replace("[]", "\"[[[\""), "3,2\n");
    fails("", b"[1,2]\n[\"\xff\",2]", &[":2:", "UTF-8"]);
    fails("", r#"{"a":1,"b":2}"#, &["a, b", "--columns"]);
    fails("--input-format jsonl", "a,b", &["not a JSON record"]);
}

#[test]
fn equals_the_csv_of_the_same_records() {
    let noise = [
        json!(null),
        json!({"id": 1, "parent_id": [2]}),
        json!("\"}{\\"),
        json!([[1.5e300], true]),
    ];
    for seed in 0..120 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut csv = csv::Writer::from_writer(Vec::new());
        let mut lines = String::new();
        csv.write_record(["parent_id", "id", "weight", "text"]).unwrap();
        for (index, mut edge) in
            records(&generate(&format!("random -n 25 --weights --seed {seed}")))
                .into_iter()
                .enumerate()
        {
            for end in &mut edge[..2] {
                let n: u64 = end.parse().unwrap();
                *end = [format!("{n}"), format!("é\"{n},\n\\😀"), (u64::MAX - n).to_string()]
                    [(n + seed) as usize % 3]
                    .clone();
            }
            if index > 0 && rng.random_ratio(1, 8) {
                edge[0].clear();
            }
            edge.push(format!("t,{index}"));
            csv.write_record(&edge).unwrap();
            let value = |text: &String| match text.parse::<u64>() {
                Ok(number) if rng.random() => json!(number),
                _ if text.is_empty() => Value::Null,
                _ => json!(text),
            };
            let mut members: Vec<_> = ["parent_id", "id", "weight", "text"]
                .into_iter()
                .zip(edge.iter().map(value))
                .collect();
            members.push(("other", noise.choose(&mut rng).unwrap().clone()));
            if index > 0 {
                members.retain(|(_, value)| !value.is_null() || rng.random());
                members.shuffle(&mut rng);
            }
            let members: Vec<_> =
                members.iter().map(|(key, value)| format!("\"{key}\": {value}")).collect();
            lines += &format!("{{{}}}\n", members.join(",")).replace('😀', "\\ud83d\\ude00");
        }
        let args = format!("-q --seed {seed} --emit decisions --keep text");
        assert_eq!(
            run_chunked(&args, &lines, 61).text(),
            run(&args, csv.into_inner().unwrap()).text(),
            "{lines}"
        );
    }
}

#[test]
fn a_line_over_the_limit_can_be_skipped() {
    let record = |id: u32| format!("{{\"id\":{id},\"parent\":{}}}\r\n", id + 10);
    for size in [1 << 20, 5 << 20] {
        let long = format!("{{\"id\":9,\"parent\":8,\"x\":\"{}\"}}\r\n", "x".repeat(size));
        let stopped = run("", record(1) + &long + &record(2));
        assert_eq!(
            stopped.says(1, &[":2:", "limit of 1 MiB", "--skip-invalid"]).out,
            "match,1,1,11\n"
        );

        let input = long.clone() + &record(1) + &long + &record(2) + "{\n" + long.trim_end();
        for chunk in [4093, usize::MAX] {
            let args = "--input-format jsonl --skip-invalid --emit decisions -a greedy";
            let outcome = crate::support::run_chunked(args, &input, chunk);
            assert_eq!(
                outcome.text(),
                "skip,,,\nmatch,1,1,11\nskip,,,\nmatch,2,2,12\nskip,,,\nskip,,,\n"
            );
            assert!(
                [":1:", ":3:", ":5:", ":6:"].iter().all(|line| outcome.err.contains(line)),
                "{}",
                outcome.err
            );
        }
    }
}
