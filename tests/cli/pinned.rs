//! What has been released. A failure here is a broken promise: do not update these values.

use crate::support::{file, generate, run, run_chunked};

/// FNV-1a.
fn digest(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

#[test]
fn the_events_for_a_seed() {
    assert_eq!(
        run("-a growing23 --seed 42", "a,b\nb,c\nc,d\nd,e\na,f\n").text(),
        "match,1,a,b\ndispose,2,a,b\nmatch,2,b,c\nmatch,4,d,e\nmatch,5,a,f\n"
    );
}

#[test]
fn the_bytes_of_long_runs() {
    let runs = [
        ("random", "-a growing23"),
        ("random", "-a growing23 --emit duals"),
        ("preferential", "-a thrifty"),
        ("random --shuffle", "-a forest58"),
        ("random --shuffle", "-a forest58 --emit fractions"),
        ("random --shuffle", "-a forest58 --emit duals"),
        ("random --shuffle", "-a forest58 --emit matching --window 500"),
        ("random --shuffle", "-a minindex59"),
        ("random --shuffle", "-a greedy --emit matching"),
        ("random --weights", "-a ordinal12 --format jsonl"),
        ("random --weights", "--one-bit"),
        ("random --weights", "-a tirodkar13"),
        ("random --weights --shuffle", "-a mcgregor"),
        ("random --weights --shuffle", "-a epstein"),
    ];
    let digests = runs.map(|(family, args)| {
        let (edges, args) = (generate(&format!("{family} -n 40000 --seed 7")), format!("{args} --seed 42"));
        let output = run(&args, &edges).text();
        assert!(run_chunked(&args, &edges, 1009).text() == output, "{args}");
        digest(&output)
    });
    assert_eq!(
        digests,
        [
            15467650829374799526,
            8032727496110753960,
            12315820041544966260,
            4214491603231737306,
            13613154315060144446,
            7126218184100950551,
            6945732406969099506,
            11882278636014754796,
            9002620503085927214,
            6186687796732629290,
            6565822032870751358,
            13380029668054296591,
            13262287796779312657,
            11535772073079440568
        ]
    );
}

#[test]
fn stored_logs_open() {
    let edges = file("\"a,1\",b,2.5\nb,7,1e20\n");
    let csv = "event,step,u,v,w\nmatch,1,\"a,1\",b,2.5\ndispose,2,\"a,1\",b,2.5\nmatch,2,b,7,1e20\n";
    let json = r#"{"event":"match","step":1,"u":"a,1","v":"b","w":2.5}
{"event":"dispose","step":2,"u":"a,1","v":"b","w":2.5}
{"event":"match","step":2,"u":"b","v":"7","w":1e20}
"#;
    for (format, log) in [("csv", csv), ("jsonl", json)] {
        assert_eq!(run(&format!("--format {format} --output-header {edges}"), "").text(), log);
        assert_eq!(run(&format!("verify {edges} -"), log).json()["events"], 3);
    }
}
