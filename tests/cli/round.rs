//! `treematch round`, and `verify` on a log of fractions.

use treematch::{Algorithm, Shape};

use crate::support::{file, generate, records, run, run_every_way};

#[test]
fn gives_the_events_and_the_mean_of_the_algorithm_that_wrote_the_fractions() {
    for name in [
        "growing23",
        "thrifty",
        "forest58",
        "ordinal12",
        "ordinal38",
        "thrifty-weighted",
        "thrifty-forest",
        "forest711",
    ] {
        let order = if name.parse::<Algorithm>().unwrap().shape() == Shape::Forest {
            "--shuffle"
        } else {
            ""
        };
        let edges = file(generate(&format!("random -n 3000 --seed 1 --weights {order}")));
        let filter = |args: &str| run(&format!("-a {name} --seed 5 {args} {edges}"), "");
        let events: Vec<_> =
            records(&filter("").text()).into_iter().map(|event| event[..4].to_vec()).collect();
        for format in ["", "--format jsonl", "--output-header --keep 3"] {
            let fractions = filter(&format!("--emit fractions {format}")).text();
            assert!(
                records(&run("round --seed 5", &fractions).text()) == events,
                "{name} {format}"
            );
            let verdict = run(&format!("verify -a {name} {edges} -"), &fractions).json();
            assert_eq!(verdict["value"], filter("--emit summary").json()["expected"], "{name}");
        }
    }
}

#[test]
fn denominators_may_be_large_and_may_differ() {
    let log = "fraction,1,a,b,1\nfraction,2,b,a,333333/999999\nfraction,2,b,c,0.5\nfraction,3,b,d,166666/1000003\n";
    let verdict = run(&format!("verify {} -", file("a,b\nb,c\nb,d\n")), log).json();
    assert!(
        (verdict["ratio"].as_f64().unwrap() - (1.0 / 3.0 + 0.5 + 166_666.0 / 1_000_003.0)).abs()
            < 1e-15
    );
    assert!(run_every_way("round --seed 1", log).text().starts_with("match,1,a,b\n"));
    // One part more is over 1/6.
    run("round", log.replace("166666/", "166668/"))
        .says(1, &[":4:", "at vertex b, the load exceeds 1"]);
}

#[test]
fn a_broken_contract_is_named_with_its_line() {
    let start = "fraction,1,a,b,1/2\nfraction,2,c,d,1/2\n";
    let edges = file("a,b\nc,d\nb,c\n");
    for (last, cause) in [
        ("fraction,3,a,b,2/3", "may only fall"),
        ("fraction,3,b,c,2/3", "the load exceeds 1"),
        ("fraction,3,b,c,1/3", "merges two trees"),
        ("fraction,3,b,c,3/2", "from 0 to 1"),
        ("fraction,3,b,c,1/0", "from 0 to 1"),
        ("fraction,3,b,c,-1/2", "not a fraction"),
        ("fraction,3,b,c", "no x"),
        ("fraction,3,a,b,0", "step 3"),
        ("fraction,2,b,c,0", "step"),
        ("match,3,b,c", "only fractions"),
    ] {
        let log = format!("{start}{last}\n");
        let before = run("round --seed 1", start).out;
        assert_eq!(run("round --seed 1", &log).says(1, &["<stdin>:3:", cause]).out, before);
        run(&format!("verify {edges} -"), &log).says(1, &["<stdin>:3:", cause]);
    }
    run("round", format!("{start}fraction,3,b,c,0\nfraction,4,a,d,0\n")).says(1, &[":4:", "cycle"]);
    run("round", "fraction,1,a,a,0\n").says(1, &[":1:", "self-loop"]);
    run(&format!("verify {edges} -"), start).says(1, &["no fraction to its new edge b,c"]);
    run(&format!("verify {edges} -"), format!("{start}fraction,3,b,x,0\n"))
        .says(1, &[":3:", "arrived then is b,c"]);
}

/// The product of the rooms is 64/144, and a swap allows 80/144.
#[test]
fn a_merge_may_swap_with_the_edges_that_fall() {
    let log = |x| {
        format!(
            "fraction,1,a,b,8/12\nfraction,2,c,d,8/12\nfraction,3,a,b,1/3\nfraction,3,c,d,1/3\nfraction,3,b,c,{x}\n"
        )
    };
    let verify = format!("verify {} -", file("a,b\nc,d\nb,c\n"));
    assert_eq!(run(&verify, log("80/144")).json()["value"], 176.0 / 144.0);
    run(&verify, log("81/144")).says(1, &[":5:", "merges two trees"]);
    let matches = (0..200)
        .filter(|seed| run(&format!("round --seed {seed}"), log("1/2")).text().contains("match,3"));
    assert!((75..=125).contains(&matches.count()));
}

#[test]
fn floats_are_read_as_python_prints_them() {
    let verify =
        |x: &str| run(&format!("verify {} -", file("a,b\n")), format!("fraction,1,a,b,{x}\n"));
    for x in [
        "1e-05",
        "0.00012345678901234567",
        "1.2345678901234567e-300",
        "5E-1",
        "1e+00",
        "0.0",
        "-0.0",
        "1.0",
    ] {
        let read = verify(x).json()["value"].as_f64().unwrap();
        let given = x.parse::<f64>().unwrap();
        assert!((read - given).abs() <= given * 1e-15, "{x}: {read}");
    }
    [
        ("1e1", "from 0 to 1"),
        ("1e-401", "400 decimal"),
        ("1e", "not a fraction"),
        ("nan", "not a fraction"),
    ]
    .into_iter()
    .for_each(|(x, cause)| _ = verify(x).says(1, &[cause]));
    // They are exact, so even the smallest does not fit beside a whole.
    run("round", "fraction,1,a,b,1.0\nfraction,2,b,c,5e-324\n")
        .says(1, &["fraction 5e-324", "the load exceeds 1"]);
}

#[test]
fn a_sum_is_limited_by_its_length_in_lowest_terms() {
    // The least common multiple of these denominators has over 70,000 bits, but no sum needs it.
    let falling = (2..50_000)
        .map(|i| format!("fraction,{i},hub,{},0\nfraction,{i},hub,{i},{i}/{}\n", i - 1, i + 1));
    let events =
        run("round --seed 1", "fraction,1,hub,1,1/2\n".to_owned() + &falling.collect::<String>())
            .text();
    assert!(events.matches("match").count() > 49_900);

    let growing: String =
        (1..5000_u64).map(|i| format!("fraction,{i},hub,{i},1/{}\n", (1 << 60) + i)).collect();
    run("round", growing).says(1, &["over 32,768 bits", "fewer different denominators"]);
}
