//! `treematch draw`.

use crate::support::{generate, run};

/// The statements for the edges, without their colours.
fn edges(dot: &str) -> Vec<String> {
    let plain = |line: &str| {
        let (start, rest) = line.trim().split_once("color=").unwrap();
        format!("{start}{}", rest.split_once(", ").unwrap().1)
    };
    dot.lines().filter(|line| line.contains(" -- ")).map(plain).collect()
}

#[test]
fn shows_each_edge_s_fate_step_and_fraction() {
    let dot = run("draw", "a,b,1\na,b,2\na,b,2\nb,c,9\n").text();
    assert_eq!(
        edges(&dot),
        [
            r#"n0 -- n1 [style=dashed, penwidth=1.5, label=" #1 p=0/1\n w=1"];"#,
            r#"n0 -- n1 [style=dashed, penwidth=1.5, label=" #2 p=0/1\n w=2"];"#,
            r#"n0 -- n1 [label=" #3 p=0/1\n w=2"];"#,
            r#"n1 -- n2 [style=bold, penwidth=3, label=" #4 p=1/1\n w=9"];"#,
        ]
    );
    assert!(
        ["mcgregor", "matched", "disposed of", "order of arrival", "w=weight"]
            .iter()
            .all(|key| dot.contains(key))
    );
    let dot = run("draw -a growing23", "a,b\nb,c\nc,d\n").text();
    assert_eq!((dot.matches("p=1/3\"").count(), dot.matches("p=2/3\"").count()), (2, 1));
    assert!(
        edges(&run("draw -a epstein", "a,b,1\nb,c,9\n").text())[0]
            .ends_with(r#"label=" #1\n w=1"];"#)
    );
}

#[test]
fn marks_the_edge_that_has_just_arrived_and_the_repeat_that_is_rematched() {
    let input = "b,c\na,b\na,b\nc,d\n";
    for (args, last) in [("", Some(3)), ("--step 2", Some(1)), ("--step 0", None)] {
        let dot = run(&format!("draw -a rematch {args}"), input).text();
        let marked = dot
            .lines()
            .filter(|line| line.contains(" -- "))
            .enumerate()
            .filter(|it| it.1.contains("#f0c800"));
        assert_eq!(marked.map(|(index, _)| index).collect::<Vec<_>>(), Vec::from_iter(last));
    }
    let drawn = edges(&run("draw -a rematch", input).text());
    let fates: Vec<_> =
        drawn.iter().map(|edge| (edge.contains("bold"), edge.contains("dashed"))).collect();
    assert_eq!(fates, [(false, true), (false, false), (true, false), (true, false)]);
}

type Point = [f64; 2];

/// The points in the `pos` of a statement.
fn points(line: &str) -> Vec<Point> {
    let pos = line.split("pos=\"").nth(1).map_or("", |rest| rest.split('"').next().unwrap());
    let point = |text: &str| {
        text.split_once(',').map(|(x, y)| [x, y].map(|it| it.parse().unwrap())).unwrap()
    };
    pos.split_whitespace().map(point).collect()
}

fn distance(point: Point, [a, b]: [Point; 2]) -> f64 {
    let [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    let [px, py] = [point[0] - a[0], point[1] - a[1]];
    let along = ((px * dx + py * dy) / (dx * dx + dy * dy).max(1e-9)).clamp(0.0, 1.0);
    (px - along * dx).hypot(py - along * dy)
}

/// A dot has a radius of under 3 points, and half a bold edge is 1.5.
#[test]
fn no_edge_comes_near_a_vertex_that_is_not_its_own() {
    let families = [
        "random",
        "path",
        "star",
        "comb",
        "binary",
        "preferential",
        "hard-mcm",
        "random --shuffle",
    ];
    let trees = families
        .map(|family| [100, 500].map(|size| generate(&format!("{family} -n {size} --seed 3"))));
    let others = [
        (0..300).map(|i| format!("a{i},b{i}\n")).collect(),
        (0..600)
            .map(|i| format!("{},{}\n", i % 211, 211 + i * i % 97))
            .chain((0..99).map(|i| format!("{i},{}\n", i + 7)))
            .collect(),
        (0..900).map(|i| format!("{},{}\n", i / 2, i / 2 + 1 + i % 2)).collect(),
        generate("path -n 200")
            + &(1000..1300).map(|leaf| format!("200,{leaf}\n")).collect::<String>(),
    ];
    for (number, input) in trees.into_iter().flatten().chain(others).enumerate() {
        let dot = run("draw -a greedy", input).text();
        let name =
            |line: &'_ str, word: usize| line.split_whitespace().nth(word).unwrap().to_owned();
        let (edges, dots): (Vec<_>, Vec<_>) =
            dot.lines().filter(|it| it.contains("pos=")).partition(|it| it.contains(" -- "));
        let dots: Vec<_> = dots.into_iter().map(|line| (name(line, 0), points(line)[0])).collect();
        assert!(edges.len() >= 100 && dots.len() > 100);
        // The families fit a square of 18 inches.
        assert!(
            number >= 16 || dots.iter().all(|(_, at)| at[0].hypot(at[1]) <= 650.0),
            "input {number}"
        );
        for edge in edges {
            let line = points(edge);
            let ends = [name(edge, 0), name(edge, 2)];
            for (vertex, at) in &dots {
                let nearest = line
                    .windows(2)
                    .map(|pair| distance(*at, [pair[0], pair[1]]))
                    .fold(f64::MAX, f64::min);
                assert!(
                    if ends.contains(vertex) { nearest == 0.0 } else { nearest >= 5.0 },
                    "input {number}: {vertex} and {edge}"
                );
            }
        }
    }
}

#[test]
fn a_step_shows_the_run_so_far_in_the_places_of_the_end() {
    for size in [12, 90] {
        let input = generate(&format!("random -n {size} --seed 1 --shuffle"));
        let frame = |args: &str, input: &str| {
            run(&format!("draw -a thrifty-forest --seed 5 {args}"), input).text()
        };
        // All that steers the layout: the places, or else the lengths of the labels.
        let skeleton = |dot: &str| {
            let label =
                |line: &str| line.split("label=\"").nth(1).map(|rest| rest.find('"').unwrap());
            dot.lines().map(|line| (points(line), label(line))).collect::<Vec<_>>()
        };
        let fates = |dot: &str| -> Vec<_> {
            let fate = |line: &str| {
                (
                    line.contains("bold"),
                    line.contains("dashed"),
                    line.rsplit('#').next().unwrap().split('"').next().map(String::from),
                )
            };
            dot.lines()
                .filter(|line| line.contains(" -- ") && !line.contains("invis"))
                .map(fate)
                .collect()
        };
        let whole = frame("", &input);
        for step in [0, 1, 7, size] {
            let dot = frame(&format!("--step {step}"), &input);
            let prefix = input.split_inclusive('\n').take(step).collect::<String>();
            assert_eq!(
                (skeleton(&dot), fates(&dot)),
                (skeleton(&whole), fates(&frame("", &prefix)))
            );
            assert!(
                fates(&dot).len() == step
                    && dot.contains(&format!("at 3/5, seed 5<br/>after {step} of {size}"))
            );
        }
        assert_eq!(frame("--step 1000", &input), whole);
    }
}

#[test]
fn a_picture_can_be_made_again_from_its_seed() {
    let input = generate("path -n 200");
    let dot = run("draw", &input).text();
    let seed = dot.split("seed ").nth(1).unwrap().split('<').next().unwrap();
    assert_eq!(run(&format!("draw --seed {seed}"), &input).text(), dot);
}

#[test]
fn labels_stay_text() {
    let dot = run("draw", "\"say \"\"hi\"\"\",\\N\\\n<b>&amp;,\"two\nlines\x07\"\n").text();
    for label in [r#""say \"hi\"""#, r#""\\N\\""#, r#""<b>&amp;amp;""#, r#""two\nlines\\u{7}""#] {
        assert!(dot.contains(&format!("[label={label}];")), "{label} in {dot}");
    }
    let tooltips = run("draw", generate("path -n 99") + "0,\\N\"\n").text();
    assert!(tooltips.contains(r#"[tooltip="\\\\N\"", pos="#), "{tooltips}");
    let long = run("draw", format!("a,{}\n", "X".repeat(40_000))).text();
    assert!(
        long.matches('X').count() == 40_000 && long.split('"').all(|piece| piece.len() < 16_000)
    );
}

/// The paper's figure "Merging Two Leaves".
#[test]
fn duals_and_types_are_shown_before_and_after_a_merge() {
    let draw = |step| {
        run(&format!("draw -a forest58 --duals --step {step}"), "p,a\np,u\nq,v\nq,b\nu,v\n").text()
    };
    let [before, after] = [4, 5].map(draw);
    assert_eq!(before.matches(r"\nleaf α=0/8").count(), 4);
    assert_eq!(before.matches("A α=6/8").count(), 2);
    assert!(after.contains(r"u\n B α=2/8") && after.contains(r"v\n B α=2/8"), "{after}");
    assert_eq!(after.matches("A α=5/8").count(), 2);
    assert!(edges(&after)[4].ends_with(r#"#5 p=3/8\n α=1/8"];"#) && !before.contains("α=1/8"));
    assert!(include_str!("../../docs/merge.svg").contains("B α=2/8"));
}

#[test]
fn the_duals_in_a_picture_are_those_of_the_certificate() {
    let input = generate("random -n 12 --seed 1 --weights");
    for algorithm in ["growing23", "ordinal12"] {
        let dot = run(&format!("draw -a {algorithm} --duals"), &input).text().replace(' ', "");
        let duals = run(&format!("-a {algorithm} --emit duals"), &input).text();
        for (vertex, dual) in duals.lines().filter_map(|row| row.split_once(',')) {
            assert!(dot.contains(&format!("\"{vertex}\\nα={dual}\"")), "{vertex} {dual} {dot}");
        }
        assert_eq!(dot.matches("α=0\"").count(), 13 - duals.lines().count());
    }
    run("draw -a greedy --duals", "").says(2, &["--duals", "forest58"]);
}

#[test]
fn a_log_of_fractions_is_drawn_as_the_algorithm_that_wrote_it() {
    let input = generate("random -n 15 --seed 2 --shuffle");
    let log = run("-a forest58 --emit fractions", &input).text();
    for options in ["--seed 1", "--seed 2 --step 9"] {
        let ours = run(&format!("draw --fractions {options}"), &log).text();
        let theirs = run(&format!("draw -a forest58 {options}"), &input).text();
        assert_eq!(edges(&ours), edges(&theirs));
    }
    let broken = run("draw --fractions", "fraction,1,a,b,0.75\nfraction,2,b,c,1/2\n");
    assert_eq!(edges(&broken.says(1, &[":2:", "load exceeds 1"]).out.to_string()).len(), 1);
    for options in ["-a greedy", "--dedupe", "a b"] {
        assert_eq!(run(&format!("draw --fractions {options}"), "").status, 2);
    }
}

#[test]
fn a_run_that_no_seed_changes_names_none_and_a_given_bit_has_no_chances() {
    let input = "a,b,1\na,c,2\n";
    let pictures = ["--bit 0", "--bit 1", "-a greedy", "-a rematch"];
    let [zero, one, greedy, rematch] =
        pictures.map(|args| run(&format!("draw {args}"), input).text());
    assert!([&zero, &one, &greedy, &rematch].iter().all(|dot| !dot.contains("seed")));
    assert!(zero.contains("with the bit 0") && !zero.contains(" p="));
    let bold = |dot: &str| edges(dot).iter().position(|edge| edge.contains("bold"));
    assert_eq!([bold(&zero), bold(&one)], [Some(1), Some(0)]);
}
