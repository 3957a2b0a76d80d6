//! Any forest, in any dialect and with awkward labels, gives the decisions of its clean form.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use crate::support::{file, generate, gzip, records, run, run_chunked, utf16};

const PIECES: [&str; 24] = [
    "a", "B", "0", "007", "1.0", " ", "\t", ",", ";", "|", "\"", "'", "\n", "\r", "\r\n", "#", "%",
    "\\", "é", "😀", "=", "<b>", "\u{feff}", "\u{1b}",
];

/// Distinct labels: each holds its own number between brackets, or is just that number.
fn labels(count: usize, rng: &mut ChaCha8Rng) -> Vec<String> {
    let pieces = |rng: &mut ChaCha8Rng| {
        (0..rng.random_range(0..3)).map(|_| *PIECES.choose(rng).unwrap()).collect::<String>()
    };
    (0..count)
        .map(|i| {
            if rng.random_ratio(1, 4) {
                i.to_string()
            } else {
                format!("{}[{i}]{}", pieces(rng), pieces(rng))
            }
        })
        .collect()
}

/// Saves rows of `u,v[,w]` as some program might.
fn save(rows: &[Vec<String>], rng: &mut ChaCha8Rng) -> Vec<u8> {
    let delimiter = *[",", ";", "\t", "|", " ", "   "].choose(rng).unwrap();
    let end = *["\n", "\r\n", "\r"].choose(rng).unwrap();
    let quote_all = rng.random_ratio(1, 4);
    let decimal_comma = delimiter == ";" && rng.random();
    let padded = rng.random_ratio(1, 4);
    let header = ["Source", "Target", "Weight"].map(String::from)[..rows[0].len()].to_vec();
    let has_header = rng.random();

    let mut text = String::new();
    for (number, row) in [&header].into_iter().filter(|_| has_header).chain(rows).enumerate() {
        // The first two records settle the delimiter, and are ambiguous unless every candidate is
        // quoted.
        let special =
            if number < 2 { ",;|\t \"\r\n".to_owned() } else { format!("{delimiter}\t\"\r\n") };
        let field = |(column, field): (usize, &String)| {
            let field =
                if column == 2 && decimal_comma { field.replace('.', ",") } else { field.clone() };
            let fragile = field.starts_with([' ', '#', '%', '\u{feff}']) || field.ends_with(' ');
            let quoted = quote_all
                || (number < 2 && column == 0 && row[1].contains(['\r', '\n']))
                || (column < 2 && (fragile || field.contains(|c| special.contains(c))));
            let field = if quoted { format!("\"{}\"", field.replace('"', "\"\"")) } else { field };
            if padded { format!(" {field} ") } else { field }
        };
        text += ["", "", "", "# a \"comment", "  "]
            .choose(rng)
            .filter(|line| !line.is_empty())
            .map_or(String::new(), |line| format!("{line}{end}"))
            .as_str();
        text += &row.iter().enumerate().map(field).collect::<Vec<_>>().join(delimiter);
        text += end;
    }
    text.truncate(text.len() - if rng.random() { end.len() } else { 0 });
    let marked = format!("\u{feff}{text}");
    let bytes = match rng.random_range(0..6) {
        0 => utf16(&marked, u16::to_le_bytes),
        1 => utf16(&marked, u16::to_be_bytes),
        2 => marked.into_bytes(),
        _ => text.into_bytes(),
    };
    if rng.random_ratio(1, 5) { gzip(bytes) } else { bytes }
}

#[test]
fn dialects_change_no_decision_and_no_label() {
    for seed in 0..200 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let size = rng.random_range(1..25);
        let mut clean = generate(&format!(
            "random -n {size} --shuffle --seed {seed} {}",
            if rng.random() { "--weights" } else { "" }
        ));
        if clean.lines().all(|line| line.split(',').count() == 3) {
            clean = clean.replace('\n', ".25\n");
        }
        let labels = labels(size + 1, &mut rng);
        let relabel = |text: &str, first: usize| {
            let mut rows = records(text);
            for field in rows.iter_mut().flat_map(|row| &mut row[first..first + 2]) {
                *field = labels[field.parse::<usize>().unwrap()].clone();
            }
            rows
        };
        let saved = save(&relabel(&clean, 0), &mut rng);
        let chunk = *[1, 7, usize::MAX].choose(&mut rng).unwrap();
        let context = format!("seed {seed}: {}", saved.escape_ascii());
        let on_saved = |args: &str| {
            let outcome = run_chunked(&format!("--seed {seed} {args}"), &saved, chunk);
            assert_eq!(outcome.status, 0, "{}{context}", outcome.err);
            outcome.text()
        };

        let expected = relabel(&run(&format!("--seed {seed}"), &clean).text(), 2);
        let csv = on_saved("");
        let json = on_saved("--format jsonl");
        assert_eq!(records(&csv), expected, "{context}");
        let json_ends = json
            .lines()
            .map(|line| serde_json::from_str::<Value>(line).unwrap())
            .map(|event| [event["u"].clone(), event["v"].clone()]);
        assert!(
            json_ends.eq(expected.iter().map(|row| [2, 3].map(|i| Value::from(row[i].as_str())))),
            "{context}"
        );

        // Our own reader takes the output back: a matching as edges, and logs as logs.
        let matching = on_saved("--emit matching --output-header");
        assert_eq!(
            run("--emit matching --output-header", &matching).text().split_once('\n').unwrap().1,
            matching.split_once('\n').unwrap().1,
            "{context}"
        );
        let edges = file(&saved);
        let verdict = run(&format!("verify {edges} -"), &csv).json();
        assert_eq!(run(&format!("verify {edges} -"), &json).json(), verdict);
        assert_eq!(
            run(&format!("verify --escape-formulas {edges} -"), on_saved("--escape-formulas"))
                .json(),
            verdict
        );
    }
}

/// A small stand-in for the fuzzer in `fuzz/`, with the same claims.
#[test]
fn any_bytes_give_one_result_however_they_are_chunked() {
    let words = [
        "u,v",
        "sep=;",
        "%%MatrixMarket matrix coordinate real general\n",
        "3 3 1",
        "{\"id\":2,\"parent_id\":1}",
        "[1,2]",
        "id,parent",
        "c note",
        "p edge 3 2",
        " -> ",
        "---",
        "NULL",
        "1",
        "2",
        "a",
        "b",
        "1,5",
        "\0",
        "\n",
        "\n",
        ",",
    ];
    let options = [
        "",
        "--skip-invalid",
        "--columns 2,3",
        "--header",
        "-d space",
        "--skip-lines 1",
        "--format jsonl",
        "--window 2",
        "--null a",
        "--emit decisions --skip-invalid --dedupe",
        "--numeric-ids --strict",
    ];
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..700 {
        let input: String = (0..rng.random_range(0..30))
            .map(|_| *(if rng.random() { &words[..] } else { &PIECES }).choose(&mut rng).unwrap())
            .collect();
        let args = format!("--seed 1 --stats {}", options.choose(&mut rng).unwrap());
        let whole = run(&args, &input);
        assert!(whole.status <= 1);
        assert_eq!(run_chunked(&args, &input, 1), whole, "{args} on {input:?}");
    }
}
