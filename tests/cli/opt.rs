//! `treematch opt`. The optimum itself is tested against brute force with the library.

use crate::support::run;

const PATH: &str = "a,b,1\nb,c,5\nc,d,1\n";

#[test]
fn goes_by_weight_unless_told_not_to() {
    assert_eq!(run("opt", PATH).text(), "b,c,5\n");
    assert_eq!(run("opt --unweighted --output-header", PATH).text(), "u,v\na,b\nc,d\n");
    assert_eq!(run("opt --format jsonl", PATH).text(), "{\"u\":\"b\",\"v\":\"c\",\"w\":5}\n");
    assert_eq!(
        run("opt --emit summary", PATH).text(),
        "{\"edges\":3,\"vertices\":4,\"skipped\":0,\"size\":1,\"value\":5}\n"
    );
    assert_eq!(run("opt --emit summary", "").json()["value"], 0);
}

#[test]
fn a_cycle_is_an_error_unless_skipped() {
    let cycle = format!("{PATH}d,a,9\n");
    assert_eq!(run("opt", &cycle).says(1, &[":4:", "edge d,a closes a cycle"]).out, "");
    assert_eq!(run("opt --skip-invalid", &cycle).text(), "b,c,5\n");
}
