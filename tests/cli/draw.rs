//! `treematch draw`.

use crate::support::run;

#[test]
fn shows_each_edge_s_fate_and_fraction() {
    assert_eq!(
        run("draw", "a,b,1\na,b,2\na,b,2\nb,c,9\n").text(),
        r#"graph matching {
  n0 [label="a"];
  n1 [label="b"];
  n2 [label="c"];
  n0 -- n1 [style=dashed, label="0/1\nw=1"];
  n0 -- n1 [style=dashed, label="0/1\nw=2"];
  n0 -- n1 [color=gray60, label="0/1\nw=2"];
  n1 -- n2 [style=bold, penwidth=3, label="1/1\nw=9"];
}
"#
    );
    let dot = run("draw -a growing23", "a,b\nb,c\nc,d\n").text();
    assert_eq!((dot.matches("\"1/3\"").count(), dot.matches("\"2/3\"").count()), (2, 1));
    assert!(run("draw -a epstein", "a,b,1\nb,c,9\n").text().contains("n0 -- n1 [style=dashed, label=\"w=1\"]"));
}

#[test]
fn labels_stay_text() {
    let dot = run("draw", "\"say \"\"hi\"\"\",\\N\\\n<b>&amp;,\"two\nlines\x07\"\n").text();
    for label in [r#""say \"hi\"""#, r#""\\N\\""#, r#""<b>&amp;amp;""#, r#""two\nlines\\u{7}""#] {
        assert!(dot.contains(&format!("[label={label}];")), "{label} in {dot}");
    }
    let long = run("draw", format!("a,{}\n", "x".repeat(40_000))).text();
    assert!(long.matches('x').count() == 40_000 && long.split('"').all(|piece| piece.len() < 16_000));
}
