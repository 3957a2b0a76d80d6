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
            r#"n0 -- n1 [style=dashed, penwidth=1.5, label="  #1 0/1\n  w=1"];"#,
            r#"n0 -- n1 [style=dashed, penwidth=1.5, label="  #2 0/1\n  w=2"];"#,
            r#"n0 -- n1 [label="  #3 0/1\n  w=2"];"#,
            r#"n1 -- n2 [style=bold, penwidth=3, label="  #4 1/1\n  w=9"];"#,
        ]
    );
    assert!(["mcgregor", "matched", "disposed of", "order of arrival", "w=weight"].iter().all(|key| dot.contains(key)));
    let dot = run("draw -a growing23", "a,b\nb,c\nc,d\n").text();
    assert_eq!((dot.matches(" 1/3\"").count(), dot.matches(" 2/3\"").count()), (2, 1));
    assert!(edges(&run("draw -a epstein", "a,b,1\nb,c,9\n").text())[0].ends_with(r#"label="  #1\n  w=1"];"#));
}

/// A box is about 48 by 22 points, and a screen of 1920 by 1080 pixels is 1440 by 810.
#[test]
fn five_hundred_edges_fit_a_screen_with_hardly_a_box_on_another() {
    for family in ["random", "path", "star", "comb", "binary", "preferential"] {
        let dot = run("draw --seed 1", generate(&format!("{family} -n 500 --seed 1"))).text();
        let place = |rest: &str| rest.split('!').next().unwrap().split(',').map(|n| n.parse().unwrap()).collect();
        let places: Vec<Vec<f64>> = dot.split("pos=\"").skip(1).map(place).collect();
        assert!(
            places.len() == 501 && places.iter().all(|at| at[0].abs() <= 720.0 && at[1].abs() <= 390.0),
            "{family}"
        );
        let covers = |a: &[f64], b: &[f64]| (a[0] - b[0]).abs() < 36.0 && (a[1] - b[1]).abs() < 18.0;
        let covered = (0..501).filter(|&a| (0..a).any(|b| covers(&places[a], &places[b]))).count();
        assert!(covered <= 5, "{family}: {covered}");
    }
}

#[test]
fn labels_stay_text() {
    let dot = run("draw", "\"say \"\"hi\"\"\",\\N\\\n<b>&amp;,\"two\nlines\x07\"\n").text();
    for label in [r#""say \"hi\"""#, r#""\\N\\""#, r#""<b>&amp;amp;""#, r#""two\nlines\\u{7}""#] {
        assert!(dot.contains(&format!("[label={label}];")), "{label} in {dot}");
    }
    let long = run("draw", format!("a,{}\n", "X".repeat(40_000))).text();
    assert!(long.matches('X').count() == 40_000 && long.split('"').all(|piece| piece.len() < 16_000));
}
